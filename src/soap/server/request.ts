import { BodyError } from "../../http/body-error.js";
import { type ContentType, parseContentType } from "../../http/content-type.js";
import { bodyOf } from "../../http/message.js";
import { statusOf, wholeBody } from "../../http/parse-body.js";
import type { AnyElement, ReadOptions, XmlIssue } from "../../index.js";
import { planOf } from "../../plan/plan.js";
import { readDocument } from "../../read/document/document.js";
import { sourceOf } from "../../read/document/source.js";
import { limitsOf } from "../../read/options.js";
import { clip } from "../../restrictions/messages.js";
import { type Attribute, attributesOf, type Cursor } from "../../text/cursor.js";
import { TextError } from "../../text/error.js";
import { type Name, toClark } from "../../text/names.js";
import { record, skipElement, TreeCursor } from "../../text/tree.js";
import { issueOfError, valueOrThrow } from "../../validation/issue.js";
import { listIssues } from "../../validation/prettify.js";
import { rawElement } from "../message/header-block.js";
import { type Incoming, incomingOf } from "../message/incoming.js";
import { type Version, versions } from "../message/versions.js";
import { MimeError } from "../mime/multipart.js";
import { Refusal, versionMismatch } from "./refusal.js";
import type { HandlerOptions } from "./types.js";

/** What an envelope says before the content of its body. */
interface Head {
  readonly blocks: readonly AnyElement[];
  /** The body's first child that is no mere target of references. */
  readonly first: Name | undefined;
}

/** A request, read as far as is needed to find its operation. */
export interface Received extends Head {
  readonly source: Incoming;
  readonly encoding: string | undefined;
  /** The action that HTTP states. */
  readonly action: () => string | undefined;
  readonly isMtom: boolean;
}

/** The fault for a request that is not well-formed or not valid. */
export function invalid(issues: readonly XmlIssue[]): Refusal {
  const status = statusOf(issues);
  return new Refusal("Sender", listIssues(issues), status === 400 ? {} : { status });
}

/** SOAP 1.1 §5.6. */
function isNoRoot({ uri, local, value }: Attribute): boolean {
  return local === "root" && uri === versions["1.1"].encoding && value.trim() === "0";
}

function firstRoot(cursor: Cursor): Name | undefined {
  for (; cursor.next(false); skipElement(cursor)) {
    if (cursor.attributeCount === 0 || !attributesOf(cursor).some(isNoRoot))
      return { uri: cursor.uri, local: cursor.local };
  }
  return undefined;
}

function readHead(cursor: Cursor, version: Version, reading: ReadOptions): Head {
  // It is told before the DTD is read, so no entity is ever expanded.
  cursor.onMisc = (misc) => {
    if (misc === "doctype") throw new Refusal("Sender", "A SOAP message may not have a DOCTYPE");
  };
  const isOn = (local: string): boolean => cursor.local === local && cursor.uri === version.namespace;
  const found = (): string => clip(toClark(cursor.uri, cursor.local), 200);
  cursor.next(false);
  if (!isOn("Envelope")) {
    // For SOAP 1.1, only the namespace can be of another version: §4.1.2.
    if (version.name === "1.2" || cursor.local === "Envelope") throw versionMismatch(version, found());
    throw new Refusal("Sender", `Expected a SOAP envelope, found ${found()}`);
  }
  let blocks: AnyElement[] = [];
  let isStart = cursor.next(false);
  if (isStart && isOn("Header")) {
    const header = record(cursor);
    const outcome = readDocument(planOf(rawElement), () => new TreeCursor(header), {}, { limits: limitsOf(reading) });
    blocks = valueOrThrow<AnyElement>(outcome).children;
    isStart = cursor.next(false);
  }
  if (!isStart || !isOn("Body")) {
    const expected = toClark(version.namespace, "Body");
    throw new Refusal("Sender", `Expected ${expected} in the envelope, found ${isStart ? found() : "none"}`);
  }
  const first = firstRoot(cursor);
  cursor.release?.();
  return { blocks, first };
}

/** In MTOM, the parameters of the envelope's own media type are inside `start-info`. */
function actionOf(request: Request, { parameters }: ContentType): string | undefined {
  const stated = parameters.get("action") ?? request.headers.get("soapaction")?.replace(/^"(.*)"$/, "$1");
  return stated ?? parseContentType(parameters.get("start-info")).parameters.get("action");
}

/** Callers mostly send the same `Content-Type` again, and parsing it takes a twentieth of a small exchange. */
let last: { header: string | null; type: ContentType } | undefined;

/** Receives a request's bytes and reads its headers, or throws a `Refusal`. */
export async function receive(request: Request, version: Version, options: HandlerOptions): Promise<Received> {
  const { limits, namespaceAliases, maxBytes, timeout } = options;
  const header = request.headers.get("content-type");
  if (header !== last?.header) last = { header, type: parseContentType(header) };
  const { type } = last;
  const mediaTypes = type.mediaType === "multipart/related" ? "any" : options.mediaTypes;
  try {
    const bytes = await wholeBody(bodyOf(request), type.mediaType, { maxBytes, timeout, mediaTypes, json: false });
    const source = incomingOf(bytes as Uint8Array, type);
    const encoding = options.encoding ?? source.charset;
    // Repairs are told of when the whole is read.
    const reading = { encoding, limits, namespaceAliases, recover: Boolean(options.recover) };
    const { blocks, first } = readHead(sourceOf(source.bytes, reading, limitsOf(reading), false)(), version, reading);
    const isMtom = type.parameters.get("type")?.toLowerCase() === "application/xop+xml";
    return { blocks, first, source, encoding, action: () => actionOf(request, type), isMtom };
  } catch (error) {
    if (error instanceof TextError) throw invalid([issueOfError(error)]);
    if (error instanceof MimeError) throw new Refusal("Sender", error.message);
    if (error instanceof BodyError) throw new Refusal("Sender", error.message, { status: error.status });
    throw error;
  }
}
