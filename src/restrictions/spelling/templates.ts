import { after, type State } from "../pattern/automaton.js";

/** In a template, any number of zeros. */
export const ZEROS = 0;

/** A family of spellings, as a row of pieces. A piece is a text, a choice of texts with the usual one first, or zeros. */
export type Template = readonly (string | readonly string[] | typeof ZEROS)[];

/** What steers a search for spellings. */
export interface Guide {
  /** Where each pattern that will see the text stands before it. */
  readonly states: readonly State[];
  /** How many texts are wanted among those that the patterns cannot tell apart. */
  readonly variety: number;
}

/** Asks for no more than the plainest text that a type's own patterns accept. */
export const PLAINEST: Guide = { states: [], variety: 1 };

/** The states after some more text, unless a pattern can no longer match. */
export function follow(states: readonly State[], text: string): State[] | undefined {
  const next: State[] = [];
  for (const state of states) {
    const to = after(state, text);
    if (to === undefined) return undefined;
    next.push(to);
  }
  return next;
}

/** Counts one more arrival at a place with these states, and tells whether it is among the first `most`. */
export function arrive(seen: Map<string, number>, place: number, states: readonly State[], most: number): boolean {
  let key = `${place}`;
  for (const { id } of states) key += ` ${id}`;
  const count = (seen.get(key) ?? 0) + 1;
  seen.set(key, count);
  return count <= most;
}

/** The steps that one template may take, besides a few for each piece. Only a count in the hundreds uses them up. */
const STEPS = 2000;

interface Prefix {
  readonly text: string;
  /** The piece that comes next. */
  readonly at: number;
  readonly states: readonly State[];
}

/**
 * The texts of a template after which each pattern could still match, the plainest first. Prefixes that leave the
 * patterns in the same states have the same future, so the work follows the number of states and not of texts.
 */
export function* fill(template: Template, { states, variety }: Guide): Generator<string> {
  const seen = new Map<string, number>();
  // By how far they depart from the usual: one for each zero, two for each choice that is passed over.
  const queue: Prefix[][] = [[{ text: "", at: 0, states }]];
  const extend = (prefix: Prefix, text: string, at: number, cost: number): void => {
    const next = follow(prefix.states, text);
    if (next === undefined) return;
    queue[cost] ??= [];
    queue[cost].push({ text: prefix.text + text, at, states: next });
  };
  let steps = STEPS + 8 * template.length;
  for (let cost = 0; cost < queue.length; cost++) {
    for (let prefix = queue[cost]?.pop(); prefix !== undefined; prefix = queue[cost].pop()) {
      const { at } = prefix;
      if (!arrive(seen, at, prefix.states, variety)) continue;
      if (--steps < 0) return;
      const piece = template[at];
      if (piece === undefined) yield prefix.text;
      else if (typeof piece === "string") extend(prefix, piece, at + 1, cost);
      else if (piece === ZEROS) {
        extend(prefix, "", at + 1, cost);
        extend(prefix, "0", at, cost + 1);
      } else for (const [rank, text] of piece.entries()) extend(prefix, text, at + 1, cost + 2 * rank);
    }
  }
}
