import { compareNumbers, type Order } from "../../../restrictions/atomic.js";
import type { Fields } from "../../../restrictions/calendar.js";
import { calendarTypes } from "../../../restrictions/calendar-datatypes.js";
import type { Budget } from "../../evaluate/budget.js";
import { asNode, atMostOne, atomize, describe, type Evaluate, operand, weightOf } from "../../evaluate/context.js";
import { attempt, fail } from "../../evaluate/errors.js";
import { type Atomic, boolean, type Duration, isNumeric, isText, type QName } from "./atomic.js";
import { instantOf } from "./calendar.js";
import { cast, commonType, spell, toNumber } from "./casts.js";
import { Decimal } from "./decimal.js";

/** By code point. JavaScript's own order is by code unit, which puts the astral planes too early. */
export function compareStrings(a: string, b: string): Order {
  if (a === b) return 0;
  let at = 0;
  while (a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return compareNumbers(a.codePointAt(at) ?? -1, b.codePointAt(at) ?? -1);
}

/** What equal values share, once numbers have one type. */
export function keyOf(atomic: Atomic): string {
  const { primitive, value } = atomic;
  if (isText(atomic)) return `string ${value}`;
  if (isNumeric(atomic)) return `number ${value}`;
  if (primitive === "duration") return `${primitive} ${(value as Duration).months} ${(value as Duration).seconds}`;
  if (Object.hasOwn(calendarTypes, primitive)) return `${primitive} ${instantOf(value as Fields)}`;
  if (primitive !== "QName" && primitive !== "NOTATION") return `${primitive} ${spell(atomic)}`;
  return `${primitive} ${(value as QName).local} ${(value as QName).uri}`;
}

/** Undefined for NaN, and for unequal values of a type that has no order, which `ordering` makes an error. */
export function compare(a: Atomic, b: Atomic, ordering: boolean): Order {
  if (isText(a) && isText(b)) return compareStrings(a.value, b.value);
  if (a.value instanceof Decimal && b.value instanceof Decimal) return a.value.compare(b.value);
  if (isNumeric(a) && isNumeric(b)) {
    const round = commonType([a, b]) === "float" ? Math.fround : Number;
    return compareNumbers(round(toNumber(a)), round(toNumber(b)));
  }
  if (a.primitive !== b.primitive) fail(`${describe(a)} cannot be compared with ${describe(b)}`);
  if (a.primitive === "boolean") return compareNumbers(Number(a.value), Number(b.value));
  if (/^(date|time)/.test(a.primitive)) return instantOf(a.value as Fields).compare(instantOf(b.value as Fields));
  if (a.type === b.type && a.type.endsWith("Duration")) {
    const [left, right] = [a.value as Duration, b.value as Duration];
    return compareNumbers(left.months, right.months) || left.seconds.compare(right.seconds);
  }
  if (ordering) fail(`${describe(a)} and ${describe(b)} have no order`);
  return keyOf(a) === keyOf(b) ? 0 : undefined;
}

/** As `eq`, but values that cannot be compared are just not equal. */
export function areEqual(a: Atomic, b: Atomic): boolean {
  return attempt(() => compare(a, b, false)) === 0;
}

type Relation = (a: Atomic, b: Atomic) => boolean;

const ordered =
  (...orders: Order[]): Relation =>
  (a, b) =>
    orders.includes(compare(a, b, true));

/** XPath 2.0 §3.5.1. */
function valueComparison(holds: Relation): Operator {
  return (left, right) => (context) => {
    const [a, b] = [operand(left, context), operand(right, context)];
    return a === undefined || b === undefined ? [] : [boolean(holds(a, b))];
  };
}

/** An untyped value takes the type of the one that it is compared with. */
function like(atomic: Atomic, other: Atomic, budget: Budget): Atomic {
  if (atomic.type !== "untypedAtomic" || isText(other)) return atomic;
  return cast(atomic, isNumeric(other) ? "double" : other.type, budget);
}

/** §3.5.2. */
function generalComparison(holds: Relation): Operator {
  return (left, right) => (context) => {
    const { evaluation } = context;
    const { budget } = evaluation;
    const [some, others] = [atomize(left(context), evaluation), atomize(right(context), evaluation)];
    const pair: Relation = (a, b) => {
      budget.spend(weightOf(a) + weightOf(b));
      return holds(like(a, b, budget), like(b, a, budget));
    };
    return [boolean(some.some((a) => others.some((b) => pair(a, b))))];
  };
}

/** §3.5.3. */
function nodeComparison(order: Order): Operator {
  return (left, right) => (context) => {
    const [a, b] = [atMostOne(left(context)), atMostOne(right(context))];
    if (a === undefined || b === undefined) return [];
    return [boolean(compareNumbers(asNode(a).order, asNode(b).order) === order)];
  };
}

export type Operator = (left: Evaluate, right: Evaluate) => Evaluate;

const RELATIONS: readonly (readonly [value: string, general: string, holds: Relation])[] = [
  ["eq", "=", (a, b) => compare(a, b, false) === 0],
  ["ne", "!=", (a, b) => compare(a, b, false) !== 0],
  ["lt", "<", ordered(-1)],
  ["le", "<=", ordered(-1, 0)],
  ["gt", ">", ordered(1)],
  ["ge", ">=", ordered(1, 0)],
];

export const COMPARISONS: Readonly<Record<string, Operator>> = {
  ...Object.fromEntries(RELATIONS.map(([name, , holds]) => [name, valueComparison(holds)])),
  ...Object.fromEntries(RELATIONS.map(([, symbol, holds]) => [symbol, generalComparison(holds)])),
  is: nodeComparison(0),
  "<<": nodeComparison(-1),
  ">>": nodeComparison(1),
};
