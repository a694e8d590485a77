import { type Atomic, atomic, compareNumbers } from "../atomic.js";
import { refuse, tooManyDigits } from "../messages.js";
import { withoutTrailingZeros } from "../spelling/numbers.js";
import { trim } from "../strings/white-space.js";
import { secondsSinceEpoch } from "./calendar.js";

const UNITS = ["years", "months", "days", "hours", "minutes", "seconds"] as const;
const LEXICAL = /^(-?)P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(?:\.(\d+))?S)?)?$/;

/** The year and month of the four days that durations are added to, to order them: XSD §3.2.6.2. */
const ORIGINS = [
  [1696, 9],
  [1697, 2],
  [1903, 3],
  [1903, 7],
];

function amountOf(given: number | bigint | undefined): number {
  const amount = given ?? 0;
  if (amount >= 0 && (typeof amount === "bigint" || Number.isSafeInteger(amount))) return Number(amount) + 0;
  throw new RangeError(refuse("a whole amount, 0 or more", amount).message);
}

/** A value of `xs:duration` or its two subtypes. Each amount stays as written: 90 minutes is not turned into hours. */
export class XmlDuration {
  declare readonly negative: boolean;
  declare readonly years: number;
  declare readonly months: number;
  declare readonly days: number;
  declare readonly hours: number;
  declare readonly minutes: number;
  declare readonly seconds: number;
  /** The digits after the seconds' decimal point, as written; `""` for none. */
  declare readonly fraction: string;
  /** Only where an amount is past 2^53, which a number cannot hold exactly: all six, from years to seconds. */
  declare readonly exactAmounts?: readonly bigint[];

  constructor(fields: {
    negative?: boolean;
    years?: number | bigint;
    months?: number | bigint;
    days?: number | bigint;
    hours?: number | bigint;
    minutes?: number | bigint;
    seconds?: number | bigint;
    fraction?: string;
  }) {
    const { negative = false, fraction = "" } = fields;
    this.negative = negative;
    this.years = amountOf(fields.years);
    this.months = amountOf(fields.months);
    this.days = amountOf(fields.days);
    this.hours = amountOf(fields.hours);
    this.minutes = amountOf(fields.minutes);
    this.seconds = amountOf(fields.seconds);
    if (fraction !== "" && (typeof fraction !== "string" || /\D/.test(fraction)))
      throw new RangeError(refuse("digits", fraction).message);
    this.fraction = fraction;
    const largest = Math.max(this.years, this.months, this.days, this.hours, this.minutes, this.seconds);
    if (negative) this.negative = largest > 0 || /[^0]/.test(fraction);
    if (largest > Number.MAX_SAFE_INTEGER)
      this.exactAmounts = Object.freeze(UNITS.map((unit) => BigInt(fields[unit] ?? 0)));
    Object.freeze(this);
  }

  /** Reads `P1Y2M3DT4H5M6.7S`, `-PT90M` and the like; throws a RangeError on anything else. */
  static parse(text: string): XmlDuration {
    const match = LEXICAL.exec(trim(text));
    if (match === null) throw new RangeError(refuse("a duration", text).message);
    return fromMatch(match);
  }

  /**
   * -1, 0 or 1 as this duration is less than, equal to or more than the other; `undefined` when that depends on
   * the day that they start on, as for one month and 30 days.
   */
  compare(other: XmlDuration): -1 | 0 | 1 | undefined {
    const scale = Math.max(this.fraction.length, other.fraction.length);
    const [a, b] = [measure(this, scale), measure(other, scale)];
    if (a.months === b.months) return compareNumbers(a.ticks, b.ticks);
    const [first, ...rest] = ORIGINS.map(([year, month]) => {
      const end = ({ months, ticks }: Measure): bigint => {
        const start = secondsSinceEpoch(BigInt(year) + months / 12n, month + Number(months % 12n), 1, 0);
        return BigInt(start) * 10n ** BigInt(scale) + ticks;
      };
      return compareNumbers(end(a), end(b));
    });
    return first !== 0 && rest.every((order) => order === first) ? first : undefined;
  }

  /** The XSD lexical form, without the amounts that are zero. */
  toString(): string {
    const texts = amountsOf(this).map((amount) => (amount ? String(amount) : ""));
    if (this.fraction !== "" || texts.every((text) => text === "")) texts[5] ||= "0";
    return spell(this, texts);
  }

  /** The XSD lexical form. */
  toJSON(): string {
    return this.toString();
  }

