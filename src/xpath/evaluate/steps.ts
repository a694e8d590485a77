import type { Context } from "../functions/core.js";
import { type Expression, type Step, takesAll } from "../syntax/expression.js";
import { isPositional, lastPosition } from "./analysis.js";
import { AXES, type Test } from "./axes.js";
import { type NodeSet, toNodeSet, type XPathNode } from "./nodes.js";

export type Predicate = (context: Context) => boolean;
export type Move = (from: NodeSet) => NodeSet;

/** Positions count in the order that the nodes are given in. */
export function filter(nodes: NodeSet, predicates: readonly Predicate[]): NodeSet {
  let kept = nodes;
  for (const holds of predicates) {
    kept = kept.filter((node, index, { length }) => holds({ node, position: index + 1, size: length }));
  }
  return kept;
}

/** Makes `//a` one step, which it is unless a predicate counts each parent's children. */
export function joinDescents(steps: readonly Step[]): Step[] {
  const joined: Step[] = [];
  for (const step of steps) {
    const descends = takesAll(joined.at(-1), "descendant-or-self") && step.axis === "child";
    if (descends && !step.predicates.some(isPositional)) joined.splice(-1, 1, { ...step, axis: "descendant" });
    else joined.push(step);
  }
  return joined;
}

/** A node test together with predicates that are not positional. */
export function narrow(test: Test, predicates: readonly Predicate[]): Test {
  if (predicates.length === 0) return test;
  return (node) => test(node) && predicates.every((holds) => holds({ node, position: 1, size: 1 }));
}

/** XPath 1.0 §2.1. */
export function compileStep(
  { axis, predicates }: Step,
  named: Test,
  compile: (predicate: Expression) => Predicate,
): Move {
  const walk = AXES[axis];
  const split = predicates.findIndex(isPositional);
  const test = narrow(named, (split < 0 ? predicates : predicates.slice(0, split)).map(compile));

  if (split >= 0) {
    const positional = predicates.slice(split).map(compile);
    const enough = lastPosition(predicates[split]);
    return (from) =>
      toNodeSet(
        from.flatMap((context) => {
          const along: XPathNode[] = [];
          walk(context, test, (node) => along.push(node) >= enough);
          return filter(along, positional);
        }),
      );
  }

  // Where walks overlap, one that meets an earlier one has nothing more to find. On `preceding`, the last finds all.
  const overlaps = /^(ancestor|descendant|following|preceding)/.test(axis);
  return (from) => {
    const found: XPathNode[] = [];
    const seen = overlaps && from.length > 1 ? new Set<XPathNode>() : undefined;
    const stop: Test = (node) => {
      if (seen?.has(node)) return true;
      seen?.add(node);
      found.push(node);
      return false;
    };
    for (const context of axis === "preceding" ? from.slice(-1) : from) walk(context, test, stop);
    return toNodeSet(found);
  };
}
