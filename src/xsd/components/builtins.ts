import { builtinType as builtinDefinition, builtinSchema, listItems } from "../../restrictions/builtins.js";
import { cached } from "../../text/cached.js";
import { XSD_NAMESPACE } from "../../text/names.js";
import type { ComplexType, Method, SimpleType, Type, Wildcard } from "./model.js";

const none: ReadonlySet<Method> = new Set();
const anything: Wildcard = { kind: "wildcard", namespaces: [], negated: true, process: "lax" };

/** Part 1 §3.4.7. */
export const anyType: ComplexType = {
  kind: "complex",
  name: { uri: XSD_NAMESPACE, local: "anyType" },
  node: undefined,
  base: undefined,
  method: "restriction",
  abstract: false,
  final: none,
  block: none,
  content: { kind: "elements", mixed: true, particle: { term: anything, min: 0, max: Infinity } },
  attributes: [],
  anyAttribute: anything,
  attributeGroups: [],
};

const builtins = new Map<string, SimpleType>();

function simpleBuiltin(local: string): SimpleType {
  const base = builtinDefinition(local).base?.builtin;
  return cached(builtins, local, () => ({
    kind: "simple",
    name: { uri: XSD_NAMESPACE, local },
    node: undefined,
    // In XSD 1.0 the primitive types restrict anySimpleType itself.
    base: base === undefined ? undefined : simpleBuiltin(base === "anyAtomicType" ? "anySimpleType" : base),
    method: "restriction",
    final: none,
    item: local in listItems ? simpleBuiltin(listItems[local]) : undefined,
    members: undefined,
    facets: [],
  }));
}

export const anySimpleType: SimpleType = simpleBuiltin("anySimpleType");

/** The union of nothing, which has no values: XSD 1.1 §3.16.7.3. */
export const errorType: SimpleType = {
  ...anySimpleType,
  name: { uri: XSD_NAMESPACE, local: "error" },
  base: anySimpleType,
  members: [],
};

export function builtinType(local: string): Type | undefined {
  if (local === "error") return errorType;
  return local === "anyType" ? anyType : builtinSchema(local) && simpleBuiltin(local);
}

/** The nearest built-in type that a simple type restricts, or is. */
export function builtinOf(type: SimpleType): string {
  return type.node === undefined ? (type.name?.local as string) : builtinOf(type.base as SimpleType);
}

/** Whether a simple type is this built-in type or restricts it. */
export function restrictsBuiltin(type: SimpleType | undefined, local: string): boolean {
  return type !== undefined && (type === builtins.get(local) || restrictsBuiltin(type.base, local));
}

/** Whether some value of a simple type, or an item of one, has one of these built-in types. */
export function holdsBuiltin(type: SimpleType, ...locals: string[]): boolean {
  const parts = type.item ? [type.item] : type.members;
  return parts?.some((part) => holdsBuiltin(part, ...locals)) ?? locals.some((local) => restrictsBuiltin(type, local));
}
