import { closeSync, constants, fstatSync, openSync, readFileSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { unescape as percentDecode } from "node:querystring";
import { fileURLToPath } from "node:url";
import { boundOf } from "../http/deadline.js";
import { MAX_BYTES, sizeLimit } from "../http/gather.js";
import { pathOf } from "./parse-file.js";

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

function readRegular(path: string, maxBytes: number): Uint8Array {
  // Opening a named pipe would otherwise wait for ever.
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new Error("it is not a regular file");
    if (stats.size > maxBytes) throw new Error(`it is too large: ${sizeLimit(maxBytes)}`);
    return readFileSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/**
 * A `resolve` that reads the files in one folder and below it, and refuses all else: other paths, symbolic links that
 * lead out, and the network. A relative path starts at the folder. A file may have 10 MiB unless `maxBytes` is set.
 */
export function folderResolver(
  folder: string | URL,
  options: { maxBytes?: number } = {},
): (url: string) => Uint8Array | undefined {
  const maxBytes = boundOf("maxBytes", options.maxBytes, MAX_BYTES);
  const given = resolve(pathOf(folder));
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
      return readRegular(real, maxBytes);
    }
    return undefined;
  };
}
