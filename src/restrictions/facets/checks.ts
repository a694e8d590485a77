import type * as z from "zod";
import { isDate } from "../../text/realm.js";
import { lengthOf } from "../../text/units.js";
import { predicateCheck } from "../../zod/checks.js";
import type { Atomic } from "../atomic.js";
import type { Fields } from "../dates/calendar.js";
import { count, firstFew, refuse, show } from "../messages.js";
import { fractionDigits, totalDigits } from "../numbers/decimal.js";
import type { Pattern } from "../pattern/pattern.js";
import { withoutExponent } from "../spelling/numbers.js";
import { codePoints } from "../strings/length.js";
import type { Bound } from "../type-definition.js";

type Check = z.core.$ZodCheck<unknown>;
type Complaint = { code: string; message: string } & Record<string, unknown>;

function outOfBounds(side: "min" | "max", origin: string, { value, inclusive }: Bound, message: string): Complaint {
  return side === "min"
    ? { code: "too_small", origin, minimum: value, inclusive, message }
    : { code: "too_big", origin, maximum: value, inclusive, message };
}

/** That a value has its datatype's form and range; for a class, which Zod has no test for, that it is an instance. */
export function formCheck({ is, expected, builtin, range }: Atomic, isClass = false): Check {
  return predicateCheck({ implied: true }, is, (value: unknown) => {
    const maker = /^an (Xml(?:Date|DateTime|Time)) /.exec(expected)?.[1];
    const advice = maker && isDate(value) ? `. Convert it with ${maker}.fromDate` : "";
    const message = refuse(expected, value).message + advice;
    if (range && (typeof value === "bigint" || Number.isInteger(value))) {
      const side = (value as number) < 0 || (range[0] !== undefined && (value as number) < range[0]) ? "min" : "max";
      let end: number | bigint | undefined = range[side === "min" ? 0 : 1];
      if (typeof value === "number") {
        const safe = Number.MAX_SAFE_INTEGER;
        end = Math.min(Math.max(Number(end ?? value), -safe), safe);
      }
      return outOfBounds(side, typeof value, { value: end, inclusive: true }, message);
    }
    return typeof value === "string" && !isClass
      ? { code: "invalid_format", format: builtin, message }
      : { code: "invalid_type", expected: builtin, message };
  });
}

/** `length`, `minLength` or `maxLength`. */
export function lengthCheck(facet: "length" | "minLength" | "maxLength", limit: number): Check {
  const min = facet === "maxLength" ? 0 : limit;
  const max = facet === "minLength" ? Infinity : limit;
  const measure = (value: { length: number }): number => (typeof value === "string" ? codePoints(value) : value.length);
  const fits = (value: { length: number }): boolean => {
    // A code point is one or two code units, which settles most strings without counting.
    const units = typeof value === "string" ? lengthOf(value) : value.length;
    if (units <= max && units >= 2 * min) return true;
    const length = measure(value);
    return length >= min && length <= max;
  };
  return predicateCheck({ facet }, fits, (value) => {
    const length = measure(value);
    const isText = typeof value === "string";
    const unit = isText ? "character" : Array.isArray(value) ? "item" : "byte";
    const how = facet === "length" ? "exactly" : facet === "minLength" ? "at least" : "at most";
    const message = `Expected ${how} ${count(limit, unit)}, found ${length}${isText ? ` in ${show(value)}` : ""}`;
    const bound = { value: limit, inclusive: true };
    const complaint = outOfBounds(length < min ? "min" : "max", isText ? "string" : "array", bound, message);
    return facet === "length" ? { ...complaint, exact: true } : complaint;
  });
}

/** Whether a value is on the right side of a bound. One that is unordered with the bound is not. */
export function withinBound(atomic: Atomic, side: "min" | "max", bound: Bound): (value: unknown) => boolean {
  const { value: end, inclusive } = bound;
  const compare = atomic.compare as NonNullable<Atomic["compare"]>;
  const inside = side === "min" ? 1 : -1;
  return (value) => {
    const order = compare(value, end);
    return order === inside || (inclusive && order === 0);
  };
}

/** `minInclusive` and its three kin. */
export function boundCheck(atomic: Atomic, side: "min" | "max", bound: Bound): Check {
  return predicateCheck({ facet: side }, withinBound(atomic, side, bound), (value) => {
    const words = side === "min" ? ["more than", "at least"] : ["less than", "at most"];
    const end = isDate(bound.value) ? bound.value.toJSON() : bound.value;
    const { message } = refuse(`${words[Number(bound.inclusive)]} ${end}`, value);
    const unordered = atomic.compare?.(value, bound.value) === undefined ? ", which cannot be compared with that" : "";
    const origin = typeof value === "object" ? "date" : typeof value === "bigint" ? "bigint" : "number";
    return outOfBounds(side, origin, bound, message + unordered);
  });
}

/** `totalDigits` or `fractionDigits`. */
export function digitsCheck(facet: "totalDigits" | "fractionDigits", limit: number): Check {
  const digits = facet === "totalDigits" ? totalDigits : fractionDigits;
  const fits = (value: unknown): boolean =>
    digits(typeof value === "number" ? withoutExponent(value) : String(value)) <= limit;
  return predicateCheck({ facet }, fits, (value) => {
    const { message } = refuse(`at most ${count(limit, facet === "totalDigits" ? "digit" : "fraction digit")}`, value);
    return outOfBounds("max", facet, { value: limit, inclusive: true }, message);
  });
}

/** `enumeration`. Values are the same when `key` gives the same for them; without `key`, when they are identical. */
export function enumerationCheck(values: readonly unknown[], key?: (value: unknown) => unknown): Check {
  const allowed = new Set(key === undefined ? values : values.map(key));
  const isAllowed = (value: unknown): boolean => allowed.has(key === undefined ? value : key(value));
  const spelt = (value: unknown): unknown => (Array.isArray(value) ? value.join(" ") : value);
  return predicateCheck({ facet: "enumeration" }, isAllowed, (value) => {
    const listed = firstFew(values, 10, (each) => show(spelt(each)));
    const { message } = refuse(`${values.length > 1 ? "one of " : ""}${listed}`, spelt(value));
    return { code: "invalid_value", values, message };
  });
}

/** `pattern`, on a type whose values are their texts. */
export function patternCheck(pattern: Pattern): Check {
  const fits = (value: string): boolean => pattern.matches(value);
  return predicateCheck({ facet: "pattern" }, fits, (value) => {
    const { message } = refuse(pattern.expected, value);
    return { code: "invalid_format", origin: "string", format: "regex", pattern: pattern.source, message };
  });
}

/** `explicitTimezone`. */
export function timezoneCheck(required: boolean): Check {
  const fits = (value: Fields): boolean => (value.offset !== undefined) === required;
  return predicateCheck({ facet: "explicitTimezone" }, fits, (value) => {
    const { message } = refuse(required ? "a time zone offset, such as Z or +02:00" : "no time zone offset", value);
    return { code: "invalid_format", format: "explicitTimezone", message };
  });
}
