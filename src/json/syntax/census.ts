// Codes: 34 ", 44 ",", 45 -, 46 ., 48 0, 58 :, 91 [, 101 e, 123 {.
import { hasKeys } from "../../builders/any-element.js";
import { afterSpace, type Mirror, mirrorOf, NO_MIRROR, release } from "../../text/reader/mirror.js";

/** How many keys a parsed value has in all, and how many numbers that are not the value of a property. */
interface Census {
  readonly keys: number;
  readonly items: number;
}

export function censusOf(value: unknown): Census {
  const inherits = hasKeys(Object.prototype);
  let keys = 0;
  let items = 0;
  for (const open: object[] = [[value]]; open.length > 0; ) {
    const next = open.pop() as Record<string, unknown>;
    if (Array.isArray(next)) {
      for (let index = 0; index < next.length; index++) {
        const item = next[index];
        if (typeof item === "number") items++;
        else if (typeof item === "object" && item !== null) open.push(item);
      }
      continue;
    }
    for (const key in next) {
      if (inherits && !Object.hasOwn(next, key)) continue;
      keys++;
      const part = next[key];
      if (typeof part === "object" && part !== null) open.push(part);
    }
  }
  return { keys, items };
}

/**
 * Whether JSON.parse is sure to have lost nothing. Going from one colon after a quote to the next is much quicker than
 * a survey, and finds all keys and most numbers. What it takes for a key within a string can only make the answer no.
 */
export function isAsParsed(text: string, census: Census): boolean {
  const mirror = mirrorOf(text, NO_MIRROR);
  const isWhole = agrees(text, mirror, census);
  release(mirror);
  return isWhole;
}

function agrees(text: string, mirror: Mirror, census: Census): boolean {
  const { bytes, words } = mirror;
  const { length } = text;
  let keys = 0;
  let items = 0;
  for (let colon = nextColon(words, 0, length); colon < length; colon = nextColon(words, colon + 1, length)) {
    let at = colon - 1;
    while (bytes[at] <= 32) at--;
    if (bytes[at] !== 34) continue;
    at = afterSpace(mirror, colon + 1);
    const next = bytes[at];
    if (startsNumber(next)) {
      if (!isShortest(text, bytes, at)) return false;
    } else if (next === 91) {
      while (census.items > 0 && startsNumber(bytes[afterSpace(mirror, at + 1)])) {
        at = afterSpace(mirror, at + 1);
        if (!isShortest(text, bytes, at)) return false;
        items++;
        at = afterSpace(mirror, endOfNumber(bytes, at));
        if (bytes[at] !== 44) break;
      }
    } else if (next !== 34 && next !== 123 && !startsLiteral(words.getInt32(at, true))) continue;
    keys++;
  }
  return keys === census.keys && items === census.items;
}

/** Looks at four bytes at a time, and sets the top bit of the first that is a colon. */
function nextColon(words: DataView, from: number, end: number): number {
  for (let at = from; at < end; at += 4) {
    const word = words.getInt32(at, true) ^ 0x3a3a3a3a;
    const found = (word - 0x01010101) & ~word & 0x80808080;
    if (found !== 0) return at + ((31 - Math.clz32(found & -found)) >> 3);
  }
  return end;
}

function skipDigits(bytes: Uint8Array, from: number): number {
  let at = from;
  while (bytes[at] >= 48 && bytes[at] <= 57) at++;
  return at;
}

function startsNumber(code: number): boolean {
  return code === 45 || (code >= 48 && code <= 57);
}

/** Whether four bytes are "true", "fals" or "null". */
function startsLiteral(word: number): boolean {
  return word === 0x65757274 || word === 0x736c6166 || word === 0x6c6c756e;
}

function endOfNumber(bytes: Uint8Array, start: number): number {
  let at = start;
  while (startsNumber(bytes[at]) || bytes[at] === 46 || bytes[at] === 43 || (bytes[at] | 32) === 101) at++;
  return at;
}

/** Whether the number at an offset is spelt as JavaScript spells it. */
function isShortest(text: string, bytes: Uint8Array, start: number): boolean {
  const first = bytes[start] === 45 ? start + 1 : start;
  const point = skipDigits(bytes, first);
  const end = bytes[point] === 46 ? skipDigits(bytes, point + 1) : point;
  // A double keeps any 15 digits. Below one millionth it is spelt with an exponent.
  if (end - first <= 15 && (bytes[end] | 32) !== 101) {
    if (end === point) return first === start || bytes[first] !== 48;
    if (bytes[end - 1] === 48) return false;
    if (bytes[first] !== 48 || end - point <= 7) return true;
  }
  const found = text.slice(start, endOfNumber(bytes, start));
  return String(Number(found)) === found;
}
