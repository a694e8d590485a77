import { unescape as percentDecode } from "node:querystring";
import { exchange, placeOf } from "../../http/exchange.js";
import { TransportError } from "../../http/transport-error.js";
import { cached } from "../../text/cached.js";
import { type Fetched, type Fetcher, Unreadable } from "../../xsd/documents/sources.js";
import { Failure, UsageError } from "../failure.js";

/** Each reply has the HTTP limits on its size and time. These end a schema that goes on importing for ever. */
const MAX_DOCUMENTS = 1000;
const MAX_TOTAL_BYTES = 100 * 1024 * 1024;

const DOWNLOAD = "Download the files, and generate from those";

export function isRemote(operand: string): boolean {
  return /^https?:\/\//i.test(operand);
}

/** A URL for messages and generated code. Of its query, which may hold a key, it has only what names a document. */
export function remoteLabel(given: string): string {
  const url = new URL(given);
  const query = url.search.split(/[?&]/).filter((part) => /^(wsdl|singlewsdl|xsd)(=|$)/i.test(part));
  return placeOf(url).replace(/;[^/]*/g, "") + (query.length > 0 ? `?${query.join("&")}` : "");
}

/** Fetches the schemas that the user named by URL, what they import from those origins, and any from an allowed one. */
export class RemoteSchemas implements Fetcher {
  private readonly allowed: readonly string[];
  private readonly origins: Set<string>;
  /** By origin, the `Authorization` header for the credentials that the user's URL had. */
  private readonly logins = new Map<string, string>();
  private readonly replies = new Map<string, Promise<Fetched | Unreadable>>();
  private bytes = 0;

  constructor(allowed: readonly string[]) {
    this.allowed = allowed.map(checkedOrigin);
    this.origins = new Set(this.allowed);
  }

  allows(url: string): boolean {
    return URL.canParse(url) && this.allowed.includes(new URL(url).origin);
  }

  /** Takes a URL that the user named, and gives it back with no credentials. */
  admit(operand: string): string {
    // It is not quoted, as there is no telling which part of it is a password.
    if (!URL.canParse(operand)) throw new UsageError("A URL is malformed. In a password, write / ? # as %2F %3F %23");
    const url = new URL(operand);
    this.origins.add(url.origin);
    if (url.username !== "" || url.password !== "") {
      const login = Buffer.from(`${percentDecode(url.username)}:${percentDecode(url.password)}`).toString("base64");
      this.logins.set(url.origin, `Basic ${login}`);
    }
    return requestUrl(operand);
  }

  async fetch(given: string): Promise<Fetched | Unreadable> {
    if (!isRemote(given) || !URL.canParse(given)) {
      return new Unreadable("A remote schema can name only http and https URLs, never a local file");
    }
    const url = requestUrl(given);
    return cached(this.replies, url, () => this.download(url));
  }

  private async download(first: string): Promise<Fetched | Unreadable> {
    if (this.replies.size >= MAX_DOCUMENTS) {
      throw new Failure(`The schema has more than ${MAX_DOCUMENTS} documents to fetch. ${DOWNLOAD}`);
    }
    const unreadable = (why: string): Unreadable => new Unreadable(`Cannot fetch ${remoteLabel(first)}: ${why}`);
    let url = first;
    // Each redirect comes through here too.
    const fetchAllowed: typeof fetch = async (next, init) => {
      url = String(next);
      const { origin } = new URL(url);
      if (!this.origins.has(origin)) throw new Error("another origin");
      const login = this.logins.get(origin);
      return fetch(url, { ...init, headers: login ? { authorization: login } : {} });
    };
    try {
      const { status, bytes } = await exchange(first, { method: "GET" }, { fetch: fetchAllowed });
      if (status !== 200) return unreadable(`the server answered with the status ${status}`);
      this.bytes += bytes.length;
      if (this.bytes > MAX_TOTAL_BYTES) {
        throw new Failure(`The schema's documents come to more than ${MAX_TOTAL_BYTES} bytes. ${DOWNLOAD}`);
      }
      return { url: requestUrl(url), label: remoteLabel(url), content: bytes };
    } catch (error) {
      if (!(error instanceof TransportError)) throw error;
      const { origin } = new URL(url);
      if (this.origins.has(origin)) return unreadable(error.message.replace(/ \(raise it .*\)$/, `. ${DOWNLOAD}`));
      const how = url === first ? "it is on" : "it redirects to";
      return unreadable(`${how} another origin. To fetch from there, use --allow-origin ${origin}`);
    }
  }
}

function requestUrl(given: string): string {
  return Object.assign(new URL(given), { username: "", password: "", hash: "" }).href;
}

function checkedOrigin(given: string): string {
  const url = isRemote(given) && URL.canParse(given) ? new URL(given) : undefined;
  if (url && url.href === `${url.origin}/`) return url.origin;
  throw new UsageError("Expected --allow-origin to be only a scheme, host and port, as in https://example.com:8443");
}
