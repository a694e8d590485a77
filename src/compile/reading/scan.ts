// What compiled code reads its tags and texts with. Each function takes what is plain and well-formed, and declines all
// else, so the reader still finds every fault. All types share them: they are optimised once, and soon.
// Codes: 33 !, 34 ", 39 ', 45 -, 47 /, 60 <, 61 =, 62 >, and 129 for what may be no Char.
import { isSpace } from "../../text/characters.js";
import { afterSpace, type Mirror, skip } from "../../text/reader/mirror.js";
import { endsName, type QName } from "../../text/reader/qname.js";
import { CONTENT, EMPTY_TAG, type Reader } from "../../text/reader/reader.js";
import { spells } from "../../text/reader/spelling.js";
import { markSpan, span, spanText, WORD } from "./span.js";
import { END, findStep, hasSameNamespace, type Step, UNUSUAL } from "./steps.js";

/** Whether the end tag of `name` is at `i`. */
function endsAt({ mirror: { bytes, words }, end }: Reader, i: number, name: QName): boolean {
  return bytes[i] === 60 && bytes[i + 1] === 47 && spells(words, i + 2, end, name) && bytes[i + 2 + name.length] === 62;
}

/** Reads the next attribute, and leaves its value in `span`. */
export function attribute(reader: Reader, last: Step): Step {
  const { bytes, words } = reader.mirror;
  let i = reader.offset;
  let code = bytes[i];
  const spaced = code <= 32;
  while (code === 32 || code === 10 || code === 9 || code === 13) code = bytes[++i];
  if (code === 62 || code === 47) {
    reader.offset = i;
    return END;
  }
  let step = last.likelyNext ?? UNUSUAL;
  const guessed = spells(words, i, reader.end, step.name) && bytes[i + step.name.length] === 61;
  if (!guessed || !(step.name.prefix === "" || hasSameNamespace(reader, step))) step = findStep(reader, last, i);
  i += step.name.length;
  const quote = bytes[i + 1];
  if (!spaced || bytes[i] !== 61 || (quote !== 34 && quote !== 39)) return UNUSUAL;
  if (!markSpan(reader, i + 2, quote)) return UNUSUAL;
  reader.offset = span.end + 1;
  return step;
}

/** Reads the rest of an element that has only text, from the end of its start tag, and leaves that text in `span`. */
export function text(reader: Reader, name: QName): boolean {
  const { bytes } = reader.mirror;
  const i = reader.offset + (bytes[reader.offset] === 32 ? 1 : 0);
  if (reader.depth >= reader.maxDepth) return false;
  if (bytes[i] === 62) {
    if (!markSpan(reader, i + 1, 60) || !endsAt(reader, span.end, name)) return false;
    reader.offset = span.end + name.length + 3;
  } else if (bytes[i] === 47 && bytes[i + 1] === 62) {
    span.start = span.end = i;
    span.kind = WORD;
    reader.offset = i + 2;
  } else return false;
  reader.ordinal++;
  return true;
}

/** Reads the end of a start tag, and goes into its element. */
export function enter(reader: Reader, name: QName): boolean {
  const { bytes } = reader.mirror;
  let i = reader.offset + (bytes[reader.offset] === 32 ? 1 : 0);
  const empty = bytes[i] === 47;
  if (empty) i++;
  if (bytes[i] !== 62 || reader.depth >= reader.maxDepth) return false;
  if (empty) reader.state = EMPTY_TAG;
  reader.offset = i + 1;
  reader.open[reader.depth++] = name;
  reader.ordinal++;
  return true;
}

/** The end of the comment at `start`, or `start` if there is no plain one. */
function afterComment({ bytes, words }: Mirror, start: number): number {
  if (bytes[start] !== 60 || bytes[start + 2] !== 45 || bytes[start + 3] !== 45) return start;
  for (let i = start + 4; ; i++) {
    i = skip(words, i, 0x20202020, 0x2d2d2d2d);
    const code = bytes[i];
    if (code === 45 && bytes[i + 1] === 45) return bytes[i + 2] === 62 ? i + 3 : start;
    if (code > 128 || (code < 32 && !isSpace(code))) return start;
  }
}

/**
 * Reads the name of the next child; or the end tag, if the content model may end here. With `skipsSpace`,
 * white space and comments may come first.
 */
export function child(reader: Reader, last: Step, skipsSpace: boolean): Step {
  if (reader.state === EMPTY_TAG) {
    if (!last.place.accepting) return UNUSUAL;
    reader.close();
    return END;
  }
  const { mirror } = reader;
  const { bytes, words } = mirror;
  let i = reader.offset;
  while (skipsSpace) {
    i = afterSpace(mirror, i);
    const end = bytes[i + 1] === 33 ? afterComment(mirror, i) : i;
    if (end === i) break;
    i = end;
  }
  reader.offset = reader.tagStart = i;
  if (bytes[i] !== 60) return UNUSUAL;
  if (bytes[i + 1] === 47) {
    const name = reader.open[reader.depth - 1];
    if (!last.place.accepting || !endsAt(reader, i, name)) return UNUSUAL;
    reader.offset = i + name.length + 3;
    reader.close();
    return END;
  }
  let step = last.likelyNext ?? UNUSUAL;
  const { name } = step;
  if (
    !(spells(words, i + 1, reader.end, name) && endsName(bytes[i + 1 + name.length]) && hasSameNamespace(reader, step))
  ) {
    step = findStep(reader, last, i + 1);
    if (step === UNUSUAL) return step;
  }
  reader.offset = i + 1 + step.name.length;
  return step;
}

/** Reads the text before the next tag of mixed content. Text that needs any work is left, and `child` then declines. */
export function mixedText(reader: Reader): string {
  if (reader.state !== CONTENT || !markSpan(reader, reader.offset, 60)) return "";
  reader.offset = span.end;
  return spanText(reader);
}
