import type { Cursor } from "../text/cursor.js";
import { withoutBounds } from "../text/limits.js";
import { openText } from "../text/reader/reader.js";
import type { RawIssue } from "../validation/issue.js";
import type { Validation } from "../validation/validation.js";
import { Emitter } from "./emitter.js";

/**
 * Writes an element apart from any document and its limits, to see how it reads. Gives the issues, or else a function
 * that opens a cursor on its start tag.
 */
export function rehearse(run: Validation, write: (emitter: Emitter) => void): RawIssue[] | (() => Cursor) {
  const limits = withoutBounds(run.limits);
  const emitter = new Emitter(limits, { xml11: true });
  emitter.identity.muted = true;
  emitter.keepsText = false;
  emitter.types = run.types;
  write(emitter);
  if (emitter.issues.length > 0) return emitter.issues;
  const text = `<?xml version="1.1"?>${emitter.writer.take()}`;
  return () => {
    const cursor = openText(text, { limits });
    cursor.next(false);
    return cursor;
  };
}
