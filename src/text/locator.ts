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

/** Turns offsets in a text into positions, each counted from the one before, so that a pass takes linear time. */
export class Locator {
  private offset = 0;
  private position: Position;

  constructor(
    private readonly text: string,
    private readonly origin: Position,
  ) {
    this.position = origin;
  }

  /** The position of `offset`. No later call is expected to ask for one before `anchor`. */
  locate(offset: number, anchor = offset): Position {
    if (anchor < this.offset) {
      this.offset = 0;
      this.position = this.origin;
    }
    this.position = advance(this.position, this.text.slice(this.offset, anchor));
    this.offset = anchor;
    return advance(this.position, this.text.slice(anchor, offset));
  }
}
