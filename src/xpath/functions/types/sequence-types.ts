import type { Evaluation, Item, Sequence } from "../../evaluate/context.js";
import type { XPathNode } from "../../evaluate/nodes.js";
import { Atomic, derivesFrom } from "./atomic.js";

/** A test on a node. An undefined part allows any. */
export interface NodeTest {
  /** The trees have no comments, instructions or document nodes, so tests for those are `"none"`. */
  readonly kind?: XPathNode["kind"] | "none";
  readonly uri?: string;
  readonly local?: string;
  readonly type?: string;
  readonly nillable?: boolean;
}

export type ItemTest = (item: Item, evaluation: Evaluation) => boolean;

/** XPath 2.0 §2.5.3. */
export interface SequenceType {
  readonly test: ItemTest;
  readonly occurrence: string;
}

export function hasName(node: XPathNode, { kind, uri, local }: NodeTest): boolean {
  return (kind ?? node.kind) === node.kind && (local ?? node.local) === node.local && (uri ?? node.uri) === node.uri;
}

export function hasType(node: XPathNode, { type, nillable }: NodeTest, evaluation: Evaluation): boolean {
  if (type === undefined) return true;
  const annotation = evaluation.annotationOf(node);
  const own = annotation?.type ?? (node.kind === "element" ? "untyped" : "untypedAtomic");
  return derivesFrom(own, type) && (nillable === true || !annotation?.nilled);
}

export function ofKind(test: NodeTest): ItemTest {
  return (item, evaluation) => !(item instanceof Atomic) && hasName(item, test) && hasType(item, test, evaluation);
}

export function ofType(type: string): ItemTest {
  return (item) => item instanceof Atomic && derivesFrom(item.type, type);
}

/** Whether `?`, `*`, `+` or nothing allows so many items. */
export function allowsCount(occurrence: string, count: number): boolean {
  return count === 1 || occurrence === "*" || occurrence === (count === 0 ? "?" : "+");
}

export function isInstance(items: Sequence, { test, occurrence }: SequenceType, evaluation: Evaluation): boolean {
  evaluation.budget.spend(items.length);
  return allowsCount(occurrence, items.length) && items.every((item) => test(item, evaluation));
}
