import { cached } from "../../text/cached.js";
import { MANY } from "./axes.js";
import { NEW_ITEM } from "./budget.js";
import {
  type Context,
  contextOf,
  type Evaluate,
  type Evaluation,
  type Item,
  isNode,
  isTrue,
  type Sequence,
} from "./context.js";
import { attempt } from "./errors.js";
import type { Keys } from "./language.js";

/** A compiled predicate: XPath 2.0 §3.2.2. Positions count in the order that the items are given in. */
export type Filter = <T extends Item>(items: readonly T[], evaluation: Evaluation) => readonly T[];

export function applyFilters<T extends Item>(
  items: readonly T[],
  filters: readonly Filter[],
  evaluation: Evaluation,
): readonly T[] {
  let kept = items;
  for (const filter of filters) if (kept.length > 0) kept = filter(kept, evaluation);
  return kept;
}

/** The number that a predicate has given, if it has given one. */
function positionIn(result: Sequence): number | undefined {
  const first = result.length === 1 ? result[0] : undefined;
  if (typeof first === "number") return first;
  return typeof first === "object" && !isNode(first) ? first.position : undefined;
}

/** For a predicate that is evaluated for each item. */
export function filterEach(predicate: Evaluate): Filter {
  return (items, evaluation) => {
    evaluation.budget.spend(items.length);
    return items.filter((item, index) => {
      const result = predicate({ item, position: index + 1, size: items.length, evaluation });
      const position = positionIn(result);
      return position === undefined ? isTrue(result) : position === index + 1;
    });
  };
}

/** For one that is the same for all items, such as `[1]` or `[$n + 1]`. */
export function filterOnce(predicate: Evaluate): Filter {
  return (items, evaluation) => {
    const result = predicate(contextOf(undefined, evaluation));
    const position = positionIn(result);
    if (position === undefined) return isTrue(result) ? items : [];
    return Number.isInteger(position) && position > 0 ? items.slice(position - 1, position) : [];
  };
}

/** The places of the items that have each key. */
interface Index {
  readonly type: string | undefined;
  readonly places: Map<unknown, number[]>;
}

function indexOf(items: Sequence, keysOf: Evaluate<Keys | undefined>, evaluation: Evaluation): Index | undefined {
  const places = new Map<unknown, number[]>();
  let type: string | undefined;
  for (const [place, item] of items.entries()) {
    const found = keysOf(contextOf(item, evaluation));
    if (found?.keys.length === 0) continue;
    type ??= found?.type;
    if (found === undefined || found.type !== type) return undefined;
    evaluation.budget.spend(found.keys.length * NEW_ITEM);
    for (const key of found.keys) cached(places, key, () => []).push(place);
  }
  return { type, places };
}

/** The items whose own keys are among the wanted ones. Undefined if that takes a look at each of them. */
export type Search = <T extends Item>(items: readonly T[], context: Context) => readonly T[] | undefined;

/**
 * For `[@id = $ref]`. Many items that are searched a second time are indexed by their `own` keys, and the `wanted` ones
 * are looked up. Values of different types convert, or are an error, so those are not searched for.
 */
export function searchByKey(own: Evaluate<Keys | undefined>, wanted: Evaluate<Keys | undefined>): Search {
  const searches = new WeakMap<Sequence, { count: number; index?: Index }>();
  return (items, context) => {
    if (items.length < MANY) return undefined;
    const { evaluation } = context;
    const search = cached(searches, items, () => ({ count: 0 }));
    if (++search.count === 2) search.index = attempt(() => indexOf(items, own, evaluation));
    const { index } = search;
    const sought = index && wanted(context);
    if (!index || !sought || (sought.keys.length > 0 && sought.type !== index.type)) return undefined;
    const places = sought.keys.flatMap((key) => index.places.get(key) ?? []);
    evaluation.budget.spend(1 + places.length);
    return [...new Set(places)].sort((a, b) => a - b).map((place) => items[place]);
  };
}
