import { createHash } from "node:crypto";
import { lstatSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";

/** A lock is held for an instant, so one of this many milliseconds was left by a process that was killed. */
const ABANDONED_AFTER = 10_000;
const RETRY_AFTER = 5;

/** Runs synchronous work while no other process that uses xmlzod replaces a file. The lock is an empty file beside it. */
export async function whileLocked(realPath: string, signal: AbortSignal | undefined, work: () => void): Promise<void> {
  // The file's own name may be as long as a name can be.
  const name = createHash("sha256").update(basename(realPath)).digest("hex").slice(0, 16);
  const lock = join(dirname(realPath), `.xmlzod-${name}.lock`);
  while (!take(lock)) {
    const held = lstatSync(lock, { throwIfNoEntry: false });
    if (held && Math.abs(Date.now() - held.mtimeMs) > ABANDONED_AFTER) rmSync(lock, { force: true });
    await setTimeout(RETRY_AFTER);
    signal?.throwIfAborted();
  }
  try {
    work();
  } finally {
    rmSync(lock, { force: true });
  }
}

function take(lock: string): boolean {
  try {
    writeFileSync(lock, "", { flag: "wx" });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    return false;
  }
}
