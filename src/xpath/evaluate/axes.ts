import type { Axis } from "../syntax/expression.js";
import type { Evaluation } from "./context.js";
import { NONE, type NodeSet, type XPathNode } from "./nodes.js";

/** A compiled node test. */
export interface Test {
  /** The local name that all have which pass, if there is one. Among many nodes, it is looked up in an index. */
  readonly local: string | undefined;
  readonly passes: (node: XPathNode, evaluation: Evaluation) => boolean;
}

type Stop = (node: XPathNode) => boolean;

/** The nodes on an axis that pass a test. */
export type List = (from: XPathNode, test: Test, evaluation: Evaluation) => NodeSet;

/** Goes through the nodes on an axis that pass a test, nearest first, until `stop` gives true. */
export type Walk = (from: XPathNode, test: Test, evaluation: Evaluation, stop: Stop) => void;

/** From this many items on, it pays to index them, or to remember what was found among them. */
export const MANY = 16;

function passing(nodes: NodeSet, { local, passes }: Test, evaluation: Evaluation): NodeSet {
  let found: XPathNode[] | undefined;
  for (const node of nodes) {
    if ((local !== undefined && node.local !== local) || !passes(node, evaluation)) continue;
    if (found === undefined) found = [node];
    else found.push(node);
  }
  evaluation.budget.spend(nodes.length < MANY ? 1 + (found?.length ?? 0) : nodes.length);
  return found ?? NONE;
}

// The items of a list all look through the same siblings, so what passes a test is remembered.
function children(parent: XPathNode, test: Test, evaluation: Evaluation): NodeSet {
  const all = parent.children;
  const nodes = test.local === undefined || all.length < MANY ? all : parent.childrenNamed(test.local);
  if (nodes.length < MANY) return passing(nodes, test, evaluation);
  return evaluation.remember(test, parent, () => passing(nodes, test, evaluation));
}

/** Those of a document's nodes that are within one of them, and pass a test. */
function within(ancestor: XPathNode, nodes: NodeSet, test: Test, evaluation: Evaluation): NodeSet {
  let from = countBefore(nodes, ancestor.order);
  if (nodes[from] === ancestor) from++;
  const to = countBefore(nodes, ancestor.end);
  const find = (): NodeSet => passing(nodes.slice(from, to), test, evaluation);
  return to - from < MANY ? find() : evaluation.remember(test, ancestor, find);
}

function descendants(node: XPathNode, test: Test, evaluation: Evaluation): NodeSet {
  if (node.children.length === 0) return NONE;
  const { document } = node;
  return within(node, test.local === undefined ? document.nodes : document.nodesNamed(test.local), test, evaluation);
}

function attributesBelow(node: XPathNode, test: Test, evaluation: Evaluation): NodeSet {
  if (node.kind !== "element" && node.kind !== "document") return NONE;
  const { document, order, end } = node;
  if (test.local !== undefined) return within(node, document.attributesNamed(test.local), test, evaluation);
  evaluation.budget.spend(end - order);
  return passing(
    document.nodes.slice(order, end).flatMap(({ attributes }) => attributes),
    test,
    evaluation,
  );
}

/** How many of the nodes come before a place in their document. */
function countBefore(nodes: NodeSet, order: number): number {
  let low = 0;
  for (let high = nodes.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (nodes[middle].order < order) low = middle + 1;
    else high = middle;
  }
  return low;
}

function siblings(node: XPathNode, test: Test, evaluation: Evaluation): NodeSet {
  const parent = node.kind === "attribute" || node.kind === "namespace" ? undefined : evaluation.parentOf(node);
  return parent === undefined ? NONE : children(parent, test, evaluation);
}

function only(node: XPathNode | undefined, { passes }: Test, evaluation: Evaluation): NodeSet {
  return node !== undefined && passes(node, evaluation) ? [node] : NONE;
}

function forwards(nodes: NodeSet, order: number, stop: Stop): void {
  for (let index = countBefore(nodes, order); index < nodes.length; index++) if (stop(nodes[index])) return;
}

function backwards(nodes: NodeSet, order: number, stop: Stop): void {
  for (let index = countBefore(nodes, order) - 1; index >= 0; index--) if (stop(nodes[index])) return;
}

function upwards(from: XPathNode | undefined, { passes }: Test, evaluation: Evaluation, stop: Stop): void {
  for (let node = from; node !== undefined; node = evaluation.parentOf(node)) {
    if (passes(node, evaluation) && stop(node)) return;
  }
}

/** The axes whose nodes are at hand all at once. */
export const LISTS: Readonly<Partial<Record<Axis, List>>> = {
  self: only,
  parent: (node, test, evaluation) => only(evaluation.parentOf(node), test, evaluation),
  child: children,
  attribute: (node, test, evaluation) => passing(node.attributes, test, evaluation),
  namespace: (node, test, evaluation) => passing(node.namespaces, test, evaluation),
  descendant: descendants,
  "descendant-attribute": attributesBelow,
};

/** The axes that two nodes may have a part of in common: XPath 1.0 §2.2. */
export const WALKS: Readonly<Partial<Record<Axis, Walk>>> = {
  ancestor: (node, test, evaluation, stop) => upwards(evaluation.parentOf(node), test, evaluation, stop),
  "ancestor-or-self": upwards,
  descendant: (node, test, evaluation, stop) => descendants(node, test, evaluation).some(stop),
  "descendant-or-self": (node, test, evaluation, stop) =>
    only(node, test, evaluation).some(stop) || descendants(node, test, evaluation).some(stop),
  "following-sibling": (node, test, evaluation, stop) => forwards(siblings(node, test, evaluation), node.end, stop),
  "preceding-sibling": (node, test, evaluation, stop) => backwards(siblings(node, test, evaluation), node.order, stop),
  following: (node, test, evaluation, stop) =>
    forwards(descendants(evaluation.rootOf(node), test, evaluation), node.end, stop),
  preceding: (node, test, evaluation, stop) => {
    const all = descendants(evaluation.rootOf(node), test, evaluation);
    backwards(all, node.order, (other) => other.end <= Math.floor(node.order) && stop(other));
  },
};

/** The number of siblings that pass a test, without going through them. */
export function countSiblings(node: XPathNode, test: Test, evaluation: Evaluation, following: boolean): number {
  const all = siblings(node, test, evaluation);
  return following ? all.length - countBefore(all, node.end) : countBefore(all, node.order);
}
