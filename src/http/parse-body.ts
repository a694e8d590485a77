import type * as z from "zod";
import type { JsonReadOptions, ReadOptions, XmlIssue } from "../index.js";
import { read, safeParse as safeParseJson } from "../json/convert.js";
import { causeOf } from "../validation/cause.js";
import { resultOf, type SafeParseResult } from "../validation/issue.js";
import * as xml from "../xml.js";
import { BodyError, type BodyStatus, refusal } from "./body-error.js";
import { codingsOf, decompress, looksDecoded } from "./content-coding.js";
import { isJsonMediaType, isXmlMediaType, parseContentType } from "./content-type.js";
import { boundOf, withDeadline } from "./deadline.js";
import { gather, MAX_BYTES, sizeLimit } from "./gather.js";
import { gatherNode } from "./gather-node.js";
import { ALREADY_READ, type Body, bodyOf, type HonoRequest, type HttpMessage } from "./message.js";
import { rootCause } from "./transport-error.js";

/** Read options, and the bounds on a body. `encoding` outranks the charset in `Content-Type`. */
export interface BodyOptions extends ReadOptions, Pick<JsonReadOptions, "unknownKeys"> {
  /** Takes the JSON form too, where the `Content-Type` is `application/json` or ends in `+json`. */
  json?: boolean;
  /** The media types to take, in place of XML's own, or `"any"`. */
  mediaTypes?: readonly string[] | "any";
  /** The largest body, in bytes, both before and after decompression. The default is 10 MiB. */
  maxBytes?: number;
  /** Milliseconds for the whole body to arrive. The default is 30,000. */
  timeout?: number;
  /** Ends the reading with the signal's reason. */
  signal?: AbortSignal;
}

/** As Zod's, with an error that has the HTTP status to answer with. */
export type SafeParseBodyResult<T> =
  { success: true; data: T; error?: never } | { success: false; data?: never; error: BodyError & z.ZodError<T> };

/** What servers call a file whose kind they do not know. */
const VAGUE_TYPES = ["text/plain", "application/octet-stream"];

function checkMediaType(mediaType: string | undefined, body: Body, { mediaTypes, json }: BodyOptions): void {
  if (mediaTypes === "any") return;
  // With no type given, the content may speak for itself: RFC 9110 §8.3.
  const taken = mediaTypes
    ? mediaTypes.some((type) => type.toLowerCase() === mediaType)
    : mediaType === undefined || isXmlMediaType(mediaType) || (body.isResponse && VAGUE_TYPES.includes(mediaType));
  if (taken) return;
  const xmlTypes = mediaTypes?.join(" or ") ?? "application/xml, text/xml or a type that ends in +xml";
  const expected = json ? `application/json or ${xmlTypes}` : xmlTypes;
  const found = mediaType === undefined ? "none" : JSON.stringify(mediaType);
  const cure =
    isJsonMediaType(mediaType) && json !== false
      ? "take JSON with the json option"
      : "take others with the mediaTypes option";
  throw refusal(415, `Expected the Content-Type ${expected}, found ${found} (${cure})`);
}

/** The bytes of a body that Hono has read. If it read them as text, those that were not UTF-8 are gone. */
async function cachedBytes(request: HonoRequest, length: string | undefined): Promise<Uint8Array> {
  const wasText = Object.keys(request.bodyCache)[0] === "text";
  const bytes = new Uint8Array(await request.arrayBuffer());
  if (wasText && bytes.length !== Number(length) && new TextDecoder().decode(bytes).includes("\uFFFD")) {
    throw refusal(415, "Expected UTF-8, as the body has already been read as text (read it with arrayBuffer instead)");
  }
  return bytes;
}

function cutOff(cause: unknown): never {
  throw refusal(400, `The body was cut off: ${rootCause(cause).message}`, { cause });
}

/** `arrayBuffer` rejects with a `TypeError` if someone else has the body, which is no fault of the sender's. */
function unreadable(cause: unknown): never {
  if (cause instanceof TypeError) throw new TypeError(ALREADY_READ, { cause });
  return cutOff(cause);
}

