import { parseContentType } from "../../http/content-type.js";
import type { Outgoing, Reply } from "../../http/exchange.js";
import { refusal, type SoapProtocolError } from "../client/protocol-error.js";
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

/** A reply whose `bytes` and `charset` are those of its envelope. */
export interface UnpackedReply extends Reply {
  readonly attachments: Attachment[];
}

type Payload = Required<Pick<Outgoing, "headers" | "body">>;

export const OCTET_STREAM = "application/octet-stream";
const XOP_TYPE = "application/xop+xml";

const bare = (id: string): string => id.trim().replace(/^<(.*)>$/s, "$1");

function idOf({ headers }: MimePart): string {
  return bare(headers.get("content-id") ?? headers.get("content-location") ?? "");
}

/** Takes the envelope out of a reply in MTOM or SOAP with Attachments, or says why it has none. */
export function unpack(reply: Reply): UnpackedReply | SoapProtocolError {
  if (reply.mediaType !== "multipart/related") return { ...reply, attachments: [] };
  const broken = (why: string): SoapProtocolError =>
    refusal(`Expected a MIME message (MTOM or SwA), but ${why}`, reply);
  const [boundary, start] = ["boundary", "start"].map((name) => reply.parameters.get(name));
  if (!boundary) return broken("its Content-Type has no boundary");
  let parts: MimePart[];
  try {
    parts = parseMultipart(reply.bytes, boundary);
  } catch (error) {
    if (error instanceof MimeError) return broken(error.message);
    throw error;
  }
  // With no `start`, the root is the first: RFC 2387 §3.2.
  const root = start ? parts.find((part) => idOf(part) === bare(start)) : parts[0];
  if (root === undefined) return broken(start ? "no part has the Content-ID that its start names" : "it has no part");
  const attachments = parts
    .filter((part) => part !== root)
    .map((part) => ({
      id: idOf(part),
      type: part.headers.get("content-type") ?? OCTET_STREAM,
      // A copy, so that its buffer is its own.
      bytes: part.bytes.slice(),
    }));
  const { charset } = parseContentType(root.headers.get("content-type"));
  return { ...reply, bytes: root.bytes, charset, attachments };
}

export function newContentId(): string {
  return `${randomHex(16)}@xmlzod.invalid`;
}

/** A request as an XOP package: MTOM §3.2 and §4.3. */
export function pack(request: Payload, attachments: readonly Attachment[]): Payload {
  const { mediaType, charset, parameters } = parseContentType(request.headers["content-type"]);
  const action = parameters.get("action");
  const actionParameter = action === undefined ? "" : `; action=${quoted(action)}`;
  const soapType = quoted(mediaType + actionParameter);
  const root = { id: newContentId(), type: `${XOP_TYPE}; charset=${charset}; type=${soapType}`, bytes: request.body };
  const { boundary, bytes } = writeMultipart([root, ...attachments].map(partOf));
  const about = `type="${XOP_TYPE}"; boundary="${boundary}"; start="<${root.id}>"; start-info=${soapType}`;
  // Some servers look for SOAP 1.2's action only among the outer parameters.
  return {
    headers: { ...request.headers, "content-type": `multipart/related; ${about}${actionParameter}` },
    body: bytes,
  };
}

function partOf({ id, type, bytes }: Attachment): MimePart {
  const headers = { "Content-Type": type, "Content-Transfer-Encoding": "binary", "Content-ID": `<${id}>` };
  return { headers: new Map(Object.entries(headers)), bytes };
}
