import { compareNumbers, type Order } from "../atomic.js";
import { refuse } from "../messages.js";
import { skipDigits, withoutTrailingZeros } from "../spelling/numbers.js";
import { trim } from "../strings/white-space.js";
import { shift } from "./arithmetic.js";
import {
  DATE,
  DATE_TIME,
  DAY,
  type Fields,
  isDay,
  MONTH,
  type Scanned,
  scanCalendar,
  secondsSinceEpoch,
  TIME,
  within,
  writeCalendar,
  YEAR,
} from "./calendar.js";
import { measure, XmlDuration } from "./duration.js";

/** The parts that a value has. */
export function partsOf({ year, month, day, hour }: Fields): number {
  return (
    (year === undefined ? 0 : YEAR) |
    (month === undefined ? 0 : MONTH) |
    (day === undefined ? 0 : DAY) |
    (hour === undefined ? 0 : TIME)
  );
}

/** The whole second at which a value starts, with `assumed` for an offset that it lacks. */
function instant(value: Fields, assumed: number): number | bigint {
  const { year = 1972, month = 12, day = 1, hour = 0, minute = 0, second = 0, offset = assumed } = value;
  return secondsSinceEpoch(value.exactYear ?? year, month, day, hour * 3600 + (minute - offset) * 60 + second);
}

function compareAssuming(a: Fields, b: Fields, assumed: number): Order {
  const order = compareNumbers(instant(a, assumed), instant(b, assumed));
  if (order !== 0) return order;
  const [left, right] = [withoutTrailingZeros(a.fraction ?? ""), withoutTrailingZeros(b.fraction ?? "")];
  return left < right ? -1 : left > right ? 1 : 0;
}

/** What equal values of one type share. */
export function canonicalInstant(value: Fields): string {
  return `${instant(value, 0)}.${withoutTrailingZeros(value.fraction ?? "")}${value.offset === undefined ? "" : "Z"}`;
}

function checkDay(year: number | bigint, month: number, day: number): void {
  if (!(typeof year === "bigint" || Number.isSafeInteger(year)) || !isDay(year, month, day)) {
    throw new RangeError(`The calendar has no day ${day} in month ${month} of the year ${year}`);
  }
}

function checkTime(hour: number, minute: number, second: number, fraction: string): void {
  const isFraction = typeof fraction === "string" && skipDigits(fraction, 0) === fraction.length;
  if (!(within(hour, 0, 23) && within(minute, 0, 59) && within(second, 0, 59) && isFraction)) {
    throw new RangeError(`There is no time ${hour}:${minute}:${second}${fraction === "" ? "" : `.${fraction}`}`);
  }
}

function checkedOffset(offset: number | undefined): number | undefined {
  if (offset === undefined) return undefined;
  if (within(offset, -840, 840)) return offset | 0;
  throw new RangeError(refuse("an offset of whole minutes, from -840 to 840", offset).message);
}

function setYear(value: { year: number | undefined; exactYear?: bigint }, year: number | bigint): void {
  value.year = Number(year) + 0;
  if (typeof year === "bigint" && !Number.isSafeInteger(value.year)) value.exactYear = year;
}

function scan(text: string, expected: string, ...candidates: number[]): [Scanned, parts: number] {
  for (const parts of candidates) {
    const found = scanCalendar(trim(text), parts, Infinity);
    if (typeof found === "object") return [found, parts];
  }
  throw new RangeError(refuse(expected, text).message);
}

function toDate(value: Fields, assumed: number): Date {
  const milliseconds = Number((value.fraction ?? "").slice(0, 3).padEnd(3, "0"));
  const date = new Date(Number(instant(value, checkedOffset(assumed) ?? 0)) * 1000 + milliseconds);
  if (Number.isNaN(date.getTime())) throw new RangeError(refuse("a year that a Date can hold", value).message);
  return date;
}

/** What the date and time classes share. */
abstract class CalendarValue {
  /** Minutes east of UTC, or `undefined` for a value with no time zone. */
  declare readonly offset: number | undefined;

  /**
   * -1, 0 or 1 as this value is before, at or after the other. When only one of the two has an offset and they
   * are within 14 hours, XSD leaves them unordered, and the result is `undefined`.
   */
  compare(other: this): -1 | 0 | 1 | undefined {
    if (partsOf(this) !== partsOf(other)) return undefined;
    if ((this.offset === undefined) === (other.offset === undefined)) return compareAssuming(this, other, 0);
    const order = compareAssuming(this, other, 840);
    return order === compareAssuming(this, other, -840) ? order : undefined;
  }

