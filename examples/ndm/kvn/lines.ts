/** A fault in KVN text, at a line counted from 1. */
export interface KvnIssue {
  line: number;
  message: string;
}

/** KVN text that breaks the notation or the schema. */
export class KvnError extends Error {
  override name = "KvnError";

  constructor(readonly issues: readonly KvnIssue[]) {
    super(issues.map(({ line, message }) => `Line ${line}: ${message}`).join("\n"));
  }
}

/** `KEYWORD = value`, a marker such as `META_START`, a row of data, or the end of the text. */
export interface Line {
  kind: "keyword" | "marker" | "row" | "end";
  number: number;
  /** The keyword or the marker, or else `""`. */
  keyword: string;
  /** The keyword's value or the whole row, or else `""`. */
  text: string;
  /** The comments just above it. */
  comments: { number: number; text: string }[];
}

/** Rows begin with an epoch or a number. */
export const ROW = /^[-+.\d]/;

/** Throws the error for one line. */
export function fail(line: { number: number }, message: string): never {
  throw new KvnError([{ line: line.number, message }]);
}

/** Splits KVN text into lines, of which the last is always an `"end"`. */
export function splitLines(source: string): Line[] {
  const lines: Line[] = [];
  let comments: Line["comments"] = [];
  let number = 0;
  const add = (kind: Line["kind"], keyword = "", text = ""): void => {
    lines.push({ kind, number, keyword, text, comments });
    comments = [];
  };

  for (const raw of source.trimEnd().split(/\r\n|\n\r|\r|\n/)) {
    number++;
    const text = raw.trim();
    if (text === "") continue;
    if (/(?!\t)[\p{Cc}\p{Cs}\uFFFE\uFFFF]/u.test(text)) fail({ number }, "Expected printable characters only");

    const [assignment, keyword] = /^([A-Za-z][^\s=]*)\s*=\s*/.exec(text) ?? [];
    const previous = lines.at(-1);
    // White space within a comment, its indentation too, is part of it.
    if (/^COMMENT(\s|$)/.test(text)) comments.push({ number, text: text.slice("COMMENT ".length) });
    else if (assignment) add("keyword", keyword, text.slice(assignment.length));
    else if (/^[A-Z]+_(START|STOP)$/.test(text)) add("marker", text);
    else if (ROW.test(text)) add("row", "", text);
    else if (previous?.kind === "keyword" && /,(\s*<cont\.>)?$/.test(previous.text)) {
      // The standard's own examples break long lists after a comma.
      previous.text = `${previous.text.replace(/<cont\.>$/, "").trimEnd()} ${text}`;
    } else fail({ number }, `Expected "KEYWORD = value", a comment or a row of data, found ${JSON.stringify(text)}`);
  }
  add("end");
  return lines;
}
