import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { Failure, reasonOf } from "../failure.js";
import { deferringSignals } from "./interrupt.js";

/** Where a path leads, with its links followed as far as it exists. */
export function realPathOf(path: string): string {
  try {
    return fs.realpathSync.native(path);
  } catch {
    const folder = dirname(path);
    if (folder === path) return path;
    // After a missing folder, ".." leads back to what does exist.
    const joined = join(realPathOf(folder), basename(path));
    return joined !== path && fs.existsSync(joined) ? realPathOf(joined) : joined;
  }
}

/**
 * Writes files so that a failure or an interrupt leaves none of them changed, and nothing else behind: each goes to a
 * temporary file, and all are renamed once the last is there. The `obsolete` files are removed in that same step.
 */
export async function writeFiles(
  files: ReadonlyMap<string, string | Uint8Array>,
  obsolete: readonly string[] = [],
): Promise<void> {
  const regular = new Map(files);
  for (const [path, content] of files) {
    // A device or a pipe cannot be replaced, and a folder is refused by the write. A pipe may block, so signals still act.
    writing(path, () => {
      if (fs.statSync(path, { throwIfNoEntry: false })?.isFile() !== false) return;
      fs.writeFileSync(path, content);
      regular.delete(path);
    });
  }
  await deferringSignals(async (checkpoint) => {
    const staging = new Staging();
    try {
      for (const [path, content] of regular) {
        writing(path, () => staging.add(path, content));
        await checkpoint();
      }
      staging.commit();
    } finally {
      staging.discard();
    }
    for (const path of obsolete) fs.rmSync(path);
  });
}

export type Write = (text: string) => void | Promise<void>;

/** The same for one file whose content is still being made. `produce` says whether it is to be kept. */
export async function writeFileInParts(
  path: string,
  produce: (write: Write, interrupt?: AbortSignal) => Promise<boolean>,
): Promise<boolean> {
  const fill = (file: string, interrupt?: AbortSignal): Promise<boolean> => {
    const handle = writing(path, () => fs.openSync(file, "w"));
    const write: Write = (text) => writing(path, () => fs.writeFileSync(handle, text));
    return produce(write, interrupt).finally(() => fs.closeSync(handle));
  };
  if (writing(path, () => fs.statSync(path, { throwIfNoEntry: false }))?.isFile() === false) return fill(path);
  return deferringSignals(async (checkpoint, interrupt) => {
    const staging = new Staging();
    try {
      const temporary = writing(path, () => staging.add(path, ""));
      if (!(await fill(temporary, interrupt))) return false;
      await checkpoint();
      staging.commit();
      return true;
    } finally {
      staging.discard();
    }
  });
}

function writing<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new Failure(`Cannot write ${path}: ${reasonOf(error)}`);
  }
}

/** Temporary files that are to replace others, and the folders that were made for them. */
class Staging {
  private readonly files: [temporary: string, destination: string][] = [];
  /** The innermost first. */
  private readonly folders: string[] = [];

  /** Gives the temporary file. */
  add(path: string, content: string | Uint8Array): string {
    const destination = realPathOf(path);
    const old = fs.statSync(destination, { throwIfNoEntry: false });
    if (old && !old.isFile()) throw new Error("it is not a regular file");
    // A rename asks only the folder's permission.
    if (old) fs.accessSync(destination, fs.constants.W_OK);
    this.makeFolder(dirname(destination));
    const temporary = join(dirname(destination), `.xmlzod-${randomBytes(8).toString("hex")}.tmp`);
    this.files.push([temporary, destination]);
    fs.writeFileSync(temporary, content, { flag: "wx", mode: old ? 0o600 : 0o666 });
    if (old) fs.chmodSync(temporary, old.mode & 0o777);
    return temporary;
  }

  commit(): void {
    for (const [temporary, destination] of this.files)
      writing(destination, () => fs.renameSync(temporary, destination));
  }

  /** Removes what was not committed. */
  discard(): void {
    for (const [temporary] of this.files) fs.rmSync(temporary, { force: true });
    for (const folder of this.folders) if (fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
  }

  private makeFolder(folder: string): void {
    if (fs.existsSync(folder)) return;
    if (dirname(folder) !== folder) this.makeFolder(dirname(folder));
    try {
      fs.mkdirSync(folder);
      this.folders.unshift(folder);
    } catch (error) {
      // Another command may have made it just now.
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
  }
}

/** The text of a file that may be about to be replaced, or undefined if there is no such file. */
export function existingText(path: string): string | undefined {
  const real = realPathOf(path);
  try {
    // Git may have checked it out with other line ends.
    return fs.statSync(real).isFile() ? fs.readFileSync(real, "utf8").replaceAll("\r\n", "\n") : undefined;
  } catch (error) {
    if (/^(ENOENT|ENOTDIR)$/.test((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw new Failure(`Cannot read ${path}: ${reasonOf(error)}`);
  }
}