  /**
   * The value that is a duration later, or for a negative one earlier, with the same offset. Months are added first,
   * and a day that the new month lacks becomes its last: 31 January 2024 plus `P1M` is 29 February.
   */
  add(duration: XmlDuration | string): this {
    const span = typeof duration === "string" ? XmlDuration.parse(duration) : duration;
    if (!(span instanceof XmlDuration))
      throw new TypeError(refuse('an XmlDuration, or a text such as "P1M"', span).message);
    const scale = Math.max((this as Fields).fraction?.length ?? 0, span.fraction.length);
    const { months, ticks } = measure(span, scale);
    return fromScanned(shift(this, months, ticks, scale), partsOf(this)) as CalendarValue as this;
  }

  /** The XSD lexical form. */
  toString(): string {
    return writeCalendar(this);
  }

  /** The XSD lexical form. */
  toJSON(): string {
    return writeCalendar(this);
  }

  /** `<` would compare the texts, and so is refused. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === "number") throw new TypeError(`${this} is no number: use compare() to order such values`);
    return this.toString();
  }
}

/** A value of `xs:date`: a day, with or without an offset. */
export class XmlDate extends CalendarValue {
  /** 0 is 1 BCE. */
  declare readonly year: number;
  /** Only on a year past 2^53, which `year` cannot hold exactly. */
  declare readonly exactYear?: bigint;
  /** From 1 to 12. */
  declare readonly month: number;
  declare readonly day: number;

  constructor(year: number | bigint, month: number, day: number, offset?: number) {
    super();
    checkDay(year, month, day);
    setYear(this, year);
    this.month = month;
    this.day = day;
    (this as { offset: unknown }).offset = checkedOffset(offset);
    Object.freeze(this);
  }

  /** Reads `2024-05-17` or `2024-05-17+02:00`; throws a RangeError on anything else. */
  static parse(text: string): XmlDate {
    return fromScanned(...scan(text, "a date", DATE)) as XmlDate;
  }

  /** The day on which `date` falls at `offset`. With no offset: its day in UTC, with no time zone. */
  static fromDate(date: Date, offset?: number): XmlDate {
    const { year, month, day } = XmlDateTime.fromDate(date, offset);
    return new XmlDate(year, month, day, offset);
  }

  /** The start of the day. A day with no offset is taken to have `assumedOffset`, by default UTC's. */
  toDate(assumedOffset = 0): Date {
    return toDate(this, assumedOffset);
  }

  get [Symbol.toStringTag](): "XmlDate" {
    return "XmlDate";
  }
}

/** A value of `xs:time`: a time of day, with or without an offset. */
export class XmlTime extends CalendarValue {
  declare readonly hour: number;
  declare readonly minute: number;
  declare readonly second: number;
  /** The digits after the second's decimal point, as written; `""` for none. */
  declare readonly fraction: string;

  constructor(hour: number, minute: number, second = 0, fraction = "", offset?: number) {
    super();
    checkTime(hour, minute, second, fraction);
    this.hour = hour;
    this.minute = minute;
    this.second = second;
    this.fraction = fraction;
    (this as { offset: unknown }).offset = checkedOffset(offset);
    Object.freeze(this);
  }

  /** Reads `09:30:00` or `09:30:00.25Z`; throws a RangeError on anything else. */
  static parse(text: string): XmlTime {
    return fromScanned(...scan(text, "a time", TIME)) as XmlTime;
  }

  /** The time of day of `date` at `offset`, by default UTC's. */
  static fromDate(date: Date, offset = 0): XmlTime {
    const { hour, minute, second, fraction } = XmlDateTime.fromDate(date, offset);
    return new XmlTime(hour, minute, second, fraction, offset);
  }

  get [Symbol.toStringTag](): "XmlTime" {
    return "XmlTime";
  }
}

/** A value of `xs:dateTime`: a day and a time, with or without an offset. */
export class XmlDateTime extends CalendarValue {
  /** 0 is 1 BCE. */
  declare readonly year: number;
  /** Only on a year past 2^53, which `year` cannot hold exactly. */
  declare readonly exactYear?: bigint;
  /** From 1 to 12. */
  declare readonly month: number;
  declare readonly day: number;
  declare readonly hour: number;
  declare readonly minute: number;
  declare readonly second: number;
  /** The digits after the second's decimal point, as written; `""` for none. */
  declare readonly fraction: string;

