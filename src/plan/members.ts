import type { NamedTypes } from "../builders/binding.js";
import type { Catalogue } from "../restrictions/catalogue.js";
import { plainBuiltins } from "../restrictions/plain-builtins.js";
import { cached } from "../text/cached.js";
import { toClark, XSD_NAMESPACE } from "../text/names.js";
import { namedType } from "./named-type.js";
import { type AnyUnion, type Declaration, isSimple, type Node, type SimpleNode, type TypeNode } from "./node.js";

/** The Clark name of a simple type, if it has one. Plain Zod types go by the built-in that they bind as. */
export function typeNameOf(node: SimpleNode): string | undefined {
  if (node.simpleType !== undefined) return node.simpleType.name;
  return builtinNameOf(node);
}

export function builtinNameOf(node: SimpleNode): string | undefined {
  return node.kind === "atom" ? toClark(XSD_NAMESPACE, node.datatype.builtin) : undefined;
}

/** The names of a simple type and of those that it restricts, nearest first. */
export function ancestryOf(type: SimpleNode): string[] {
  const names: string[] = [];
  for (let step = type.simpleType; step !== undefined; step = step.base) if (step.name) names.push(step.name);
  return names;
}

/** The primitive type that an atom comes from, with all numbers as one. */
function familyOf(node: SimpleNode): string | undefined {
  if (node.kind !== "atom" || /^any(Simple|Atomic)Type$/.test(node.datatype.builtin)) return undefined;
  return node.datatype.primitive.replace(/float|double/, "decimal");
}

export function isUnion(node: Node): node is AnyUnion {
  return node.kind === "union" || node.kind === "complexUnion";
}

/** The simple types among a union's members, and among theirs. */
function simpleMembers(union: AnyUnion): SimpleNode[] {
  const members: readonly TypeNode[] = union.members;
  return members.flatMap((member) => [
    ...(isSimple(member) ? [member] : []),
    ...(isUnion(member) ? simpleMembers(member) : []),
  ]);
}

/** The built-in types among which an `xsi:type` on this type is looked for. */
export function builtinsFor(node: SimpleNode | AnyUnion): Catalogue {
  const all = [...(isSimple(node) ? [node] : []), ...(isUnion(node) ? simpleMembers(node) : [])];
  return all.find(({ simpleType }) => simpleType)?.simpleType?.builtins ?? plainBuiltins;
}

/** A union whose simple members are only those that pass, or that have members which do. */
export function keeping<N extends AnyUnion>(union: N, test: (member: SimpleNode) => boolean): N {
  const members = (union.members as TypeNode[]).flatMap((member): TypeNode[] => {
    if (isSimple(member) ? test(member) : !isUnion(member)) return [member];
    const inner = isUnion(member) ? keeping(member, test) : undefined;
    return inner?.members.length ? [inner] : [];
  });
  return { ...union, members };
}

const narrowed = /* @__PURE__ */ new WeakMap<AnyUnion, Map<string, AnyUnion>>();

/**
 * A union as it is under an `xsi:type`: just the members of that type, or of the nearest that it restricts. Where the
 * document need not be valid by XSD's rules, a member of the same primitive type will also do.
 */
export function narrowTo<N extends AnyUnion>(
  union: N,
  name: string,
  types: NamedTypes | undefined,
  strict: boolean,
): N {
  const known = cached(narrowed, union, () => new Map());
  const variant = `${strict} ${name}`;
  if (known.has(variant)) return known.get(variant) as N;
  const members = simpleMembers(union);
  const named = namedType(name, types, builtinsFor(union));
  const type = named !== undefined && isSimple(named) ? named : undefined;
  const nearest = [name, ...(type ? ancestryOf(type) : [])].find((one) => members.some((m) => typeNameOf(m) === one));
  const family = strict || type === undefined ? undefined : familyOf(type);
  const isKin = (member: SimpleNode): boolean => family !== undefined && familyOf(member) === family;
  if (nearest === undefined && !members.some(isKin)) return union;

  const exact = keeping(union, (member) => nearest !== undefined && typeNameOf(member) === nearest);
  const others = nearest === undefined ? union.members : [];
  const result = { ...union, members: [...new Set([...exact.members, ...keeping(union, isKin).members, ...others])] };
  known.set(variant, result);
  return result as N;
}

/** Whether an `xsi:type` may name a member of a union. In XSD 1.1 it may not get past the union's facets that way. */
export function hasMemberNamed(node: Node, name: string, declaration?: Declaration): boolean {
  if (!isUnion(node) || (declaration?.xsdVersion === "1.1" && hasFacets(node))) return false;
  const members: readonly TypeNode[] = node.members;
  return members.some(
    (member) => (isSimple(member) && typeNameOf(member) === name) || hasMemberNamed(member, name, declaration),
  );
}

function hasFacets(union: AnyUnion): boolean {
  const { patterns, enumeration } = (union.kind === "union" && union.simpleType?.constraints) || {};
  return (patterns ?? enumeration) !== undefined;
}
