import type { NodeSet, XPathNode } from "./nodes.js";

export type Test = (node: XPathNode) => boolean;

/** Goes through the nodes on an axis that pass a test, nearest first, until `stop` gives true. */
type Walk = (from: XPathNode, test: Test, stop: Test) => void;

/** From this many nodes on, it pays to remember what was found among them. */
export const MANY = 16;

// The items of an array all look through the same siblings, so what passes a test is remembered.
function passing(owner: XPathNode, test: Test, count: number, nodes: () => NodeSet): NodeSet {
  return count < MANY ? nodes().filter(test) : owner.document.remember(test, owner, () => nodes().filter(test));
}

function children(parent: XPathNode, test: Test): NodeSet {
  return passing(parent, test, parent.children.length, () => parent.children);
}

function descendants(node: XPathNode, test: Test): NodeSet {
  const { document, order, end } = node;
  return node.children.length === 0 ? [] : passing(node, test, end - order, () => document.nodes.slice(order + 1, end));
}

/** How many of the nodes come before a place in the document. */
function countBefore(nodes: NodeSet, order: number): number {
  let low = 0;
  for (let high = nodes.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if ((nodes[middle] as XPathNode).order < order) low = middle + 1;
    else high = middle;
  }
  return low;
}

function siblings({ kind, parent }: XPathNode, test: Test): NodeSet {
  return parent === undefined || kind === "attribute" || kind === "namespace" ? [] : children(parent, test);
}

function forwards(nodes: NodeSet, order: number, stop: Test): void {
  for (let index = countBefore(nodes, order); index < nodes.length; index++)
    if (stop(nodes[index] as XPathNode)) return;
}

function backwards(nodes: NodeSet, order: number, stop: Test): void {
  for (let index = countBefore(nodes, order) - 1; index >= 0; index--) if (stop(nodes[index] as XPathNode)) return;
}

function upwards(from: XPathNode | undefined, test: Test, stop: Test): void {
  for (let node = from; node !== undefined; node = node.parent) if (test(node) && stop(node)) return;
}

export type Axis =
  | "self"
  | "child"
  | "parent"
  | "attribute"
  | "namespace"
  | `${"ancestor" | "descendant"}${"" | "-or-self"}`
  | `${"following" | "preceding"}${"" | "-sibling"}`;

/** XPath 1.0 §2.2. */
export const AXES: Readonly<Record<Axis, Walk>> = {
  self: (node, test, stop) => test(node) && stop(node),
  child: (node, test, stop) => children(node, test).some(stop),
  parent: ({ parent }, test, stop) => parent !== undefined && test(parent) && stop(parent),
  attribute: ({ attributes }, test, stop) => attributes.some((node) => test(node) && stop(node)),
  namespace: ({ namespaces }, test, stop) => namespaces.some((node) => test(node) && stop(node)),
  ancestor: ({ parent }, test, stop) => upwards(parent, test, stop),
  "ancestor-or-self": upwards,
  descendant: (node, test, stop) => descendants(node, test).some(stop),
  "descendant-or-self": (node, test, stop) => (test(node) && stop(node)) || descendants(node, test).some(stop),
  "following-sibling": (node, test, stop) => forwards(siblings(node, test), node.end, stop),
  "preceding-sibling": (node, test, stop) => backwards(siblings(node, test), node.order, stop),
  following: ({ document, end }, test, stop) => forwards(descendants(document.root, test), end, stop),
  preceding: ({ document, order }, test, stop) =>
    backwards(descendants(document.root, test), order, (node) => node.end <= Math.floor(order) && stop(node)),
};

export function isAxis(name: string): name is Axis {
  return Object.hasOwn(AXES, name);
}

/** The number of siblings that pass a test, without going through them. */
export function countSiblings(node: XPathNode, test: Test, following: boolean): number {
  const all = siblings(node, test);
  return following ? all.length - countBefore(all, node.end) : countBefore(all, node.order);
}
