import { detach } from "../text/characters.js";
import type { Reader } from "../text/reader.js";

/** Where in the source the text at hand is. A number or a known word is read from there, and makes no string. */
export const span = { start: 0, end: 0 };

export function spanText(reader: Reader): string {
  const text = reader.source.slice(span.start, span.end);
  return reader.detaches ? detach(text) : text;
}

/** The number that the text is, if it is just a few digits; else -1. */
export function spanDigits({ mirror: { bytes }, options }: Reader): number {
  const { start, end } = span;
  if (end === start || end - start > 9 || end - start > options.limits.digits) return -1;
  let value = 0;
  for (let i = start; i < end; i++) {
    const digit = bytes[i] - 48;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/** A hash table of a schema's words, at most half full. Only ASCII can be told from a mirror. */
export function wordTable(values: readonly unknown[]): string[] {
  const words = new Set(values.filter((value) => typeof value === "string" && /^[ -~]+$/.test(value)) as string[]);
  const table = new Array<string>(2 << Math.ceil(Math.log2(words.size + 1))).fill("");
  for (const word of words) {
    let hash = [...word].reduce((sum, character) => (Math.imul(sum, 31) + character.charCodeAt(0)) | 0, 0);
    while (table[hash & (table.length - 1)] !== "") hash++;
    table[hash & (table.length - 1)] = word;
  }
  return table;
}

/** The text, as the table's own string if it is there. Sets find that one faster, and it keeps no document alive. */
export function spanWord(reader: Reader, table: readonly string[]): string {
  const { bytes } = reader.mirror;
  const { start, end } = span;
  let hash = 0;
  for (let i = start; i < end; i++) hash = (Math.imul(hash, 31) + bytes[i]) | 0;
  for (const mask = table.length - 1; ; hash++) {
    const word = table[hash & mask];
    if (word.length === 0) return spanText(reader);
    let at = 0;
    if (word.length === end - start) while (at < word.length && word.charCodeAt(at) === bytes[start + at]) at++;
    if (at === word.length) return word;
  }
}
