import { isSpace } from "../../text/characters.js";
import { codeAt, lengthOf } from "../../text/units.js";

/** How white space is normalised before a text is read: XSD Datatypes §4.3.6. */
export type WhiteSpace = "preserve" | "replace" | "collapse";

const BREAK = /[\t\n\r]/;
const UNCOLLAPSED = /[\t\n\r]| {2}/;

/** Removes XML's white space from both ends. `String.prototype.trim` would take no-break spaces too. */
export function trim(text: string): string {
  const length = lengthOf(text);
  let start = 0;
  let end = length;
  while (start < end && isSpace(codeAt(text, start))) start++;
  while (end > start && isSpace(codeAt(text, end - 1))) end--;
  return end - start === length ? text : text.slice(start, end);
}

/** Most values are short and have no character up to some code, and a loop finds that out before a RegExp has started. */
function isShortAndAbove(text: string, code: number): boolean {
  const length = lengthOf(text);
  if (length >= 16) return false;
  let at = 0;
  while (at < length && codeAt(text, at) > code) at++;
  return at === length;
}

/** Turns each tab and line break into a space. */
export function replace(text: string): string {
  if (isShortAndAbove(text, 31)) return text;
  return BREAK.test(text) ? text.replace(/[\t\n\r]/g, " ") : text;
}

/** Trims, and turns each run of white space into one space. */
export function collapse(text: string): string {
  if (isShortAndAbove(text, 32)) return text;
  const trimmed = trim(text);
  return UNCOLLAPSED.test(trimmed) ? trimmed.replace(/[ \t\n\r]+/g, " ") : trimmed;
}

/** The function for each value of the `whiteSpace` facet. */
export const normalizers: Readonly<Record<WhiteSpace, (text: string) => string>> = {
  preserve: (text) => text,
  replace,
  collapse,
};

/** The items of a list that white space separates. */
export function tokens(text: string | undefined): string[] {
  return text?.match(/[^ \t\r\n]+/g) ?? [];
}
