import * as z from "zod";
import { decodeXml, withoutBom } from "../text/decode.js";
import type { XmlIssue } from "./issue.js";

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

function frame(text: string, line: number, column: number): string {
  // Columns count code points, of which each is at most two code units.
  const characters = [...text.slice(0, 2 * (column + REACH))];
  const from = Math.max(column - 1 - REACH, 0);
  const before = `${from > 0 ? "…" : ""}${characters.slice(from, column - 1).join("")}`;
  const end = column - 1 + REACH;
  const after = `${characters.slice(column - 1, end).join("")}${characters.length > end ? "…" : ""}`;
  const gutter = " ".repeat(String(line).length);
  return `\n  ${line} | ${before}${after}\n  ${gutter} | ${before.replace(/[^\t]/gu, " ")}^`;
}

type AnyIssue = z.core.$ZodIssue | XmlIssue;

/** Issues as text for people. `excerpt` gives what is to follow one that has a line. */
export function listIssues(issues: readonly AnyIssue[], excerpt?: (line: number, column: number) => string): string {
  const blocks = issues.map((issue) => {
    const { path, line, column = 1 } = "xml" in issue ? issue.xml : ({} as Partial<XmlIssue["xml"]>);
    // With no line to go to, the input was most likely a value or JSON, whose own path then comes first.
    const own = line === undefined ? z.core.toDotPath(issue.path) : "";
    const [first = "", aside] = [own, path, line && `line ${line}, column ${column}`].filter(Boolean);
    const place = aside ? `${first} (${aside})` : first;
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
  return listIssues(error.issues, (line, column) => (line - 1 in lines ? frame(lines[line - 1], line, column) : ""));
}
