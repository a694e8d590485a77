import { show } from "../../restrictions/messages.js";
import { collapse } from "../../restrictions/strings/white-space.js";
import { NEW_ITEM } from "../evaluate/budget.js";
import { type Item, isNode } from "../evaluate/context.js";
import { fail } from "../evaluate/errors.js";
import type { Definition, Library } from "../syntax/signature.js";
import { CODEPOINT_COLLATION } from "./arguments.js";
import { type Atomic, boxed } from "./types/atomic.js";
import { spell } from "./types/casts.js";
import { compareStrings } from "./types/comparisons.js";

function character(code: number): string {
  const isAllowed = (code > 0 && code < 0xd800) || (code >= 0xe000 && code <= 0x10ffff && code >> 1 !== 0x7fff);
  return isAllowed ? String.fromCodePoint(code) : fail(`XML has no character ${code}`);
}

function normalizeUnicode(text: string, given = "NFC"): string {
  const form = collapse(given).toUpperCase();
  if (form === "") return text;
  return /^NFK?[CD]$/.test(form) ? text.normalize(form) : fail(`there is no normalization form ${show(given)}`);
}

function escaping(unsafe: RegExp): Definition {
  const percent = (byte: number): string => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`;
  return [
    "text",
    function (text: string) {
      this.evaluation.budget.spend(text.length * 4);
      return text.replace(unsafe, (run) => Array.from(new TextEncoder().encode(run), percent).join(""));
    },
  ];
}

/** RFC 3986: a relative reference has no colon in its first segment (§4.2), and a base has no fragment (§5.1). */
export function resolveUri(relative: string, base?: string): string {
  if (/^[a-z][a-z\d+.-]*:/i.test(relative)) return relative;
  if (/^[^/?#]*:/.test(relative) || base?.includes("#") || !URL.canParse(relative, base)) {
    fail(`${show(relative)} cannot be resolved against ${base === undefined ? "no base" : show(base)}`);
  }
  return new URL(relative, base).href;
}

/** F&O §7 and §8. */
export const STRINGS: Library = {
  string: [
    "item?=. -> string",
    function (item?: Item) {
      return isNode(item) ? this.evaluation.textOf(item) : spell(boxed(item ?? ""));
    },
  ],
  "codepoints-to-string": ["integer*", (codes: number[]) => codes.map(character).join("")],
  "string-to-codepoints": [
    "text",
    function (text: string) {
      this.evaluation.budget.checkLength(text.length);
      this.evaluation.budget.spend(text.length * NEW_ITEM);
      return Array.from(text, (char) => BigInt(char.codePointAt(0) as number));
    },
  ],
  compare: ["string! string! collation=", (a: string, b: string) => BigInt(compareStrings(a, b) as number)],
  "codepoint-equal": ["string! string!", (a: string, b: string) => a === b],
  concat: [
    "anyAtomicType? anyAtomicType?...",
    (...parts: (Atomic | undefined)[]) => parts.map((part) => (part ? spell(part) : "")).join(""),
  ],
  "string-join": [
    "string* string",
    function (parts: string[], separator: string) {
      this.evaluation.budget.spend((parts.length * separator.length) / 4);
      return parts.join(separator);
    },
  ],
  "normalize-unicode": ["text string=", normalizeUnicode],
  "upper-case": ["text", (text: string) => text.toUpperCase()],
  "lower-case": ["text", (text: string) => text.toLowerCase()],
  "encode-for-uri": escaping(/[^\w.~-]+/g),
  "iri-to-uri": escaping(/[^!#-;=?-[\]_a-z~]+/g),
  "escape-html-uri": escaping(/[^ -~]+/g),
  "ends-with": ["text text collation= -> boolean", (text: string, part: string) => text.endsWith(part)],
  "resolve-uri": ["string! string= -> anyURI", resolveUri],
  "default-collation": ["", () => CODEPOINT_COLLATION],
};
