import { functionNamed } from "../functions/core.js";
import type { ValueType } from "../functions/xpath1.js";
import { type Expression, type Step, takesAll } from "../syntax/expression.js";

/** XPath 1.0 has no expression whose type depends on the document. Undefined for one that can only fail. */
export function resultType(expression: Expression): ValueType | undefined {
  switch (expression.kind) {
    case "literal":
      return typeof expression.value === "string" ? "string" : "number";
    case "variable":
      return undefined;
    case "call":
      return functionNamed(expression.name)?.returns;
    case "operation":
      if (expression.operator === "|") return "node-set";
      return ["+", "-", "*", "div", "mod"].includes(expression.operator) ? "number" : "boolean";
    default:
      return "node-set";
  }
}

/** The parts of an expression that have the same context as it has. Predicates have their own. */
export function operandsOf(expression: Expression): readonly Expression[] {
  if ("operands" in expression) return expression.operands;
  return "from" in expression && typeof expression.from === "object" ? [expression.from] : [];
}

function readsPosition(expression: Expression): boolean {
  if (expression.kind === "call" && functionNamed(expression.name)?.reads === "position") return true;
  return operandsOf(expression).some(readsPosition);
}

/** Whether a predicate's verdict on a node depends on the nodes beside it. */
export function isPositional(predicate: Expression): boolean {
  return resultType(predicate) === "number" || readsPosition(predicate);
}

/** The last position that a predicate can accept, where that is plain to see: `[1]`, `[position() < 3]`. */
export function lastPosition(predicate: Expression | undefined): number {
  if (predicate?.kind === "literal" && typeof predicate.value === "number") return predicate.value;
  if (predicate?.kind !== "operation" || !["=", "<", "<="].includes(predicate.operator)) return Infinity;
  const [left, right] = predicate.operands;
  return left.kind === "call" && left.name === "position" && right.kind === "literal" ? lastPosition(right) : Infinity;
}

/**
 * How many levels above the context node is the one node that decides the result: 1 for `count(../a)`, which is the
 * same for all siblings, and Infinity for `/a/b`.
 */
export function levelsUp(expression: Expression): number {
  if (expression.kind === "path" && expression.from === "context") {
    const other = expression.steps.findIndex((step) => !takesAll(step, "parent"));
    return other < 0 ? expression.steps.length : other;
  }
  if (expression.kind === "call" && (expression.operands.length === 0 || expression.name === "lang")) return 0;
  return Math.min(...operandsOf(expression).map(levelsUp));
}

function stepLeaves({ axis, predicates }: Step): boolean {
  return !/^(self|child|attribute|descendant)/.test(axis) || predicates.some(leavesContext);
}

/** Whether an expression may look outside its context node. It errs towards yes. */
export function leavesContext(expression: Expression): boolean {
  if (expression.kind === "path" && (expression.from === "root" || expression.steps.some(stepLeaves))) return true;
  if (expression.kind === "filter" && expression.predicates.some(leavesContext)) return true;
  if (expression.kind === "call" && functionNamed(expression.name)?.reads === "document") return true;
  return operandsOf(expression).some(leavesContext);
}
