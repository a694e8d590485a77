import { shift } from "../dates/arithmetic.js";
import { type Fields, writeCalendar } from "../dates/calendar.js";
import { fractions } from "./numbers.js";
import type { Template } from "./templates.js";

/** The ways to write an offset of zero. CAP, for one, requires `-00:00`. */
const UTC = ["Z", "+00:00", "-00:00"];

/** The spellings of a date or time. With `rescale`, those too whose fraction has more or fewer zeros at its end. */
export function* calendarTemplates(value: Fields, rescale: boolean): Generator<Template> {
  const { hour, minute, second, fraction = "", offset } = value;
  const local = { ...value, fraction: "", offset: undefined };
  const start = writeCalendar(local);
  const zone = offset === 0 ? UTC : writeCalendar({ ...local, offset }).slice(start.length);
  const ends = [[fraction && `.${fraction}`], ...(rescale ? fractions(fraction) : [])];
  for (const end of ends) yield [start, ...end, zone];
  if (hour !== 0 || minute !== 0 || second !== 0 || /[^0]/.test(fraction)) return;
  const { year, month, day } = shift(local, 0n, -86_400n, 0);
  const eve = value.day === undefined ? local : { exactYear: BigInt(year), year: Number(year), month, day };
  for (const end of ends) yield [writeCalendar({ ...eve, hour: 24 }), ...end, zone];
}
