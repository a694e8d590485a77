import { type Budget, NEW_ITEM } from "../../evaluate/budget.js";
import { generalComparison, isOrdering, RELATIONS } from "../../evaluate/comparisons.js";
import { asNode, asNodes, atMostOne, describe, FALSE, type Item, TRUE } from "../../evaluate/context.js";
import { attempt, fail } from "../../evaluate/errors.js";
import type { Combine, Convert } from "../../evaluate/language.js";
import { compareNodes, toNodeSet } from "../../evaluate/nodes.js";
import type { Comparison, Operator, SingleType, Unary } from "../../syntax/expression.js";
import { calculate } from "./arithmetic.js";
import { type Atomic, derivesFrom, integer, isNumeric, operand, plainText } from "./atomic.js";
import { cast, toNumber, typed } from "./casts.js";
import { compare, GENERAL_RULES } from "./comparisons.js";
import type { Decimal } from "./decimal.js";
import { instanceTest } from "./sequence-types.js";

/** An operator on one value at each side. With none at either, the result is empty. */
function onValues(operate: (a: Atomic, b: Atomic, budget: Budget) => Item[]): Combine {
  return (left, right, evaluation) => {
    const [a, b] = [operand(left, evaluation), operand(right, evaluation)];
    return a === undefined || b === undefined ? [] : operate(a, b, evaluation.budget);
  };
}

/** XPath 2.0 §3.3.1. */
function range(a: Atomic, b: Atomic, budget: Budget): Item[] {
  const [from, to] = [typed(a, "integer", budget), typed(b, "integer", budget)];
  if (isNumeric(from) && isNumeric(to) && toNumber(to) > toNumber(from)) {
    budget.checkLength(toNumber(to) - toNumber(from));
    budget.spend((toNumber(to) - toNumber(from)) * NEW_ITEM);
  }
  const [first, last] = [from, to].map((end) =>
    derivesFrom(end.type, "integer") ? (end.value as Decimal).units : fail(`a range cannot end at ${describe(end)}`),
  );
  const items: Item[] = [];
  for (let next = first; next <= last; next++) {
    // Past 2^53 the estimate above may be far too low.
    if (!Number.isSafeInteger(Number(next))) budget.spend(NEW_ITEM + next.toString(16).length);
    budget.checkLength(items.push(integer(next)));
  }
  return items;
}

/** §3.3.3. */
function combination(operator: "intersect" | "except"): Combine {
  return (left, right, { budget }) => {
    budget.spend(left.length + right.length);
    const members = new Set(asNodes(right, operator));
    return toNodeSet(asNodes(left, operator).filter((node) => members.has(node) === (operator === "intersect")));
  };
}

/** §3.5.1. */
function valueComparison(symbol: Comparison): Combine {
  const [holds, ordering] = [RELATIONS[symbol], isOrdering(symbol)];
  return onValues((a, b) => [holds(compare(a, b, ordering))]);
}

/** §3.5.3. */
function nodeComparison(order: number): Combine {
  return (left, right) => {
    const [a, b] = [atMostOne(left), atMostOne(right)];
    return a === undefined || b === undefined ? [] : [Math.sign(compareNodes(asNode(a), asNode(b))) === order];
  };
}

/** §3.5.2, with a short cut for two texts. */
function equality(operator: "=" | "!="): Combine {
  const general = generalComparison(operator, GENERAL_RULES);
  return (left, right, evaluation) => {
    const b = plainText(right, evaluation);
    const a = b === undefined ? undefined : plainText(left, evaluation);
    if (a === undefined) return general(left, right, evaluation);
    return (a === b) === (operator === "=") ? TRUE : FALSE;
  };
}

const SYMBOLS = { eq: "=", ne: "!=", lt: "<", le: "<=", gt: ">", ge: ">=" } as const;
const NODE_ORDERS = { "<<": -1, is: 0, ">>": 1 } as const;

function isKeyOf<T extends object>(table: T, key: PropertyKey): key is keyof T {
  return key in table;
}

export function binary(operator: Operator): Combine {
  if (operator === "=" || operator === "!=") return equality(operator);
  if (isKeyOf(RELATIONS, operator)) return generalComparison(operator, GENERAL_RULES);
  if (isKeyOf(SYMBOLS, operator)) return valueComparison(SYMBOLS[operator]);
  if (isKeyOf(NODE_ORDERS, operator)) return nodeComparison(NODE_ORDERS[operator]);
  if (operator === "intersect" || operator === "except") return combination(operator);
  return onValues(operator === "to" ? range : (a, b, budget) => [calculate(operator, a, b, budget)]);
}

function signed(factor: Atomic): Convert {
  return (items, evaluation) => {
    const value = operand(items, evaluation);
    if (value?.primitive === "duration") fail(`${describe(value)} cannot take a sign`);
    return value === undefined ? [] : [calculate("*", factor, value, evaluation.budget)];
  };
}

/** §3.10.2. */
function castAs({ name, optional, lookup }: SingleType): Convert {
  return (items, evaluation) => {
    const value = operand(items, evaluation);
    if (value === undefined) return optional ? [] : fail(`there is no value to cast to xs:${name}`);
    return [cast(value, name, evaluation.budget, lookup)];
  };
}

/** §3.4 and §3.10. */
export function unary(expression: Unary): Convert {
  switch (expression.operator) {
    case "+":
    case "-":
      return signed(integer(expression.operator === "-" ? -1 : 1));
    case "cast":
      return castAs(expression.type);
    case "castable": {
      const convert = castAs(expression.type);
      return (items, evaluation) => [attempt(() => convert(items, evaluation)) !== undefined];
    }
    case "instance": {
      const fits = instanceTest(expression.type);
      return (items, evaluation) => [fits(items, evaluation)];
    }
    case "treat": {
      const fits = instanceTest(expression.type);
      return (items, evaluation) =>
        fits(items, evaluation) ? items : fail('a value is not of the type after "treat as"');
    }
  }
}
