import type { Declaration, Entry, Expression, Shape } from "../description.js";
import { entriesOf, shape, shapeOf } from "../description.js";
import { hasDefault } from "./annotations.js";
import { type Item, type Layout, list, plainList } from "./layout.js";
import { literal, propertyName, stringLiteral } from "./literals.js";
import type { Scope } from "./scope.js";

type Side = "output" | "input";
type Call = Expression & { kind: "call" };

const valueTypes: readonly (readonly [type: string, builtins: RegExp])[] = [
  ["boolean", /^boolean$/],
  ["number", /^(float|double|int|short|byte|unsigned(Int|Short|Byte))$/],
  ["bigint", /([iI]nteger|[lL]ong)$/],
  ["XmlDate", /^date$/],
  ["XmlTime", /^time$/],
  ["XmlDateTime", /^dateTime/],
  ["XmlDuration", /[dD]uration$/],
  ["XmlPeriod", /^g[A-Z]/],
  ["Uint8Array", /Binary$/],
  ["string[]", /^(NMTOKENS|IDREFS|ENTITIES)$/],
];

/** The statement that writes out a declaration's type: an interface where it can be one. */
export function printTypeStatement(declaration: Declaration, side: Side, scope: Scope): Layout {
  const names = scope.namesOf(declaration);
  const name = side === "output" ? names.type : (names.input as string);
  const fields = fieldsIn(declaration.value);
  if (!fields) return [`export type ${name} = `, union(alternatives(declaration.value, side, scope)), ";"];

  if (side === "input") {
    const differing = entriesOf(fields).filter(({ value }) => hasDefault(value, scope.program.defaulted));
    const keys = list(
      "union",
      differing.map(({ key }) => ({ layout: stringLiteral(key) })),
    );
    return [`export interface ${name} extends Omit<${names.type}, `, keys, "> ", members(differing, side, scope, true)];
  }
  const [first, ...rest] = fields.entries;
  const own = entriesOf(shape(rest));
  const base = "spread" in first && first.spread.role === "complex" ? first.spread : undefined;
  if (!base || entriesOf(shapeOf(base)).some(({ key }) => own.some((entry) => entry.key === key))) {
    return [`export interface ${name} `, members(entriesOf(fields), side, scope, true)];
  }
  if (own.length === 0) return `export type ${name} = ${scope.refer(base, "type")};`;
  return [`export interface ${name} extends ${scope.refer(base, "type")} `, members(own, side, scope, true)];
}

/** The fields of a sequence, or of an element of one. */
function fieldsIn(expression: Expression): Shape | undefined {
  if (expression.kind !== "call") return undefined;
  if (expression.callee === "xml.element") return fieldsIn(wrapped(expression));
  return expression.callee === "xml.sequence" ? (expression.args[0] as Shape) : undefined;
}

/** The schema that `xml.element`, `xml.attribute` or `xml.text` places. */
export function wrapped({ args }: Call): Expression {
  return args[0].kind === "constant" ? args[1] : args[0];
}

function members(entries: readonly Entry[], side: Side, scope: Scope, broken: boolean): Layout {
  const items = entries.map(({ key, value, doc }): Item => {
    const modifier = value.kind === "method" ? value.name : value.kind === "call" ? value.callee : "";
    const isOptional = modifier === "optional" || (side === "input" && /^(default|xml\.anyAttributes)$/.test(modifier));
    const types = [...alternatives(value, side, scope), ...(isOptional ? ["undefined"] : [])];
    return {
      layout: [propertyName(key), isOptional ? "?: " : ": ", union(types)],
      doc: side === "output" ? doc : undefined,
    };
  });
  return items.length === 0 ? "Record<string, never>" : list("members", items, broken);
}

function union(types: readonly Layout[]): Layout {
  const distinct = [...new Set(types)];
  return distinct.length <= 1 ? (distinct[0] ?? "never") : plainList("union", distinct);
}

function arrayOf(types: readonly Layout[]): Layout {
  return types.length > 1 ? ["(", union(types), ")[]"] : [union(types), "[]"];
}

/** The members of the union that is a schema's type. */
function alternatives(expression: Expression, side: Side, scope: Scope): Layout[] {
  if (expression.kind === "reference") {
    const { to } = expression;
    if (side === "output" || !scope.program.defaulted.has(to)) return [scope.refer(to, "type")];
    if (scope.namesOf(to).input) return [scope.refer(to, "input")];
    return [`${scope.library("z", "type")}.input<typeof ${scope.refer(to, "value")}>`];
  }
  if (expression.kind === "method") {
    const types = alternatives(expression.target, side, scope);
    return expression.name === "array" ? [arrayOf(types)] : expression.name === "nullable" ? [...types, "null"] : types;
  }
  const { callee, args } = expression as Call;
  const [first] = args;
  const tagged = (tag: string): Layout[] =>
    entriesOf(first as Shape).map(({ key, value, doc }) =>
      list("members", [
        { layout: `${tag}: ${stringLiteral(key)}` },
        { layout: ["value: ", union(alternatives(value, side, scope))], doc: side === "output" ? doc : undefined },
      ]),
    );
  switch (callee) {
    case "xml.element":
    case "xml.attribute":
    case "xml.text":
      return alternatives(wrapped(expression as Call), side, scope);
    case "xml.sequence":
      return [members(entriesOf(first as Shape), side, scope, false)];
    case "xml.choice":
      return tagged("kind");
    case "xml.derived":
      return tagged("type");
    case "xml.mixed":
      return [arrayOf(["string", ...tagged("kind")])];
    case "xml.any":
    case "xs.anyType":
      return [scope.library("AnyElement", "type"), scope.library("DerivedElement", "type")];
    case "xml.anyAttributes":
      return ["Record<string, string>"];
    case "z.null":
      return ["null"];
    case "z.union":
    case "xs.union":
      return (first as Expression & { kind: "array" }).items.flatMap((item) => alternatives(item, side, scope));
    case "xs.list":
      return [arrayOf(alternatives(first, side, scope))];
    default:
      return atomicTypes(expression as Call, side, scope);
  }
}

function atomicTypes(expression: Call, side: Side, scope: Scope): Layout[] {
  const { callee, args } = expression;
  const facet = (name: string): Expression | undefined => {
    const facets = args.at(-1);
    return facets?.kind === "record" ? facets.entries.find(({ key }) => key === name)?.value : undefined;
  };
  const enumeration = facet("enumeration");
  if (enumeration?.kind === "array" && isTextual(expression)) {
    return enumeration.items.map((item) => literal((item as Expression & { kind: "constant" }).value));
  }
  if (callee === "xs.restrict") return alternatives(args[0], side, scope);
  if (facet("as")) return ["number"];
  const type = valueTypes.find(([, builtins]) => builtins.test(callee.slice("xs.".length)))?.[0] ?? "string";
  return [type.startsWith("Xml") ? scope.library(type, "type") : type];
}

/** Whether a simple type's values are its texts, so that enumerating them gives a union of literals. */
function isTextual(expression: Expression): boolean {
  if (expression.kind === "reference") return isTextual(expression.to.value);
  const { callee, args } = expression as Call;
  if (callee === "xs.restrict") return isTextual(args[0]);
  return /^xs\.(string|normalizedString|token|language|NMTOKEN|Name|NCName|ID|IDREF|ENTITY|anyURI)$/.test(callee);
}