  /** `<` would compare the texts, and so is refused. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === "number") throw new TypeError(`${this} is no number: use compare() to order such values`);
    return this.toString();
  }

  get [Symbol.toStringTag](): "XmlDuration" {
    return "XmlDuration";
  }
}

export function amountsOf(value: XmlDuration): readonly (number | bigint)[] {
  return value.exactAmounts ?? UNITS.map((unit) => value[unit]);
}

/** Lays out the six amounts, leaving out those that are `""`. */
function spell({ negative, fraction }: XmlDuration, texts: readonly string[]): string {
  const unit = (at: number): string => texts[at] && texts[at] + (at === 5 && fraction ? `.${fraction}S` : "YMDHMS"[at]);
  const time = unit(3) + unit(4) + unit(5);
  return `${negative ? "-" : ""}P${unit(0)}${unit(1)}${unit(2)}${time && `T${time}`}`;
}

function fromMatch(match: RegExpExecArray): XmlDuration {
  const amount = (digits = "0"): number | bigint => (digits.length > 15 ? BigInt(digits) : Number(digits));
  return new XmlDuration({
    negative: match[1] !== "",
    years: amount(match[2]),
    months: amount(match[3]),
    days: amount(match[4]),
    hours: amount(match[5]),
    minutes: amount(match[6]),
    seconds: amount(match[7]),
    fraction: match[8],
  });
}

/** XSD's value of a duration: its months, and its seconds, here in ticks of 10^-scale. */
interface Measure {
  months: bigint;
  ticks: bigint;
}

export function measure(value: XmlDuration, scale: number): Measure {
  const [years, months, days, hours, minutes, seconds] = amountsOf(value).map(BigInt);
  const sign = value.negative ? -1n : 1n;
  const whole = ((days * 24n + hours) * 60n + minutes) * 60n + seconds;
  const ticks = BigInt(whole + value.fraction.slice(0, scale).padEnd(scale, "0"));
  return { months: sign * (years * 12n + months), ticks: sign * ticks };
}

/** For each duration type: the amounts that it has, as a range of `UNITS`, and what a message calls it. */
export const durationTypes: Record<string, [from: number, to: number, example: string]> = {
  duration: [0, 6, "a duration such as P1Y2M3DT4H"],
  yearMonthDuration: [0, 2, "a duration in years and months, such as P1Y2M"],
  dayTimeDuration: [2, 6, "a duration in days and time, such as P3DT4H"],
};

/** `xs:duration`, `xs:yearMonthDuration` or `xs:dayTimeDuration`. */
export function durationDatatype(builtin: string): Atomic<XmlDuration> {
  const [from, to, example] = durationTypes[builtin];
  const has = (at: number): boolean => at >= from && at < to;
  const lacking = [...UNITS.keys()].filter((at) => !has(at));
  // The zero that `toString` gives is PT0S, which a yearMonthDuration may not say.
  const write = (value: XmlDuration): string => (has(5) || value.years || value.months ? value.toString() : "P0M");
  return atomic<XmlDuration>({
    builtin,
    primitive: "duration",
    expected: `an XmlDuration (${example})`,
    is: (value) =>
      value instanceof XmlDuration &&
      lacking.every((at) => value[UNITS[at]] === 0) &&
      (has(5) || value.fraction === ""),
    parse(raw, { limits }) {
      const text = trim(raw);
      const match = LEXICAL.exec(text);
      if (match === null || lacking.some((at) => match[at + 2] !== undefined)) return refuse(example, text);
      if (text.length > limits.digits && text.replace(/\D/g, "").length > limits.digits) return tooManyDigits(limits);
      return fromMatch(match);
    },
    format: write,
    canonical(value) {
      const scale = withoutTrailingZeros(value.fraction).length;
      const { months, ticks } = measure(value, scale);
      return `${months} ${ticks} ${scale}`;
    },
    compare: (a, b) => a.compare(b),
    toJson: write,
    jsonSchema() {
      const yearMonth = has(0) ? "(?:[0-9]+Y)?(?:[0-9]+M)?" : "";
      const dayTime = has(5) ? "(?:[0-9]+D)?(?:T(?!$)(?:[0-9]+H)?(?:[0-9]+M)?(?:[0-9]+(?:\\.[0-9]+)?S)?)?" : "";
      return { type: "string", pattern: `^-?P(?!$)${yearMonth}${dayTime}$` };
    },
  });
}
