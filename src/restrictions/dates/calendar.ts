import { codeAt, lengthOf } from "../../text/units.js";
import { skipDigits } from "../spelling/numbers.js";

/** The parts that a date or time type has, as bits. */
export const YEAR = 1;
export const MONTH = 2;
export const DAY = 4;
export const TIME = 8;
export const DATE = 7;
export const DATE_TIME = 15;

/** XSD's seven-property model (1.1 §D.2.1). A value has the fields of its type's parts. */
export interface Fields {
  readonly year?: number | undefined;
  readonly exactYear?: bigint | undefined;
  readonly month?: number | undefined;
  readonly day?: number | undefined;
  readonly hour?: number;
  readonly minute?: number;
  readonly second?: number;
  readonly fraction?: string;
  readonly offset?: number | undefined;
}

/** What `scanCalendar` found. Parts that the type lacks are those of 1972-12-01T00:00:00. */
export interface Scanned {
  year: number | bigint;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  fraction: string;
  offset: number | undefined;
}

// One record serves every scan, so that a date costs no allocation but its own.
const scanned: Scanned = { year: 0, month: 0, day: 0, hour: 0, minute: 0, second: 0, fraction: "", offset: undefined };

/** The year's place in the 400-year cycle of leap years, from -399 to 399. */
function inCycle(year: number | bigint): number {
  return typeof year === "number" ? year % 400 : Number(year % 400n);
}

/** The last day of a month, which counts from 1. */
export function daysInMonth(year: number | bigint, month: number): number {
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1);
  const place = inCycle(year);
  return place % 4 === 0 && (place % 100 !== 0 || place === 0) ? 29 : 28;
}

/** Whether this is a whole number from `min` to `max`. */
export function within(value: number, min: number, max: number): boolean {
  return (value | 0) === value && value >= min && value <= max;
}

/** Whether the proleptic Gregorian calendar has this day. The year 0 is 1 BCE, as in XSD 1.1 and ISO 8601. */
export function isDay(year: number | bigint, month: number, day: number): boolean {
  return within(month, 1, 12) && within(day, 1, 31) && (day <= 28 || day <= daysInMonth(year, month));
}

/** The two digits that follow the character `lead` at `at`, or -1. */
function pairAfter(text: string, length: number, at: number, lead: number): number {
  return at + 2 < length && codeAt(text, at) === lead ? pair(text, at + 1) : -1;
}

function pair(text: string, at: number): number {
  const tens = codeAt(text, at) - 48;
  const ones = codeAt(text, at + 1) - 48;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : -1;
}

/**
 * Reads the lexical form of the type that has these `parts`. The result holds until the next scan.
 * `"limit"` means a year or a fraction of more than `maxDigits` digits.
 */
export function scanCalendar(text: string, parts: number, maxDigits: number): Scanned | "limit" | undefined {
  const length = lengthOf(text);
  let year: number | bigint = 1972;
  let month = 12;
  let day = 1;
  let at = 0;
  if (length < 4) return undefined;
  if (parts & YEAR) {
    const start = codeAt(text, 0) === 45 ? 1 : 0;
    at = skipDigits(text, start, length);
    const digits = at - start;
    if (digits < 4 || (digits > 4 && codeAt(text, start) === 48)) return undefined;
    if (digits > maxDigits) return "limit";
    if (at === 4) year = pair(text, 0) * 100 + pair(text, 2);
    else year = digits > 15 ? BigInt(text.slice(0, at)) : Number(text.slice(0, at)) + 0;
  } else if (parts & DATE) {
    if (!text.startsWith("--")) return undefined;
    at = parts & MONTH ? 1 : 2;
  }
  if (parts & MONTH) {
    month = pairAfter(text, length, at, 45);
    at += 3;
  }
  if (parts & DAY) {
    day = pairAfter(text, length, at, 45);
    at += 3;
  }
  if (!isDay(year, month, day)) return undefined;

  let hour = 0;
  let minute = 0;
  let second = 0;
  let fraction = "";
  if (parts & TIME) {
    hour = parts & DATE ? pairAfter(text, length, at++, 84) : pair(text, 0);
    minute = pairAfter(text, length, at + 2, 58);
    second = pairAfter(text, length, at + 5, 58);
    at += 8;
    if ((hour | minute | second) < 0 || hour > 24 || minute > 59 || second > 59) return undefined;
    if (at < length && codeAt(text, at) === 46) {
      const end = skipDigits(text, ++at);
      if (end === at) return undefined;
      if (end - at > maxDigits) return "limit";
      fraction = text.slice(at, end);
      at = end;
    }
    if (hour === 24) {
      // 24:00:00 is another spelling of the next day's 00:00:00.
      if (minute !== 0 || second !== 0 || /[^0]/.test(fraction)) return undefined;
      hour = 0;
      if (++day > daysInMonth(year, month)) {
        day = 1;
        month = (month % 12) + 1;
        if (month === 1) year++;
      }
    }
  }

  let offset: number | undefined;
  if (at < length) {
    const sign = codeAt(text, at);
    if (sign === 90 && at + 1 === length) offset = 0;
    else {
      if ((sign !== 43 && sign !== 45) || at + 6 !== length) return undefined;
      const hours = pair(text, at + 1);
      const minutes = pairAfter(text, length, at + 3, 58);
      offset = hours * 60 + minutes;
      if ((hours | minutes) < 0 || minutes > 59 || offset > 840) return undefined;
      if (sign === 45) offset = 0 - offset;
    }
  }
  scanned.year = year;
  scanned.month = month;
  scanned.day = day;
  scanned.hour = hour;
  scanned.minute = minute;
  scanned.second = second;
  scanned.fraction = fraction;
  scanned.offset = offset;
  return scanned;
}

