import type { Order } from "../../restrictions/atomic.js";
import { cached } from "../../text/cached.js";
import type { Comparison } from "../syntax/expression.js";
import { MANY } from "./axes.js";
import { type Budget, NEW_ITEM } from "./budget.js";
import { type Evaluation, FALSE, type Sequence, TRUE } from "./context.js";
import { attempt } from "./errors.js";
import type { Combine, Keys } from "./language.js";

/** How a version of XPath compares two values. */
export interface Rules<T> {
  atomize(items: Sequence, evaluation: Evaluation): readonly T[];
  /** A name that is the same for values which convert alike. */
  typeOf(value: T): string;
  /** A value, converted to be compared with another. */
  like(value: T, other: T, budget: Budget): T;
  /** Undefined for NaN, and for unequal values that have no order, which `ordering` may make an error. */
  compare(a: T, b: T, ordering: boolean, budget: Budget): Order;
  /** What equal values of one type share. */
  keyOf(value: T): unknown;
}

export const RELATIONS: Readonly<Record<Comparison, (order: Order) => boolean>> = {
  "=": (order) => order === 0,
  "!=": (order) => order !== 0,
  "<": (order) => order === -1,
  "<=": (order) => order === -1 || order === 0,
  ">": (order) => order === 1,
  ">=": (order) => order === 1 || order === 0,
};

export function isOrdering(operator: Comparison): boolean {
  return operator !== "=" && operator !== "!=";
}

/** The steps for each value of a long list that is summed up, which is converted, and gets a key and a place in a set. */
const SUMMED_UP = 3 * NEW_ITEM;

/** All that a comparison needs to know of one side, once that is converted for values of some type. */
interface Summary<T> {
  /** NaN has none. */
  readonly keys: Set<unknown>;
  hasNaN: boolean;
  least?: T;
  greatest?: T;
}

/** One side of a comparison: the values of which any one may make it true. */
class Side<T> {
  /** Undefined if the values have several. */
  readonly type: string | undefined;
  uses = 0;
  private readonly summaries = new Map<string, Summary<T>>();

  constructor(
    readonly values: readonly T[],
    private readonly rules: Rules<T>,
  ) {
    this.type = sharedType(values, rules);
  }

  summaryFor(other: T, ordering: boolean, budget: Budget): Summary<T> {
    const { rules, values } = this;
    return cached(this.summaries, rules.typeOf(other), () => {
      if (values.length >= MANY) budget.spend(values.length * SUMMED_UP);
      const summary: Summary<T> = { keys: new Set(), hasNaN: false };
      for (const given of values) {
        const value = rules.like(given, other, budget);
        if (rules.compare(value, value, false, budget) !== 0) summary.hasNaN = true;
        else if (!ordering) summary.keys.add(rules.keyOf(value));
        else {
          if (rules.compare(value, summary.least ?? value, true, budget) !== 1) summary.least = value;
          if (rules.compare(value, summary.greatest ?? value, true, budget) !== -1) summary.greatest = value;
        }
      }
      return summary;
    });
  }
}

function sharedType<T>(values: readonly T[], { typeOf }: Rules<T>): string | undefined {
  const type = values.length === 0 ? "" : typeOf(values[0]);
  return values.every((value) => typeOf(value) === type) ? type : undefined;
}

/** What a `Language` has to give as `keysOf`. */
export function keysBy<T>(rules: Rules<T>, items: Sequence, evaluation: Evaluation): Keys | undefined {
  const values = rules.atomize(items, evaluation);
  const type = sharedType(values, rules);
  if (type === undefined) return undefined;
  const equalsItself = (value: T): boolean => rules.compare(value, value, false, evaluation.budget) === 0;
  return { type, keys: values.filter(equalsItself).map(rules.keyOf) };
}

function shareKey(a: ReadonlySet<unknown>, b: ReadonlySet<unknown>, budget: Budget): boolean {
  if (a.size > b.size) return shareKey(b, a, budget);
  budget.spend(a.size);
  for (const key of a) if (b.has(key)) return true;
  return false;
}

/** XPath 2.0 §3.5.2, and XPath 1.0 §3.4: true if it holds for any pair. Long lists are not compared pair by pair. */
export function generalComparison<T>(operator: Comparison, rules: Rules<T>): Combine {
  const holds = RELATIONS[operator];
  const ordering = isOrdering(operator);
  const pair = (a: T, b: T, budget: Budget): boolean =>
    holds(rules.compare(rules.like(a, b, budget), rules.like(b, a, budget), ordering, budget));

  const byPairs = (some: readonly T[], others: readonly T[], budget: Budget): boolean => {
    for (const a of some) for (const b of others) if (pair(a, b, budget)) return true;
    return false;
  };

  const bySummaries = (left: Side<T>, right: Side<T>, budget: Budget): boolean => {
    // One pair shows whether the two types can be compared at all.
    if (pair(left.values[0], right.values[0], budget)) return true;
    const a = left.summaryFor(right.values[0], ordering, budget);
    const b = right.summaryFor(left.values[0], ordering, budget);
    if (operator === "=") return shareKey(a.keys, b.keys, budget);
    if (operator === "!=") return a.hasNaN || b.hasNaN || a.keys.size > 1 || b.keys.size > 1;
    const [first, second] = operator.startsWith("<") ? [a.least, b.greatest] : [a.greatest, b.least];
    return first !== undefined && second !== undefined && holds(rules.compare(first, second, true, budget));
  };

  // A predicate such as `[@ref = //item/@id]` compares each node with one and the same long list.
  const sides = new WeakMap<Sequence, Side<T>>();
  const sideOf = (items: Sequence, evaluation: Evaluation): Side<T> => {
    const make = (): Side<T> => new Side(rules.atomize(items, evaluation), rules);
    const side = items.length < MANY ? make() : cached(sides, items, make);
    side.uses++;
    return side;
  };

  return (left, right, evaluation) => {
    const { budget } = evaluation;
    if (left.length < MANY && right.length < MANY) {
      return byPairs(rules.atomize(left, evaluation), rules.atomize(right, evaluation), budget) ? TRUE : FALSE;
    }
    const [a, b] = [sideOf(left, evaluation), sideOf(right, evaluation)];
    const shorter = Math.min(a.values.length, b.values.length);
    if (shorter === 0) return FALSE;
    const pays = (shorter >= MANY || a.uses > 1 || b.uses > 1) && a.type !== undefined && b.type !== undefined;
    // A value that does not convert is an error only if no pair before it holds.
    const verdict = pays ? attempt(() => bySummaries(a, b, budget)) : undefined;
    return (verdict ?? byPairs(a.values, b.values, budget)) ? TRUE : FALSE;
  };
}
