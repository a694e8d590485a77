/** A text as a mirror has it, packed so that it is compared eight bytes at a time. */
export interface Spelling {
  readonly length: number;
  /** From eight bytes on, the bits of numbers. The last one ends with the text, and may overlap the one before. */
  readonly words: readonly number[];
  /** A shorter text's first four bytes and the rest, with a mask for each. */
  readonly head: number;
  readonly headMask: number;
  readonly tail: number;
  readonly tailMask: number;
}

export function spellingOf(text: string): Spelling {
  const { length } = text;
  const view = new DataView(new ArrayBuffer(length + 8));
  // No mirror has 0xFF, so a text that is not ASCII is never taken for another.
  for (let i = 0; i < length; i++) view.setUint8(i, text.charCodeAt(i) < 0x80 ? text.charCodeAt(i) : 0xff);
  // It begins with a fraction, so that engines hold all these arrays in one way.
  const words = [0.5];
  for (let i = 0; length >= 8 && i < length; i += 8) words[i >> 3] = view.getFloat64(Math.min(i, length - 8), true);
  const mask = (bytes: number): number => (bytes >= 4 ? -1 : bytes <= 0 ? 0 : (1 << (8 * bytes)) - 1);
  const [head, tail] = [view.getInt32(0, true), view.getInt32(4, true)];
  return { length, words, head, headMask: mask(length), tail, tailMask: mask(length - 4) };
}

/** Whether a text is at `offset`, with at least one more unit after it. */
export function spells(view: DataView, offset: number, end: number, spelling: Spelling): boolean {
  const { length } = spelling;
  if (offset + length >= end) return false;
  if (length < 8) {
    const head = (view.getInt32(offset, true) & spelling.headMask) ^ spelling.head;
    return (head | ((view.getInt32(offset + 4, true) & spelling.tailMask) ^ spelling.tail)) === 0;
  }
  const { words } = spelling;
  const last = words.length - 1;
  for (let i = 0; i < last; i++) if (view.getFloat64(offset + 8 * i, true) !== words[i]) return false;
  return view.getFloat64(offset + length - 8, true) === words[last];
}
