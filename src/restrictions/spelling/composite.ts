import type { TypeDefinition } from "../type-definition.js";
import { arrive, follow, type Guide } from "./templates.js";

/** Gives the spellings of one value, the preferred one first. */
export type Speller = (guide: Guide) => Iterable<string>;

/** Those of a list's or a union's spellings that its own patterns accept. */
export function* accepted(type: TypeDefinition | undefined, speller: Speller, guide: Guide): Generator<string> {
  const own = type?.constraints.patterns?.map((pattern) => pattern.start) ?? [];
  for (const text of speller({ ...guide, states: [...guide.states, ...own] })) {
    if (type?.spelling?.(text) === undefined) yield text;
  }
}

/** The spellings of items that a list may try, besides a few for each item. */
const TRIES = 2000;

/** The spellings of a list. It goes back to an earlier item only when the patterns leave a later one no spelling. */
export function* listSpellings(items: readonly Speller[], guide: Guide): Generator<string> {
  if (items.length === 0) return yield "";
  const seen = new Map<string, number>();
  const open = (at: number, before: string, states: Guide["states"]) => {
    const words = items[at]({ ...guide, states })[Symbol.iterator]();
    return { before, states, words };
  };
  const stack = [open(0, "", guide.states)];
  for (let tries = TRIES + 16 * items.length; tries > 0 && stack.length > 0; tries--) {
    const at = stack.length - 1;
    const { before, states, words } = stack[at];
    const { done, value: word } = words.next();
    if (done) stack.pop();
    else if (isWord(word)) {
      const isLast = at === items.length - 1;
      const next = follow(states, isLast ? word : `${word} `);
      if (next === undefined || !arrive(seen, at, next, guide.variety)) continue;
      if (isLast) yield before + word;
      else stack.push(open(at + 1, `${before}${word} `, next));
    }
  }
}

/** Whether a text can be an item of a list. */
export function isWord(text: string): boolean {
  return /^[^ \t\r\n]+$/.test(text);
}
