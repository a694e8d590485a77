import { randomBytes } from "node:crypto";
import { constants, renameSync, rmSync, type Stats } from "node:fs";
import { access, type FileHandle, open, readlink, realpath, rm, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import type * as z from "zod";
import { withDeadline } from "../http/deadline.js";
import { TransportError } from "../http/transport-error.js";
import type { StreamDraft, StreamWriteOptions } from "../index.js";
import * as xml from "../xml.js";
import { whileLocked } from "./lock.js";
import { pathOf } from "./parse-file.js";
import { inTurn } from "./turns.js";

/** Write options, and those of the file. */
export interface WriteFileOptions extends StreamWriteOptions {
  /** The file's permissions. By default a file keeps those that it has, and a new one has 0o666 less the umask. */
  mode?: number;
  /** Milliseconds for which the writing may make no progress. The default is 30,000. */
  timeout?: number;
}

/** The files that are being written, which must not outlast a program that exits meanwhile. */
const temporaries = new Set<string>();

function removeTemporaries(): void {
  for (const path of temporaries) rmSync(path, { force: true });
}

function ifAbsent(error: NodeJS.ErrnoException): undefined {
  if (error.code !== "ENOENT") throw error;
  return undefined;
}

/** The file that a path leads to, present or not. Renaming onto a symbolic link would replace the link. */
async function destinationOf(path: string): Promise<string> {
  const real = await realpath(path).catch(ifAbsent);
  if (real !== undefined) return real;
  const folder = await realpath(dirname(path));
  const link = await readlink(path).catch(() => undefined);
  return link === undefined ? join(folder, basename(path)) : destinationOf(resolve(folder, link));
}

async function takeOver(handle: FileHandle, old: Stats | undefined, mode: number | undefined): Promise<void> {
  // Only root can give a file away, but its group can often be kept.
  if (old) await handle.chown(old.uid, old.gid).catch(() => handle.chown(-1, old.gid).catch(() => {}));
  const wanted = mode ?? old?.mode;
  if (wanted !== undefined) await handle.chmod(wanted & 0o7777);
}

/**
 * Validates a value and writes it to a file, atomically: whatever fails, the file has either its old content or all of
 * the new. An async iterable may stand for an array, as in `xml.toStream`.
 */
export async function writeFile<S extends z.core.$ZodType>(
  schema: S,
  value: NoInfer<StreamDraft<S>>,
  file: string | URL,
  options: WriteFileOptions = {},
): Promise<void> {
  // Rules must see the whole document.
  const content = options.rules
    ? new Blob([xml.toBytes(schema, value as never, options)]).stream()
    : xml.toStream(schema, value, options);
  // It waits for the edits in hand, whose renames would otherwise undo it.
  const commit = (temporary: string, destination: string): Promise<void> =>
    inTurn(destination, options.signal, () =>
      whileLocked(destination, options.signal, () => renameSync(temporary, destination)),
    );
  try {
    await replaceFile(file, () => content, options, commit);
  } finally {
    // If the file was refused, nothing has read the value's iterables, and this closes them.
    if (!content.locked) await content.cancel();
  }
}

/** Puts a stream's bytes in the place of a file's, all at once: `commit` renames the temporary file that has them. */
export async function replaceFile(
  file: string | URL,
  content: () => ReadableStream<Uint8Array>,
  options: Pick<WriteFileOptions, "mode" | "timeout" | "signal">,
  commit: (temporary: string, destination: string) => Promise<void>,
): Promise<void> {
  options.signal?.throwIfAborted();
  const path = pathOf(file);
  const old = await stat(path).catch(ifAbsent);
  if (old && !old.isFile()) throw new TypeError(`Cannot replace "${path}", which is not a regular file`);
  // A rename asks only the folder's permission.
  if (old) await access(path, constants.W_OK);
  const destination = await destinationOf(path);
  const temporary = join(dirname(destination), `.xmlzod-${randomBytes(8).toString("hex")}.tmp`);
  const late = (allowance: string): Error =>
    new TransportError("timeout", `Writing "${path}" stalled for ${allowance}`);
  const step = <T>(work: () => Promise<T>): Promise<T> => withDeadline(options, late, work);

  const reader = content().getReader();
  if (temporaries.size === 0) process.on("exit", removeTemporaries);
  temporaries.add(temporary);
  try {
    // Private until it has its final permissions.
    const handle = await open(temporary, "wx", old || options.mode !== undefined ? 0o600 : 0o666);
    try {
      for (;;) {
        const { done, value: chunk } = await step(() => reader.read());
        if (done) break;
        await step(() => handle.writeFile(chunk));
      }
      await takeOver(handle, old, options.mode);
      await step(() => handle.sync());
    } finally {
      await handle.close();
    }
    options.signal?.throwIfAborted();
    await commit(temporary, destination);
  } catch (error) {
    reader.cancel().catch(() => {});
    await rm(temporary, { force: true });
    throw error;
  } finally {
    temporaries.delete(temporary);
    if (temporaries.size === 0) process.off("exit", removeTemporaries);
  }
}
