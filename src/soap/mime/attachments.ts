import { type ContentType, parseContentType } from "../../http/content-type.js";
import type { Outgoing } from "../../http/exchange.js";
import { quoted } from "../message/versions.js";
import { randomHex } from "./bytes.js";
import { MimeError, type MimePart, parseMultipart, writeMultipart } from "./multipart.js";

/** A MIME part that came with an envelope. */
export interface Attachment {
  /** Its `Content-ID`, without the angle brackets; else its `Content-Location`, or `""`. */
  id: string;
  /** Its `Content-Type`. */
  type: string;
  bytes: Uint8Array;
}

/** The bytes of an envelope, and the MIME parts that came with it. */
export interface Unpacked {
  readonly bytes: Uint8Array;
  readonly charset: string | undefined;
  readonly attachments: Attachment[];
}

export type Payload = Required<Pick<Outgoing, "headers" | "body">>;

export const OCTET_STREAM = "application/octet-stream";
const XOP_TYPE = "application/xop+xml";

const bare = (id: string): string => id.trim().replace(/^<(.*)>$/s, "$1");

function idOf({ headers }: MimePart): string {
  return bare(headers.get("content-id") ?? headers.get("content-location") ?? "");
}

/** Takes the envelope out of a message in MTOM or SOAP with Attachments, or throws a `MimeError`. */
export function unpack(bytes: Uint8Array, { parameters }: ContentType): Unpacked {
  const [boundary, start] = ["boundary", "start"].map((name) => parameters.get(name));
  if (!boundary) throw new MimeError("its Content-Type has no boundary");
  const parts = parseMultipart(bytes, boundary);
  // With no `start`, the root is the first: RFC 2387 §3.2.
  const root = start ? parts.find((part) => idOf(part) === bare(start)) : parts[0];
  if (!root) throw new MimeError(start ? "no part has the Content-ID that its start names" : "it has no part");
  const attachments = parts
    .filter((part) => part !== root)
    .map((part) => ({
      id: idOf(part),
      type: part.headers.get("content-type") ?? OCTET_STREAM,
      // A copy, so that its buffer is its own.
      bytes: part.bytes.slice(),
    }));
  const { charset } = parseContentType(root.headers.get("content-type"));
  return { bytes: root.bytes, charset, attachments };
}

export function newContentId(): string {
  return `${randomHex(16)}@xmlzod.invalid`;
}

/** A message as an XOP package: MTOM §3.2 and §4.3. */
export function pack(message: Payload, attachments: readonly Attachment[]): Payload {
  const { mediaType, charset, parameters } = parseContentType(message.headers["content-type"]);
  const action = parameters.get("action");
  const actionParameter = action === undefined ? "" : `; action=${quoted(action)}`;
  const soapType = quoted(mediaType + actionParameter);
  const root = { id: newContentId(), type: `${XOP_TYPE}; charset=${charset}; type=${soapType}`, bytes: message.body };
  const { boundary, bytes } = writeMultipart([root, ...attachments].map(partOf));
  const about = `type="${XOP_TYPE}"; boundary="${boundary}"; start="<${root.id}>"; start-info=${soapType}`;
  // Some servers look for SOAP 1.2's action only among the outer parameters.
  return {
    headers: { ...message.headers, "content-type": `multipart/related; ${about}${actionParameter}` },
    body: bytes,
  };
}

function partOf({ id, type, bytes }: Attachment): MimePart {
  const headers = { "Content-Type": type, "Content-Transfer-Encoding": "binary", "Content-ID": `<${id}>` };
  return { headers: new Map(Object.entries(headers)), bytes };
}
