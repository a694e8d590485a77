import { instanceRulesOf } from "../plan/instance.js";
import { type ComplexUnionNode, type Declaration, type ObjectNode, onlyField, type TypeNode } from "../plan/node.js";
import { record, recordStartTag, TreeCursor, type TreeElement } from "../text/tree.js";
import { accept, closest, type MemberResult, membersNamed } from "../validation/closest.js";
import type { RawIssue } from "../validation/issue.js";
import { Binder } from "./binder.js";
import { bindContent } from "./element.js";
import { AS_DECLARED, type Instance, instanceAttribute } from "./instance.js";
import { bindBody } from "./object.js";
import type { Skipped } from "./tolerance/skipped.js";
import { membersForChildren, withdrawLossyAdvice } from "./union-members.js";
import { isNil } from "./xsi-nil.js";

/** A member's result, with what it passed over. */
type Choice = MemberResult & { readonly skipped?: readonly Skipped[] };

/** Binds the element at hand as a union. */
export function bindUnion(binder: Binder, node: ComplexUnionNode, declaration: Declaration, outer: Instance): unknown {
  const { identity } = binder;
  const instance = instanceRulesOf(node).nil === "member" || node.nullable ? { ...outer, nillable: true } : outer;
  const only = memberAtStartTag(binder, node, declaration);
  if (only !== undefined) {
    const { ordinal } = binder.cursor;
    const attempt = (): unknown => bindContent(binder, node.members[only] as TypeNode, declaration, instance);
    return accept(binder, closest(binder, node, attempt, [only]), ordinal);
  }
  const element = record(binder.cursor);

  const memberResults = binder.resultsOf(node) as Map<number, (Choice & { missed: boolean }) | undefined>;
  const { muted, missed } = identity;
  if (!memberResults.has(element.ordinal)) {
    identity.muted = true;
    const result = tryMembers(binder, node, element, declaration, instance);
    identity.muted = muted;
    // While an outer union tries its members no field is looked for, so any element may turn out to be one.
    const mayBeField = identity.missed > missed || identity.watching;
    memberResults.set(element.ordinal, result && Object.assign(result, { missed: mayBeField }));
  }

  const result = memberResults.get(element.ordinal);
  // Outside any other union, nothing will ask about this element again.
  if (!muted) memberResults.delete(element.ordinal);
  if (result?.missed && muted) identity.missed++;
  // The winner's IDs and keys count, so it is bound once more, in earnest.
  else if (result?.missed && result.issues.length === 0) {
    return binder.within(element, () =>
      bindContent(binder, node.members[result.index] as TypeNode, declaration, instance),
    );
  }
  for (const skip of result?.skipped ?? []) binder.skipped.push(skip);
  return accept(binder, result, element.ordinal);
}

/** The one member that a discriminator in an attribute names. The element then need not be recorded. */
function memberAtStartTag(binder: Binder, node: ComplexUnionNode, declaration: Declaration): number | undefined {
  const { cursor } = binder;
  const tags = cursor instanceof TreeCursor ? undefined : node.discriminator?.get().tags;
  if (!tags?.every((tag) => onlyField(tag.node).role === "attribute")) return undefined;
  const named = membersNamed(node, prober(binder, recordStartTag(cursor), declaration, false));
  return Array.isArray(named) && named.length === 1 ? named[0] : undefined;
}

/** Binds an element as each member of a union in turn, or as the one that its discriminator names. */
export function tryMembers(
  binder: Binder,
  node: ComplexUnionNode,
  element: TreeElement,
  declaration: Declaration,
  instance: Instance,
): Choice | undefined {
  const rules = instanceRulesOf(node);
  const nil = isNil(binder.within(element, () => instanceAttribute(binder.cursor, "nil")));
  const named = node.discriminator && membersNamed(node, prober(binder, element, declaration, nil));
  if (named !== undefined && !Array.isArray(named)) return named;
  const structured = named || nil ? undefined : membersForChildren(binder, node, element, instance);
  const inner =
    structured && node.members.some(({ kind }) => kind === "complexUnion")
      ? { ...instance, hasKnownChild: true }
      : instance;
  const { skipped } = binder;
  const mark = skipped.length;
  const skips: Skipped[][] = [];
  const attempt = (index: number): unknown => {
    const value = binder.within(element, () =>
      bindContent(binder, node.members[index] as TypeNode, declaration, inner),
    );
    if (skipped.length > mark) skips[index] = skipped.splice(mark);
    return value;
  };
  const result = closest(binder, node, attempt, named ?? structured ?? (nil ? rules.nilMembers : rules.members));
  if (result?.issues.length && !named) withdrawLossyAdvice(binder, node, element, result.issues);
  return result && skips.length > 0 ? { ...result, skipped: skips[result.index] } : result;
}

/** Binds an element as an object that has only a discriminator, whatever else it holds. */
function prober(
  outer: Binder,
  element: TreeElement,
  declaration: Declaration,
  nil: boolean,
): (tag: ObjectNode) => RawIssue[] {
  const options = { ...outer.options, unknownElements: "ignore", unknownAttributes: "ignore" } as const;
  const binder = new Binder(outer.cursor, options, { limits: outer.limits });
  return (tag) => {
    const body = tag.body.get();
    binder.within(element, () => bindBody(binder, body, declaration, AS_DECLARED, nil && body.text !== undefined));
    return binder.issues.splice(0);
  };
}
