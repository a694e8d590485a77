import { decodeXml } from "../text/decode.js";
import type { XmlIssue } from "../validation/issue.js";
import { prettifyError } from "../validation/prettify.js";
import { withFlags } from "./failure.js";
import { labelOf } from "./inputs.js";
import { type Paint, printable } from "./terminal.js";

/** A document that was refused. */
export interface Rejection {
  readonly path: string;
  readonly issues: readonly XmlIssue[];
  readonly source: Uint8Array;
  readonly encoding?: string;
}

function textOf({ source, encoding }: Rejection): string | Uint8Array {
  try {
    return encoding === undefined ? source : decodeXml(source, encoding);
  } catch {
    return source; // The issue is about these very bytes.
  }
}

/** Each issue with its line of source, under a `file:line:column` that editors can follow. */
export function codeFrames(rejection: Rejection, paint: Paint): string {
  const issues = rejection.issues.map((issue) => ({ ...issue, message: withFlags(issue.message) }));
  const blocks = prettifyError({ issues }, textOf(rejection)).split(/^✖ /m).slice(1);
  const framed = blocks.map((block, index) => {
    const { line, column = 1 } = issues[index]?.xml ?? {};
    const place = printable(labelOf(rejection.path)) + (line === undefined ? "" : `:${line}:${column}`);
    const painted = block
      .trimEnd()
      .replace(/^ {2}(→ at .*| *\d* \|)/gm, (margin) => paint("dim", margin))
      .replace(/\^$/, paint("red", "^"));
    return `${paint("bold", place)}\n${paint("red", "✖")} ${painted}\n\n`;
  });
  return framed.join("");
}
