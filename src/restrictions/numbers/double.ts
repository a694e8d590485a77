import type { Limits } from "../../text/limits.js";
import { codeAt, lengthOf } from "../../text/units.js";
import { type Atomic, atomic, compareNumbers } from "../atomic.js";
import { Invalid } from "../datatype.js";
import { refuse, refuseBare, tooManyDigits } from "../messages.js";
import { skipDigits } from "../spelling/numbers.js";
import { trim } from "../strings/white-space.js";

function readDouble(raw: string, limits: Limits): number | Invalid {
  const text = trim(raw);
  const length = lengthOf(text);
  const first = length === 0 ? 0 : codeAt(text, 0);
  let at = first === 45 || first === 43 ? 1 : 0;
  let digits = 0;
  let mantissa = 0;
  let divisor = 1;
  let afterPoint = false;
  for (; at < length; at++) {
    const digit = codeAt(text, at) - 48;
    if (digit >= 0 && digit <= 9) {
      mantissa = mantissa * 10 + digit;
      digits++;
      if (afterPoint) divisor *= 10;
    } else if (digit === -2 && !afterPoint) afterPoint = true;
    else break;
  }
  if (digits === 0) {
    if (text === "INF" || text === "+INF") return Infinity;
    return text === "-INF" ? -Infinity : text === "NaN" ? NaN : refuse("a number", text);
  }
  if (at === length && digits <= 15 && digits <= limits.digits) {
    // Both operands are exact, so the one division rounds correctly.
    return first === 45 ? -(mantissa / divisor) : mantissa / divisor;
  }
  if (at < length) {
    const start = text[at + 1] === "-" || text[at + 1] === "+" ? at + 2 : at + 1;
    const isExponent = (codeAt(text, at) | 32) === 101 && start < length && skipDigits(text, start) === length;
    if (!isExponent) return refuse("a number", text);
    digits += length - start;
  }
  return digits > limits.digits ? tooManyDigits(limits) : Number(text);
}

function write(value: number): string {
  if (value === 0) return Object.is(value, -0) ? "-0" : "0";
  return value === Infinity ? "INF" : value === -Infinity ? "-INF" : String(value);
}

/** The values that JSON has no number for, as `toJson` spells them. */
const SPECIAL_VALUES: readonly string[] = ["INF", "-INF", "NaN", "-0"];

/** `xs:double`, or `xs:float`, whose values are kept as written and rounded to 32 bits only to be compared. */
export function doubleDatatype(builtin: "float" | "double", finite = false): Atomic<number> {
  const round = builtin === "float" ? Math.fround : (value: number): number => value;
  const expected = finite ? "a finite number" : "a number";
  const is = finite ? Number.isFinite : (value: unknown): boolean => typeof value === "number";
  const specials = finite ? ["-0"] : SPECIAL_VALUES;
  return atomic<number>({
    builtin,
    expected,
    is,
    parse(text, scope) {
      const value = readDouble(text, scope.limits);
      return finite && !(value instanceof Invalid || is(value)) ? refuse(expected, trim(text)) : value;
    },
    format: write,
    canonical: (value) => String(round(value)),
    compare: (a, b) => compareNumbers(round(a), round(b)),
    toJson: (value) => (Number.isFinite(value) && !Object.is(value, -0) ? value : write(value)),
    fromJson(json, limits) {
      if (Number.isFinite(json)) return json as number;
      return specials.includes(json as string) ? readDouble(json as string, limits) : refuseBare(expected, json);
    },
    jsonSchema: () => ({ anyOf: [{ type: "number" }, { enum: [...specials] }] }),
  });
}
