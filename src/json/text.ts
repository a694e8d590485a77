import { decodeJson } from "../text/decode.js";
import { TextError } from "../text/error.js";
import { type Limits, pastLimit } from "../text/limits.js";

/** A JSON number that a JavaScript number would not give back digit for digit, such as `2.50`. */
export class Numeral {
  constructor(readonly text: string) {}
}

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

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
    throw error instanceof SyntaxError ? syntaxError(text, error) : error;
  }

  let marker: string | undefined;
  const marked = text.replace(TOKEN, (token) => {
    if (token.startsWith('"') || String(Number(token)) === token) return token;
    marker ??= `#${Math.random()}`;
    return `{"${marker}":"${token}"}`;
  });
  if (marker === undefined) return value;
  const key = marker;
  return JSON.parse(marked, (_, part) => (typeof part?.[key] === "string" ? new Numeral(part[key]) : part));
}

function syntaxError(text: string, { message }: SyntaxError): TextError {
  if (/^\s*(<|$)/.test(text)) {
    return new TextError("syntax", `Expected JSON, found ${text.includes("<") ? "XML or HTML" : "nothing"}`, {
      line: 1,
      column: 1,
    });
  }
  const offset = /end of/.test(message) ? text.length : Number(/position (\d+)/.exec(message)?.[1]);
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  const position = { line: lines.length, column: [...(lines.at(-1) ?? "")].length + 1 };
  return new TextError("syntax", `The JSON is malformed: ${message}`, Number.isNaN(offset) ? undefined : position);
}
