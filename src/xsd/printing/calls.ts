import { type Expression, entriesOf, partsOf, type Shape } from "../description.js";

export type Call = Expression & { kind: "call" };

/** The schema that `xml.element`, `xml.attribute` or `xml.text` places. */
export function wrapped({ args }: Call): Expression {
  return args[0].kind === "constant" ? args[1] : args[0];
}

export function isPlacement({ callee }: Call): boolean {
  return callee === "xml.element" || callee === "xml.attribute" || callee === "xml.text";
}

export function propertyOf(record: Expression | undefined, name: string): Expression | undefined {
  return record?.kind === "record" ? record.entries.find(({ key }) => key === name)?.value : undefined;
}

/** One of the options or facets of a call. */
export function optionOf({ args }: Call, name: string): Expression | undefined {
  return propertyOf(args.at(-1), name);
}

/** The call that a simple type starts from, through references and restrictions. */
export function originOf(expression: Expression): Expression {
  if (expression.kind === "reference") return originOf(expression.to.value);
  return expression.kind === "call" && expression.callee === "xs.restrict" ? originOf(expression.args[0]) : expression;
}

/** Whether a simple type's values are its texts, so that enumerating them gives a union of literals. */
export function isTextual(expression: Expression): boolean {
  const origin = originOf(expression);
  const family = /^xs\.(string|normalizedString|token|language|NMTOKEN|Name|NCName|ID|IDREF|ENTITY|anyURI)$/;
  return origin.kind === "call" && family.test(origin.callee);
}

/** The values whose literals are the type of a call, if it enumerates texts. */
export function literalsOf(expression: Expression): string[] | undefined {
  const enumeration = expression.kind === "call" ? optionOf(expression, "enumeration") : undefined;
  if (enumeration?.kind !== "array" || !isTextual(expression)) return undefined;
  return enumeration.items.map((item) => (item as Expression & { kind: "constant" }).value as string);
}

/** The keys of a call of `xml.sequence`. */
export function keysOf({ args }: Call): Set<string> {
  return new Set(entriesOf(args[0] as Shape).map(({ key }) => key));
}

/** Whether a schema is an object, within any references and builders that place it. */
export function isObject(expression: Expression): boolean {
  if (expression.kind === "reference") return isObject(expression.to.value);
  if (expression.kind !== "call") return false;
  return isPlacement(expression) ? isObject(wrapped(expression)) : expression.callee === "xml.sequence";
}

/** Whether a field is an array that cannot be left out: elements that must occur, or a required list. */
export function isRequiredArray(field: Expression): boolean {
  const origin = originOf(field);
  if (origin.kind === "method")
    return origin.name === "min" || (origin.name === "max" && isRequiredArray(origin.target));
  if (origin.kind !== "call") return false;
  return isPlacement(origin)
    ? isRequiredArray(wrapped(origin))
    : /^xs\.(list|NMTOKENS|IDREFS|ENTITIES)$/.test(origin.callee);
}

/** Whether some object that an expression makes has such a field. */
export function hasRequiredArray(expression: Expression): boolean {
  const sequences = callsIn(expression).filter(({ callee }) => callee === "xml.sequence");
  return sequences.some(({ args }) => entriesOf(args[0] as Shape).some(({ value }) => isRequiredArray(value)));
}

/** The calls that an expression makes, with those of the fields that it spreads. */
export function callsIn(expression: Expression): Call[] {
  const parts = expression.kind === "shape" ? entriesOf(expression).map(({ value }) => value) : partsOf(expression);
  return [...(expression.kind === "call" ? [expression] : []), ...parts.flatMap(callsIn)];
}
