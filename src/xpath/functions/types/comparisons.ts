import { compareNumbers, type Order } from "../../../restrictions/atomic.js";
import type { Fields } from "../../../restrictions/dates/calendar.js";
import { calendarTypes } from "../../../restrictions/dates/datatypes.js";
import type { Budget } from "../../evaluate/budget.js";
import type { Rules } from "../../evaluate/comparisons.js";
import { describe } from "../../evaluate/context.js";
import { attempt, fail } from "../../evaluate/errors.js";
import { type Atomic, atomize, type Duration, isNumeric, isText, type QName, weightOf } from "./atomic.js";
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

/** An untyped value takes the type of the one that it is compared with, and a number is promoted to that. */
function like(atomic: Atomic, other: Atomic, budget: Budget): Atomic {
  if (atomic.type === "untypedAtomic") {
    return isText(other) ? atomic : cast(atomic, isNumeric(other) ? "double" : other.type, budget);
  }
  const type = other.type === "untypedAtomic" ? "double" : other.type;
  const isPromoted = isNumeric(atomic) && atomic.type !== "double" && (type === "double" || type === "float");
  return isPromoted ? cast(atomic, type, budget) : atomic;
}

/** XPath 2.0 §3.5.2. */
export const GENERAL_RULES: Rules<Atomic> = {
  atomize,
  typeOf: ({ type, primitive }) => (primitive === "decimal" || primitive === "string" ? primitive : type),
  like,
  compare(a, b, ordering, budget) {
    budget.spend(weightOf(a) + weightOf(b));
    return compare(a, b, ordering);
  },
  keyOf,
};

/** For looking values up by others of their type. Among texts, an untyped one is a string. */
export const KEY_RULES: Rules<Atomic> = {
  ...GENERAL_RULES,
  typeOf: (atomic) => (isText(atomic) ? "string" : GENERAL_RULES.typeOf(atomic)),
};
