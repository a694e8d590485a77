import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { Failure, reasonOf } from "./failure.js";

/**
 * Writes files so that a failure leaves none of them changed: each goes to a temporary file, and all are renamed once
 * the last is there. It is synchronous, so that the time in which a signal could leave those behind is short.
 */
export function writeFiles(files: ReadonlyMap<string, string | Uint8Array>): void {
  const staged: [temporary: string, destination: string][] = [];
  const folders: string[] = [];
  let current = "";
  try {
    for (const [path, content] of files) {
      current = path;
      const old = fs.statSync(path, { throwIfNoEntry: false });
      // A device or a pipe cannot be replaced, and a folder is refused by the write.
      if (old && !old.isFile()) {
        fs.writeFileSync(path, content);
        continue;
      }
      // A rename asks only the folder's permission.
      if (old) fs.accessSync(path, fs.constants.W_OK);
      const destination = old ? fs.realpathSync(path) : resolve(path);
      const missing: string[] = [];
      for (let folder = dirname(destination); !fs.existsSync(folder); folder = dirname(folder)) missing.unshift(folder);
      for (const folder of missing) {
        fs.mkdirSync(folder);
        folders.unshift(folder);
      }
      const temporary = join(dirname(destination), `.xmlzod-${randomBytes(8).toString("hex")}.tmp`);
      staged.push([temporary, destination]);
      fs.writeFileSync(temporary, content, { flag: "wx", mode: old ? 0o600 : 0o666 });
      if (old) fs.chmodSync(temporary, old.mode & 0o777);
    }
    for (const [temporary, destination] of staged) {
      current = destination;
      fs.renameSync(temporary, destination);
    }
  } catch (error) {
    for (const [temporary] of staged) fs.rmSync(temporary, { force: true });
    for (const folder of folders) if (fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
    throw new Failure(`Cannot write ${current}: ${reasonOf(error)}`);
  }
}

/** The text of a file that may be about to be replaced, or undefined if there is no such file. */
export function existingText(path: string): string | undefined {
  try {
    // Git may have checked it out with other line ends.
    return fs.statSync(path).isFile() ? fs.readFileSync(path, "utf8").replaceAll("\r\n", "\n") : undefined;
  } catch (error) {
    if (/^(ENOENT|ENOTDIR)$/.test((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw new Failure(`Cannot read ${path}: ${reasonOf(error)}`);
  }
}
