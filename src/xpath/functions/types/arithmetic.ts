import type { Fields } from "../../../restrictions/dates/calendar.js";
import type { Budget } from "../../evaluate/budget.js";
import { describe } from "../../evaluate/context.js";
import { fail } from "../../evaluate/errors.js";
import type { Arithmetic } from "../../syntax/expression.js";
import { Atomic, type Duration, isNumeric, weightOf } from "./atomic.js";
import { dayTime, instantOf, shifted } from "./calendar.js";
import { commonType, toDecimal, toNumber, typed } from "./casts.js";
import { Decimal } from "./decimal.js";

function divisor(value: Decimal): Decimal {
  return value.units === 0n ? fail("it divides by zero") : value;
}

/** F&O §6.2, for decimals and for doubles. */
const OPERATIONS: Readonly<
  Record<Arithmetic, [(a: Decimal, b: Decimal) => Decimal, (a: number, b: number) => number]>
> = {
  "+": [(a, b) => a.plus(b), (a, b) => a + b],
  "-": [(a, b) => a.plus(b.negated()), (a, b) => a - b],
  "*": [(a, b) => a.times(b), (a, b) => a * b],
  div: [(a, b) => a.dividedBy(divisor(b)), (a, b) => a / b],
  idiv: [(a, b) => a.divide(divisor(b))[0], (a, b) => a / b],
  mod: [(a, b) => a.divide(divisor(b))[1], (a, b) => a % b],
};

function exactly(sign: Arithmetic, a: Decimal, b: Decimal, budget: Budget): Decimal {
  const result = OPERATIONS[sign][0](a, b);
  // The weight of a decimal is about its digits, so only a heavy one needs counting.
  if (weightOf(new Atomic("decimal", result)) < 20) return result;
  const text = String(result);
  budget.spendDigits(text.replace(/[-.]/g, "").length);
  return Decimal.of(text);
}

function calculateNumbers(sign: Arithmetic, a: Atomic, b: Atomic, budget: Budget): Atomic {
  const type = commonType([a, b]);
  if (type === "integer" || type === "decimal") {
    const result = exactly(sign, a.value as Decimal, b.value as Decimal, budget);
    return new Atomic(sign === "idiv" ? "integer" : sign === "div" ? "decimal" : type, result);
  }
  const round = type === "float" ? Math.fround : Number;
  const result = new Atomic(type, round(OPERATIONS[sign][1](round(toNumber(a)), round(toNumber(b)))));
  return sign === "idiv" ? new Atomic("integer", toDecimal(result).rounded("truncate")) : result;
}

/** The months or the seconds, for the two types of duration that have only one of them. */
function lengthOf({ type, value }: Atomic): Decimal | undefined {
  if (type === "yearMonthDuration") return new Decimal((value as Duration).months);
  return type === "dayTimeDuration" ? (value as Duration).seconds : undefined;
}

function durationOf(type: string, length: Decimal): Atomic<Duration> {
  const months = type === "yearMonthDuration";
  return new Atomic(type, months ? { ...dayTime(0), months: length.rounded("half-up").units } : dayTime(length));
}

/** F&O §10.6. */
function calculateDurations(sign: Arithmetic, a: Atomic, b: Atomic, budget: Budget): Atomic | undefined {
  const [length, other] = [lengthOf(a), lengthOf(b)];
  if (length === undefined) return undefined;
  if (isNumeric(b) && (sign === "*" || sign === "div")) {
    const vanishes = sign === "div" && typeof b.value === "number" && Math.abs(b.value) === Infinity;
    return durationOf(a.type, vanishes ? new Decimal(0n) : exactly(sign, length, toDecimal(b), budget));
  }
  if (other === undefined || a.type !== b.type) return undefined;
  if (sign === "div") return new Atomic("decimal", exactly(sign, length, other, budget));
  return sign === "+" || sign === "-" ? durationOf(a.type, exactly(sign, length, other, budget)) : undefined;
}

/** F&O §10.8. */
function calculateDates(sign: Arithmetic, a: Atomic, b: Atomic): Atomic | undefined {
  if (!/^(date|time)/.test(a.primitive) || (sign !== "+" && sign !== "-")) return undefined;
  if (sign === "-" && a.primitive === b.primitive) {
    return durationOf("dayTimeDuration", instantOf(a.value as Fields).plus(instantOf(b.value as Fields).negated()));
  }
  const length = lengthOf(b);
  if (length === undefined || (a.primitive === "time" && b.type === "yearMonthDuration")) return undefined;
  const { value: span } = durationOf(b.type, sign === "-" ? length.negated() : length);
  return new Atomic(a.primitive, shifted(a.value as Fields, span));
}

/** XPath 2.0 §3.4. */
export function calculate(sign: Arithmetic, left: Atomic, right: Atomic, budget: Budget): Atomic {
  const [a, b] = [typed(left, "double", budget), typed(right, "double", budget)];
  if (isNumeric(a) && isNumeric(b)) return calculateNumbers(sign, a, b, budget);
  const inOrder = (first: Atomic, second: Atomic): Atomic | undefined =>
    calculateDurations(sign, first, second, budget) ?? calculateDates(sign, first, second);
  return (
    inOrder(a, b) ??
    (sign === "+" || sign === "*" ? inOrder(b, a) : undefined) ??
    fail(`there is no ${describe(a)} ${sign} ${describe(b)}`)
  );
}
