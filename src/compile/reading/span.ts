// Codes: 34 ", 38 &, 39 ', 60 <, 62 >, 93 ], and 129 for what may be no Char.
import { detach } from "../../text/characters.js";
import { type Mirror, skip } from "../../text/reader/mirror.js";
import type { Reader } from "../../text/reader/reader.js";
import { predefined } from "../../text/reader/scanner.js";

// What a span has in it: nothing special, perhaps white space, or references such as `&amp;` too.
export const WORD = 0;
const SPACED = 1;
const ESCAPED = 2;

/** Where in the source the text at hand is. A number or a known word is read from there, and makes no string. */
export const span = { start: 0, end: 0, kind: WORD };

/** Makes `span` the text from `start` on, and says whether it is plain up to `closer`, a quote or a "<". */
export function markSpan(reader: Reader, start: number, closer: number): boolean {
  const { mirror } = reader;
  const end = skip(mirror.words, start, 0x21212121, 0x27272727);
  span.start = start;
  span.end = end;
  span.kind = WORD;
  return mirror.bytes[end] === closer || markRest(mirror, reader.source, closer);
}

function markRest({ bytes, words }: Mirror, source: string, closer: number): boolean {
  span.kind = SPACED;
  for (let i = span.end; ; i = skip(words, i + 1, 0x20202020, 0x27272727)) {
    const code = bytes[i];
    span.end = i;
    if (code === closer) return true;
    if (code === 38) {
      REFERENCE.lastIndex = i;
      if (!REFERENCE.test(source)) return false;
      span.kind = ESCAPED;
    } else if (code === 62) {
      if (bytes[i - 1] === 93) return false;
    } else if (code < 32 ? closer !== 60 || (code !== 10 && code !== 9) : code === 60 || code > 128) return false;
  }
}

const REFERENCE = /&(?:amp|lt|gt|quot|apos);/y;

function expand(text: string): string {
  let expanded = "";
  let done = 0;
  for (let at = text.indexOf("&"); at >= 0; at = text.indexOf("&", done)) {
    const end = text.indexOf(";", at);
    expanded += text.slice(done, at) + predefined.get(text.slice(at + 1, end));
    done = end + 1;
  }
  return expanded + text.slice(done);
}

export function spanText(reader: Reader): string {
  let text = reader.source.slice(span.start, span.end);
  if (span.kind === ESCAPED) text = expand(text);
  if (!reader.detaches) return text;
  // Only here is a text sure to be for the result: the reader's own may be passed over, or recorded.
  if (--reader.textsToDetach < 0) reader.detaches = false;
  return detach(text);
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
