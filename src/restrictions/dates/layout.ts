import { XmlSchemaError } from "../../zod/schema-error.js";
import { show } from "../messages.js";
import { collapse } from "../strings/white-space.js";
import {
  DATE_TIME,
  DAY,
  daysInMonth,
  MONTH,
  type Scanned,
  scanCalendar,
  secondsSinceEpoch,
  TIME,
  twoDigits,
  writeCalendar,
  writeOffset,
  writeYear,
  YEAR,
} from "./calendar.js";

export const MONTHS = "January February March April May June July August September October November December";
export const WEEKDAYS = "Thursday Friday Saturday Sunday Monday Tuesday Wednesday";

/** What a text in a layout has said so far. */
interface Reading {
  year?: number;
  month?: number;
  day?: number;
  hour?: number;
  minute?: number;
  second?: number;
  fraction?: string;
  zone?: string;
  afternoon?: number;
  weekday?: number;
  "day of the year"?: number;
}

/** One strftime directive. */
interface Directive {
  readonly field: keyof Reading;
  /** A RegExp source with no capturing group. */
  readonly source: string;
  read(text: string): number | string;
  write(value: Scanned): string;
}

/** Days since 1970-01-01, a Thursday, modulo 7. */
export function weekdayOf({ year, month, day }: Scanned): number {
  return Number((((BigInt(secondsSinceEpoch(year, month, day, 0)) / 86_400n) % 7n) + 7n) % 7n);
}

const MONTH_NUMBERS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12];

/** How many days of a year come before a month. */
function daysBefore(year: number | bigint, month: number): number {
  return MONTH_NUMBERS.slice(0, month - 1).reduce((days, earlier) => days + daysInMonth(year, earlier), 0);
}

/** `digits` is the source for a field of one or two digits. */
function directives(digits: string): Record<string, Directive> {
  const numeric = (field: "month" | "day" | "hour" | "minute" | "second"): Directive => ({
    field,
    source: digits,
    read: Number,
    write: (value) => twoDigits(value[field]),
  });
  const named = (field: keyof Reading, list: string, first: number, get: (value: Scanned) => number, length = 9) => {
    const names = list.split(" ").map((name) => name.slice(0, length));
    return {
      field,
      source: names.join("|"),
      read: (text: string) => names.findIndex((name) => name.toLowerCase() === text.toLowerCase()) + first,
      write: (value: Scanned) => names[get(value) - first],
    };
  };
  const zone = (colon: string): Directive => ({
    field: "zone",
    source: "Z|GMT|UTC?|[+-]\\d\\d:?\\d\\d|",
    read: (text) => text.replace(/^[a-z]+$/i, "Z").replace(/(?<=^.\d\d)(?=\d)/, ":"),
    write: ({ offset }) => (offset === undefined ? "" : writeOffset(offset).replace(":", colon)),
  });
  return {
    Y: { field: "year", source: "\\d{4}", read: Number, write: ({ year }) => writeYear(year) },
    // POSIX: 69 to 99 are in the twentieth century.
    y: {
      field: "year",
      source: "\\d\\d",
      read: (text) => Number(text) + (Number(text) < 69 ? 2000 : 1900),
      write: ({ year }) => writeYear(year).slice(-2),
    },
    m: numeric("month"),
    B: named("month", MONTHS, 1, ({ month }) => month),
    b: named("month", MONTHS, 1, ({ month }) => month, 3),
    d: numeric("day"),
    j: {
      field: "day of the year",
      source: digits.endsWith("?") ? "\\d{1,3}" : "\\d{3}",
      read: Number,
      write: ({ year, month, day }) => String(daysBefore(year, month) + day).padStart(3, "0"),
    },
    A: named("weekday", WEEKDAYS, 0, weekdayOf),
    a: named("weekday", WEEKDAYS, 0, weekdayOf, 3),
    H: numeric("hour"),
    I: {
      field: "hour",
      source: `1[0-2]|0${digits.endsWith("?") ? "?" : ""}[1-9]`,
      read: (text) => Number(text) % 12,
      write: ({ hour }) => twoDigits(hour % 12 || 12),
    },
    p: named("afternoon", "AM PM", 0, ({ hour }) => Number(hour >= 12)),
    M: numeric("minute"),
    S: numeric("second"),
    f: { field: "fraction", source: "\\d+", read: String, write: ({ fraction }) => fraction || "0" },
    z: zone(""),
    ":z": zone(":"),
  };
}

