import type { Position } from "./cursor.js";

/** Input that cannot be read any further: it is not well-formed, or it is past a limit. */
export class TextError extends Error {
  override readonly name = "TextError";

  constructor(
    readonly rule: "syntax" | "limit",
    message: string,
    readonly position?: Position,
    /** The local names of the open elements, as `/order/line`. */
    readonly path = "/",
    /** Set where the input as a whole is refused. */
    readonly reason?: "too large" | "unknown encoding",
  ) {
    super(message);
  }
}
