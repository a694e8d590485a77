import { builtinType } from "../../../restrictions/builtins.js";
import { type Datatype, Invalid } from "../../../restrictions/datatype.js";
import { type Fields, writeCalendar } from "../../../restrictions/dates/calendar.js";
import { calendarTypes } from "../../../restrictions/dates/datatypes.js";
import { show } from "../../../restrictions/messages.js";
import { withoutExponent, withoutTrailingZeros } from "../../../restrictions/spelling/numbers.js";
import { isBytes } from "../../../text/realm.js";
import type { Budget } from "../../evaluate/budget.js";
import { fail } from "../../evaluate/errors.js";
import { Atomic, atomicOf, type Duration, derivesFrom, primitiveOf, type QName, untyped } from "./atomic.js";
import { amountsOf, dayTime, shifted } from "./calendar.js";
import { Decimal } from "./decimal.js";

const datatypeOf = (type: string): Datatype => builtinType(type).datatype as Datatype;

/** The number with the fewest digits that is the same float. */
function shortestFloat(value: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return Number(value.toPrecision(9));
}

function spellDouble(value: number): string {
  if (!Number.isFinite(value)) return String(value).replace("Infinity", "INF");
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-6 && size < 1e6)) return withoutExponent(value);
  const [mantissa = "", exponent] = value.toExponential().split("e");
  return `${mantissa}${mantissa.includes(".") ? "" : ".0"}E${Number(exponent)}`;
}

function spellDuration(value: Duration, type: string): string {
  const units = amountsOf(value).map((amount, at) => (amount.units === 0n ? "" : `${amount}${"YMDHMS"[at]}`));
  const [date, time] = [units.slice(0, 3).join(""), units.slice(3).join("")];
  const text = date + (time && `T${time}`) || (type === "yearMonthDuration" ? "0M" : "T0S");
  return `${text.includes("-") ? "-" : ""}P${text.replaceAll("-", "")}`;
}

/** A value as a string: F&O §17.1.2. */
export function spell({ type, primitive, value }: Atomic): string {
  if (typeof value === "number")
    return spellDouble(primitive === "float" && value !== 0 ? shortestFloat(value) : value);
  if (typeof value !== "object" || value instanceof Decimal) return String(value);
  if (isBytes(value)) return datatypeOf(type).toJson(value) as string;
  if (primitive === "duration") return spellDuration(value as Duration, type);
  if (Object.hasOwn(calendarTypes, primitive))
    return writeCalendar({ ...(value as Fields), fraction: withoutTrailingZeros((value as Fields).fraction ?? "") });
  const { prefix, local } = value as QName;
  return prefix === "" ? local : `${prefix}:${local}`;
}

/** The value that a text has in a built-in type. */
export function read(
  text: string,
  type: string,
  budget: Budget,
  lookup?: (prefix: string) => string | undefined,
): Atomic {
  if (type === "untypedAtomic") return untyped(text);
  const datatype = datatypeOf(type);
  const value = datatype.parse(text, { limits: budget.limits, lookup: lookup ?? (() => undefined) });
  if (!(value instanceof Invalid)) return atomicOf(datatype, value, text);
  return value.rule === "limit" ? budget.refuseDigits() : fail(`${show(text)} is no xs:${type}`);
}

export function toNumber({ value }: Atomic): number {
  return value instanceof Decimal ? value.toNumber() : Number(value);
}

export function toDecimal(atomic: Atomic): Decimal {
  if (atomic.value instanceof Decimal) return atomic.value;
  const value = Number(atomic.value);
  if (!Number.isFinite(value)) fail(`${spell(atomic)} is no decimal number`);
  return Decimal.of(atomic.primitive === "float" ? shortestFloat(value) : value);
}

function castNumber(atomic: Atomic, type: string, budget: Budget): Atomic | undefined {
  if (type === "boolean") return new Atomic(type, atomic.truth as boolean);
  if (type === "double") return new Atomic(type, toNumber(atomic));
  if (type === "float") return new Atomic(type, Math.fround(toNumber(atomic)));
  if (type === "decimal") return new Atomic(type, toDecimal(atomic));
  return derivesFrom(type, "integer") ? read(String(toDecimal(atomic).rounded("truncate")), type, budget) : undefined;
}

/** F&O §17. A string becomes a qualified name by the prefixes of the expression, which `lookup` has. */
export function cast(
  atomic: Atomic,
  type: string,
  budget: Budget,
  lookup?: (prefix: string) => string | undefined,
): Atomic {
  if (atomic.type === type) return atomic;
  const { primitive: from, value } = atomic;
  const to = primitiveOf(type);
  if (to === "string" || to === "untypedAtomic") return read(spell(atomic), type, budget);
  if (from === "string" || (from === "untypedAtomic" && to !== "QName"))
    return read(value as string, type, budget, lookup);

  let result: Atomic | undefined;
  if (typeof value === "number" || typeof value === "boolean" || value instanceof Decimal) {
    result = castNumber(atomic, type, budget);
  } else if (from === "duration" && to === from) {
    const { months, seconds } = value as Duration;
    result = new Atomic(type, {
      months: type === "dayTimeDuration" ? 0n : months,
      seconds: type === "yearMonthDuration" ? new Decimal(0n) : seconds,
    });
  } else if (Object.hasOwn(calendarTypes, to) && (from === "dateTime" || (from === "date" && to !== "time"))) {
    const fits = type !== "dateTimeStamp" || (value as Fields).offset !== undefined;
    if (fits) result = new Atomic(type, shifted(value as Fields, dayTime(0), calendarTypes[to][0]));
  } else if (isBytes(value) && to.endsWith("Binary")) result = new Atomic(type, value);
  return result ?? fail(`xs:${atomic.type} cannot be cast to xs:${type}`);
}

/** An untyped value as this type; any other as it is. */
export function typed(atomic: Atomic, type: string, budget: Budget): Atomic {
  return atomic.type === "untypedAtomic" ? cast(atomic, type, budget) : atomic;
}

/** The type that numbers are promoted to, to be used together. */
export function commonType(numbers: readonly Atomic[]): "double" | "float" | "decimal" | "integer" {
  if (numbers.some(({ type }) => type === "double")) return "double";
  if (numbers.some(({ type }) => type === "float")) return "float";
  return numbers.some(({ type }) => type === "decimal") ? "decimal" : "integer";
}
