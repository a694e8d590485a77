import { refusal } from "../../http/body-error.js";
import { isXmlMediaType } from "../../http/content-type.js";
import { startTimer, TIMEOUT } from "../../http/deadline.js";
import { MAX_BYTES, sizeLimit } from "../../http/gather.js";
import { bodyOf } from "../../http/message.js";
import { wholeBody } from "../../http/parse-body.js";
import type { HandlerOptions } from "./types.js";

/**
 * Whether a server's adapter, such as Hono's for Node, has its own way to read the body from the socket, and HTTP will end
 * that body within the limit. A web stream costs Node several times as much as all the rest of a small exchange.
 */
function canReadAtOnce({ arrayBuffer, headers }: Request, maxBytes: number): boolean {
  const isAdapted = arrayBuffer !== Request.prototype.arrayBuffer;
  const fits = Number(headers.get("content-length") ?? Number.NaN) <= maxBytes;
  return isAdapted && fits && !headers.has("content-encoding") && !headers.has("transfer-encoding");
}

/** The bytes of a request, within the bounds of `parseBody`. Throws a `BodyError`. */
export function bytesIn(request: Request, mediaType: string | undefined, options: HandlerOptions): Promise<Uint8Array> {
  const { maxBytes = MAX_BYTES, timeout = TIMEOUT } = options;
  const mediaTypes = mediaType === "multipart/related" ? "any" : options.mediaTypes;
  const isTaken = mediaTypes === "any" || (mediaTypes === undefined && isXmlMediaType(mediaType ?? ""));
  if (!isTaken || request.bodyUsed || !canReadAtOnce(request, maxBytes)) {
    return wholeBody(bodyOf(request), mediaType, { maxBytes, timeout, mediaTypes }) as Promise<Uint8Array>;
  }
  return new Promise((resolve, reject) => {
    const late = `The body timed out after ${timeout} ms (raise it with the timeout option)`;
    const timer = startTimer(timeout, () => reject(refusal(408, late)));
    request
      .arrayBuffer()
      .then(
        (all) =>
          all.byteLength <= maxBytes
            ? resolve(new Uint8Array(all))
            : reject(refusal(413, `The body is too large: ${sizeLimit(maxBytes)}`)),
        (cause) => reject(refusal(400, "The body was cut off", { cause })),
      )
      .then(() => clearTimeout(timer));
  });
}
