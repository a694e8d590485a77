import type { Limits } from "../../text/limits.js";
import { codeAt, lengthOf } from "../../text/units.js";
import { type Atomic, atomic, compareNumbers, type Order } from "../atomic.js";
import type { Invalid } from "../datatype.js";
import { refuse, tooManyDigits } from "../messages.js";
import { skipDigits, withoutExponent } from "../spelling/numbers.js";
import { trim } from "../strings/white-space.js";

/** Whether this is a decimal in normal form, which is JSON's form of a number without an exponent. */
function isNormal(text: string): boolean {
  const length = lengthOf(text);
  const start = length > 0 && codeAt(text, 0) === 45 ? 1 : 0;
  const point = skipDigits(text, start, length);
  if (point === start || (point > start + 1 && codeAt(text, start) === 48)) return false;
  if (point === length) return true;
  return codeAt(text, point) === 46 && point + 1 < length && skipDigits(text, point + 1, length) === length;
}

function readDecimal(raw: string, limits: Limits): string | Invalid {
  if (lengthOf(raw) <= limits.digits && isNormal(raw)) return raw;
  const text = trim(raw);
  const [, sign, whole = "", fraction = ""] = /^([+-]?)(\d*)(?:\.(\d*))?$/.exec(text) ?? [];
  const digits = whole.length + fraction.length;
  if (digits === 0) return refuse("a decimal number", text);
  // The zero of `0.5` is free, since `.5` gains one and must still be read once it is written.
  if ((whole === "0" && fraction !== "" ? fraction.length : digits) > limits.digits) return tooManyDigits(limits);
  return `${sign === "-" ? sign : ""}${whole.replace(/^0+/, "") || "0"}${fraction && `.${fraction}`}`;
}

/** The length of a normal decimal without the zeros that end its fraction, and without a point left bare. */
function significantLength(value: string, point: number): number {
  if (point < 0) return lengthOf(value);
  let end = lengthOf(value);
  while (codeAt(value, end - 1) === 48) end--;
  return end === point + 1 ? point : end;
}

/** How many fraction digits the value needs: `2.3000` needs one. */
export function fractionDigits(value: string): number {
  const point = value.indexOf(".");
  return point < 0 ? 0 : Math.max(significantLength(value, point) - point - 1, 0);
}

/** How many digits the value needs. The zeros in `0.001` count after the point but not before: XSD §4.3.11. */
export function totalDigits(value: string): number {
  const point = value.indexOf(".");
  const start = codeAt(value, 0) === 45 ? 1 : 0;
  const whole = codeAt(value, start) === 48 ? 0 : (point < 0 ? lengthOf(value) : point) - start;
  return whole + fractionDigits(value);
}

function canonical(value: string): string {
  const text = value.slice(0, significantLength(value, value.indexOf(".")));
  return text === "-0" ? "0" : text;
}

function compare(a: string, b: string): Order {
  const negative = codeAt(a, 0) === 45;
  if (negative !== (codeAt(b, 0) === 45)) return canonical(a) === canonical(b) ? 0 : negative ? -1 : 1;
  const endOfA = lengthOf(a);
  const endOfB = lengthOf(b);
  const point = skipDigits(a, 1, endOfA);
  let difference = point - skipDigits(b, 1, endOfB);
  for (let at = 0; difference === 0 && (at < endOfA || at < endOfB); at++) {
    if (at !== point) difference = (at < endOfA ? codeAt(a, at) : 48) - (at < endOfB ? codeAt(b, at) : 48);
  }
  return difference === 0 ? 0 : difference < 0 === negative ? 1 : -1;
}

/** An ECMAScript pattern for normal decimals whose value needs no more than so many digits. */
export function decimalPattern(total?: number, fraction = total, signed = true): string {
  const whole = total === undefined ? "*" : `{0,${total - 1}}`;
  const scale = fraction === undefined ? "[0-9]+" : fraction === 0 ? "0+" : `[0-9]{1,${fraction}}0*`;
  return `^${signed ? "-?" : ""}(?:0|[1-9][0-9]${whole})(?:\\.${scale})?$`;
}

/** `xs:decimal`. A value keeps its scale, and loses a plus sign, leading zeros and a bare point. */
export function decimalDatatype(): Atomic<string> {
  return atomic<string>({
    builtin: "decimal",
    expected: 'a decimal number such as "-0.50", with no plus sign, leading zero or bare point',
    is: (value) => typeof value === "string" && isNormal(value),
    parse: (text, scope) => readDecimal(text, scope.limits),
    canonical,
    compare,
    fromJson(json, limits) {
      if (typeof json === "string") return readDecimal(json, limits);
      // A larger number may have lost digits before it got here.
      if (typeof json === "number" && Math.abs(json) <= Number.MAX_SAFE_INTEGER) return withoutExponent(json);
      const why = typeof json === "number" ? ", as a larger one can lose digits" : "";
      return refuse(`a decimal number in a string, or a number below 2^53${why}`, json);
    },
    jsonSchema: () => ({ type: "string", pattern: decimalPattern() }),
  });
}

/** `xs:decimal` with numbers as its values. It takes a text only if the number, written again, has the same value. */
export function decimalAsNumber(): Atomic<number> {
  // Adding zero turns -0, which a decimal does not have, into 0.
  const write = (value: number): string => withoutExponent(value + 0);
  const read = (raw: string, limits: Limits): number | Invalid => {
    const text = readDecimal(raw, limits);
    if (typeof text !== "string") return text;
    const value = Number(text) + 0;
    // Any 15 digits come back from a number.
    if (lengthOf(text) <= 15 || (Number.isFinite(value) && write(value) === canonical(text))) return value;
    return refuse('a decimal that a number holds exactly (without as: "number", every digit is kept)', trim(raw));
  };
  return atomic<number>({
    builtin: "decimal",
    expected: "a finite number",
    is: Number.isFinite,
    parse: (text, scope) => read(text, scope.limits),
    format: write,
    canonical: write,
    compare: compareNumbers,
    toJson: (value) => value + 0,
    fromJson(json, limits) {
      if (typeof json === "string") return read(json, limits);
      return Number.isFinite(json) ? (json as number) + 0 : refuse("a finite number", json);
    },
    jsonSchema: () => ({ type: "number" }),
  });
}
