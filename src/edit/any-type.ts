import { type AnyElement, type DerivedElement, isDerivedElement, isRecord, ownValue } from "../builders/any-element.js";
import { childrenBody } from "../plan/body.js";
import { type AnyTypeNode, makeNode, type WildcardNode } from "../plan/node.js";
import type { Wildcard } from "../plan/wildcard.js";
import { withoutWrappers } from "../plan/wrappers.js";
import { Invalid } from "../restrictions/datatype.js";
import { cached } from "../text/cached.js";
import { fromClark } from "../text/names.js";
import { checkElement, nodeOfDerived } from "../validation/encode/any-type.js";
import { verbatims } from "../validation/encode/verbatim.js";
import { compareAttributes, ensureDeclared, patchAttributes } from "./attributes.js";
import { type Entry, entryOfValue } from "./children/entries.js";
import { patchItems } from "./children/items.js";
import { placeMixed } from "./children/mixed.js";
import { type Editor, patchContent, throughEffects } from "./content.js";
import type { Element } from "./document/element.js";
import { removeContent } from "./leftovers.js";
import type { Difference, Patcher, Revision } from "./patcher.js";
import type { Comparison } from "./read-back.js";
import { type Pair, pairAt, valueAt } from "./values.js";

type AnyNode = WildcardNode | AnyTypeNode;

/** Makes an element that a wildcard took into another value. False means that it is better written anew. */
export function patchWildcard(patcher: Patcher, node: AnyNode, revision: Revision, isBelow = false): boolean {
  const { element } = revision;
  const patch = ({ old: from, next: to }: Difference): boolean => {
    // The outermost element's check has covered all below it.
    if (!isBelow && patcher.survey === undefined && !checkElement(patcher.encoder, node, to)) return true;
    const [a, b] = [from, to] as (AnyElement | DerivedElement)[];
    if (!isRecord(a) || isDerivedElement(a) !== isDerivedElement(b) || verbatims.support?.has(b)) return false;
    if (isDerivedElement(a)) return patchTyped(patcher, element, node, a, b as DerivedElement);
    if (a.qname !== b.qname && (node.kind === "anyType" || !element.rename(fromClark(b.qname)))) return false;
    patcher.step(() => patchAny(patcher, element, node, a, b as AnyElement));
    return true;
  };
  return node.kind === "wildcard" ? throughEffects(patcher, node, revision, patch) : patch(revision);
}

function patchTyped(
  patcher: Patcher,
  element: Element,
  node: AnyNode,
  old: DerivedElement,
  next: DerivedElement,
): boolean {
  const typed = nodeOfDerived(node, next, patcher.encoder.types);
  if (typed instanceof Invalid || old.qname !== next.qname || old.type !== (next.type ?? null)) return false;
  patcher.at(["attributes"], () => patchAttributes(patcher, element, old.attributes, next.attributes));
  const inner = { element, old: old.value, next: next.value };
  return patcher.at(["value"], () => {
    if (typed.kind !== "element") return patchContent(patcher, typed, inner);
    const { declaration, content } = typed;
    return patcher.within(declaration, () => patchContent(patcher, content, { ...inner, declaration }));
  });
}

const below = /* @__PURE__ */ new WeakMap<Wildcard, WildcardNode>();

/** The wildcard for the children of an `AnyElement`: any name, and typed only where it is known. */
function wildcardBelow(node: AnyNode): WildcardNode {
  return cached(below, node.wildcard, () => {
    const wildcard = {
      ...node.wildcard,
      allows: () => true,
      process: node.wildcard.process === "skip" ? "skip" : "lax",
    } as const;
    const made = makeNode(withoutWrappers(node.core), { kind: "wildcard", label: node.label, wildcard });
    below.set(wildcard, made);
    return made;
  });
}

function patchAny(patcher: Patcher, element: Element, node: AnyNode, old: AnyElement, next: Partial<AnyElement>): void {
  for (const [prefix, uri] of Object.entries(next.namespaces ?? {})) {
    if (ownValue(old.namespaces ?? {}, prefix) !== uri)
      patcher.at(["namespaces", prefix], () => ensureDeclared(element, prefix, uri));
  }
  patcher.at(["attributes"], () => patchAttributes(patcher, element, old.attributes, next.attributes));

  const term = wildcardBelow(node);
  const { text = "", children = [] } = next;
  if (old.text === text && patcher.isUnchanged(term, old.children, children)) return;
  const entries = (list: AnyElement[], items: unknown[] | undefined): Entry[] =>
    list.map((child, at) => ({
      ...entryOfValue(term, child, ["children", at], items?.[at]),
      compared: { ...child, tail: "" },
      isBelow: true,
    }));
  const site = { parent: element, style: element.style, body: childrenBody(term), inline: true };
  const patched = patchItems(patcher, site, {
    children: element.children.map((child) => ({ element: child, term })),
    old: entries(old.children, patcher.origins.copiesOf(old.children)),
    next: entries(children, children),
    isConverted: false,
  });
  if (patched.nexts.length < children.length || patcher.survey !== undefined) return;
  placeMixed(element, patched, [text, ...children.map(({ tail = "" }) => tail)], () => true);
}

/** Compares an element that a wildcard took, or one of any type, with what is read back. */
export function compareAny(comparison: Comparison, node: AnyNode, pair: Pair): void {
  const { wanted, found } = pair;
  // An element of any type has the name of its field.
  if (!isRecord(wanted) || !isRecord(found) || (node.kind === "wildcard" && wanted.qname !== found.qname)) {
    comparison.differ(pair);
    return;
  }
  const compareText = (key: "text" | "tail"): void => {
    if ((wanted[key] ?? "") !== (found[key] ?? "")) comparison.differ(pairAt(pair, key), [key]);
  };
  compareText("tail");
  // Whether an element is typed is for the wildcard to say, and it may be written in either form.
  if (isDerivedElement(wanted) !== isDerivedElement(found)) return;
  compareAttributes(comparison, ["attributes"], pairAt(pair, "attributes"));
  if (isDerivedElement(found)) {
    const typed = nodeOfDerived(node, found, comparison.encoder.types);
    const isOtherType = wanted.type != null && wanted.type !== found.type;
    if (typed instanceof Invalid || isOtherType) comparison.differ(pair);
    else comparison.part(["value"], typed, pairAt(pair, "value"));
    return;
  }
  compareText("text");
  for (const [prefix, uri] of Object.entries(found.namespaces ?? {})) {
    const given = valueAt(wanted, ["namespaces", prefix]) ?? uri;
    if (given !== uri) comparison.differ({ wanted: given, found: uri }, ["namespaces", prefix]);
  }
  const [given, read] = [wanted.children ?? [], found.children ?? []] as unknown[][];
  if (given.length !== read.length) comparison.differ({ wanted: given, found: read }, ["children"]);
  else {
    for (const [at, child] of given.entries())
      comparison.part(["children", at], wildcardBelow(node), { wanted: child, found: read[at] });
  }
}

export const anyTypeEditor: Editor<AnyTypeNode> = {
  patch: patchWildcard,

  clear(_patcher, node, element) {
    for (const name of element.tag.attributes) element.tag.set(name, undefined);
    removeContent(element);
    return node;
  },

  compare: compareAny,
};