/** Translates between a strftime layout and XSD's lexical form. */
export interface Layout {
  /** The lexical form, not yet checked, of a text in the layout. */
  toLexical(text: string): string | undefined;
  fromLexical(lexical: string): string;
  /** The equal value that is written in place of this one, both in lexical form. */
  normalize?(lexical: string): string;
  /** What the refusal of a text says was expected, where that is more than the layout itself. */
  expected?(text: string): string;
}

/** Compiles a layout for the date or time type that has these `parts`. */
export function compileLayout(layout: string, parts: number): Layout {
  const fail = (reason: string): never => {
    throw new XmlSchemaError(`The format ${show(layout)} ${reason}`);
  };
  const expanded = layout.replace(/%./g, (found) =>
    found === "%F" ? "%Y-%m-%d" : found === "%T" ? "%H:%M:%S" : found,
  );
  // Where two fields touch, only fixed widths can tell where one ends.
  const table = directives(/%[YymdjHIMSf]%[YymdjHIMSf]/.test(expanded) ? "\\d\\d" : "\\d\\d?");
  const used: Directive[] = [];
  const writers: ((value: Scanned) => string)[] = [];
  let source = "";
  for (const [piece, unpadded, letter] of collapse(expanded).matchAll(/%%|%(-?)(:?.?)|[^%]/g)) {
    if (letter === undefined) {
      source += piece[0].replace(/[$(-+.?[-^{-}]/, "\\$&");
      writers.push(() => piece[0]);
      continue;
    }
    const directive = table[letter] ?? fail(`has the unknown directive ${piece}`);
    if (used.some(({ field }) => field === directive.field)) fail(`gives the ${directive.field} twice`);
    used.push(directive);
    source += `(${directive.source})`;
    writers.push(
      unpadded ? (value) => directive.write(value).replace(letter === "j" ? /^0+/ : /^0(?=\d)/, "") : directive.write,
    );
  }

  const isOrdinal = used.includes(table.j);
  const has = (field: keyof Reading): boolean =>
    used.some((directive) => directive.field === field) || (isOrdinal && (field === "month" || field === "day"));
  if (isOrdinal && !has("year")) fail("has a day of the year but no year");
  const needed = { year: YEAR, month: MONTH, day: DAY, hour: TIME };
  for (const [field, part] of Object.entries(needed) as [keyof Reading, number][]) {
    // A dateTime may be laid out as a day alone, which stands for its midnight.
    if (part === TIME && parts === DATE_TIME) continue;
    if (has(field) !== Boolean(parts & part)) fail(`${has(field) ? "has" : "lacks"} the ${field}, unlike its type`);
  }
  if (!has("hour") && (has("minute") || has("second") || has("fraction"))) fail("has part of a time but no hour");
  if (used.includes(table.I) !== has("afternoon")) fail("must have both %I and %p, or neither");
  if (has("weekday") && !(has("year") && has("day"))) fail("has a weekday but not a whole date");
  // A value with no offset leaves out its %z, and with it the space before.
  const expression = new RegExp(`^${source.replace(" (Z|", " ?(Z|")}$`, "i");

  return {
    toLexical(text) {
      const match = expression.exec(text);
      if (match === null) return undefined;
      const reading: Reading = Object.fromEntries(used.map(({ field, read }, at) => [field, read(match[at + 1])]));
      if (parts & TIME) reading.hour = (reading.hour ?? 0) + (reading.afternoon ? 12 : 0);
      const { year = 0, "day of the year": ordinal } = reading;
      if (ordinal !== undefined) {
        const month = MONTH_NUMBERS.findLast((each) => daysBefore(year, each) < ordinal) ?? 1;
        const day = ordinal - daysBefore(year, month);
        reading.month ??= month;
        reading.day ??= day;
        if (reading.month !== month || reading.day !== day || day < 1 || day > 31) return undefined;
      }
      if (reading.weekday !== undefined && reading.weekday !== weekdayOf(reading as Scanned)) return undefined;
      return writeCalendar(reading) + (reading.zone ?? "");
    },
    fromLexical(lexical) {
      const value = scanCalendar(lexical, parts, Infinity) as Scanned;
      return collapse(writers.map((write) => write(value)).join(""));
    },
  };
}
