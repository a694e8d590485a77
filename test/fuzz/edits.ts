export const pick = (random, items) => items[random(items.length)];

export const words = (text: string): string[] => text.trim().split(/\s+/);

/** Up to `most` results of `make`, and at least one. */
export const some = (random, most, make) => Array.from({ length: 1 + random(most) }, (_, index) => make(index));

/** Characters that belong to no grammar here, or that are easily miscounted. */
const STRANGERS = ["\0", "\t", "\r", "\n", "\u0085", "\u00a0", "é", "😀", "\ud83d", "\ufeff", "\uffff", "\\"];

/** A text in which one to three tokens are added, replaced, dropped, moved or repeated, or which is cut short. */
export function damaged(random, text: string, vocabulary: readonly string[]): string {
  const tokens = text.match(/[\w-]+|./gs) ?? [];
  for (let edits = 1 + random(3); edits > 0; edits--) {
    const at = random(tokens.length + 1);
    const word = pick(random, random(8) === 0 ? STRANGERS : vocabulary);
    const from = random(tokens.length);
    const passage = tokens.slice(from, from + 1 + random(6)).join("");
    // Thousands of repeats find recursion that has no limit. They are rare because they are slow.
    const repeats = random(2000) === 0 ? 5000 : 2 + random(4);
    const [removed, inserted] = pick(random, [
      [0, word],
      [1, word],
      [1, word],
      [1, ""],
      [random(6), ""],
      [0, passage],
      [0, (tokens[at] ?? word).concat(random(2) ? "" : (tokens[at + 1] ?? "")).repeat(repeats)],
    ]);
    tokens.splice(at, removed, inserted);
  }
  const edited = tokens.join("");
  return random(30) === 0 ? edited.slice(0, random(edited.length)) : edited;
}
