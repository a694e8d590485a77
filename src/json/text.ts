import { hasKeys, isRecord } from "../builders/any-element.js";
import { Invalid } from "../restrictions/datatype.js";
import { skipDigits } from "../restrictions/numeral.js";
import { decodeJson } from "../text/decode.js";
import { TextError } from "../text/error.js";
import { type Limits, pastLimit } from "../text/limits.js";
import { faultIn } from "./text-faults.js";

/** A JSON number that a JavaScript number would not give back digit for digit, such as `2.50`. */
export class Numeral {
  constructor(readonly text: string) {}
}

export function isObject(json: unknown): json is Record<string, unknown> {
  return isRecord(json) && !(json instanceof Numeral);
}

/** The number that has just these digits. */
export function exactNumber({ text }: Numeral): number | Invalid {
  const [, whole = "", fraction = ""] = /^-?(\d+)\.?(\d*)/.exec(text) ?? [];
  const significant = (digits: string): string => digits.replace(/^0+|0+$/g, "");
  const kept = Math.abs(Number(text))
    .toExponential()
    .replace(/\.|e.*/g, "");
  if (significant(whole + fraction) === significant(kept)) return Number(text);
  return new Invalid(`Expected a number that is exact, found ${text.slice(0, 60)}: give it as a string`);
}

/** Parses JSON text, keeping the digits of its numbers. */
export function readJson(input: string | Uint8Array, limits: Limits, encoding?: string): unknown {
  if (typeof input !== "string" && !ArrayBuffer.isView(input)) {
    throw new TextError("syntax", "Expected JSON as a string or a Uint8Array: for a parsed value, use json.decode");
  }
  if (input.length > limits.inputSize)
    throw new TextError("limit", pastLimit("The input is too large", "inputSize", limits));
  const text = decodeJson(input, encoding);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw error instanceof SyntaxError ? (faultIn(text) ?? error) : error;
  }

  const census = censusOf(value);
  if (isAsParsed(text, census)) return value;

  const marker = `#${Math.random()}`;
  const { keys, marked } = survey(text, marker);
  // Of two properties with one name, JSON.parse would drop the first.
  if (keys !== census.keys) throw faultIn(text);
  if (marked === undefined) return value;
  return JSON.parse(marked, (_, part) => (typeof part?.[marker] === "string" ? new Numeral(part[marker]) : part));
}

/** Counts the keys of valid JSON. If any number needs its digits kept, gives the text with those in marked objects. */
function survey(text: string, marker: string): { keys: number; marked: string | undefined } {
  const token = /[":]|-?\d[\d.eE+-]*/g;
  let keys = 0;
  let marked = "";
  let copied = 0;
  for (let match = token.exec(text); match !== null; match = token.exec(text)) {
    const [found] = match;
    if (found === ":") keys++;
    else if (found === '"') token.lastIndex = endOfString(text, match.index);
    else if (String(Number(found)) !== found) {
      marked += `${text.slice(copied, match.index)}{"${marker}":"${found}"}`;
      copied = token.lastIndex;
    }
  }
  return { keys, marked: copied === 0 ? undefined : marked + text.slice(copied) };
}

/** By search, since a RegExp overflows its stack on millions of escapes. */
function endOfString(text: string, start: number): number {
  for (let quote = text.indexOf('"', start + 1); ; quote = text.indexOf('"', quote + 1)) {
    let before = quote - 1;
    while (text[before] === "\\") before--;
    if ((quote - before) % 2 === 1) return quote + 1;
  }
}

function skipSpace(text: string, from: number): number {
  let at = from;
  while (text.charCodeAt(at) <= 32) at++;
  return at;
}

function startsNumber(code: number): boolean {
  return code === 45 || (code >= 48 && code <= 57);
}

/**
 * Whether JSON.parse is sure to have lost nothing. Going from one colon after a quote to the next is much quicker than
 * a survey, and finds all keys and most numbers. What it takes for a key within a string can only make the answer no.
 */
function isAsParsed(text: string, census: Census): boolean {
  let keys = 0;
  let items = 0;
  for (let colon = text.indexOf(":"); colon >= 0; colon = text.indexOf(":", colon + 1)) {
    let at = colon - 1;
    while (at > 0 && text.charCodeAt(at) <= 32) at--;
    if (text.charCodeAt(at) !== 34) continue;
    at = skipSpace(text, colon + 1);
    const next = text.charCodeAt(at);
    if (startsNumber(next)) {
      if (!isShortest(text, at)) return false;
    } else if (next === 91) {
      while (census.items > 0 && startsNumber(text.charCodeAt(skipSpace(text, at + 1)))) {
        at = skipSpace(text, at + 1);
        if (!isShortest(text, at)) return false;
        items++;
        at = skipSpace(text, at + numberAt(text, at).length);
        if (text.charCodeAt(at) !== 44) break;
      }
    } else if (next !== 34 && next !== 123 && !LITERALS.some((word) => text.startsWith(word, at))) continue;
    keys++;
  }
  return keys === census.keys && items === census.items;
}

const LITERALS = ["true", "false", "null"];
const NUMBER = /[\d.eE+-]+/y;

function numberAt(text: string, start: number): string {
  NUMBER.lastIndex = start;
  return (NUMBER.exec(text) as RegExpExecArray)[0];
}

/** Whether the number at an offset is spelt as JavaScript spells it. */
function isShortest(text: string, start: number): boolean {
  const first = text.charCodeAt(start) === 45 ? start + 1 : start;
  const point = skipDigits(text, first);
  const end = text.charCodeAt(point) === 46 ? skipDigits(text, point + 1) : point;
  // A double keeps any 15 digits. Below one millionth it is spelt with an exponent.
  if (end - first <= 15 && (text.charCodeAt(end) | 32) !== 101) {
    if (end === point) return first === start || text.charCodeAt(first) !== 48;
    if (text.charCodeAt(end - 1) === 48) return false;
    if (text.charCodeAt(first) !== 48 || end - point <= 7) return true;
  }
  const found = numberAt(text, start);
  return String(Number(found)) === found;
}

/** How many keys a parsed value has in all, and how many numbers that are not the value of a property. */
interface Census {
  readonly keys: number;
  readonly items: number;
}

function censusOf(value: unknown): Census {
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
