import { type ContentType, parseContentType } from "./content-type.js";
import { boundOf, withDeadline } from "./deadline.js";
import { gather, MAX_BYTES, sizeLimit } from "./gather.js";
import { fetchError, rootCause, TransportError } from "./transport-error.js";

/** Whatever `new Headers()` takes. */
export type HeadersInput = NonNullable<ConstructorParameters<typeof Headers>[0]>;

/** How requests are sent. */
export interface TransportOptions {
  /** Takes the place of the global `fetch`. */
  fetch?: typeof fetch;
  /** Added to each request, in place of any of the same name. They do not follow a redirect to another origin. */
  headers?: HeadersInput;
  /** Ends the exchange with the signal's reason. */
  signal?: AbortSignal;
  /** Milliseconds for the whole exchange, up to the reply's last byte. The default is 30,000. */
  timeout?: number;
  /** The largest reply, in bytes after decompression. The default is 10 MiB. */
  maxBytes?: number;
}

export interface Outgoing {
  method: string;
  headers?: Record<string, string>;
  body?: Uint8Array;
  /** Whether the body holds credentials, which no other origin may get. */
  secret?: boolean;
}

/** A whole reply, of any status. */
export interface Reply extends ContentType {
  status: number;
  statusText: string;
  headers: Headers;
  bytes: Uint8Array;
}

const MAX_REDIRECTS = 20;

/** A URL for a message, without the parts that may hold secrets. */
export function placeOf(url: URL): string {
  return `${url.protocol}//${url.host}${url.pathname}`;
}

/** An absolute URL that can be fetched. In a browser, the page is the base. */
export function httpUrl(given: string | URL, base?: string | URL): URL {
  const against = base ?? (globalThis as { location?: { href: string } }).location?.href;
  const url = URL.canParse(String(given), against?.toString()) ? new URL(given, against) : undefined;
  if (url?.protocol !== "http:" && url?.protocol !== "https:") {
    throw new TypeError(`Expected an http or https URL, found ${JSON.stringify(String(given))}`);
  }
  if (url.username !== "" || url.password !== "") {
    throw new TypeError(`The URL of ${placeOf(url)} holds credentials: give them in an Authorization header`);
  }
  return url;
}

/** A reply's `Location`. `Headers` gives a character for each byte, and `fetch` takes those bytes as UTF-8. */
export function locationIn(headers: Headers): string | null {
  const location = headers.get("location");
  try {
    return location?.replace(/[\x80-\xff]+/g, (bytes) => decodeURIComponent(percentEncoded(bytes))) ?? null;
  } catch {
    return location;
  }
}

function percentEncoded(bytes: string): string {
  return Array.from(bytes, (byte) => `%${byte.charCodeAt(0).toString(16)}`).join("");
}

/** Where a reply sends this very request. Following a 301, 302 or 303 would turn a POST into a GET with no body. */
function redirection(response: Response, method: string): string | null {
  const followed = method === "GET" ? [301, 302, 303, 307, 308] : [307, 308];
  return followed.includes(response.status) ? locationIn(response.headers) : null;
}

/** Follows redirects by itself, since `fetch` would give another origin a header such as `X-Api-Key`. */
async function send(first: URL, request: Outgoing, options: TransportOptions, signal: AbortSignal): Promise<Response> {
  const { fetch = globalThis.fetch } = options;
  const { method, body } = request;
  let headers = new Headers(request.headers);
  new Headers(options.headers).forEach((value, name) => void headers.set(name, value));

  for (let url = first, redirects = 0; ; redirects++) {
    // Not every set of type declarations has `Headers` as an iterable.
    const fields: [string, string][] = [];
    headers.forEach((value, name) => void fields.push([name, value]));
    const init = { method, headers: Object.fromEntries(fields), body: body as Uint8Array<ArrayBuffer>, signal };
    let response: Response;
    try {
      response = await fetch(url.href, { ...init, redirect: "manual" });
      // A browser hides where a redirect leads, so only it can follow one.
      if (response.type === "opaqueredirect" && method === "GET") response = await fetch(url.href, init);
    } catch (error) {
      throw fetchError(error, placeOf(url));
    }
    const location = redirection(response, method);
    if (location === null) return response;
    response.body?.cancel().catch(() => {});
    signal.throwIfAborted();

    const refusal = (why: string, cause?: unknown): TransportError =>
      new TransportError("network", `${placeOf(url)} redirects ${why}`, { cause });
    if (redirects === MAX_REDIRECTS) throw refusal(`again, after ${MAX_REDIRECTS} redirects`);
    let next: URL;
    try {
      next = httpUrl(location, url);
    } catch (error) {
      throw refusal(`to a URL that cannot be used: ${(error as Error).message}`, error);
    }
    if (url.protocol === "https:" && next.protocol === "http:") throw refusal(`to ${placeOf(next)}, which has no TLS`);
    if (next.origin !== url.origin && request.secret) {
      throw refusal(`to ${placeOf(next)}, another origin, which is not sent the credentials in the request`);
    }
    if (next.origin !== url.origin) headers = new Headers(request.headers);
    url = next;
  }
}

/** Sends one request and reads the whole reply. Throws a `TransportError`, or the signal's reason. */
export async function exchange(url: string | URL, request: Outgoing, options: TransportOptions): Promise<Reply> {
  const target = httpUrl(url);
  const place = placeOf(target);
  const maxBytes = boundOf("maxBytes", options.maxBytes, MAX_BYTES);
  const late = (allowance: string): Error =>
    new TransportError("timeout", `The request to ${place} timed out after ${allowance}`);

  return withDeadline(options, late, async ({ signal }) => {
    const { status, statusText, headers, body } = await send(target, request, options, signal);
    const bytes = await gather(body, maxBytes, signal).catch((cause: unknown) => {
      const { code, message } = rootCause(cause);
      if (code === "UND_ERR_BODY_TIMEOUT") throw fetchError(cause, place);
      throw /^Z_|^ERR__ERROR_/.test(code)
        ? new TransportError("network", `The reply from ${place} cannot be decompressed: ${message}`, { cause })
        : new TransportError("truncated", `The reply from ${place} was cut off: ${message}`, { cause });
    });
    if (bytes === undefined) {
      throw new TransportError("too-large", `The reply from ${place} is too large: ${sizeLimit(maxBytes)}`);
    }
    return { status, statusText, headers, bytes, ...parseContentType(headers.get("content-type")) };
  });
}
