import { closeSync, constants, fstatSync, openSync, readFileSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { unescape as percentDecode } from "node:querystring";
import { fileURLToPath } from "node:url";

// One letter before a colon is a Windows drive.
const SCHEME = /^[a-z][a-z\d+.-]+:/i;

function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

function realPathOf(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (!["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
    return undefined;
  }
}

function readRegular(path: string, maxBytes: number, limit: string): Uint8Array {
  // Opening a named pipe would otherwise wait for ever.
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new Error("it is not a regular file");
    if (stats.size > maxBytes) throw new Error(`it is too large: ${limit}`);
    return readFileSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Reads the files in one folder and below it, and throws for all else. `limit` is what is said of too large a file. */
export function folderReader(
  folder: string,
  maxBytes: number,
  limit = `the limit is ${maxBytes} bytes`,
): (url: string) => Uint8Array | undefined {
  const given = resolve(folder);
  const root = realpathSync.native(given);
  if (!statSync(root).isDirectory()) throw new TypeError(`Expected a folder, found the file "${given}"`);

  return (url) => {
    if (SCHEME.test(url) && !/^file:/i.test(url)) throw new Error("the resolver reads only files in its folder");
    // With no scheme, the base was a plain path and the reference a URL, so a "%" may be either's.
    const spellings = SCHEME.test(url) ? [fileURLToPath(url)] : [url, percentDecode(url)];
    for (const spelling of spellings) {
      const path = resolve(given, spelling);
      // Refused before the disk is asked, so that the answer does not tell what exists outside.
      if (!isWithin(given, path) && !isWithin(root, path)) throw new Error("it is outside the resolver's folder");
      const real = realPathOf(path);
      if (real === undefined) continue;
      if (!isWithin(root, real)) throw new Error("a symbolic link leads outside the resolver's folder");
      return readRegular(real, maxBytes, limit);
    }
    return undefined;
  };
}
