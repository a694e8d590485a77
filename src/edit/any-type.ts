import type { AnyElement, DerivedElement } from "../builders/any-element.js";
import { isDerivedElement, isRecord } from "../builders/any-element.js";
import { childrenBody } from "../plan/body.js";
import type { AnyTypeNode, WildcardNode } from "../plan/node.js";
import { makeNode } from "../plan/node.js";
import type { Wildcard } from "../plan/wildcard.js";
import { withoutWrappers } from "../plan/wrappers.js";
import { Invalid } from "../restrictions/datatype.js";
import { cached } from "../text/cached.js";
import { fromClark } from "../text/names.js";
import { checkElement } from "../validation/encode-groups.js";
import { nodeOfDerived } from "../validation/typed.js";
import type { Entry } from "./children/entries.js";
import { entryOfValue } from "./children/entries.js";
import { patchItems } from "./children/items.js";
import { placeMixed } from "./children/mixed.js";
import { patchContent, throughEffects } from "./content.js";
import type { Element } from "./document/element.js";
import type { Difference, Patcher, Revision } from "./patcher.js";
import { ensureDeclared, patchAttributes } from "./simple.js";

type AnyNode = WildcardNode | AnyTypeNode;

/** Makes an element that a wildcard took into another value. False means that it is better written anew. */
export function patchWildcard(patcher: Patcher, node: AnyNode, revision: Revision, isBelow = false): boolean {
  const { element } = revision;
  const patch = ({ old: from, next: to }: Difference): boolean => {
    // The outermost element's check has covered all below it.
    if (!isBelow && patcher.survey === undefined && !checkElement(patcher.encoder, node, to)) return true;
    const [a, b] = [from, to] as (AnyElement | DerivedElement)[];
    if (!isRecord(a) || isDerivedElement(a) !== isDerivedElement(b)) return false;
    if (isDerivedElement(a)) return patchTyped(patcher, element, node, a, b as DerivedElement);
    if (a.qname !== b.qname) {
      if (node.kind === "anyType" || !element.rename(fromClark(b.qname))) return false;
      patcher.expect(b.qname, ["qname"]);
    }
    patchAny(patcher, element, node, a, b as AnyElement);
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
    if (old.namespaces?.[prefix] !== uri)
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
  patcher.expect(text, ["text"]);
  patcher.expectCount(children.length, ["children"]);
  for (const [at, { tail = "" }] of children.entries()) {
    if (tail !== old.children[patched.sources[at]]?.tail) patcher.expect(tail, ["children", at, "tail"]);
  }
}
