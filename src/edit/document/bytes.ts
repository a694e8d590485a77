import { cached } from "../../text/cached.js";
import { type Decoded, joinBytes } from "../../text/encoding/decode.js";
import { outputEncoding } from "../../text/encoding/encode.js";

/** The highest code point that new text may have without a reference. */
export function highestIn({ encoding, repair }: Decoded): number {
  if (repair !== undefined) return 0x7f;
  return encoding.startsWith("utf-") ? 0x10ffff : encoding === "latin1" ? 0xff : 0x7f;
}

/** The bytes of an edited text, in the encoding of those that it was decoded from. Undefined if there are none. */
export function encodeLike(original: Uint8Array, decoded: Decoded, text: string): Uint8Array | undefined {
  const { encoding, bom, strays } = decoded;
  const mark = original.subarray(0, !bom ? 0 : encoding === "utf-8" ? 3 : 2);
  if (/^(utf-|latin1$|ascii$)/.test(encoding) && !strays?.length)
    return joinBytes([mark, outputEncoding(encoding).encode(text)]);
  const offsets = byteOffsets(original, decoded, mark.length);
  return offsets && reassemble(original, offsets, decoded.text, text);
}

/** Where the bytes of each code unit begin. An encoding with shift states, ISO 2022, has no such offsets. */
function byteOffsets(bytes: Uint8Array, { text, encoding, strays }: Decoded, start: number): Int32Array | undefined {
  const offsets = new Int32Array(text.length + 1);
  const isSingle = text.length === bytes.length - start;
  const stray = new Set(strays);
  const decoded = new Map<number, string>();
  const decode = (from: number, length: number): string => {
    const part = bytes.subarray(from, from + length);
    return cached(
      decoded,
      part.reduce((key, byte) => key * 256 + byte, 0),
      () => new TextDecoder(encoding).decode(part),
    );
  };
  let offset = start;
  for (let at = 0; at < text.length; ) {
    let [length, units] = [1, 1];
    if (!isSingle && !stray.has(at) && (bytes[offset] > 0x7f || bytes[offset] !== text.charCodeAt(at))) {
      while (length <= 4 && !(text.startsWith(decode(offset, length), at) && decode(offset, length) !== "")) length++;
      if (length > 4) return undefined;
      units = decode(offset, length).length;
    }
    // The later units of one character have no bytes of their own.
    offsets.fill(offset + length, at + 1, at + units);
    offsets[at] = offset;
    offset += length;
    at += units;
  }
  offsets[text.length] = offset;
  return offsets;
}

/**
 * We cannot write this encoding, but all that is new in the text is ASCII. So each other character takes the bytes that
 * it had: where it had several forms, those of the same occurrence.
 */
function reassemble(bytes: Uint8Array, offsets: Int32Array, old: string, text: string): Uint8Array {
  const most = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < most && old[head] === text[head]) head++;
  while (tail < most - head && old[old.length - 1 - tail] === text[text.length - 1 - tail]) tail++;
  if (/[\uD800-\uDBFF]/.test(old[head - 1] ?? "")) head--;
  if (/[\uDC00-\uDFFF]/.test(old[old.length - tail] ?? "")) tail--;

  const places = new Map<string, number[]>();
  for (const { 0: character, index } of old.matchAll(/[^\0-\x7f]/gu)) cached(places, character, () => []).push(index);
  const turns = new Map<string, number>();
  const middle: number[] = [];
  for (const character of text.slice(head, text.length - tail)) {
    const all = places.get(character);
    if (all === undefined) middle.push(character.charCodeAt(0));
    else {
      const turn = turns.get(character) ?? all.findIndex((index) => index >= head);
      const at = all[turn] ?? all[0];
      turns.set(character, turn + 1);
      for (let offset = offsets[at]; offset < offsets[at + character.length]; offset++) middle.push(bytes[offset]);
    }
  }
  const [start, end] = [bytes.subarray(0, offsets[head]), bytes.subarray(offsets[old.length - tail])];
  return joinBytes([start, Uint8Array.from(middle), end]);
}
