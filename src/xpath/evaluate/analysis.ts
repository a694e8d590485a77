import { cached } from "../../text/cached.js";
import { type Expression, innerPartsOf, operandsOf, takesAll, type Variable } from "../syntax/expression.js";

/** The `levels` of an expression that depends on the context node's document, as `/a/b` does. */
export const DOCUMENT = 1e9;
/** The `levels` of one that does not depend on the context item at all. */
export const UNFOCUSED = Infinity;

/** What decides the value of an expression. */
export interface Dependencies {
  /** How far above the context node is the one node that does: 1 for `count(../a)`, which is the same for all siblings. */
  readonly levels: number;
  /** Whether the context's position or size does. */
  readonly position: boolean;
  /** The variables that do, and that may change during an evaluation. */
  readonly variables: readonly Variable[];
}

function ownLevels(expression: Expression): number {
  if (expression.kind === "call") {
    const { reads } = expression.callee;
    return reads === "document" ? DOCUMENT : typeof reads === "string" ? 0 : UNFOCUSED;
  }
  if (expression.kind !== "path" || typeof expression.from === "object") return UNFOCUSED;
  if (expression.from === "root") return DOCUMENT;
  const other = expression.steps.findIndex((step) => !takesAll(step, "parent"));
  return other < 0 ? expression.steps.length : other;
}

const known = /* @__PURE__ */ new WeakMap<Expression, Dependencies>();

export function dependenciesOf(expression: Expression): Dependencies {
  return cached(known, expression, () => {
    const reads = expression.kind === "call" ? expression.callee.reads : undefined;
    const own = expression.kind === "variable" ? expression.variable : reads;
    const variables = new Set(typeof own === "object" && own.compute === undefined ? [own] : []);
    let levels = ownLevels(expression);
    let position = reads === "position";
    for (const operand of operandsOf(expression).map(dependenciesOf)) {
      levels = Math.min(levels, operand.levels);
      position ||= operand.position;
      for (const variable of operand.variables) variables.add(variable);
    }
    for (const part of innerPartsOf(expression)) {
      for (const variable of dependenciesOf(part).variables) variables.add(variable);
    }
    if (expression.kind === "iteration") variables.delete(expression.variable);
    return { levels, position, variables: [...variables] };
  });
}

export function readsVariables(expression: Expression): boolean {
  return dependenciesOf(expression).variables.length > 0;
}

/** The type of an expression's items, where that is plain to see and is `"node"`, `"boolean"` or `"string"`. */
export function resultType(expression: Expression): string | undefined {
  switch (expression.kind) {
    case "string":
      return "string";
    case "call":
      return /^(node|boolean|string)$/.exec(expression.callee.returns ?? "")?.[0];
    case "path":
      return expression.from === "context" && expression.steps.length === 0 ? undefined : "node";
    case "filter":
      return resultType(expression.from);
    case "map":
      return resultType(expression.each);
    case "iteration":
      return expression.keyword === "for" ? undefined : "boolean";
    case "unary":
      return expression.operator === "castable" || expression.operator === "instance" ? "boolean" : undefined;
    case "operation":
      if (["|", "intersect", "except"].includes(expression.operator)) return "node";
      return ["+", "-", "*", "div", "idiv", "mod", "to"].includes(expression.operator) ? undefined : "boolean";
    default:
      return undefined;
  }
}

/** Whether a predicate's verdict on an item may depend on the items beside it. */
export function isPositional(predicate: Expression): boolean {
  return resultType(predicate) === undefined || dependenciesOf(predicate).position;
}

/** An `=` or an `eq` between a key of each item of a list, and a value that is the same for them all. */
export interface Equation {
  readonly own: Expression;
  readonly wanted: Expression;
  /** How many values a side may have. */
  readonly most: number;
}

type SideTest = (side: Dependencies) => boolean;

export function equationIn(condition: Expression, isOwn: SideTest, isWanted: SideTest): Equation | undefined {
  if (condition.kind !== "operation" || (condition.operator !== "=" && condition.operator !== "eq")) return undefined;
  const wanted = condition.operands.find((side) => isWanted(dependenciesOf(side)));
  const own = condition.operands.find((side) => side !== wanted && isOwn(dependenciesOf(side)));
  return own && wanted && { own, wanted, most: condition.operator === "eq" ? 1 : Infinity };
}

/** The last position that a predicate can accept, where that is plain to see: `[1]`, `[position() < 3]`. */
export function lastPosition(predicate: Expression | undefined): number {
  if (predicate?.kind === "number") return Number(predicate.text);
  if (predicate?.kind !== "operation" || !/^(=|<=?|eq|lt|le)$/.test(predicate.operator)) return Infinity;
  const [left, right] = predicate.operands;
  return left.kind === "call" && left.name === "position" && right.kind === "number" ? Number(right.text) : Infinity;
}
