import { type Evaluation, type Item, isNode, type Sequence } from "../../evaluate/context.js";
import type { XPathNode } from "../../evaluate/nodes.js";
import { nodeTest } from "../../evaluate/steps.js";
import type { NodeTest, SequenceType } from "../../syntax/expression.js";
import { boxed, derivesFrom } from "./atomic.js";

export function hasType(node: XPathNode, { type = "anyType", nillable }: NodeTest, evaluation: Evaluation): boolean {
  const annotation = evaluation.annotationOf?.(node);
  const own = annotation?.type ?? (node.kind === "element" ? "untyped" : "untypedAtomic");
  return derivesFrom(own, type) && (nillable === true || !annotation?.nilled);
}

function itemTest(type: SequenceType["item"]): (item: Item, evaluation: Evaluation) => boolean {
  if (type === "item" || type === "empty-sequence") return () => type === "item";
  if (typeof type === "string") return (item) => !isNode(item) && derivesFrom(boxed(item).type, type);
  const { passes } = nodeTest(type, { hasType });
  return (item, evaluation) => isNode(item) && passes(item, evaluation);
}

/** Whether `?`, `*`, `+` or nothing allows so many items. */
export function allowsCount(occurrence: string, count: number): boolean {
  return count === 1 || occurrence === "*" || occurrence === (count === 0 ? "?" : "+");
}

/** XPath 2.0 §2.5.4. */
export function instanceTest({ item, occurrence }: SequenceType): (items: Sequence, evaluation: Evaluation) => boolean {
  const fits = itemTest(item);
  return (items, evaluation) => {
    evaluation.budget.spend(items.length);
    return allowsCount(occurrence, items.length) && items.every((each) => fits(each, evaluation));
  };
}
