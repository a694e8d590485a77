import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import * as z from "zod";
import { withDeadline } from "../http/deadline.js";
import { TransportError } from "../http/transport-error.js";
import type { JsonReadOptions, ReadOptions } from "../index.js";
import { parse as parseJson } from "../json/convert.js";
import { resolveLimits } from "../text/limits.js";
import { issueAt } from "../validation/issue.js";
import * as xml from "../xml.js";

/** Read options. `limits.inputSize` bounds the file, and `baseUrl` is the file's own URL unless it is set. */
export interface ParseFileOptions extends ReadOptions {
  /** Ends the reading with the signal's reason. */
  signal?: AbortSignal;
  /** Milliseconds for the file's bytes to arrive. The default is 30,000. */
  timeout?: number;
}

/** The options of `json.parse`, and the bounds that `parseFile` has. */
export interface ParseJsonFileOptions extends JsonReadOptions, Pick<ParseFileOptions, "signal" | "timeout"> {}

export function pathOf(file: string | URL): string {
  return typeof file === "string" && !file.startsWith("file://") ? file : fileURLToPath(file);
}

async function readUpTo(path: string, limit: number, signal: AbortSignal): Promise<Uint8Array | undefined> {
  const stats = await stat(path);
  if (stats.isDirectory())
    throw Object.assign(new Error(`Expected a file, found the folder "${path}"`), { code: "EISDIR" });
  if (stats.size > limit) return undefined;
  // Counted again, since a pipe has no size and a file may grow.
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of createReadStream(path, { signal, highWaterMark: 1 << 20 })) {
    size += chunk.length;
    if (size > limit) return undefined;
    chunks.push(chunk);
  }
  return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
}

/** Reads and validates a file, in the encoding that it declares, or throws a `ZodError`. */
export async function parseFile<S extends z.core.$ZodType>(
  schema: S,
  file: string | URL,
  options: ParseFileOptions = {},
): Promise<z.output<S>> {
  const [bytes, readOptions] = await openDocument(file, options);
  return xml.parseAsync(schema, bytes, readOptions);
}

/** Reads and validates a file of JSON, or throws a `ZodError`. */
export async function parseJsonFile<S extends z.core.$ZodType>(
  schema: S,
  file: string | URL,
  options: ParseJsonFileOptions = {},
): Promise<z.output<S>> {
  return parseJson(schema, await readWithin(pathOf(file), options, "raise it with limits.inputSize"), options);
}

/** A file's bytes, and the options to read them with. */
export async function openDocument(file: string | URL, options: ParseFileOptions): Promise<[Uint8Array, ReadOptions]> {
  const path = pathOf(file);
  const bytes = await readWithin(path, options, "raise it with limits.inputSize, or use xml.records");
  return [bytes, { ...options, baseUrl: options.baseUrl ?? pathToFileURL(path).href }];
}

/** A file's bytes, within the bounds on size and time. `cure` is for one that is too large. */
async function readWithin(path: string, options: ParseFileOptions, cure: string): Promise<Uint8Array> {
  const limit = options.limits?.inputSize ?? resolveLimits(undefined).inputSize;
  const late = (allowance: string): Error =>
    new TransportError("timeout", `Reading "${path}" timed out after ${allowance}`);
  const bytes = await withDeadline(options, late, ({ signal }) => readUpTo(path, limit, signal));
  if (bytes === undefined) {
    const message = `The file is too large: the limit is ${limit} (${cure})`;
    const issue = issueAt({ rule: "limit", path: "/" }, message);
    throw new z.ZodRealError([issue]);
  }
  return bytes;
}