  constructor(
    year: number | bigint,
    month: number,
    day: number,
    hour: number,
    minute: number,
    second = 0,
    fraction = "",
    offset?: number,
  ) {
    super();
    checkDay(year, month, day);
    checkTime(hour, minute, second, fraction);
    setYear(this, year);
    this.month = month;
    this.day = day;
    this.hour = hour;
    this.minute = minute;
    this.second = second;
    this.fraction = fraction;
    (this as { offset: unknown }).offset = checkedOffset(offset);
    Object.freeze(this);
  }

  /** Reads `2024-05-17T09:30:00` or `2024-05-17T09:30:00.25Z`; throws a RangeError on anything else. */
  static parse(text: string): XmlDateTime {
    return fromScanned(...scan(text, "a date and time", DATE_TIME)) as XmlDateTime;
  }

  /** The same instant as `date`, at `offset`, by default UTC's. */
  static fromDate(date: Date, offset = 0): XmlDateTime {
    const local = new Date(date.getTime() + offset * 60_000);
    if (Number.isNaN(local.getTime())) throw new RangeError(refuse("a valid Date", date).message);
    const milliseconds = local.getUTCMilliseconds();
    return new XmlDateTime(
      local.getUTCFullYear(),
      local.getUTCMonth() + 1,
      local.getUTCDate(),
      local.getUTCHours(),
      local.getUTCMinutes(),
      local.getUTCSeconds(),
      milliseconds === 0 ? "" : String(milliseconds).padStart(3, "0"),
      offset,
    );
  }

  /** The instant, cut to the millisecond. A value with no offset is taken to have `assumedOffset`, by default UTC's. */
  toDate(assumedOffset = 0): Date {
    return toDate(this, assumedOffset);
  }

  get [Symbol.toStringTag](): "XmlDateTime" {
    return "XmlDateTime";
  }
}

/** A value of `xs:gYear`, `gYearMonth`, `gMonth`, `gMonthDay` or `gDay`. The fields that it has tell which. */
export class XmlPeriod extends CalendarValue {
  /** 0 is 1 BCE. */
  declare readonly year: number | undefined;
  /** Only on a year past 2^53, which `year` cannot hold exactly. */
  declare readonly exactYear?: bigint;
  /** From 1 to 12. */
  declare readonly month: number | undefined;
  declare readonly day: number | undefined;

  constructor(fields: { year?: number | bigint; month?: number; day?: number; offset?: number }) {
    super();
    const { year, month, day, offset } = fields;
    if (year === undefined ? month === undefined && day === undefined : day !== undefined) {
      throw new RangeError("A period is a year, a year and month, a month, a month and day, or a day");
    }
    checkDay(year ?? 1972, month ?? 12, day ?? 1);
    this.year = undefined;
    if (year !== undefined) setYear(this, year);
    this.month = month;
    this.day = day;
    (this as { offset: unknown }).offset = checkedOffset(offset);
    Object.freeze(this);
  }

  /** Reads `2024`, `2024-05`, `--05`, `--05-17` or `---17`, each with any offset; throws a RangeError on anything else. */
  static parse(text: string): XmlPeriod {
    const expected = "a year, a year and month, a month, a month and day, or a day";
    return fromScanned(...scan(text, expected, YEAR, YEAR | MONTH, MONTH, MONTH | DAY, DAY)) as XmlPeriod;
  }

  get [Symbol.toStringTag](): "XmlPeriod" {
    return "XmlPeriod";
  }
}

/** A value of any of the date and time types. */
export type Calendrical = XmlDate | XmlTime | XmlDateTime | XmlPeriod;

/** The value of the class that has these parts. */
export function fromScanned(found: Scanned, parts: number): Calendrical {
  const { year, month, day, hour, minute, second, fraction, offset } = found;
  if (parts === DATE_TIME) return new XmlDateTime(year, month, day, hour, minute, second, fraction, offset);
  if (parts === DATE) return new XmlDate(year, month, day, offset);
  if (parts === TIME) return new XmlTime(hour, minute, second, fraction, offset);
  return new XmlPeriod({
    year: parts & YEAR ? year : undefined,
    month: parts & MONTH ? month : undefined,
    day: parts & DAY ? day : undefined,
    offset,
  });
}
