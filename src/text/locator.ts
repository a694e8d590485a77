import type { Position } from "./cursor.js";

const lowSurrogate = /[\udc00-\udfff]/;

/** The position after `text`, which begins at `from` and must not end inside a CRLF. */
export function advance(from: Position, text: string): Position {
  let { line, column } = from;
  let lineStart = 0;
  for (let i = text.indexOf("\n"); i >= 0; i = text.indexOf("\n", lineStart)) {
    line++;
    lineStart = i + 1;
  }
  for (let i = text.indexOf("\r"); i >= 0; i = text.indexOf("\r", i + 1)) {
    if (i + 1 < text.length && text.charCodeAt(i + 1) === 10) continue;
    line++;
    if (i >= lineStart) lineStart = i + 1;
  }
  const last = text.slice(lineStart);
  column = (lineStart > 0 ? 1 : column) + last.length;
  if (lowSurrogate.test(last)) for (const character of last) column -= character.length - 1;
  return { line, column };
}

export const START: Position = { line: 1, column: 1 };

/** Turns offsets in a text into positions, each counted from an earlier one, so that a pass takes linear time. */
export class Locator {
  /** The places to count from: the text's start, the last anchor and the last offset. */
  private readonly marks: [offset: number, position: Position][];

  constructor(
    private readonly text: string,
    origin: Position,
  ) {
    this.marks = [[0, origin]];
  }

  /** The position of `offset`. Later calls may go back as far as `anchor` at little cost. */
  locate(offset: number, anchor = offset): Position {
    const anchored = this.count(anchor);
    const position = this.count(offset, [anchor, anchored]);
    this.marks[1] = [anchor, anchored];
    this.marks[2] = [offset, position];
    return position;
  }

  private count(offset: number, from = this.marks[0]): Position {
    const [start, position] = this.marks.reduce((best, it) => (it[0] <= offset && it[0] > best[0] ? it : best), from);
    return advance(position, this.text.slice(start, offset));
  }
}
