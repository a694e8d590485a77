import { XSD_NAMESPACE } from "../../text/names.js";
import { BUILTIN_HIERARCHY } from "../documents/builtin-names.js";
import type { ComplexType, Method, SimpleType, Type, Wildcard } from "./model.js";

const none: ReadonlySet<Method> = new Set();
const anything: Wildcard = { kind: "wildcard", namespaces: [], negated: true, process: "lax" };
const listItems: Readonly<Record<string, string>> = { NMTOKENS: "NMTOKEN", IDREFS: "IDREF", ENTITIES: "ENTITY" };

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
  content: { kind: "elements", mixed: true, particle: { term: anything, min: 0, max: Infinity, node: undefined } },
  attributes: [],
  anyAttribute: anything,
  attributeGroups: [],
};

const builtins = new Map<string, Type>([["anyType", anyType]]);

function define(local: string, base: SimpleType | undefined): SimpleType {
  const type: SimpleType = {
    kind: "simple",
    name: { uri: XSD_NAMESPACE, local },
    node: undefined,
    base,
    method: "restriction",
    final: none,
    item: builtins.get(listItems[local]) as SimpleType | undefined,
    members: undefined,
    facets: [],
  };
  builtins.set(local, type);
  for (const derived of BUILTIN_HIERARCHY[local]?.split(" ") ?? []) define(derived, type);
  return type;
}

export const anySimpleType: SimpleType = define("anySimpleType", undefined);

export function builtinType(local: string): Type | undefined {
  return builtins.get(local);
}

/** The nearest built-in type that a simple type restricts, or is. */
export function builtinOf(type: SimpleType): string {
  return type.node === undefined ? (type.name?.local as string) : builtinOf(type.base as SimpleType);
}

/** Whether a simple type is this built-in type or restricts it. */
export function restrictsBuiltin(type: SimpleType | undefined, local: string): boolean {
  return type !== undefined && (type === builtins.get(local) || restrictsBuiltin(type.base, local));
}
