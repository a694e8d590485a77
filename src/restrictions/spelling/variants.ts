import { isDate } from "../../text/realm.js";
import type { Atomic } from "../atomic.js";
import { type Datatype, Invalid, type WriteScope } from "../datatype.js";
import { shift } from "../dates/arithmetic.js";
import { calendarTypes } from "../dates/datatypes.js";
import { type Calendrical, XmlDateTime } from "../dates/date-time.js";
import { amountsOf, durationTypes, XmlDuration } from "../dates/duration.js";
import { calendarTemplates } from "./calendar.js";
import { durationTemplates, regroupings } from "./duration.js";
import { equalSigns, integerTemplate, signs, unsignedTemplates, withoutExponent } from "./numbers.js";
import { fill, type Guide, type Template } from "./templates.js";

// These are apart from the datatypes so that a program that only reads bundles none of them.

/**
 * Texts that a datatype reads as this value and that the guide's patterns could go on from, the preferred one first.
 * Under a pattern, the last of them are equal to it only as XSD sees it: `10.20` for `10.2`.
 */
export function* spellingsOf(datatype: Datatype, value: unknown, scope: WriteScope, guide: Guide): Generator<string> {
  if (datatype.spellings !== undefined) return yield* datatype.spellings(value as never, scope, guide);
  const text = datatype.format(value, scope);
  if (text instanceof Invalid) return;
  yield* fill([text], guide);
  for (const template of variants(datatype as Atomic, text, value)) yield* fill(template, guide);
  if (guide.states.length === 0) return;
  for (const template of equivalents(datatype as Atomic, text, value)) yield* fill(template, guide);
}

/** Other spellings of the value that is written as `text`. */
function variants({ builtin, range }: Atomic, text: string, value: unknown): Iterable<Template> {
  if (range !== undefined) return [integerTemplate(text)];
  if (builtin === "decimal") {
    // A number keeps no scale, so it is the same at any.
    return unsignedTemplates(text, typeof value === "number").map((digits) => [signs(text), ...digits]);
  }
  if (typeof value === "number") return doubleTemplates(text, value);
  if (typeof value === "boolean") return [[value ? "1" : "0"]];
  if (isDate(value)) return dateTemplates(value);
  if (builtin in calendarTypes) return calendarTemplates(value as Calendrical, false);
  if (value instanceof XmlDuration) return durationTemplates(value, amountsOf(value), unitsOf(builtin), false);
  return builtin === "hexBinary" ? hexTemplates(text) : builtin === "base64Binary" ? [spaced(text)] : [];
}

/** The spellings of values that XSD cannot tell from it, though their fields differ. Only a pattern calls for them. */
function* equivalents({ builtin, range }: Atomic, text: string, value: unknown): Generator<Template> {
  if (builtin in calendarTypes && !isDate(value)) yield* calendarTemplates(value as Calendrical, true);
  else if (value instanceof XmlDuration) {
    const has = unitsOf(builtin);
    yield* durationTemplates(value, amountsOf(value), has, true);
    for (const amounts of regroupings(amountsOf(value), has)) yield* durationTemplates(value, amounts, has, true);
  } else if (builtin === "decimal" && range === undefined) {
    for (const digits of unsignedTemplates(text, true)) yield [equalSigns(text), ...digits];
  }
}

/** Tells, by their places, which units a type of duration has. */
function unitsOf(builtin: string): (at: number) => boolean {
  const [from, to] = durationTypes[builtin];
  return (at) => at >= from && at < to;
}

/** How far an exponent may put the point from the digits. */
const REACH = 20;

/** The value without an exponent, and then with the point at each place, starting with the usual two. */
function* doubleTemplates(text: string, value: number): Generator<Template> {
  if (value === Infinity) yield ["+INF"];
  if (!Number.isFinite(value)) return;
  const sign = signs(text);
  for (const plain of unsignedTemplates(withoutExponent(value), true)) yield [sign, ...plain];
  if (value === 0) {
    const digit = ["", ..."0123456789"];
    const anyPower = [["E", "e"], ["", "+", "-"], digit.slice(1), digit, digit];
    for (const zero of unsignedTemplates("0", true)) yield [sign, ...zero, ...anyPower];
    return;
  }
  const [mantissa, exponent] = Math.abs(value).toExponential().split("e");
  const digits = mantissa.replace(".", "");
  const points = new Set([1, 0, Number(exponent) + 1]);
  for (let point = 2; point <= digits.length + REACH; point++) points.add(point);
  for (let point = -1; point >= -REACH; point--) points.add(point);
  for (const point of points) {
    const whole = point > 0 ? digits.slice(0, point).padEnd(point, "0") : "0";
    const fraction = point > 0 ? digits.slice(point) : "0".repeat(-point) + digits;
    const power = integerTemplate(String(Number(exponent) + 1 - point));
    for (const scaled of unsignedTemplates(`${whole}.${fraction}`, true)) yield [sign, ...scaled, ["E", "e"], ...power];
  }
}

/** A Date has no offset of its own: it is written in UTC, with no offset, or else at any quarter of an hour from UTC. */
function* dateTemplates(value: Date): Generator<Template> {
  const utc = { ...XmlDateTime.fromDate(value), fraction: String(value.getUTCMilliseconds()).padStart(3, "0") };
  const offsets = [0, undefined];
  for (let minutes = 15; minutes <= 840; minutes += 15) offsets.push(minutes, -minutes);
  for (const offset of offsets) {
    const local = shift(utc, 0n, BigInt((offset ?? 0) * 60_000), 3);
    const { month, day, hour, minute, second, fraction } = local;
    const date = { year: Number(local.year), month, day, offset };
    yield* calendarTemplates({ ...date, hour, minute, second, fraction }, true);
    if (hour + minute + second + Number(fraction) === 0) yield* calendarTemplates(date, false);
  }
}

/** Lower case, and then each letter in either. */
function* hexTemplates(text: string): Generator<Template> {
  yield [text.toLowerCase()];
  yield Array.from(text, (digit) => (digit > "9" ? [digit, digit.toLowerCase()] : digit));
}

/** Base64 may have a space between any two characters. */
function spaced(text: string): Template {
  return Array.from(text, (digit, at) => (at === 0 ? digit : [digit, ` ${digit}`]));
}
