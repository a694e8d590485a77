import { daysInMonth, type Fields, type Scanned, secondsSinceEpoch } from "./calendar.js";

/** The quotient, rounded down, and the remainder. */
function divide(dividend: bigint, divisor: bigint): [bigint, bigint] {
  const rest = ((dividend % divisor) + divisor) % divisor;
  return [(dividend - rest) / divisor, rest];
}

/**
 * Adds months, and then ticks of 10^-scale seconds, by XSD Datatypes appendix E: a day that the new month lacks
 * becomes its last. A field that the value lacks is its least, in a leap year. `scale` must cover the value's fraction.
 */
export function shift(value: Fields, months: bigint, ticks: bigint, scale: number): Scanned {
  const { year = 1972, month = 1, day = 1, hour = 0, minute = 0, second = 0, fraction = "", offset } = value;
  const [newYear, monthIndex] = divide(BigInt(value.exactYear ?? year) * 12n + BigInt(month - 1) + months, 12n);
  const newMonth = Number(monthIndex) + 1;
  const newDay = Math.min(day, daysInMonth(newYear, newMonth));
  const start = BigInt(secondsSinceEpoch(newYear, newMonth, newDay, hour * 3600 + minute * 60 + second));
  const [carry, rest] = divide(BigInt(fraction.padEnd(scale, "0")) + ticks, 10n ** BigInt(scale));
  // The calendar repeats every 400 years, so a Date can do the rest for any year.
  const [cycles, seconds] = divide(start + carry, 146_097n * 86_400n);
  const end = new Date(Number(seconds) * 1000);
  return {
    year: BigInt(end.getUTCFullYear()) + cycles * 400n,
    month: end.getUTCMonth() + 1,
    day: end.getUTCDate(),
    hour: end.getUTCHours(),
    minute: end.getUTCMinutes(),
    second: end.getUTCSeconds(),
    fraction: scale === 0 ? "" : String(rest).padStart(scale, "0"),
    offset,
  };
}
