/** No finder has exactly the keys that were given. No request was sent. */
export class NoFinderError extends Error {
  override readonly name = "NoFinderError";
}

/** `get` found nothing: the answer was 404, 410, or an empty collection. */
export class NotFoundError extends Error {
  override readonly name = "NotFoundError";
}

/** `get` found more than one record. */
export class MultipleFoundError extends Error {
  override readonly name = "MultipleFoundError";
}

/** The server answered with a status other than 2xx. */
export class HttpError extends Error {
  override readonly name = "HttpError";
  readonly status: number;
  readonly headers: Headers;
  /** The reply's bytes, for `xml.parse` if the service describes its errors in XML. */
  readonly body: Uint8Array;

  constructor(message: string, reply: { status: number; headers: Headers; body: Uint8Array }) {
    super(message);
    this.status = reply.status;
    this.headers = reply.headers;
    this.body = reply.body;
  }
}
