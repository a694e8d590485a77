import type { AtomNode } from "../plan/node.js";
import type { Atomic } from "../restrictions/atomic.js";
import { withoutExponent } from "../restrictions/spelling/numbers.js";
import { intervalOf } from "../xsd/export/facets/bounds.js";
import { checksOn } from "./bounds.js";
import type { Random } from "./random.js";

const greatest = (values: bigint[]): bigint => values.toSorted((a, b) => Number(b - a))[0];
const least = (values: bigint[]): bigint => values.toSorted((a, b) => Number(a - b))[0];

/** The values of the bounds on one side of an ordered type, from its facets and from Zod's checks. */
export function endsOf(node: AtomNode, side: "min" | "max"): unknown[] {
  const bounds = [node.simpleType?.constraints[side], intervalOf(node, checksOn(node)).interval[side]];
  return bounds.flatMap((bound) => (bound === undefined ? [] : [bound.value]));
}

/** The digits before and after the point of those values that are finite numbers. */
function digitsOf(values: unknown[]): string[][] {
  const finite = values.filter((value) => value !== undefined && (typeof value !== "number" || Number.isFinite(value)));
  return finite.map((value) => (typeof value === "number" ? withoutExponent(value) : String(value)).split("."));
}

/** A number that is as near to 1–99 as its bounds allow. It is worked out in units of its last digit, to be exact. */
export function numberFor(node: AtomNode, random: Random, attempt: number): string {
  const { range } = (node.simpleType?.atomic ?? node.datatype) as Atomic;
  const { fractionDigits = range ? 0 : Infinity, totalDigits } = node.simpleType?.constraints ?? {};
  const mins = digitsOf([...endsOf(node, "min"), range?.[0]]);
  const maxes = digitsOf([...endsOf(node, "max"), range?.[1]]);
  const steps = digitsOf(checksOn(node).map(({ check, value }) => (check === "multiple_of" ? value : undefined)));
  const finest = (numbers: string[][]): number => Math.max(0, ...numbers.map(([, fraction = ""]) => fraction.length));
  const usual = attempt < 2 ? 2 : random.between(0, finest([...mins, ...maxes]) + 2);
  const scale = Math.min(fractionDigits, steps.length > 0 ? finest(steps) : usual);
  const scaled = ([whole, fraction = ""]: string[]): bigint =>
    BigInt(whole + fraction.padEnd(scale, "0").slice(0, scale));

  const largest = totalDigits === undefined ? [] : [10n ** BigInt(Math.min(totalDigits, 400)) - 1n];
  const [lows, highs] = [
    [...mins.map(scaled), ...largest.map((end) => -end)],
    [...maxes.map(scaled), ...largest],
  ];
  const unit = 10n ** BigInt(scale);
  let span = 98n * unit * 10n ** BigInt(attempt < 10 ? 0 : random.between(0, Math.min(6, attempt >> 3)));
  // Beside a large bound, a double has no room for a small difference.
  if (attempt % 8 === 7) span = greatest([span, ...lows, ...highs.map((end) => -end)]);
  const start = attempt % 10 === 9 ? -span : unit;
  const from = greatest([
    least([start, ...highs.map((end) => (end > start ? start : end > 0n ? 0n : end - span))]),
    ...lows,
  ]);
  const to = least([from + span, ...highs]);
  let units = from + ((to - from + 1n) * BigInt(random.between(0, 2 ** 30 - 1))) / 2n ** 30n;
  units -= units % (steps.map(scaled).reduce((a, b) => a * b, 1n) || 1n);
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, "0");
  return (units < 0n ? "-" : "") + (scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`);
}
