import { shift } from "../../../restrictions/dates/arithmetic.js";
import { type Fields, secondsSinceEpoch } from "../../../restrictions/dates/calendar.js";
import { type Calendrical, fromScanned, partsOf } from "../../../restrictions/dates/date-time.js";
import type { Duration } from "./atomic.js";
import { Decimal } from "./decimal.js";

/** The seconds from 1970 to where a value starts. The implicit time zone is UTC, so that no verdict depends on a machine. */
export function instantOf(value: Fields): Decimal {
  const { year = 1972, month = 12, day = 1, hour = 0, minute = 0, second = 0, fraction = "", offset = 0 } = value;
  const seconds = secondsSinceEpoch(value.exactYear ?? year, month, day, hour * 3600 + (minute - offset) * 60 + second);
  return Decimal.of(seconds).plus(Decimal.of(`0.${fraction}`));
}

/** A value with these parts, a duration after some fields. */
export function shifted(value: Fields, { months, seconds }: Duration, parts = partsOf(value)): Calendrical {
  const scale = Math.max(seconds.scale, value.fraction?.length ?? 0);
  return fromScanned(shift(value, months, seconds.at(scale), scale), parts);
}

export function dayTime(seconds: number | Decimal): Duration {
  return { months: 0n, seconds: typeof seconds === "number" ? Decimal.of(seconds) : seconds };
}

/** A duration's years, months, days, hours, minutes and seconds, each as small as can be, and with its sign. */
export function amountsOf({ months, seconds }: Duration): Decimal[] {
  const amounts = [new Decimal(months / 12n), new Decimal(months % 12n)];
  let rest = seconds;
  for (const unit of [86_400n, 3600n, 60n]) {
    const [amount, remainder] = rest.divide(new Decimal(unit));
    amounts.push(amount);
    rest = remainder;
  }
  return [...amounts, rest];
}