async function receive(
  body: Body,
  isJson: boolean,
  maxBytes: number,
  stop: Pick<AbortController, "signal">,
): Promise<string | Uint8Array | undefined> {
  const { content } = body;
  if (Number(body.header("content-length")) > maxBytes) return undefined;
  let bytes: Uint8Array | undefined;
  if ("read" in content || "hono" in content) {
    const read = "read" in content ? content.read : await cachedBytes(content.hono, body.header("content-length"));
    bytes = typeof read === "string" ? new TextEncoder().encode(read) : read;
    if (bytes.length > maxBytes) return undefined;
    if (typeof read === "string") return read;
  } else if ("adapted" in content) {
    bytes = new Uint8Array(await content.adapted.arrayBuffer().catch(unreadable));
    if (bytes.length > maxBytes) return undefined;
  } else if ("web" in content) bytes = await gather(content.web, maxBytes, stop.signal).catch(cutOff);
  else bytes = await gatherNode(content.node, maxBytes, stop.signal).catch(cutOff);

  if (bytes === undefined || (body.maybeDecoded && looksDecoded(bytes, isJson))) return bytes;
  const codings = codingsOf(body.header("content-encoding"));
  return codings.length === 0 ? bytes : decompress(bytes, codings, maxBytes, stop.signal);
}

/** Frees the connection of a response that was refused. That of a request is needed for the answer. */
function release({ isResponse, content }: Body): void {
  if (!isResponse) return;
  if ("node" in content) content.node.destroy();
  else if ("web" in content) content.web?.cancel().catch(() => {});
}

function isJsonBody(mediaType: string | undefined, { json }: BodyOptions): boolean {
  return json === true && isJsonMediaType(mediaType);
}

export function statusOf([issue]: readonly XmlIssue[]): BodyStatus {
  const { input } = causeOf(issue);
  return input === "unknown encoding" ? 415 : input === "too large" ? 413 : 400;
}

/** The whole of a body, within the bounds on its type, size and time. Throws a `BodyError`. */
export async function wholeBody(
  body: Body,
  mediaType: string | undefined,
  options: BodyOptions,
): Promise<string | Uint8Array> {
  const maxBytes = boundOf("maxBytes", options.maxBytes, MAX_BYTES);
  const late = (allowance: string): Error => refusal(408, `The body timed out after ${allowance}`);
  let input: string | Uint8Array | undefined;
  try {
    const isJson = isJsonBody(mediaType, options);
    if (!isJson) checkMediaType(mediaType, body, options);
    input = await withDeadline(options, late, (stop) => receive(body, isJson, maxBytes, stop));
  } finally {
    if (input === undefined) release(body);
  }
  if (input === undefined) throw refusal(413, `The body is too large: ${sizeLimit(maxBytes)}`);
  return input;
}

/** Reads and validates the body of a request or response, or throws a `BodyError`. */
export async function parseBody<S extends z.core.$ZodType>(
  schema: S,
  message: HttpMessage,
  options: BodyOptions = {},
): Promise<z.output<S>> {
  if (options.json && options.rules !== undefined)
    throw new TypeError("The rules option cannot go with json: rules see only XML, so JSON would pass unchecked");
  const body = bodyOf(message);
  const { mediaType, charset } = parseContentType(body.header("content-type"));
  const input = await wholeBody(body, mediaType, options);

  // The reader puts a byte order mark before `encoding`, and the declaration after it: the order of RFC 7303 §3.2.
  const readOptions = { ...options, encoding: options.encoding ?? charset };
  let result: SafeParseResult<z.output<S>>;
  if (!isJsonBody(mediaType, options)) result = await xml.safeParseAsync(schema, input, readOptions);
  else if (body.parsed === undefined) result = safeParseJson(schema, input, readOptions);
  else result = resultOf(read(schema, () => body.parsed, readOptions));
  if (result.error) throw new BodyError(statusOf(result.error.issues), result.error.issues);
  return result.data;
}

/** `parseBody`, with a bad body's error in the result. An abort, and a fault of the caller's, are still thrown. */
export async function safeParseBody<S extends z.core.$ZodType>(
  schema: S,
  message: HttpMessage,
  options?: BodyOptions,
): Promise<SafeParseBodyResult<z.output<S>>> {
  try {
    return { success: true, data: await parseBody(schema, message, options) };
  } catch (error) {
    if (!(error instanceof BodyError)) throw error;
    return { success: false, error: error as BodyError & z.ZodError<z.output<S>> };
  }
}
