import { collapse } from "../strings/white-space.js";
import { DATE_TIME, isDay, type Scanned, scanCalendar, twoDigits, writeOffset } from "./calendar.js";
import { compileLayout, type Layout, MONTHS, WEEKDAYS, weekdayOf } from "./layout.js";

/** Minutes east of UTC: the zones of RFC 822, and then those of feeds that have only one meaning. */
const ZONES: Readonly<Record<string, number>> = {
  UT: 0,
  GMT: 0,
  EST: -300,
  EDT: -240,
  CST: -360,
  CDT: -300,
  MST: -420,
  MDT: -360,
  PST: -480,
  PDT: -420,
  UTC: 0,
  WET: 0,
  WEST: 60,
  CET: 60,
  CEST: 120,
  EET: 120,
  EEST: 180,
  JST: 540,
  KST: 540,
  AEST: 600,
  AEDT: 660,
  NZST: 720,
  NZDT: 780,
  HST: -600,
  AKST: -540,
  AKDT: -480,
};

/** RFC 2822 §3.3 and §4.3, once comments are gone and white space is collapsed. */
const FORM =
  /^(?:([a-z]+) ?, ?)?(\d\d?) ?([a-z]+) ?(\d{2,}) (\d\d?) ?: ?(\d\d)(?: ?: ?(\d\d))? ?(?:([+-]\d\d):?(\d\d)|([a-z]+))$/i;

/** A text with a space for each comment. Comments nest, and in them a backslash quotes a character. */
function withoutComments(text: string): string {
  if (!text.includes("(")) return text;
  let kept = "";
  let depth = 0;
  for (const [piece] of text.matchAll(/[^()\\]+|\\.?|./gs)) {
    if (piece === "(") depth++;
    else if (depth === 0) kept += piece;
    else if (piece === ")" && --depth === 0) kept += " ";
  }
  return depth === 0 ? kept : text;
}

/** The place of a name, whole or in three letters, among some names; or -1. */
function placeOf(name: string, names: string): number {
  const given = name.toLowerCase();
  return names
    .toLowerCase()
    .split(" ")
    .findIndex((each) => each === given || each.slice(0, 3) === given);
}

/** What a text says in XSD's lexical form, or else what it should have had. */
function read(text: string): { lexical?: string; expected?: string } {
  const match = FORM.exec(collapse(withoutComments(text)));
  if (match === null) return {};
  const [, weekday, dayDigits, monthName, digits, hour, minute, second = "00", hours, minutes, name] = match;
  const century = digits.length > 3 ? 0 : digits.length === 2 && Number(digits) < 50 ? 2000 : 1900;
  const year = century ? String(century + Number(digits)) : digits.replace(/^0+(?=\d{4})/, "");
  // The last four digits place a year in the calendar's cycle of 400.
  const date = { year: Number(year.slice(-4)), month: placeOf(monthName, MONTHS) + 1, day: Number(dayDigits) };
  if (date.month === 0) return { expected: "a month's name in English, such as Sep" };
  if (weekday !== undefined && placeOf(weekday, WEEKDAYS) < 0)
    return { expected: "a day's name in English, such as Mon" };
  if (!isDay(date.year, date.month, date.day)) return { expected: "a day that the calendar has" };
  if (weekday !== undefined && placeOf(weekday, WEEKDAYS) !== weekdayOf(date as Scanned)) {
    return { expected: `the weekday of its day, ${WEEKDAYS.split(" ")[weekdayOf(date as Scanned)]}` };
  }
  if (Number(hour) > 23 || Number(minute) > 59 || Number(second) > 59) return { expected: "a time up to 23:59:59" };
  let zone = `${hours}:${minutes}`;
  if (name !== undefined) {
    // RFC 822 gave the military letters the wrong sign, so RFC 2822 §4.3 has them all read as UTC.
    const offset = /^[^j]$/i.test(name) ? 0 : ZONES[name.toUpperCase()];
    if (offset === undefined) return { expected: "an offset such as +0100, or a zone that has only one meaning" };
    zone = writeOffset(offset);
  }
  const time = `${hour.padStart(2, "0")}:${minute}:${second}`;
  return { lexical: `${year}-${twoDigits(date.month)}-${twoDigits(date.day)}T${time}${zone}` };
}

/** Whether `format: "rfc822"` reads this text. */
export function isRfc822Date(text: string): boolean {
  const { lexical } = read(text);
  return lexical !== undefined && scanCalendar(lexical, DATE_TIME, Infinity) !== undefined;
}

/**
 * What to add to the refusal of a text by a type that has XSD's form of a date. It goes by the form alone, so that
 * a program which reads no such dates bundles nothing else of this file.
 */
export function rfc822Advice(text: string): string {
  return FORM.test(collapse(text.replace(/\([^()]*\)/g, " ")))
    ? ' (xs.dateTime({ format: "rfc822" }) reads this form)'
    : "";
}

/** For a text that has the form of a date but a wrong part, what it should have: "with a time up to 23:59:59". */
export function rfc822Cause(text: string): string | undefined {
  const { expected } = read(text);
  return expected && `with ${expected}`;
}

/** The dates of mail and RSS. */
export function rfc822Layout(): Layout {
  return {
    toLexical: (text) => read(text).lexical,
    fromLexical: compileLayout("%a, %d %b %Y %T %z", DATE_TIME).fromLexical,
    expected: (text) => `an RFC 822 date ${rfc822Cause(text) ?? "such as Tue, 10 Jun 2003 04:00:00 +0000"}`,
  };
}
