import { codePoints } from "../../restrictions/length.js";
import { show } from "../../restrictions/messages.js";
import { collapse } from "../../restrictions/white-space.js";
import { NEW_ITEM } from "../evaluate/budget.js";
import type { Item } from "../evaluate/context.js";
import { fail } from "../evaluate/errors.js";
import { CODEPOINT_COLLATION, type Definition, type Library, stringOf } from "./signature.js";
import { Atomic } from "./types/atomic.js";
import { spell } from "./types/casts.js";
import { compareStrings } from "./types/comparisons.js";

/** The indexes between which `substring` and `subsequence` take, given positions from 1 that may be any doubles. */
export function bounds(start: number, length?: number): [from: number, to: number] {
  const first = Math.round(start);
  const end = length === undefined ? Infinity : first + Math.round(length);
  return end > first ? [Math.max(first - 1, 0), Math.max(end - 1, 0)] : [0, 0];
}

function character(code: number): string {
  const isAllowed = (code > 0 && code < 0xd800) || (code >= 0xe000 && code <= 0x10ffff && code >> 1 !== 0x7fff);
  return isAllowed ? String.fromCodePoint(code) : fail(`XML has no character ${code}`);
}

function translate(text: string, from: string, to: string): string {
  const replacements = [...to];
  const table = new Map([...from].map((char, index) => [char, replacements[index] ?? ""] as const).reverse());
  return Array.from(text, (char) => table.get(char) ?? char).join("");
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

function resolveUri(relative: string, base?: string): Atomic {
  if (/^[a-z][a-z\d+.-]*:/i.test(relative)) return new Atomic("anyURI", relative);
  try {
    return new Atomic("anyURI", new URL(relative, base).href);
  } catch {
    return fail(`${show(relative)} cannot be resolved against ${base === undefined ? "no base" : show(base)}`);
  }
}

const searching = (body: (text: string, part: string) => string | boolean): Definition => [
  "text text collation=",
  body,
];

/** F&O §7 and §8. */
export const STRINGS: Library = {
  string: [
    "item?=.",
    function (item?: Item) {
      return stringOf(item, this.evaluation);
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
  substring: [
    "text double double=",
    (text: string, start: number, length?: number) =>
      codePoints(text) === text.length
        ? text.slice(...bounds(start, length))
        : [...text].slice(...bounds(start, length)).join(""),
  ],
  "string-length": ["text=.", (text: string) => BigInt(codePoints(text))],
  "normalize-space": ["text=.", collapse],
  "normalize-unicode": ["text string=", normalizeUnicode],
  "upper-case": ["text", (text: string) => text.toUpperCase()],
  "lower-case": ["text", (text: string) => text.toLowerCase()],
  translate: [
    "text string string",
    function (text: string, from: string, to: string) {
      this.evaluation.budget.spend(text.length + from.length * 4);
      return translate(text, from, to);
    },
  ],
  "encode-for-uri": escaping(/[^\w.~-]+/g),
  "iri-to-uri": escaping(/[^!#-;=?-[\]_a-z~]+/g),
  "escape-html-uri": escaping(/[^ -~]+/g),
  contains: searching((text, part) => text.includes(part)),
  "starts-with": searching((text, part) => text.startsWith(part)),
  "ends-with": searching((text, part) => text.endsWith(part)),
  "substring-before": searching((text, part) => text.slice(0, Math.max(text.indexOf(part), 0))),
  "substring-after": searching((text, part) =>
    text.includes(part) ? text.slice(text.indexOf(part) + part.length) : "",
  ),
  "resolve-uri": ["string! string=", resolveUri],
  "default-collation": ["", () => CODEPOINT_COLLATION],
};
