import { isDate } from "../../text/realm.js";
import { type Atomic, atomic, compareNumbers } from "../atomic.js";
import { refuse, tooManyDigits } from "../messages.js";
import { trim } from "../strings/white-space.js";
import { calendarPattern, DATE, DATE_TIME, scanCalendar, secondsSinceEpoch, writeYear } from "./calendar.js";
import { rfc822Advice } from "./rfc822.js";

/** `toISOString`, but for the years outside 0 to 9999, which it gives a sign and six digits. */
function write(value: Date): string {
  const text = value.toISOString();
  return text.length === 24 ? text : writeYear(value.getUTCFullYear()) + text.slice(7);
}

/**
 * A JavaScript `Date`, read from an `xs:dateTime` or an `xs:date`. A text with no offset is in UTC, so that it means
 * the same on every machine. A fraction that is finer than a millisecond is cut.
 */
export function jsDateDatatype(): Atomic<Date> {
  return atomic<Date>({
    builtin: "dateTime",
    expected: "a valid Date",
    is: (value) => isDate(value) && !Number.isNaN(value.getTime()),
    parse(raw, { limits }) {
      const text = trim(raw);
      const found = scanCalendar(text, text.includes("T") ? DATE_TIME : DATE, limits.digits);
      if (found === undefined)
        return refuse(`a date such as 2024-05-17 or 2024-05-17T09:30:00Z${rfc822Advice(text)}`, text);
      if (found === "limit") return tooManyDigits(limits);
      const { year, month, day, hour, minute, second, fraction, offset = 0 } = found;
      const seconds = secondsSinceEpoch(year, month, day, hour * 3600 + (minute - offset) * 60 + second);
      const milliseconds = fraction === "" ? 0 : Number(fraction.slice(0, 3).padEnd(3, "0"));
      const value = new Date(Number(seconds) * 1000 + milliseconds);
      return Number.isNaN(value.getTime()) ? refuse("a year that a Date can hold", text) : value;
    },
    cuts: (text) => /\.\d{3}0*[1-9]/.test(text),
    format: write,
    canonical(value) {
      const seconds = Math.floor(value.getTime() / 1000);
      return `${seconds}.${String(value.getUTCMilliseconds()).padStart(3, "0").replace(/0+$/, "")}Z`;
    },
    compare: (a, b) => compareNumbers(a.getTime(), b.getTime()),
    toJson: write,
    jsonSchema: () => ({ type: "string", pattern: calendarPattern(DATE_TIME, "required") }),
  });
}
