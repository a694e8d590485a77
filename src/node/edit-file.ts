import { readFileSync, realpathSync, renameSync, statSync } from "node:fs";
import type * as z from "zod";
import type { Change, EditOptions } from "../index.js";
import * as xml from "../xml.js";
import { whileLocked } from "./lock.js";
import { openDocument, type ParseFileOptions, pathOf } from "./parse-file.js";
import { inTurn } from "./turns.js";
import { replaceFile } from "./write-file.js";

/**
 * `xml.edit` on a file, atomically: whatever fails, the file has either its old content or all of the new. Says whether
 * anything changed; if not, the file is not written. Calls on one file take turns. If something else changes the file
 * during the edit, that change stays, and this throws an error with the code `"ERR_FILE_CHANGED"`.
 */
export async function editFile<S extends z.core.$ZodType, Given = z.output<S>>(
  schema: S,
  file: string | URL,
  change: Change<S, Given>,
  options: ParseFileOptions & EditOptions = {},
): Promise<boolean> {
  options.signal?.throwIfAborted();
  const path = pathOf(file);
  // Synchronous, so that the turns are in the order of the calls.
  return inTurn(realpathSync.native(path), options.signal, async () => {
    const [bytes, readOptions] = await openDocument(file, options);
    const edited = xml.edit<S, Given>(schema, bytes, change, readOptions);
    if (edited === bytes) return false;
    const content = (): ReadableStream<Uint8Array> => new Blob([edited]).stream();
    await replaceFile(file, content, options, (temporary, destination) =>
      whileLocked(destination, options.signal, () => {
        if (!stillHolds(destination, bytes)) throw changedError(path);
        renameSync(temporary, destination);
      }),
    );
    return true;
  });
}

/** Compares content, since two writes can have one time stamp. The second look notices a write during the comparison. */
function stillHolds(path: string, bytes: Uint8Array): boolean {
  const before = statSync(path, { throwIfNoEntry: false });
  if (before?.size !== bytes.length || !readFileSync(path).equals(bytes)) return false;
  const after = statSync(path, { throwIfNoEntry: false });
  return after?.ino === before.ino && after.mtimeMs === before.mtimeMs;
}

function changedError(path: string): Error {
  const message = `"${path}" was changed by something else during the edit, which was not written. Try it again`;
  return Object.assign(new Error(message), { code: "ERR_FILE_CHANGED" });
}
