import { cached } from "../../text/cached.js";
import { MANY } from "../evaluate/axes.js";
import type { NodeSet } from "../evaluate/nodes.js";
import type { Comparison } from "../syntax/expression.js";

export type Value = NodeSet | string | number | boolean;
export type ValueType = "node-set" | "string" | "number" | "boolean";

/** XPath 1.0 §4.2: JavaScript's digits, but never with an exponent. */
function spellNumber(number: number): string {
  const [mantissa = "", exponent] = String(Math.abs(number)).split("e");
  const sign = number < 0 ? "-" : "";
  if (exponent === undefined) return sign + mantissa;
  const digits = mantissa.replace(".", "");
  const power = Number(exponent);
  return sign + (power < 0 ? `0.${"0".repeat(-power - 1)}${digits}` : digits.padEnd(power + 1, "0"));
}

export function asString(value: Value): string {
  if (typeof value === "object") return value[0]?.text ?? "";
  return typeof value === "number" ? spellNumber(value) : String(value);
}

/** §4.4: a text with a plus sign or an exponent is no number. */
export function asNumber(value: Value): number {
  if (typeof value === "number" || typeof value === "boolean") return Number(value);
  const text = asString(value);
  return /^[ \t\r\n]*-?(\d+(\.\d*)?|\.\d+)[ \t\r\n]*$/.test(text) ? Number(text) : Number.NaN;
}

export function asBoolean(value: Value): boolean {
  return typeof value === "object" ? value.length > 0 : Boolean(value);
}

/** One side of a comparison: the values of which any one may make it true. */
interface Side<T> {
  readonly values: ReadonlySet<T>;
  /** Of those that are numbers. NaN if there are none. */
  readonly least: number;
  readonly greatest: number;
}

// A predicate such as `[@ref = //item/@id]` compares each node with one and the same large node-set.
const sides = /* @__PURE__ */ new WeakMap<NodeSet, Map<unknown, Side<unknown>>>();

function sideOf<T>(value: Value, convert: (value: Value) => T): Side<T> {
  const make = (): Side<T> => {
    const values = new Set(typeof value === "object" ? value.map(({ text }) => convert(text)) : [convert(value)]);
    let least = Number.NaN;
    let greatest = Number.NaN;
    for (const each of values) {
      if (typeof each !== "number") break;
      if (each < least || Number.isNaN(least)) least = each;
      if (each > greatest || Number.isNaN(greatest)) greatest = each;
    }
    return { values, least, greatest };
  };
  if (typeof value !== "object" || value.length < MANY) return make();
  const known = cached(sides, value, () => new Map());
  return cached(known, convert, make) as Side<T>;
}

function compareForEquality(equal: boolean, left: Value, right: Value): boolean {
  if (typeof left === "boolean" || typeof right === "boolean") return (asBoolean(left) === asBoolean(right)) === equal;
  const convert = typeof left === "number" || typeof right === "number" ? asNumber : asString;
  const a = sideOf<unknown>(left, convert).values;
  const b = sideOf<unknown>(right, convert).values;
  const [fewer, more] = a.size < b.size ? [a, b] : [b, a];
  for (const value of fewer) {
    const shared = more.has(value) && !Number.isNaN(value);
    if (equal ? shared : !shared || more.size > 1) return true;
  }
  return false;
}

/** §3.4. */
export function compare(operator: Comparison, left: Value, right: Value): boolean {
  if (operator === "=" || operator === "!=") return compareForEquality(operator === "=", left, right);
  const numbers = (value: Value, other: Value): Side<number> =>
    sideOf(typeof value === "object" && typeof other === "boolean" ? asBoolean(value) : value, asNumber);
  const [low, high] = operator.startsWith("<") ? [left, right] : [right, left];
  const { least } = numbers(low, high);
  const { greatest } = numbers(high, low);
  return operator.endsWith("=") ? least <= greatest : least < greatest;
}
