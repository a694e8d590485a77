import { firstFew } from "../restrictions/messages.js";
import { cached } from "../text/cached.js";
import { contextOf, type Evaluate, type Item } from "../xpath/evaluate/context.js";
import { Atomic, untyped } from "../xpath/functions/types/atomic.js";
import { Decimal } from "../xpath/functions/types/decimal.js";
import type { Variable } from "../xpath/syntax/expression.js";
import type { Expanded } from "./expand.js";
import { type QueryBinding, Scope } from "./scope.js";
import { childrenOf, type Element, refuse, required, tokenOf } from "./source.js";
import { CURRENT, within } from "./xslt/functions.js";
import { compileValue, converterOf } from "./xslt/instructions.js";

export type Params = Readonly<Record<string, string | number | boolean>>;

/** The root of the document that is being checked, which is the context of every variable outside a rule. */
export const INSTANCE: Variable = { name: "/" };

/** The variables that an element declares, by Clark name. */
export function declarationsIn(parent: Element | undefined, binding: QueryBinding): Map<string, Element> {
  const declarations = new Map<string, Element>();
  for (const element of parent ? childrenOf(parent, "let", "xsl:variable", "xsl:param") : []) {
    const name = binding.nameOf(element);
    if (declarations.has(name)) refuse(element, `$${required(element, "name")} is defined twice`);
    declarations.set(name, element);
  }
  return declarations;
}

/** A string is untyped, as it would be in a document, and a number is exact. So each converts to what the rules want. */
function itemOf(value: Params[string], { language }: QueryBinding): Item {
  if (language.version === 1 || typeof value === "boolean") return value;
  if (typeof value === "string") return untyped(value);
  return Number.isFinite(value)
    ? new Atomic(Number.isInteger(value) ? "integer" : "decimal", Decimal.of(value))
    : value;
}

/** The caller's values, by the declaration at the top of the schema that each replaces. */
function givenValues(schema: Element, params: Params, binding: QueryBinding): Map<Element, Item> {
  const open = childrenOf(schema, "let", "xsl:param");
  const given = new Map<Element, Item>();
  for (const [name, value] of Object.entries(params).filter(([, value]) => value !== undefined)) {
    if (!["string", "number", "boolean"].includes(typeof value)) {
      throw new TypeError(`Expected params.${name} to be a string, a number or a boolean`);
    }
    const names = open.map((element) => required(element, "name"));
    const others = names.length > 0 ? `, only ${firstFew(names, 8)}` : "";
    const element = open[names.indexOf(name)] ?? refuse(schema, `There is no parameter "${name}"${others}`);
    given.set(element, itemOf(value, binding));
  }
  const missing = open.find((element) => tokenOf(element, "required") === "yes" && !given.has(element));
  if (missing) refuse(missing, `The parameter "${required(missing, "name")}" needs a value in params`);
  return given;
}

/** The variables of a schema, a phase or a pattern. They may refer to each other in any order. */
class Level {
  readonly scope: Scope;
  readonly declarations: ReadonlyMap<string, Element>;
  private readonly variables = new Map<Element, Variable>();
  private readonly started = new Set<Element>();

  constructor(
    parent: Element | undefined,
    private readonly outer: Scope,
    private readonly given?: ReadonlyMap<Element, Item>,
  ) {
    this.declarations = declarationsIn(parent, outer.binding);
    this.scope = new Scope(outer.binding, (name) => this.own(name) ?? outer.variableNamed(name));
  }

  own(name: string): Variable | undefined {
    const element = this.declarations.get(name);
    return element && cached(this.variables, element, () => this.compile(name, element));
  }

  /** So that a mistake shows even in a variable that nothing uses. */
  compileAll(): void {
    for (const name of this.declarations.keys()) this.own(name);
  }

  private compile(name: string, element: Element): Variable {
    if (this.started.has(element)) refuse(element, `$${required(element, "name")} is defined by itself`);
    this.started.add(element);
    // In its own value, its name is that of the variable which it shadows.
    const scope = new Scope(this.scope.binding, (other) =>
      (other === name ? this.outer : this.scope).variableNamed(other),
    );
    const item = this.given?.get(element);
    const convert = converterOf(element, scope);
    const evaluate: Evaluate =
      item === undefined ? compileValue(element, scope).evaluate : (context) => convert([item], context);
    const compute: Variable["compute"] = (evaluation) => {
      const root = evaluation.read(INSTANCE);
      return within(evaluation, CURRENT, root, () => evaluate(contextOf(root[0], evaluation)));
    };
    return { name, compute };
  }
}

/** The scopes outside rules: that of functions and keys, and that of each pattern. */
export function globalScopes(
  { schema, phase, patterns }: Expanded,
  binding: QueryBinding,
  params: Params,
): { top: Scope; ofPatterns: Scope[] } {
  // Stylesheets make a pattern's variables global, and rule sets rely on it. So one serves where no other has its name.
  const lent = (name: string): Variable | undefined => {
    const owners = ofPatterns.filter(({ declarations }) => declarations.has(name));
    return owners.length === 1 ? owners[0].own(name) : undefined;
  };
  const ofSchema = new Level(schema, new Scope(binding, lent), givenValues(schema, params, binding));
  const ofPhase = new Level(phase, ofSchema.scope);
  const ofPatterns: Level[] = patterns.map(({ element }) => new Level(element, ofPhase.scope));
  for (const level of [ofSchema, ofPhase, ...ofPatterns.filter((_, at) => patterns[at].isActive)]) level.compileAll();
  return { top: ofPhase.scope, ofPatterns: ofPatterns.map(({ scope }) => scope) };
}
