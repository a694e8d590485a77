import type { Limits } from "../../text/limits.js";
import { codeAt, lengthOf } from "../../text/units.js";
import { type Atomic, atomic, compareNumbers, type Range } from "../atomic.js";
import type { Invalid } from "../datatype.js";
import { refuse, refuseBare, tooManyDigits } from "../messages.js";
import { trim } from "../strings/white-space.js";

/** Reads an integer: as a number while its 15 digits or fewer make that exact, else as a bigint. */
export function readInteger(raw: string, limits: Limits): number | bigint | Invalid {
  const text = trim(raw);
  const length = lengthOf(text);
  const first = length === 0 ? 0 : codeAt(text, 0);
  const start = first === 45 || first === 43 ? 1 : 0;
  if (start === length) return refuse("an integer", text);
  let value = 0;
  for (let at = start; at < length; at++) {
    const digit = codeAt(text, at) - 48;
    if (digit < 0 || digit > 9) return refuse("an integer", text);
    value = value * 10 + digit;
  }
  if (length - start > limits.digits) return tooManyDigits(limits);
  if (length - start > 15) return BigInt(text);
  return first === 45 ? 0 - value : value;
}

function inRange([min, max]: Range): string {
  if (min === undefined) return max === undefined ? "an integer" : `an integer of at most ${max}`;
  return max === undefined ? `an integer of at least ${min}` : `an integer from ${min} to ${max}`;
}

/**
 * An integer type whose values are numbers, and so end at 2^53 even where `range` goes on.
 * With `readsStrings` it also reads the JSON that the same XSD type has when its values are bigints.
 */
export function numberDatatype(builtin: string, range: Range, readsStrings = false): Atomic<number> {
  const min = Math.max(Number(range[0] ?? -Infinity), Number.MIN_SAFE_INTEGER);
  const max = Math.min(Number(range[1] ?? Infinity), Number.MAX_SAFE_INTEGER);
  const expected = inRange([BigInt(min), BigInt(max)]);
  /** Where a type has a bound of its own, the end of the safe integers is beside the point unless it is passed. */
  const expectedOf = (value: number | bigint): string =>
    Number.isSafeInteger(Number(value)) && range.some((end) => end === undefined) ? inRange(range) : expected;
  const is = (value: unknown): value is number =>
    typeof value === "number" && Number.isInteger(value) && value >= min && value <= max;
  const read = (text: string, limits: Limits): number | Invalid => {
    const value = readInteger(text, limits);
    if (typeof value === "object") return value;
    return value >= min && value <= max ? Number(value) : refuse(expectedOf(value), trim(text));
  };
  return atomic<number>({
    builtin,
    primitive: "decimal",
    expected,
    range,
    is,
    parse: (text, scope) => read(text, scope.limits),
    fromDigits: (number) => (number >= min && number <= max ? number : undefined),
    compare: compareNumbers,
    // Adding zero turns -0, which no integer type has, into 0.
    toJson: (value) => value + 0,
    fromJson(json, limits) {
      if (is(json)) return json + 0;
      if (readsStrings && typeof json === "string") return read(json, limits);
      return refuseBare(Number.isInteger(json) ? expectedOf(json as number) : "an integer", json);
    },
    jsonSchema: () => ({ type: "integer", minimum: min, maximum: max }),
  });
}

/** `BigInt(value)` leaves optimised code for the engine's runtime, which costs more than reading the digits did. */
const small: bigint[] = /* @__PURE__ */ new Array(1024);

function toBigInt(value: number): bigint {
  if (value < 0 || value >= small.length) return BigInt(value);
  small[value] ??= BigInt(value);
  return small[value];
}

const wide = /* @__PURE__ */ new BigInt64Array(1);
let halves: Int32Array | undefined;

/** `String(value)`, by way of a number where it is small, since engines keep the texts of those. */
function bigintText(value: bigint): string {
  if (value < 0n || value > 0x3fff_ffffn) return `${value}`;
  halves ??= new Int32Array(wide.buffer);
  wide[0] = value;
  // One half is zero, whichever the byte order.
  return `${halves[0] | halves[1]}`;
}

/** An integer type whose values are bigints. */
export function bigintDatatype(builtin: string, range: Range): Atomic<bigint> {
  const [min, max] = range;
  const expected = inRange(range);
  const fits = (value: bigint): boolean => (min === undefined || value >= min) && (max === undefined || value <= max);
  const [low, high] = [Number(min ?? -Infinity), Number(max ?? Infinity)];
  const convert = (value: number | bigint | Invalid, found: unknown): bigint | Invalid => {
    if (typeof value === "object") return value;
    if (typeof value === "bigint") return fits(value) ? value : refuse(expected, found);
    return value >= low && value <= high ? toBigInt(value) : refuse(expected, found);
  };
  return atomic<bigint>({
    builtin,
    primitive: "decimal",
    expected: `${expected} as a bigint`,
    range,
    is: (value) => typeof value === "bigint" && fits(value),
    parse: (text, scope) => convert(readInteger(text, scope.limits), text),
    fromDigits: (number) => (number >= low && number <= high ? toBigInt(number) : undefined),
    format: bigintText,
    toJson: bigintText,
    compare: compareNumbers,
    fromJson(json, limits) {
      if (typeof json === "string") return convert(readInteger(json, limits), json);
      if (Number.isSafeInteger(json)) return convert(json as number, json);
      return refuse("an integer in a string, or a number below 2^53", json);
    },
    jsonSchema: () => ({ type: "string", pattern: integerPattern(min, max) }),
  });
}

/** An ECMAScript pattern for the signs, and the numbers of digits, that integers between two bounds have. */
export function integerPattern(min: bigint | undefined, max: bigint | undefined): string {
  const upTo = (end: bigint | undefined): string => `[1-9][0-9]${end ? `{0,${String(end).length - 1}}` : "*"}`;
  const branches: string[] = [];
  if ((min ?? -1n) < 0n) branches.push(`-${upTo(min && -min)}`);
  if ((min ?? 0n) <= 0n && (max ?? 0n) >= 0n) branches.push("0");
  if ((max ?? 1n) > 0n) branches.push(upTo(max));
  return `^(?:${branches.join("|")})$`;
}
