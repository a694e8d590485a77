import { cached } from "../../text/cached.js";
import { compare, fingerprint } from "../values.js";

/** What two lists are matched by. Only items of the same name can be one another. */
export interface Matchable {
  readonly name: string;
  readonly compared: unknown;
}

export const UNMATCHED = -1;

/** What is known about items beside their values. */
interface Hints<Item> {
  /** Whether an old item has left for another list, and so is none of the new ones. */
  readonly hasLeft?: (at: number) => boolean;
  readonly keysOf?: (item: Item) => string[];
}

/**
 * Completes `matches`, which has for each new item the index of the old one that it is: by equal value, then by a key,
 * and then by position among the rest.
 */
export function matchItems<Item extends Matchable>(
  old: readonly Item[],
  next: readonly Item[],
  matches = next.map(() => UNMATCHED),
  { hasLeft = () => false, keysOf = () => [] }: Hints<Item> = {},
): number[] {
  if (!matches.includes(UNMATCHED)) return matches;
  const taken = new Uint8Array(old.length);
  const pair = (from: number, to: number): void => {
    matches[to] = from;
    taken[from] = 1;
  };
  for (const from of matches) if (from >= 0) taken[from] = 1;
  let nexts = [...next.keys()].filter((at) => matches[at] === UNMATCHED);
  let olds = [...old.keys()].filter((at) => !taken[at] && !hasLeft(at));

  if (olds.length === 1 && nexts.length === 1) {
    if (old[olds[0]].name === next[nexts[0]].name) pair(olds[0], nexts[0]);
    return matches;
  }

  // From both ends first, so that of several equal items it is the one that was changed that changes.
  const pairIfEqual = (from: number, to: number): boolean => {
    const isEqual = old[from].name === next[to].name && compare(old[from].compared, next[to].compared) !== false;
    if (isEqual) pair(from, to);
    return isEqual;
  };
  const most = Math.min(olds.length, nexts.length);
  let [head, tail] = [0, 0];
  while (head < most && pairIfEqual(olds[head], nexts[head])) head++;
  while (head + tail < most && pairIfEqual(olds[olds.length - 1 - tail], nexts[nexts.length - 1 - tail])) tail++;
  // In a list of the same length, an item that equals the one that was in its place has most likely stayed.
  for (let at = head; olds.length === nexts.length && at < most - tail; at++) pairIfEqual(olds[at], nexts[at]);

  const byValue = ({ compared }: Item): string[] => [fingerprint(compared)];
  const byPosition = (): string[] => [""];
  for (const labelsOf of [byValue, keysOf, byPosition]) {
    olds = olds.filter((at) => !taken[at]);
    nexts = nexts.filter((at) => matches[at] === UNMATCHED);
    if (olds.length === 0 || nexts.length === 0) break;
    if (labelsOf !== byPosition && olds.length + nexts.length === 2) continue;
    const waiting = new Map<string, number[]>();
    for (const at of olds.toReversed()) {
      for (const label of labelsOf(old[at])) cached(waiting, `${old[at].name} ${label}`, () => []).push(at);
    }
    for (const at of nexts) {
      for (const label of labelsOf(next[at])) {
        const from = matches[at] === UNMATCHED ? waiting.get(`${next[at].name} ${label}`)?.pop() : undefined;
        if (from !== undefined && !taken[from]) pair(from, at);
      }
    }
  }
  return matches;
}

/** For each of some new values, the index of the old one that it is. */
export function matchValues(old: readonly unknown[], next: readonly unknown[]): number[] {
  const matchable = (compared: unknown): Matchable => ({ name: "", compared });
  return matchItems(old.map(matchable), next.map(matchable));
}

/** The indexes of a longest ascending run among numbers, not counting negative ones: the items that need not move. */
export function longestAscent(numbers: readonly number[]): number[] {
  const ends: number[] = [];
  const previous = new Int32Array(numbers.length);
  for (const [at, number] of numbers.entries()) {
    if (number < 0) continue;
    let [low, high] = [0, ends.length];
    if (high > 0 && numbers[ends[high - 1]] < number) low = high;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (numbers[ends[middle]] < number) low = middle + 1;
      else high = middle;
    }
    previous[at] = ends[low - 1] ?? -1;
    ends[low] = at;
  }
  const ascent: number[] = [];
  for (let at = ends.at(-1) ?? -1; at >= 0; at = previous[at]) ascent.push(at);
  return ascent.reverse();
}
