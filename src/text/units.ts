// V8 holds strings in a dozen ways. Code that has met more than four of them looks up `length` and `charCodeAt` anew each
// time, which makes a loop over values several times slower. These two need no look-up.

export function lengthOf(text: string): number {
  return `${text}`.length;
}

/** The index must be within the text: one that is not slows every caller from then on. */
export function codeAt(text: string, index: number): number {
  return "".charCodeAt.call(text, index);
}
