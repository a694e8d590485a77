import type { Name } from "../text/names.js";

/** Builder calls as data, to be run or printed. */
export type Expression =
  | { readonly kind: "constant"; readonly value: string | number | bigint | boolean }
  /** A namespace and a Clark name: strings, which generated code spells with its module's constant. */
  | { readonly kind: "namespace"; readonly uri: string }
  | { readonly kind: "qname"; readonly name: Name }
  | { readonly kind: "array"; readonly items: readonly Expression[] }
  | { readonly kind: "record"; readonly entries: readonly Entry[] }
  | Shape
  /** `callee` is a public function, such as `"xml.element"`, `"xs.int"`, `"z.union"` or `"XmlDate.parse"`. */
  | {
      readonly kind: "call";
      readonly callee: string;
      readonly args: readonly Expression[];
      readonly rules?: readonly Rule[];
    }
  | {
      readonly kind: "method";
      readonly target: Expression;
      readonly name: string;
      readonly args: readonly Expression[];
    }
  | { readonly kind: "reference"; readonly to: Declaration };

/**
 * A call such as `xs11.assert`, which takes the schema that has it before its own `args`. It leaves the schema's type
 * as it is and refers to no declaration, so only running and printing need to know of it.
 */
export interface Rule {
  readonly callee: string;
  readonly args: readonly Expression[];
}

/** Fields or branches: a record of schemas, through which a schema may contain itself. */
export interface Shape {
  readonly kind: "shape";
  readonly entries: readonly (Entry | Spread)[];
}

export interface Entry {
  readonly key: string;
  readonly value: Expression;
  readonly doc?: string;
  /** What it stands for, if the key that its name gives was taken. */
  readonly renamed?: Renamed;
}

export interface Renamed {
  readonly wanted: string;
  readonly role: "element" | "attribute" | "part";
  readonly name: Name;
}

/** The entries of a declared shape, or the fields of a declared sequence. Later entries may replace them. */
export interface Spread {
  readonly spread: Declaration;
}

/** Something with a name of its own. */
export interface Declaration {
  /**
   * The first four are schemas, and a `shape` is a `Shape`. A `function` gives its value when called, so it may refer
   * to anything. A `value` is any other constant.
   */
  readonly role: "simple" | "complex" | "element" | "attribute" | "shape" | "function" | "value";
  /** The names that would suit it, the best first. */
  readonly names: readonly string[];
  /** The namespace in whose module it belongs. Without one it belongs to the schema as a whole. */
  readonly namespace?: string;
  /** Whether the name is made up, and so gives way to the schema's own names. */
  readonly invented?: boolean;
  /** Whether it needs no name if it is used once. */
  readonly inlinable?: boolean;
  /** Whether it is exported only for other modules to use. */
  readonly internal?: boolean;
  doc?: string;
  readonly value: Expression;
}

export interface Description {
  /** What is wanted. Whatever these refer to comes with them. */
  readonly declarations: readonly Declaration[];
  /** What the schema calls each namespace, if anything. The first is the main one. */
  readonly prefixes: ReadonlyMap<string, string | undefined>;
  /** The paths or URLs of the files that it was made from. */
  readonly sources: readonly string[];
}

export const constant = (value: string | number | bigint | boolean): Expression => ({ kind: "constant", value });
export const namespace = (uri: string): Expression => ({ kind: "namespace", uri });
export const qname = (name: Name): Expression => ({ kind: "qname", name });
export const array = (items: readonly Expression[]): Expression => ({ kind: "array", items });
export const shape = (entries: Shape["entries"]): Shape => ({ kind: "shape", entries });
export const reference = (to: Declaration): Expression => ({ kind: "reference", to });

/** Named values, of which those that are undefined are left out. */
export type Properties = Readonly<Record<string, Expression | undefined>>;

export function record(properties: Properties): Expression & { kind: "record" } {
  const entries = Object.entries(properties).flatMap(([key, value]) => (value ? [{ key, value }] : []));
  return { kind: "record", entries };
}

