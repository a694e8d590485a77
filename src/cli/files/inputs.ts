import { closeSync, createReadStream, existsSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { Failure, reasonOf, UsageError } from "../failure.js";
import type { Host } from "../terminal.js";

export const STDIN = "-";

export function labelOf(path: string): string {
  return path === STDIN ? "<stdin>" : path;
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false; // Reading it will say why.
  }
}

function walk(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => (entry.isDirectory() ? walk(join(folder, entry.name)) : [join(folder, entry.name)]));
}

/** The files in and below a folder that have one of some extensions, or failing those `fallback`, in a fixed order. */
export function filesIn(folder: string, extensions: readonly string[], fallback?: string): string[] {
  const all = walk(folder);
  const ending = (extensions: readonly string[]): string[] =>
    all.filter((path) => extensions.some((extension) => path.toLowerCase().endsWith(extension)));
  let files = ending(extensions);
  if (files.length === 0 && fallback !== undefined) files = ending([fallback]);
  if (files.length === 0) throw new Failure(`There is no ${extensions.join(" or ")} file in ${folder}`);
  return files;
}

/** The start of a file, less byte order marks and UTF-16's zeros. It is empty if the file cannot be read. */
export function headOf(path: string): string {
  try {
    if (!statSync(path).isFile()) return "";
    const [file, bytes] = [openSync(path, "r"), Buffer.alloc(4096)];
    const size = readSync(file, bytes);
    closeSync(file);
    return bytes.toString("latin1", 0, size).replace(/[\0\x80-\xFF]/g, "");
  } catch {
    return "";
  }
}

/** The files in and below a folder that may be XML, by their extension or by how they begin. */
function xmlFilesIn(folder: string): string[] {
  const files = walk(folder).filter((path) => /\.xml$/i.test(path) || /^\s*</.test(headOf(path)));
  if (files.length === 0) throw new Failure(`There is no XML file in ${folder}`);
  return files;
}

/** The files that a `*` in a file's name matches, since the shells of Windows pass it on as it is. */
export function expand(path: string): string[] {
  const [folder, name] = [dirname(path), basename(path)];
  if (!name.includes("*") || existsSync(path) || !isFolder(folder)) return [path];
  const parts = name.split("*").map((part) => part.replace(/[$()+.?[\\\]^{|}]/g, "\\$&"));
  const pattern = new RegExp(`^(?!\\.)${parts.join(".*")}$`);
  const names = readdirSync(folder).filter((each) => pattern.test(each));
  return names.length === 0 ? [path] : names.sort().map((each) => join(folder, each));
}

/**
 * The documents that a command's operands stand for. With none, that is standard input, unless it is a terminal.
 * A folder stands for its files with this extension, or with none given for all that may be XML.
 */
export function documentPaths(operands: readonly string[], extension: string | undefined, host: Host): string[] {
  if (operands.length === 0 && host.stdin.isTTY) throw new UsageError("Expected a file, or - for standard input");
  const within = (folder: string): string[] => (extension ? filesIn(folder, [extension]) : xmlFilesIn(folder));
  const paths = operands.flatMap(expand).flatMap((path) => (path !== STDIN && isFolder(path) ? within(path) : [path]));
  return paths.length === 0 ? [STDIN] : [...new Set(paths)];
}

/** The bytes of a file or of standard input, as they come. */
export async function* chunksOfInput(path: string, host: Host, size = 1 << 16): AsyncGenerator<Uint8Array, void> {
  try {
    for await (const chunk of path === STDIN ? host.stdin : createReadStream(path, { highWaterMark: size }))
      yield typeof chunk === "string" ? Buffer.from(chunk) : chunk;
  } catch (error) {
    throw new Failure(`Cannot read ${labelOf(path)}: ${reasonOf(error)}`);
  }
}

/** All of them. Reading stops once past `limit`, which the parser then reports. */
export async function readInput(path: string, limit: number, host: Host): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunksOfInput(path, host, 1 << 20)) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > limit) break;
  }
  return Buffer.concat(chunks);
}
