import type { AtomNode } from "../../../plan/node.js";
import { type Atomic, compareNumbers } from "../../../restrictions/atomic.js";
import type { Bound, Constraints } from "../../../restrictions/type-definition.js";
import { isDate } from "../../../text/realm.js";
import type { CheckDefinition } from "../../../zod/checks.js";
import { lengthsOf } from "../checks.js";
import type { Facet } from "../model.js";
import { NOTHING } from "./restrictions.js";

/** The two ends of an ordered type. */
export type Interval = Pick<Constraints, "min" | "max">;

const SIDES = ["min", "max"] as const;

export const closed = (min: unknown, max: unknown): Interval => ({
  min: { value: min, inclusive: true },
  max: { value: max, inclusive: true },
});

export const SAFE_INTEGERS = closed(BigInt(Number.MIN_SAFE_INTEGER), BigInt(Number.MAX_SAFE_INTEGER));
export const FINITE_NUMBERS = closed(-Number.MAX_VALUE, Number.MAX_VALUE);

const FLOAT_MAX = 3.4028234663852886e38;

const FORMATS: Record<string, Interval> = {
  safeint: SAFE_INTEGERS,
  int32: closed(-(2n ** 31n), 2n ** 31n - 1n),
  uint32: closed(0n, 2n ** 32n - 1n),
  int64: closed(-(2n ** 63n), 2n ** 63n - 1n),
  uint64: closed(0n, 2n ** 64n - 1n),
  float32: closed(-FLOAT_MAX, FLOAT_MAX),
  float64: FINITE_NUMBERS,
};

const compare = (a: Bound, b: Bound): number => compareNumbers(a.value as number, b.value as number) ?? 0;

function isTighter(side: "min" | "max", bound: Bound, other: Bound | undefined): boolean {
  if (other === undefined) return true;
  const order = compare(bound, other) * (side === "min" ? 1 : -1);
  return order > 0 || (order === 0 && other.inclusive && !bound.inclusive);
}

/** The nearest integer that a bound allows. */
function wholeBound(side: "min" | "max", { value, inclusive }: Bound): Bound {
  const whole = typeof value === "number" ? BigInt(Math[side === "min" ? "ceil" : "floor"](value)) : (value as bigint);
  const isOnIt = !inclusive && compareNumbers(whole, value as number) === 0;
  return { value: isOnIt ? whole + (side === "min" ? 1n : -1n) : whole, inclusive: true };
}

/** The interval that Zod's bounds and number formats leave, and the checks that are about something else. */
export function intervalOf(
  node: AtomNode,
  checks: readonly CheckDefinition[],
): { interval: Interval; others: CheckDefinition[] } {
  const isInteger = (node.datatype as Atomic).range !== undefined;
  const interval: Interval = {};
  const others: CheckDefinition[] = [];
  for (const check of checks) {
    const { format = "", value, inclusive = false } = check;
    const side = check.check === "greater_than" ? "min" : check.check === "less_than" ? "max" : undefined;
    const isFormat = Object.hasOwn(FORMATS, format) && (isInteger || format.startsWith("float"));
    const given: Interval | undefined = isFormat ? FORMATS[format] : side && { [side]: { value, inclusive } };
    if (given === undefined && !(isInteger && check.check === "multiple_of" && Number(value) === 1)) others.push(check);
    for (const end of SIDES) {
      let bound = given?.[end];
      if (bound === undefined || !Number.isFinite(Number(bound.value))) continue;
      if (isInteger) bound = wholeBound(end, bound);
      if (isTighter(end, bound, interval[end])) interval[end] = bound;
    }
  }
  return { interval, others };
}

/** The facets for the ends of an interval that are within the base's, since XSD forbids any other. */
export function boundFacets(
  interval: Interval,
  base: Interval = {},
  spell: (value: never) => string = String,
): Facet[] {
  const sides = SIDES.filter((side) => interval[side] && isTighter(side, interval[side], base[side]));
  const [min, max] = SIDES.map((side) => (sides.includes(side) ? interval : base)[side]);
  const order = min && max ? compare(min, max) : -1;
  if (order > 0 || (order === 0 && !(min?.inclusive && max?.inclusive))) return [NOTHING];
  return sides.map((side) => {
    const { value, inclusive } = interval[side] as Bound;
    return [`${side}${inclusive ? "In" : "Ex"}clusive`, isDate(value) ? value.toISOString() : spell(value as never)];
  });
}

/** The same for Zod's checks on a length. */
export function lengthFacets(
  checks: readonly CheckDefinition[],
  base: Constraints = {},
): { facets: Facet[]; others: CheckDefinition[] } {
  const { min, max, others } = lengthsOf(checks);
  const [least, most] = [base.length ?? base.minLength ?? 0, base.length ?? base.maxLength ?? Infinity];
  if (Math.max(min, least) > Math.min(max, most)) return { facets: [NOTHING], others };
  if (min === max && least === 0 && most === Infinity) return { facets: [["length", String(min)]], others };
  const facets: Facet[] = [];
  if (min > least) facets.push(["minLength", String(min)]);
  if (max < most) facets.push(["maxLength", String(max)]);
  return { facets, others };
}
