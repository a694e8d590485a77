import type { Reply } from "../../http/exchange.js";

/** How many characters of a reply an error keeps. */
const EXCERPT_LENGTH = 200;

/** A reply that is neither a result nor a fault: it is not SOAP, or it is SOAP that this client must not accept. */
export class SoapProtocolError extends Error {
  override readonly name = "SoapProtocolError";
  /** The HTTP status. */
  readonly status: number;
  /** The HTTP headers. */
  readonly headers: Headers;
  /** How the reply starts. */
  readonly excerpt: string;

  constructor(
    message: string,
    reply: { status: number; headers: Headers; excerpt: string },
    options?: { cause?: unknown },
  ) {
    super(message, options);
    this.status = reply.status;
    this.headers = reply.headers;
    this.excerpt = reply.excerpt;
  }
}

/** The first few kilobytes of a reply, as well as they can be decoded. */
export function startOf({ bytes, charset }: Reply): string {
  const start = bytes.subarray(0, 4096);
  const marked = start[0] === 0xff ? "utf-16le" : start[0] === 0xfe ? "utf-16be" : undefined;
  try {
    return new TextDecoder(marked ?? charset).decode(start);
  } catch {
    return new TextDecoder().decode(start);
  }
}

export function refusal(problem: string, reply: Reply, cause?: unknown): SoapProtocolError {
  const { status, statusText, mediaType, headers, bytes } = reply;
  const excerpt = [...startOf(reply).trim()].slice(0, EXCERPT_LENGTH).join("");
  // Control characters in a reply must not reach a terminal.
  const shown = excerpt.replace(/[\s\p{Cc}]+/gu, " ");
  const heading = `HTTP ${status} ${statusText}`.trim() + (mediaType ? `, ${mediaType}` : "");
  const message = `${problem}. The reply (${heading}) ${bytes.length === 0 ? "is empty" : `starts: ${shown}`}`;
  return new SoapProtocolError(message, { status, headers, excerpt }, cause === undefined ? undefined : { cause });
}

/** For a redirect that a POST cannot follow. The target is shown without the parts that may hold secrets. */
export function redirected(location: string, reply: Reply): SoapProtocolError {
  const place = location.replace(/[?#].*|(?<=\/\/)[^/?#]*@|\p{Cc}/gu, "");
  return refusal(`The endpoint redirects to "${place}": if the service has moved, set the endpoint option`, reply);
}
