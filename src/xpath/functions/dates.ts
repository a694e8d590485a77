import { DATE_TIME, type Fields } from "../../restrictions/dates/calendar.js";
import { type Calendrical, XmlDateTime } from "../../restrictions/dates/date-time.js";
import { fail } from "../evaluate/errors.js";
import type { Definition, Library, Result } from "../syntax/signature.js";
import { Atomic, type Duration } from "./types/atomic.js";
import { amountsOf, dayTime, shifted } from "./types/calendar.js";
import { cast } from "./types/casts.js";
import { Decimal } from "./types/decimal.js";

const zone = (offset: number): Atomic<Duration> => new Atomic("dayTimeDuration", dayTime(offset * 60));

/** The types that have each component, and how to get it. */
const COMPONENTS: Readonly<Record<string, readonly [types: string[], get: (value: Fields) => Result | undefined]>> = {
  year: [["dateTime", "date"], ({ exactYear, year = 0 }) => exactYear ?? BigInt(year)],
  month: [["dateTime", "date"], ({ month = 0 }) => BigInt(month)],
  day: [["dateTime", "date"], ({ day = 0 }) => BigInt(day)],
  hours: [["dateTime", "time"], ({ hour = 0 }) => BigInt(hour)],
  minutes: [["dateTime", "time"], ({ minute = 0 }) => BigInt(minute)],
  seconds: [["dateTime", "time"], ({ second, fraction }) => new Atomic("decimal", Decimal.of(`${second}.${fraction}`))],
  timezone: [["dateTime", "date", "time"], ({ offset }) => (offset === undefined ? undefined : zone(offset))],
};

function offsetOf({ seconds }: Duration): number {
  const offset = seconds.toNumber() / 60;
  return Number.isInteger(offset) && Math.abs(offset) <= 840
    ? offset
    : fail(`no time zone is ${seconds} seconds from UTC`);
}

/** F&O §10.7. An empty time zone takes the value's away, and none at all is the implicit one. */
function adjust({ primitive, value }: Atomic<Calendrical>, ...given: (Atomic<Duration> | undefined)[]): Atomic {
  const offset = given.length === 0 ? 0 : given[0] && offsetOf(given[0].value);
  const minutes = offset === undefined || value.offset === undefined ? 0 : offset - value.offset;
  return new Atomic(primitive, shifted({ ...value, offset }, dayTime(minutes * 60)));
}

function dateTime({ value: date }: Atomic<Calendrical>, { value: time }: Atomic<Calendrical>): Atomic {
  const offset = date.offset ?? time.offset;
  if (offset !== (time.offset ?? offset)) fail("the date and the time have different time zones");
  return new Atomic("dateTime", shifted({ ...date, ...time, offset }, dayTime(0), DATE_TIME));
}

function current(type: string): Definition {
  return [
    "",
    function () {
      this.evaluation.now ??= XmlDateTime.fromDate(new Date());
      return cast(new Atomic("dateTime", this.evaluation.now), type, this.evaluation.budget);
    },
  ];
}

type Entry = [name: string, definition: Definition];

/** F&O §5.2, §10.5, §10.7 and §16. */
export const DATES: Library = Object.fromEntries<Definition>([
  ["dateTime", ["date! time!", dateTime]],
  ["implicit-timezone", ["", () => zone(0)]],
  ...["dateTime", "date", "time"].flatMap((type): Entry[] => [
    [`current-${type}`, current(type)],
    [`adjust-${type}-to-timezone`, [`${type}! dayTimeDuration?=`, adjust]],
  ]),
  ...Object.entries(COMPONENTS).flatMap(([name, [types, get]]) =>
    types.map((type): Entry => [`${name}-from-${type}`, [`${type}!`, ({ value }: Atomic<Calendrical>) => get(value)]]),
  ),
  ...["years", "months", "days", "hours", "minutes", "seconds"].map((name, index): Entry => {
    const type = name === "seconds" ? "decimal" : "integer";
    return [
      `${name}-from-duration`,
      ["duration!", ({ value }: Atomic<Duration>) => new Atomic(type, amountsOf(value)[index])],
    ];
  }),
]);
