import type { Limits } from "../../text/limits.js";
import { type Atomic, atomic } from "../atomic.js";
import { Invalid } from "../datatype.js";
import { refuse, tooManyDigits } from "../messages.js";
import { trim } from "../strings/white-space.js";
import {
  calendarPattern,
  DATE,
  DATE_TIME,
  DAY,
  type Fields,
  MONTH,
  scanCalendar,
  TIME,
  writeCalendar,
  YEAR,
} from "./calendar.js";
import type { Calendrical } from "./date-time.js";
import { canonicalInstant, fromScanned, partsOf, XmlDate, XmlDateTime, XmlPeriod, XmlTime } from "./date-time.js";
import { rfc822Advice } from "./rfc822.js";

/** The date and time types: the parts that each has, and what a message calls it. */
export const calendarTypes: Readonly<Record<string, readonly [parts: number, example: string]>> = {
  dateTime: [DATE_TIME, "a date and time such as 2024-05-17T09:30:00"],
  dateTimeStamp: [DATE_TIME, "a date and time with an offset, such as 2024-05-17T09:30:00Z"],
  date: [DATE, "a date such as 2024-05-17"],
  time: [TIME, "a time such as 09:30:00"],
  gYear: [YEAR, "a year such as 2024"],
  gYearMonth: [YEAR | MONTH, "a year and month such as 2024-05"],
  gMonth: [MONTH, "a month such as --05"],
  gMonthDay: [MONTH | DAY, "a month and day such as --05-17"],
  gDay: [DAY, "a day such as ---17"],
};

/** Why a text is not of one of those types. */
function refusalOf(builtin: string, text: string, limits: Limits): Invalid {
  const [parts, example] = calendarTypes[builtin];
  const found = scanCalendar(text, parts, limits.digits);
  if (found !== undefined) return found === "limit" ? tooManyDigits(limits) : refuse(example, text);
  const first = text.replace(/^(-?\d+-\d\d-|--\d\d-)(29|30|31)/, (_, month) => `${month}01`);
  const { message } = refuse(example + rfc822Advice(text), text);
  const isPastEnd = first !== text && scanCalendar(first, parts, limits.digits) !== undefined;
  return new Invalid(isPastEnd ? `${message}: that month has no such day` : message);
}

/** One of the `calendarTypes`. */
export function calendarDatatype(builtin: string): Atomic<Calendrical> {
  const [parts, example] = calendarTypes[builtin];
  const stamp = builtin === "dateTimeStamp";
  const Class = parts === DATE_TIME ? XmlDateTime : parts === DATE ? XmlDate : parts === TIME ? XmlTime : XmlPeriod;
  return atomic<Calendrical>({
    builtin,
    primitive: stamp ? "dateTime" : builtin,
    expected: `an ${Class.prototype[Symbol.toStringTag]} (${example})`,
    is: (value) =>
      value instanceof Class &&
      (Class !== XmlPeriod || partsOf(value) === parts) &&
      !(stamp && value.offset === undefined),
    parse(raw, scope): Calendrical | Invalid {
      const text = trim(raw);
      const found = scanCalendar(text, parts, scope.limits.digits);
      const isValid = typeof found === "object" && !(stamp && found.offset === undefined);
      return isValid ? fromScanned(found, parts) : refusalOf(builtin, text, scope.limits);
    },
    format: (value) => value.toString(),
    canonical: canonicalInstant,
    compare: (a, b) => a.compare(b as never),
    jsonSchema: () => ({ type: "string", pattern: calendarPattern(parts, stamp ? "required" : undefined) }),
  });
}

/** `dateTime` or `dateTimeStamp` with bare fields for values, which do for checking a text and for comparing it. */
export function fieldsDatatype(builtin: string): Atomic<Fields> {
  return atomic<Fields>({
    builtin,
    primitive: "dateTime",
    expected: calendarTypes[builtin][1],
    is: (value) => typeof value === "object",
    parse(raw, { limits }): Fields | Invalid {
      const text = trim(raw);
      const found = scanCalendar(text, DATE_TIME, limits.digits);
      const isValid = typeof found === "object" && (builtin === "dateTime" || found.offset !== undefined);
      return isValid
        ? { ...found, year: Number(found.year), exactYear: BigInt(found.year) }
        : refusalOf(builtin, text, limits);
    },
    format: writeCalendar,
    canonical: canonicalInstant,
    toJson: writeCalendar,
    jsonSchema: () => ({ type: "string" }),
  });
}
