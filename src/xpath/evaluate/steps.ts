import { intern } from "../../text/reader/qname.js";
import { type Axis, type Expression, type NodeTest, type Step, takesAll } from "../syntax/expression.js";
import { isPositional } from "./analysis.js";
import { LISTS, type Test, WALKS, type Walk } from "./axes.js";
import { contextOf, type Evaluate, type Evaluation } from "./context.js";
import { applyFilters, type Filter } from "./filters.js";
import type { Language } from "./language.js";
import { type NodeSet, toNodeSet, type XPathNode } from "./nodes.js";

/** A compiled step. */
export type Move = (from: NodeSet, evaluation: Evaluation) => NodeSet;

/** XPath 2.0 §3.2.1.2. */
export function nodeTest(test: NodeTest, language: Pick<Language, "hasType">): Test {
  const { kind, type, element } = test;
  // The reader's names are internalized too, so each comparison is of two pointers.
  const [uri, local] = [test.uri && intern(test.uri), test.local && intern(test.local)];
  const named = (node: XPathNode): boolean =>
    (local === undefined || node.local === local) &&
    (kind === undefined || node.kind === kind) &&
    (uri === undefined || node.uri === uri);
  if (element !== undefined) {
    const { passes } = nodeTest(element, language);
    return { local, passes: (node, evaluation) => named(node) && node.children.some((top) => passes(top, evaluation)) };
  }
  if (type === undefined) return { local, passes: named };
  return { local, passes: (node, evaluation) => named(node) && language.hasType?.(node, test, evaluation) === true };
}

/** A node test together with predicates that are not positional. */
export function narrow(test: Test, predicates: readonly Evaluate<boolean>[]): Test {
  if (predicates.length === 0) return test;
  const passes: Test["passes"] = (node, evaluation) => {
    if (!test.passes(node, evaluation)) return false;
    const context = contextOf(node, evaluation);
    for (const holds of predicates) if (!holds(context)) return false;
    return true;
  };
  return { local: test.local, passes };
}

const JOINED_AXES: Partial<Record<Axis, Axis>> = { child: "descendant", attribute: "descendant-attribute" };

/** Makes `//a` one step, which it is unless a predicate counts each parent's children. */
export function joinDescents(steps: readonly Step[]): Step[] {
  const joined: Step[] = [];
  for (const step of steps) {
    const axis = takesAll(joined.at(-1), "descendant-or-self") ? JOINED_AXES[step.axis] : undefined;
    if (axis !== undefined && !step.predicates.some(isPositional)) joined.splice(-1, 1, { ...step, axis });
    else joined.push(step);
  }
  return joined;
}

/** Makes `//(a | b)` into `//a | //b`, which looks the names up instead of visiting every node. */
export function asUnionOfPaths(from: Expression, each: Expression): Expression | undefined {
  if (from.kind !== "path" || typeof from.from === "object" || from.steps.length > 1) return undefined;
  if (!takesAll(from.steps[0], "descendant-or-self")) return undefined;
  if (each.kind === "path" && each.from === "context") return { ...from, steps: [...from.steps, ...each.steps] };
  if (each.kind !== "operation" || each.operator !== "|") return undefined;
  const [left, right] = each.operands.map((operand) => asUnionOfPaths(from, operand));
  return left && right && { ...each, operands: [left, right] };
}

/** To tell whether a path selects anything, its last step need only find one node. */
export function untilFirst(expression: Expression): Expression {
  if (expression.kind !== "path") return expression;
  const last = expression.steps.at(-1);
  if (last === undefined || !/^(following|preceding)/.test(last.axis)) return expression;
  const predicates: Expression[] = [...last.predicates, { kind: "number", text: "1" }];
  return { ...expression, steps: expression.steps.with(-1, { ...last, predicates }) };
}

/** A step's predicates: those before the first that is positional, and the rest, which need only `enough` nodes. */
export interface Predicates {
  readonly plain: readonly Filter[];
  readonly positional: readonly Filter[];
  readonly enough: number;
}

/** What a step selects from one node, in document order. */
function selector(axis: Axis, test: Test, { plain, positional, enough }: Predicates) {
  const list = LISTS[axis];
  if (list !== undefined) {
    const filters = [...plain, ...positional];
    if (filters.length === 0) return (from: XPathNode, evaluation: Evaluation) => list(from, test, evaluation);
    return (from: XPathNode, evaluation: Evaluation) => applyFilters(list(from, test, evaluation), filters, evaluation);
  }
  const walk = WALKS[axis] as Walk;
  const isReverse = /^(ancestor|preceding)/.test(axis);
  return (from: XPathNode, evaluation: Evaluation) => {
    const along: XPathNode[] = [];
    walk(from, test, evaluation, (node) => {
      evaluation.budget.spend(1);
      return (plain.length === 0 || applyFilters([node], plain, evaluation).length > 0) && along.push(node) >= enough;
    });
    const kept = applyFilters(along, positional, evaluation);
    return isReverse ? kept.toReversed() : kept;
  };
}

/** Where walks overlap, one that meets an earlier one has nothing more to find. On `preceding`, the last finds all. */
function walkAll(axis: Axis, from: NodeSet, test: Test, evaluation: Evaluation): NodeSet {
  const starts = from.filter((node, index) => axis !== "preceding" || node.document !== from[index + 1]?.document);
  const seen = new Set<XPathNode>();
  for (const start of starts) WALKS[axis]?.(start, test, evaluation, (node) => seen.size === seen.add(node).size);
  evaluation.budget.spend(from.length + seen.size);
  return toNodeSet([...seen]);
}

/** XPath 1.0 §2.1. */
export function compileStep(axis: Axis, test: Test, predicates: Predicates): Move {
  const select = selector(axis, test, predicates);
  const overlaps = axis in WALKS && predicates.positional.length === 0;
  return (from, evaluation) => {
    if (from.length === 1) return select(from[0], evaluation);
    if (overlaps) return applyFilters(walkAll(axis, from, test, evaluation), predicates.plain, evaluation);
    const found: XPathNode[] = [];
    for (const start of from) for (const node of select(start, evaluation)) found.push(node);
    evaluation.budget.spend(from.length + found.length);
    return toNodeSet(found);
  };
}
