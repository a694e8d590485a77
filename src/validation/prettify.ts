import type * as z from "zod";
import { toDotPath } from "zod/v4/core";
import { cached } from "../text/cached.js";
import { decodeXml, withoutBom } from "../text/encoding/decode.js";
import type { XmlIssue } from "../zod/xml-issue.js";
import { causeOf } from "./cause.js";

/** How much of a long line is shown on each side of the caret. */
const REACH = 60;

function textOf(source: string | Uint8Array): string {
  if (typeof source === "string") return withoutBom(source);
  try {
    return decodeXml(source);
  } catch {
    return new TextDecoder().decode(source);
  }
}

/** Control characters in a document must not reach a terminal. */
function printable(text: string): string {
  return text.replace(/[^\t\n -~\xa0-\uffff]/g, "\uFFFD");
}

/** The columns, from 0, of a line's characters that take two code units. */
function wideColumns(text: string): number[] {
  return Array.from(text.matchAll(/[^\0-\uffff]/gu), ({ index }, before) => index - before);
}

/** The offset of a column in its line. By bisection, as one line may be a whole document with many issues. */
function offsetOf(column: number, wide: readonly number[]): number {
  let [low, high] = [0, wide.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (wide[middle] < column) low = middle + 1;
    else high = middle;
  }
  return column + low;
}

function frame(text: string, wide: readonly number[], line: number, column: number): string {
  const [from, caret, end] = [-REACH, 0, REACH].map((reach) => offsetOf(Math.max(column - 1 + reach, 0), wide));
  const before = `${from > 0 ? "…" : ""}${text.slice(from, caret)}`;
  const after = `${text.slice(caret, end)}${text.length > end ? "…" : ""}`;
  const gutter = " ".repeat(String(line).length);
  return `\n  ${line} | ${before}${after}\n  ${gutter} | ${before.replace(/[^\t]/gu, " ")}^`;
}

type AnyIssue = z.core.$ZodIssue | XmlIssue;

/** Issues as text for people. `excerpt` gives what is to follow one that has a line. */
export function listIssues(issues: readonly AnyIssue[], excerpt?: (line: number, column: number) => string): string {
  const blocks = issues.map((issue) => {
    const { path, line, column = 1 } = "xml" in issue ? issue.xml : ({} as Partial<XmlIssue["xml"]>);
    // With no line to go to, the input was most likely a value or JSON, whose own path then comes first.
    const own = line === undefined || causeOf(issue as XmlIssue).pathNotInXml ? toDotPath(issue.path) : "";
    const [first = "", ...aside] = [own, path, line && `line ${line}, column ${column}`].filter(Boolean);
    const place = aside.length > 0 ? `${first} (${aside.join(", ")})` : first;
    return `✖ ${issue.message}${place && `\n  → at ${place}`}${line && excerpt ? excerpt(line, column) : ""}`;
  });
  return printable(blocks.join("\n"));
}

/** The issues of an error as text for people. Given the source, each has its line and a caret. */
export function prettifyError(
  error: { readonly issues: readonly (z.core.$ZodIssue | XmlIssue)[] },
  source?: string | Uint8Array,
): string {
  const lines = source === undefined ? [] : textOf(source).split(/\r\n?|\n/);
  const wideByLine = new Map<number, number[]>();
  return listIssues(error.issues, (line, column) => {
    const text = lines[line - 1];
    if (text === undefined) return "";
    const wide = cached(wideByLine, line, () => wideColumns(text));
    return frame(text, wide, line, column);
  });
}
