import { Atomic, integer, isNumeric } from "../functions/types/atomic.js";
import { compare, type Operator } from "../functions/types/comparisons.js";
import { Decimal } from "../functions/types/decimal.js";
import { hasName, hasType, type NodeTest } from "../functions/types/sequence-types.js";
import { AXES, type Axis, type Test } from "./axes.js";
import { asNode, contextItem, type Evaluate, type Evaluation, type Item, isTrue, type Sequence } from "./context.js";
import { fail } from "./errors.js";
import { append } from "./expressions.js";
import { toNodeSet, type XPathNode } from "./nodes.js";

/** XPath 2.0 §3.2.2. Positions count in the order that the items are given in. */
export function filter(items: Sequence, predicates: readonly Evaluate[], evaluation: Evaluation): Sequence {
  let kept = items;
  for (const predicate of predicates) {
    evaluation.budget.spend(kept.length);
    kept = kept.filter((item, index, { length }) => {
      const result = predicate({ item, position: index + 1, size: length, evaluation });
      const [first] = result;
      const isPosition = result.length === 1 && first instanceof Atomic && isNumeric(first);
      return isPosition ? compare(first, integer(index + 1), false) === 0 : isTrue(result);
    });
  }
  return kept;
}

/** §3.2.1. */
export function axisStep(axis: Axis, test: NodeTest, predicates: readonly Evaluate[]): Evaluate {
  const named: Test = (node) => hasName(node, test);
  const isReverse = /^(ancestor|preceding)/.test(axis);
  // `following-sibling::a[1]` need not go past the first.
  const position = predicates[0]?.literal?.value;
  const enough = position instanceof Decimal ? position.toNumber() : Infinity;
  return (context) => {
    const { evaluation } = context;
    const from = asNode(contextItem(context));
    const top = evaluation.top as XPathNode;
    const found: XPathNode[] = [];
    AXES[axis](from, named, (node) => {
      // An axis that has left the element does not come back to it.
      if (node.order < top.order || node.order >= top.end) return true;
      evaluation.budget.spend(1);
      return hasType(node, test, evaluation) && found.push(node) >= enough;
    });
    evaluation.budget.spend(1);
    const kept = filter(found, predicates, evaluation);
    return isReverse ? kept.toReversed() : kept;
  };
}

/** The tree that a test sees has its element at the top: XSD 1.1 §3.13.4.1. */
export const documentRoot: Evaluate = () =>
  fail('a path cannot start with "/", as a test sees only its own element: start it with "."');

/** §3.2. */
export const path: Operator = (left, right) => (context) => {
  const { evaluation } = context;
  const found: Item[] = [];
  left(context).forEach((from, index, { length }) => {
    append(found, right({ item: asNode(from), position: index + 1, size: length, evaluation }), context);
  });
  return found.every((item) => item instanceof Atomic) ? found : toNodeSet(found.map(asNode));
};

/** §3.3.3. */
export function combination(name: "union" | "intersect" | "except"): Operator {
  return (left, right) => (context) => {
    const [some, others] = [left(context).map(asNode), right(context).map(asNode)];
    context.evaluation.budget.spend(some.length + others.length);
    if (name === "union") return toNodeSet(some.concat(others));
    const members = new Set(others);
    return toNodeSet(some.filter((node) => members.has(node) === (name === "intersect")));
  };
}
