import { isRecord, setOwn } from "../../builders/any-element.js";
import { Invalid } from "../../restrictions/datatype.js";
import { withoutTrailingZeros } from "../../restrictions/spelling/numbers.js";
import { decodeJson } from "../../text/encoding/decode.js";
import { TextError } from "../../text/error.js";
import { type Limits, pastLimit } from "../../text/limits.js";
import { bytesOf } from "../../text/realm.js";
import { censusOf, isAsParsed } from "./census.js";
import { faultIn } from "./faults.js";

export type JsonInput = string | Uint8Array | ArrayBuffer;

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
  const significant = (digits: string): string => withoutTrailingZeros(digits).replace(/^0+/, "");
  const kept = Math.abs(Number(text))
    .toExponential()
    .replace(/\.|e.*/g, "");
  if (significant(whole + fraction) === significant(kept)) return Number(text);
  return new Invalid(`Expected a number that is exact, found ${text.slice(0, 60)}: give it as a string`);
}

/** Parses JSON text, keeping the digits of its numbers. */
export function readJson(given: JsonInput, limits: Limits, encoding?: string): unknown {
  const input = typeof given === "string" ? given : bytesOf(given);
  if (input === undefined) {
    throw new TextError("syntax", "Expected JSON as a string or a Uint8Array: for a parsed value, use json.decode");
  }
  if (input.length > limits.inputSize)
    throw new TextError("limit", pastLimit("The input is too large", "inputSize", limits), undefined, "/", "too large");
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
  return marked === undefined ? value : withNumerals(JSON.parse(marked), marker);
}

/** Puts a `Numeral` in place of each marked object. A reviver would overflow the stack on deep input. */
function withNumerals(value: unknown, marker: string): unknown {
  const top = { value };
  for (const open: Record<string, unknown>[] = [top]; open.length > 0; ) {
    const parent = open.pop() as Record<string, unknown>;
    for (const [key, part] of Object.entries(parent) as [string, Record<string, unknown> | null][]) {
      if (typeof part !== "object" || part === null) continue;
      if (typeof part[marker] === "string") setOwn(parent, key, new Numeral(part[marker]));
      else open.push(part);
    }
  }
  return top.value;
}

/** Whether objects and arrays nest more deeply than this. */
export function isDeeperThan(json: unknown, depth: number): boolean {
  let level = new Set([json]);
  for (let left = depth; left >= 0; left--) {
    const containers = [...level].filter((part) => typeof part === "object" && part !== null);
    if (containers.length === 0) return false;
    level = new Set(containers.flatMap((part) => Object.values(part)));
  }
  return true;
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
