import { cached } from "../../text/cached.js";
import { anyType, builtinType } from "./builtins.js";
import type { Element, LeafTerm, Method, SimpleType, Type } from "./model.js";

const none: ReadonlySet<Method> = new Set();

/** Whether a type is `base`, or derives from it by methods that are not blocked: Part 1 §3.4.6 and §3.14.6. */
export function isDerived(type: Type, base: Type, blocked: ReadonlySet<Method> = none): boolean {
  if (type === base) return true;
  if (type === anyType || blocked.has(type.method)) return false;
  if (isDerived(type.base ?? anyType, base, blocked)) return true;
  if (type.kind === "complex" || base.kind === "complex") return false;
  if (base.name?.local === "anyAtomicType" && base === builtinType("anyAtomicType"))
    return type.base !== undefined && !type.item && !type.members;
  // XSD 1.1 §3.16.6.3: a member would get past the facets of its union.
  if (base.node?.version === "1.1" && isRestrictedUnion(base)) return false;
  return base.members?.some((member) => isDerived(type, member, blocked)) ?? false;
}

export function isRestrictedUnion({ members, facets, assertions, base }: SimpleType): boolean {
  if (members === undefined) return false;
  return facets.length > 0 || Boolean(assertions?.length) || (base !== undefined && isRestrictedUnion(base));
}

/** The methods by which an `xsi:type` on this element may not derive from its type: Part 1 §3.3.4, clause 4.3. */
export function blockedOn({ block, type }: Pick<Element, "block" | "type">): ReadonlySet<Method> {
  return type.kind === "complex" && type.block.size > 0 ? new Set([...block, ...type.block]) : block;
}

const substitutes = new WeakMap<Element, readonly Element[]>();

/** The elements that may stand where this one is named, itself among them unless it is abstract: Part 1 §3.3.6. */
export function substitutesOf(head: Element): readonly Element[] {
  return cached(substitutes, head, () => findSubstitutes(head));
}

/** The elements, or the wildcard, that may take a child where a content model has this term. */
export function takersOf(term: LeafTerm): readonly LeafTerm[] {
  return term.kind === "element" ? substitutesOf(term) : [term];
}

function findSubstitutes(head: Element): Element[] {
  const candidates = head.block.has("substitution") ? [head] : withMembers(head);
  return candidates.filter(({ abstract, type, fault }) => {
    const blocked = new Set(blockedOn(head));
    for (let step: Type | undefined = type; step && step !== head.type; step = step.base) {
      if (step.base?.kind === "complex") for (const method of step.base.block) blocked.add(method);
    }
    return !abstract && (fault !== undefined || isDerived(type, head.type, blocked));
  });
}

function withMembers(element: Element): Element[] {
  // With several heads, a member may be reached by several routes.
  const found = new Set<Element>();
  const add = (each: Element): void => {
    if (found.has(each)) return;
    found.add(each);
    for (const member of each.members) add(member);
  };
  add(element);
  return [...found];
}
