import { instanceRulesOf } from "../plan/instance.js";
import type { ComplexUnionNode, Declaration, TypeNode } from "../plan/node.js";
import { record } from "../text/tree.js";
import { accept, closest, type MemberResult } from "../validation/closest.js";
import type { Binder } from "./binder.js";
import { bindContent } from "./element.js";
import { type Instance, instanceAttribute } from "./instance.js";
import { isNil } from "./xsi-nil.js";

/** Binds the element at hand as each member of a union in turn. */
export function bindUnion(binder: Binder, node: ComplexUnionNode, declaration: Declaration, outer: Instance): unknown {
  const { identity } = binder;
  const rules = instanceRulesOf(node);
  const members = isNil(instanceAttribute(binder.cursor, "nil")) ? rules.nilMembers : rules.members;
  const instance = rules.nil === "member" || node.nullable ? { ...outer, nillable: true } : outer;
  const element = record(binder.cursor);
  const attempt = (index: number): unknown =>
    binder.within(element, () => bindContent(binder, members[index] as TypeNode, declaration, instance));

  const memberResults = binder.resultsOf(node) as Map<number, (MemberResult & { missed: boolean }) | undefined>;
  const { muted, missed } = identity;
  if (!memberResults.has(element.ordinal)) {
    identity.muted = true;
    const result = closest(binder, members.length, attempt);
    identity.muted = muted;
    // While an outer union tries its members no field is looked for, so any element may turn out to be one.
    memberResults.set(element.ordinal, result && { ...result, missed: identity.missed > missed || identity.watching });
  }

  const result = memberResults.get(element.ordinal);
  // Outside any other union, nothing will ask about this element again.
  if (!muted) memberResults.delete(element.ordinal);
  if (result?.missed && muted) identity.missed++;
  // The winner's IDs and keys count, so it is bound once more, in earnest.
  else if (result?.missed && result.issues.length === 0) return attempt(result.index);
  return accept(binder, result, element.ordinal);
}