/** An options argument, or nothing if no option is set. */
export function options(properties: Properties): Expression | undefined {
  const made = record(properties);
  return made.entries.length === 0 ? undefined : made;
}

/** An option that is `true` or left out. */
export const flag = (set: boolean): Expression | undefined => (set ? constant(true) : undefined);

/** Arguments that are undefined are left out. */
export function call(callee: string, ...args: (Expression | undefined)[]): Expression {
  return { kind: "call", callee, args: args.filter((arg) => arg !== undefined) };
}

/** A call with one more rule. Arguments that are undefined are left out. */
export function withRule(schema: Expression, callee: string, ...args: (Expression | undefined)[]): Expression {
  const own = schema as Expression & { kind: "call" };
  return { ...own, rules: [...(own.rules ?? []), call(callee, ...args) as Rule] };
}

export function method(target: Expression, name: string, ...args: Expression[]): Expression {
  return { kind: "method", target, name, args };
}

/** A declaration whose value is made when it is first asked for, and so may refer back to it. */
export function lazyDeclaration(
  head: Omit<Declaration, "value">,
  make: (declaration: Declaration) => Expression,
): Declaration {
  let value: Expression | undefined;
  const declaration: Declaration = {
    ...head,
    get value(): Expression {
      value ??= make(declaration);
      return value;
    },
  };
  return declaration;
}

/** The expressions directly within one. A spread counts as a reference. */
export function partsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "array":
      return expression.items;
    case "record":
    case "shape":
      return expression.entries.map((entry) => ("spread" in entry ? reference(entry.spread) : entry.value));
    case "call":
      return expression.args;
    case "method":
      return [expression.target, ...expression.args];
    default:
      return [];
  }
}

/** The declarations that an expression names, once for each time that it does. */
export function referencesIn(expression: Expression): Declaration[] {
  return expression.kind === "reference" ? [expression.to] : partsOf(expression).flatMap(referencesIn);
}

/** These declarations, then all that they lead to. */
export function reachableFrom(declarations: readonly Declaration[]): Declaration[] {
  const reached = new Set(declarations);
  for (const { value } of reached) for (const next of referencesIn(value)) reached.add(next);
  return [...reached];
}

/** The shape that spreading a declaration gives. */
export function shapeOf({ value }: Declaration): Shape {
  return (value.kind === "call" ? value.args[0] : value) as Shape;
}

/** The entries of a shape, with its spreads expanded. */
export function entriesOf({ entries }: Shape): Entry[] {
  const expanded = entries.flatMap((entry) => ("spread" in entry ? entriesOf(shapeOf(entry.spread)) : [entry]));
  return [...new Map(expanded.map((entry) => [entry.key, entry])).values()];
}

/** Whether two expressions are the same calls, whatever their documentation. */
export function isSame(a: Expression, b: Expression): boolean {
  if (a === b) return true;
  if (a.kind === "reference") return b.kind === "reference" && a.to === b.to;
  if (a.kind === "constant") return b.kind === "constant" && Object.is(a.value, b.value);
  if (a.kind !== b.kind || labelOf(a) !== labelOf(b)) return false;
  const [first, second] = [partsOf(a), partsOf(b)];
  return first.length === second.length && first.every((part, index) => isSame(part, second[index]));
}

/** What sets an expression apart from others of its kind, other than its parts. */
function labelOf(expression: Expression): string {
  switch (expression.kind) {
    case "namespace":
      return expression.uri;
    case "qname":
      return `${expression.name.uri} ${expression.name.local}`;
    case "record":
    case "shape":
      return JSON.stringify(expression.entries.map((entry) => ("spread" in entry ? null : entry.key)));
    case "call":
      return expression.callee + (expression.rules ? JSON.stringify(expression.rules) : "");
    case "method":
      return expression.name;
    default:
      return "";
  }
}