/** A number from 0 to 99 as two digits. */
export function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : `${value}`;
}

/** A year as XSD writes it: at least four digits, after any minus sign. */
export function writeYear(year: number | bigint): string {
  return year >= 1000 ? `${year}` : `${year < 0 ? "-" : ""}${String(year < 0 ? -year : year).padStart(4, "0")}`;
}

/** An offset in minutes as `+hh:mm`. */
export function writeOffset(offset: number): string {
  const size = Math.abs(offset);
  return `${offset < 0 ? "-" : "+"}${twoDigits(Math.floor(size / 60))}:${twoDigits(size % 60)}`;
}

/** The code of one digit of a number. */
function digit(value: number, place: number): number {
  return 48 + (((value / place) | 0) % 10);
}

/** The lexical form of whichever fields a value has. Most of it is made at once, as joining pieces is slow. */
export function writeCalendar(value: Fields): string {
  const { year, month, day, hour, minute = 0, second = 0, fraction, offset } = value;
  let text = "";
  if (year !== undefined) text = writeYear(value.exactYear ?? year);
  else if (hour === undefined) text = month === undefined ? "--" : "-";
  if (month !== undefined && day !== undefined) {
    text += String.fromCharCode(45, digit(month, 10), digit(month, 1), 45, digit(day, 10), digit(day, 1));
  } else if ((month ?? day) !== undefined) text += `-${twoDigits((month ?? day) as number)}`;
  if (hour !== undefined) {
    // biome-ignore format: two digits to a line
    const time = String.fromCharCode(
      digit(hour, 10), digit(hour, 1), 58,
      digit(minute, 10), digit(minute, 1), 58,
      digit(second, 10), digit(second, 1),
    );
    text = text === "" ? time : `${text}T${time}`;
    if (fraction) text += `.${fraction}`;
  }
  return offset === undefined ? text : text + (offset === 0 ? "Z" : writeOffset(offset));
}

/** The seconds from 1970 to a whole second of the calendar: a number where that is exact, else a bigint. */
export function secondsSinceEpoch(year: number | bigint, month: number, day: number, seconds: number): number | bigint {
  // Date.UTC is given the same place in a cycle that it can handle, with 2400 standing for the year 0.
  const place = inCycle(year);
  const rest = Date.UTC(2400 + place, month - 1, day) / 1000 + seconds;
  const perCycle = 146_097 * 86_400;
  if (typeof year === "number" && Math.abs(year) < 1e8) return ((year - place) / 400 - 6) * perCycle + rest;
  return ((BigInt(year) - BigInt(place)) / 400n - 6n) * BigInt(perCycle) + BigInt(rest);
}

/** An ECMAScript pattern for what `writeCalendar` gives, under a value of the `explicitTimezone` facet. */
export function calendarPattern(parts: number, timezone?: string): string {
  const year = parts & YEAR ? "-?(?:[1-9][0-9]{3,}|0[0-9]{3})" : parts & MONTH ? "-" : parts & DAY ? "--" : "";
  const month = parts & MONTH ? "-(?:0[1-9]|1[0-2])" : "";
  const day = parts & DAY ? "-(?:0[1-9]|[12][0-9]|3[01])" : "";
  const time = parts & TIME ? `${day && "T"}(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\\.[0-9]+)?` : "";
  const offset = `(?:Z|[+-](?:(?:0[0-9]|1[0-3]):[0-5][0-9]|14:00))${timezone === "required" ? "" : "?"}`;
  return `^${year}${month}${day}${time}${timezone === "prohibited" ? "" : offset}$`;
}
