import { instanceRulesOf } from "../plan/instance.js";
import { type ComplexUnionNode, declaredNames, isSimple, markupIn, partsOf, type TypeNode } from "../plan/node.js";
import { isEntry } from "../plan/record.js";
import type { TreeElement } from "../text/tree.js";
import type { RawIssue } from "../validation/issue.js";
import type { Binder } from "./binder.js";
import { takesChild } from "./children.js";
import type { Instance } from "./instance.js";
import { PASS_OVER } from "./tolerance/hints.js";
import { isTolerated } from "./tolerance/skipped.js";
import { hasPlaceFor } from "./tolerance/unknown.js";

/** Whether a type has only text inside, and so would take a child's text for its own. */
function isText(node: TypeNode): boolean {
  if (node.kind === "complexUnion") return node.members.every(isText);
  if (node.kind !== "object") return isSimple(node) && !markupIn(node);
  const { text, xpaths } = node.body.get();
  return text !== undefined && xpaths.length === 0 && !markupIn(text.node);
}

function isMixed(node: TypeNode): boolean {
  return instanceRulesOf(node).body?.mixed !== undefined;
}

/** Whether a type has a place for the child at hand. */
function knowsChild(binder: Binder, node: TypeNode): boolean {
  if (node.kind === "record") return isEntry(node, binder.cursor, binder.options.ignoreNamespaces);
  if (node.kind === "object" || node.kind === "children") return takesChild(binder, node.body.get());
  return !isSimple(node) && partsOf(node).some((part) => knowsChild(binder, part as TypeNode));
}

interface Survey {
  /** The members that are not text, if there may be any that are, here or in a nested union. */
  readonly structured: readonly number[] | undefined;
  /** Some of the children that those declare: a namespace for each local name. */
  readonly names: ReadonlyMap<string, string>;
}

const surveys = /* @__PURE__ */ new WeakMap<ComplexUnionNode, Survey>();

function survey(node: ComplexUnionNode): Survey {
  const { members } = node;
  const mayTakeText = members.some((member) => member.kind === "complexUnion" || isText(member) || isMixed(member));
  const declared = members.flatMap((member) => (member.kind === "object" ? declaredNames(member.body.get()) : []));
  const made = {
    structured: mayTakeText ? [...members.keys()].filter((index) => !isText(members[index] as TypeNode)) : undefined,
    names: new Map(declared.map(({ local, uri }) => [local, uri])),
  };
  surveys.set(node, made);
  return made;
}

/**
 * The members to try, where some must be left out. A child that one member knows is no unknown element to the schema,
 * so a text member may not take its text: an invalid `<int>x</int>` would be read as the string "x".
 */
export function membersForChildren(
  binder: Binder,
  node: ComplexUnionNode,
  { children }: TreeElement,
  { hasKnownChild }: Instance,
): readonly number[] | undefined {
  if (children.length === 0) return undefined;
  const { structured, names } = surveys.get(node) ?? survey(node);
  if (structured === undefined) return undefined;
  const knows = (type: TypeNode, child: TreeElement): boolean => binder.within(child, () => knowsChild(binder, type));
  // The usual child is known by its very name, which takes no cursor to see.
  const isKnown = (child: TreeElement): boolean => names.get(child.local) === child.uri || knows(node, child);
  if (!hasKnownChild && !children.some(isKnown)) return undefined;
  if (!isTolerated(binder.unknownElements)) return structured;
  // Mixed content would likewise take the text of a child that it passes over.
  const fit = structured.filter((index) => {
    const member = node.members[index] as TypeNode;
    return !isMixed(member) || children.every((child) => knows(member, child) || !isKnown(child));
  });
  return fit.length > 0 ? fit : structured;
}

/** What the closest member would pass over may be what another member is for, and then that is not to be advised. */
export function withdrawLossyAdvice(
  binder: Binder,
  node: ComplexUnionNode,
  element: TreeElement,
  issues: RawIssue[],
): void {
  for (const [index, issue] of issues.entries()) {
    const { ordinal } = issue.at;
    let hasPlace = false;
    if (issue.cause?.attribute !== undefined && issue.advice) {
      hasPlace = ordinal === element.ordinal && node.members.some((member) => hasPlaceFor(member, issue));
    } else if (issue.advice?.endsWith(PASS_OVER)) {
      const child = element.children.find((each) => each.ordinal === ordinal);
      hasPlace = child
        ? binder.within(child, () => knowsChild(binder, node))
        : ordinal === element.ordinal && node.members.some(isText);
    }
    if (hasPlace)
      issues[index] = { ...issue, advice: "Another member of the union has a place for it, but does not fit" };
  }
}
