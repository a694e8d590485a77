import { Atomic, boolean, derivesFrom, integer, isNumeric } from "../functions/types/atomic.js";
import { cast, toNumber, typed } from "../functions/types/casts.js";
import type { Operator } from "../functions/types/comparisons.js";
import type { Decimal } from "../functions/types/decimal.js";
import { isInstance, type SequenceType } from "../functions/types/sequence-types.js";
import { NEW_ITEM } from "./budget.js";
import { type Context, describe, type Evaluate, type Item, isTrue, operand, type Sequence } from "./context.js";
import { attempt, fail } from "./errors.js";

export function literal(value: Atomic): Evaluate {
  const items = [value];
  return Object.assign(() => items, { literal: value });
}

/** Adds to a sequence that is being made. */
export function append(all: Item[], items: Sequence, { evaluation }: Context): void {
  evaluation.budget.spend(1 + items.length);
  if (items[0] instanceof Atomic) evaluation.budget.checkLength(all.length + items.length);
  for (const item of items) all.push(item);
}

/** XPath 2.0 §3.3.1. */
export function sequence(parts: readonly Evaluate[]): Evaluate {
  return (context) => {
    const all: Item[] = [];
    for (const part of parts) append(all, part(context), context);
    return all;
  };
}

export const range: Operator = (left, right) => (context) => {
  const { budget } = context.evaluation;
  const [from, to] = [left, right]
    .map((end) => operand(end, context))
    .map((end) => end && typed(end, "integer", budget));
  if (from === undefined || to === undefined) return [];
  if (isNumeric(from) && isNumeric(to) && toNumber(to) > toNumber(from)) {
    budget.checkLength(toNumber(to) - toNumber(from));
    budget.spend((toNumber(to) - toNumber(from)) * NEW_ITEM);
  }
  const [first, last] = [from, to].map((end) =>
    derivesFrom(end.type, "integer") ? (end.value as Decimal).units : fail(`a range cannot end at ${describe(end)}`),
  );
  const items: Item[] = [];
  for (let next = first; next <= last; next++) {
    // Past 2^53 the estimate above may be far too low.
    if (!Number.isSafeInteger(Number(next))) budget.spend(NEW_ITEM + next.toString(16).length);
    budget.checkLength(items.push(integer(next)));
  }
  return items;
};

/** §3.6. `decisive` is the value of the left side that makes the right one needless. */
export function logical(decisive: boolean): Operator {
  return (left, right) => (context) => [
    boolean(isTrue(left(context)) === decisive ? decisive : isTrue(right(context))),
  ];
}

/** §3.7 and §3.9, for the variable in one slot. */
export function iteration(keyword: string, slot: number, source: Evaluate, body: Evaluate): Evaluate {
  return (context) => {
    const { variables, budget } = context.evaluation;
    const all: Item[] = [];
    for (const item of source(context)) {
      budget.spend(2);
      variables[slot] = [item];
      const result = body(context);
      if (keyword === "for") append(all, result, context);
      else if (isTrue(result) === (keyword === "some")) return [boolean(keyword === "some")];
    }
    return keyword === "for" ? all : [boolean(keyword === "every")];
  };
}

/** §3.10.1. */
export function instanceOf(source: Evaluate, type: SequenceType): Evaluate {
  return (context) => [boolean(isInstance(source(context), type, context.evaluation))];
}

/** §3.10.5. */
export function treatAs(source: Evaluate, type: SequenceType): Evaluate {
  return (context) => {
    const items = source(context);
    return isInstance(items, type, context.evaluation) ? items : fail('a value is not of the type after "treat as"');
  };
}

/** The target of a cast. */
export interface SingleType {
  readonly type: string;
  readonly optional: boolean;
  readonly lookup: (prefix: string) => string | undefined;
}

/** §3.10.2. */
export function castAs(source: Evaluate, { type, optional, lookup }: SingleType): Evaluate {
  return (context) => {
    const value = operand(source, context);
    if (value === undefined) return optional ? [] : fail(`there is no value to cast to xs:${type}`);
    return [cast(value, type, context.evaluation.budget, lookup)];
  };
}

/** §3.10.3. */
export function castableAs(source: Evaluate, target: SingleType): Evaluate {
  return (context) => {
    const items = source(context);
    return [boolean(attempt(() => castAs(() => items, target)(context)) !== undefined)];
  };
}
