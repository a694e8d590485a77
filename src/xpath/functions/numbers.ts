import type { Budget } from "../evaluate/budget.js";
import { describe } from "../evaluate/context.js";
import { attempt, fail } from "../evaluate/errors.js";
import type { Definition, Library } from "../syntax/signature.js";
import { calculate } from "./types/arithmetic.js";
import { Atomic, integer, isNumeric } from "./types/atomic.js";
import { cast, commonType, toNumber, typed } from "./types/casts.js";
import { compare } from "./types/comparisons.js";
import { Decimal, type Rounding } from "./types/decimal.js";

const WHOLE = { floor: "floor", ceiling: "ceil", "half-up": "round", truncate: "trunc" } as const;

function round(number: Atomic, mode: Rounding, places = 0): Atomic {
  const { value } = number;
  const type = commonType([number]);
  if (value instanceof Decimal) return new Atomic(type, value.rounded(mode, places));
  if (!Number.isFinite(value) || value === 0) return number;
  if (mode !== "half-even") return new Atomic(type, Math[WHOLE[mode]](value as number));
  const rounded = Decimal.exactly(value as number).rounded(mode, places);
  // What is rounded to zero keeps its sign.
  const result = rounded.toNumber() || (value as number) * 0;
  return new Atomic(type, type === "float" ? Math.fround(result) : result);
}

function abs(number: Atomic<number | Decimal>): Atomic {
  const { value } = number;
  const size = typeof value === "number" ? Math.abs(value) : value.units < 0n ? value.negated() : value;
  return new Atomic(commonType([number]), size);
}

/** The values, with all the numbers among them in one type. */
export function promoted(values: readonly Atomic[], budget: Budget): readonly Atomic[] {
  const type = commonType(values);
  return type === "integer" ? values : values.map((value) => (isNumeric(value) ? cast(value, type, budget) : value));
}

function sum(values: readonly Atomic[], budget: Budget): Atomic | undefined {
  const terms = values.map((value) => typed(value, "double", budget));
  const other = terms.find((term) => !isNumeric(term) && !term.type.endsWith("Duration"));
  if (other !== undefined) fail(`${describe(other)} cannot be summed`);
  return terms.length === 0 ? undefined : terms.reduce((total, term) => calculate("+", total, term, budget));
}

function extreme(order: 1 | -1): Definition {
  return [
    "anyAtomicType* collation=",
    function (given: Atomic[]) {
      const { budget } = this.evaluation;
      const values = promoted(
        given.map((value) => typed(value, "double", budget)),
        budget,
      );
      let [best] = values;
      for (const value of values) if (compare(value, best, true) === order || Number.isNaN(value.value)) best = value;
      // Only a URI is promoted among strings. A token stays one.
      const isPromoted = best?.primitive === "anyURI" && values.some(({ primitive }) => primitive === "string");
      return isPromoted ? cast(best, "string", budget) : best;
    },
  ];
}

/** F&O §6.4 and §15.4. */
export const NUMBERS: Library = {
  number: [
    "anyAtomicType?=.",
    function (value?: Atomic) {
      return (value && attempt(() => toNumber(cast(value, "double", this.evaluation.budget)))) ?? NaN;
    },
  ],
  abs: ["numeric!", abs],
  ceiling: ["numeric!", (number: Atomic) => round(number, "ceiling")],
  floor: ["numeric!", (number: Atomic) => round(number, "floor")],
  round: ["numeric!", (number: Atomic) => round(number, "half-up")],
  "round-half-to-even": ["numeric! integer=", (number: Atomic, places?: number) => round(number, "half-even", places)],
  sum: [
    "anyAtomicType* anyAtomicType?=",
    function (values: Atomic[], ...zero: (Atomic | undefined)[]) {
      return sum(values, this.evaluation.budget) ?? (zero.length === 0 ? 0n : zero[0]);
    },
  ],
  avg: [
    "anyAtomicType*",
    function (values: Atomic[]) {
      const total = sum(values, this.evaluation.budget);
      return total && calculate("div", total, integer(values.length), this.evaluation.budget);
    },
  ],
  max: extreme(1),
  min: extreme(-1),
};
