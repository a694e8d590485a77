import { decodeJson } from "../text/decode.js";
import { TextError } from "../text/error.js";
import { type Limits, pastLimit } from "../text/limits.js";
import { faultIn } from "./text-faults.js";

/** A JSON number that a JavaScript number would not give back digit for digit, such as `2.50`. */
export class Numeral {
  constructor(readonly text: string) {}
}

/** A string, with its colon if it is a key, or a number. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"(?:\s*:)?|-?\d[\d.eE+-]*/g;

/** Parses JSON text, keeping the digits of its numbers. */
export function readJson(input: string | Uint8Array, limits: Limits): unknown {
  if (typeof input !== "string" && !ArrayBuffer.isView(input)) {
    throw new TextError("syntax", "Expected JSON as a string or a Uint8Array: for a parsed value, use json.decode");
  }
  if (input.length > limits.inputSize)
    throw new TextError("limit", pastLimit("The input is too large", "inputSize", limits));
  const text = decodeJson(input);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw error instanceof SyntaxError ? (faultIn(text) ?? error) : error;
  }

  let marker: string | undefined;
  let keys = 0;
  const marked = text.replace(TOKEN, (token) => {
    if (token.endsWith(":")) keys++;
    if (token.startsWith('"') || String(Number(token)) === token) return token;
    marker ??= `#${Math.random()}`;
    return `{"${marker}":"${token}"}`;
  });
  // Of two properties with one name, JSON.parse would drop the first.
  if (keys !== keysIn(value)) throw faultIn(text);
  if (marker === undefined) return value;
  const key = marker;
  return JSON.parse(marked, (_, part) => (typeof part?.[key] === "string" ? new Numeral(part[key]) : part));
}

function keysIn(value: unknown): number {
  let count = 0;
  for (const open = [value]; open.length > 0; ) {
    const next = open.pop();
    if (typeof next !== "object" || next === null) continue;
    const parts = Array.isArray(next) ? next : Object.values(next);
    if (parts !== next) count += parts.length;
    for (const part of parts) if (typeof part === "object") open.push(part);
  }
  return count;
}
