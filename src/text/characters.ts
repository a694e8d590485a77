import { lengthOf } from "./units.js";

export const notBlank = /[^ \t\r\n]/;

/** Whether this code unit matches S: XML 1.0 §2.3. */
export function isSpace(code: number): boolean {
  return code <= 32 && (code === 32 || code === 10 || code === 9 || code === 13);
}

/** Whether a character reference may stand for this code point: Char, in §2.2 of either version. */
export function isReferable(code: number, xml11: boolean): boolean {
  if (code < 32) return xml11 ? code > 0 : isSpace(code);
  return code < 0xd800 || (code >= 0xe000 && code < 0xfffe) || (code > 0xffff && code <= 0x10ffff);
}

/** A code point as `U+00A0`. */
export function unicodeName(code: number): string {
  return `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
}

/** Turns every line end into a line feed: §2.11. */
export function normalizeLineEnds(text: string, xml11: boolean): string {
  if (xml11) return text.replace(/\r[\n\x85]?|[\x85\u2028]/g, "\n");
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** Turns the line ends that only XML 1.1 has into those of 1.0, and leaves every offset as it is. */
export function asXml10LineEnds(text: string): string {
  return text.replace(/\r(?=\u2028)|[\x85\u2028]/g, "\n");
}

/** A copy that shares no memory with `text`. In V8 a slice of 13 units or more keeps its whole parent alive. */
export function detach(text: string): string {
  return lengthOf(text) < 13 ? text : ` ${text}`.slice(1);
}
