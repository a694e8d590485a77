import { decodeDocument } from "../text/encoding/decode.js";
import type { XmlIssue } from "../validation/issue.js";
import { prettifyError } from "../validation/prettify.js";
import type { Finding } from "../validation/rules.js";
import { withFlags } from "./failure.js";
import { labelOf } from "./files/inputs.js";
import { type Host, type Paint, painter, printable } from "./terminal.js";

/** A document that was refused. */
export interface Rejection {
  readonly path: string;
  readonly issues: readonly XmlIssue[];
  /** Absent if it was read record by record. */
  readonly source?: Uint8Array;
  readonly encoding?: string;
}

function textOf({ source, encoding }: Rejection): string | Uint8Array | undefined {
  try {
    return source && decodeDocument(source, encoding, true).text;
  } catch {
    return source; // The issue is about these very bytes.
  }
}

function placeOf(path: string, { line, column = 1 }: Partial<XmlIssue["xml"]> = {}): string {
  return printable(labelOf(path)) + (line === undefined ? "" : `:${line}:${column}`);
}

/** Prints each repair of a document as one line of standard error. */
export function repairPrinter(path: string, host: Host): (repair: XmlIssue) => void {
  const paint = painter(host.stderr, host);
  return ({ message, xml }) =>
    host.stderr.write(`${placeOf(path, xml)}: ${paint("bold", "repaired:")} ${printable(withFlags(message))}\n`);
}

/** A finding that is no error, as one line. */
export function findingLine(path: string, { severity, message, xml }: Finding, paint: Paint): string {
  return `${placeOf(path, xml)}: ${paint("bold", `${severity}:`)} ${printable(message)}\n`;
}

/** Each issue with its line of source, under a `file:line:column` that editors can follow. */
export function codeFrames(rejection: Rejection, paint: Paint): string {
  const issues = rejection.issues.map((issue) => ({ ...issue, message: withFlags(issue.message) }));
  const blocks = prettifyError({ issues }, textOf(rejection)).split(/^✖ /m).slice(1);
  const framed = blocks.map((block, index) => {
    const place = placeOf(rejection.path, issues[index]?.xml);
    const painted = block
      .trimEnd()
      .replace(/^ {2}(→ at .*| *\d* \|)/gm, (margin) => paint("dim", margin))
      .replace(/\^$/, paint("red", "^"));
    return `${paint("bold", place)}\n${paint("red", "✖")} ${painted}\n\n`;
  });
  return framed.join("");
}
