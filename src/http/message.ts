import { isBytes } from "../text/realm.js";
import { isJsonMediaType, parseContentType } from "./content-type.js";

/** What is needed of Node's `IncomingMessage`. */
export interface NodeMessage {
  readonly headers: Readonly<Record<string, string | string[] | number | undefined>>;
  readonly statusCode?: number | null | undefined;
  readonly readableDidRead: boolean;
  readonly readableEnded: boolean;
  readonly readableEncoding: string | null;
  readonly destroyed: boolean;
  on(event: string, listener: (value: unknown) => void): unknown;
  off(event: string, listener: (value: unknown) => void): unknown;
  pause(): unknown;
  resume(): unknown;
  destroy(): unknown;
}

/** A web `Request` or `Response`, Node's `IncomingMessage` (and so Express's request), or Fastify's or Hono's request. */
export type HttpMessage = Request | Response | NodeMessage | { readonly raw: Request | NodeMessage };

/** The body of any kind of message. */
export interface Body {
  header(name: string): string | undefined;
  readonly isResponse: boolean;
  /** Whether someone before us may have undone the `Content-Encoding`, and left the header. */
  readonly maybeDecoded: boolean;
  /** What a framework's own parser made of a body of JSON. Its `content` is then empty. */
  readonly parsed?: unknown;
  readonly content:
    | { readonly web: ReadableStream<Uint8Array> | null }
    | { readonly node: NodeMessage }
    | { readonly adapted: Request }
    | { readonly read: string | Uint8Array }
    | { readonly hono: HonoRequest };
}

/** Hono keeps a body that was read through its request, by the name of the method that read it. */
export interface HonoRequest {
  readonly bodyCache: object;
  arrayBuffer(): Promise<ArrayBuffer>;
}

export const ALREADY_READ =
  "The body has already been read. Let no other parser take XML, or have it leave the bytes as the request's body";

// By shape, since frameworks and test tools bring their own classes.
function isWeb(message: object): message is Request | Response {
  return "bodyUsed" in message;
}

function hasCachedBody(outer: object): outer is HonoRequest {
  return "arrayBuffer" in outer && "bodyCache" in outer && Object.keys(Object(outer.bodyCache)).length > 0;
}

/**
 * Whether a server's adapter, such as Hono's for Node, has its own way to read the body from the socket, and HTTP will end
 * that body at a stated length. A web stream costs Node several times as much as all the rest of a small exchange.
 */
function canReadAtOnce({ arrayBuffer, headers }: Request): boolean {
  const isAdapted = arrayBuffer !== Request.prototype.arrayBuffer;
  return isAdapted && /^\d+$/.test(headers.get("content-length") ?? "") && !headers.has("transfer-encoding");
}

function webBody(message: Request | Response, outer: object): Body {
  const isResponse = !("method" in message);
  let content: Body["content"];
  if (hasCachedBody(outer)) content = { hono: outer };
  else if (message.bodyUsed) throw new TypeError(ALREADY_READ);
  else if (!isResponse && canReadAtOnce(message)) content = { adapted: message };
  else if (message.body?.locked) throw new TypeError(ALREADY_READ);
  else content = { web: message.body };
  return { header: (name) => message.headers.get(name) ?? undefined, isResponse, maybeDecoded: isResponse, content };
}

function nodeBody(message: NodeMessage, left: unknown): Body {
  const header = (name: string): string | undefined => headerOf(message, name);
  const isResponse = typeof message.statusCode === "number";
  if (!message.readableDidRead && !message.readableEnded) {
    if (message.readableEncoding)
      throw new TypeError("setEncoding has been called on the body, which spoils its bytes");
    return { header, isResponse, maybeDecoded: false, content: { node: message } };
  }
  const read = message.readableDidRead || left !== undefined ? left : "";
  if (typeof read !== "string" && !isBytes(read)) {
    // Another parser took it for its own, so it was never labelled as XML. Unless JSON is wanted, that is a 415.
    const type = header("content-type") ?? "xml";
    if (read !== undefined && (isJsonMediaType(parseContentType(type).mediaType) || !/xml/i.test(type))) {
      return { header, isResponse, maybeDecoded: true, parsed: read, content: { read: "" } };
    }
    throw new TypeError(ALREADY_READ);
  }
  return { header, isResponse, maybeDecoded: true, content: { read } };
}

/** The platform's own message, which a framework may have wrapped. */
function unwrap(given: HttpMessage): Request | Response | NodeMessage {
  const outer = Object(given) as { raw?: object };
  const message = isWeb(outer) || "on" in outer ? outer : Object(outer.raw);
  if (isWeb(message) || (typeof message.on === "function" && message.headers)) return message;
  throw new TypeError("Expected a Request, a Response or an IncomingMessage; give text and bytes to xml.parse");
}

export function bodyOf(given: HttpMessage): Body {
  const message = unwrap(given);
  return isWeb(message) ? webBody(message, given) : nodeBody(message, (given as { body?: unknown }).body);
}

/** A header of any kind of message, whether or not its body has been read. */
export function headerOf(given: HttpMessage, name: string): string | undefined {
  const message = unwrap(given);
  return isWeb(message) ? (message.headers.get(name) ?? undefined) : message.headers[name]?.toString();
}
