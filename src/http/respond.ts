import type * as z from "zod";
import type { Draft, JsonWriteOptions } from "../index.js";
import { stringify } from "../json/convert.js";
import { toBytes } from "../write/stringify.js";
import { negotiate } from "./accept.js";
import { type ContentType, charsetOf, isJsonMediaType, parseContentType } from "./content-type.js";
import { type HttpMessage, headerOf } from "./message.js";
import { type XmlResponseOptions, xmlResponse } from "./response.js";

/** The options of `xmlResponse` and of `json.stringify`. A `Content-Type` in `headers` is offered first for its format. */
export interface RespondOptions extends XmlResponseOptions, Pick<JsonWriteOptions, "omitNull"> {}

interface Offer extends ContentType {
  readonly header: string;
}

/** The types that we can send, XML first, each with the charset that it would have. */
function offersOf(own: string | null, encoding: string | undefined): Offer[] {
  const isOwnJson = isJsonMediaType(parseContentType(own).mediaType);
  const headers = isOwnJson ? ["application/xml", own] : [own, "application/xml"];
  return [...headers, "application/json", "text/xml"].flatMap((header) => {
    if (header === null) return [];
    const type = parseContentType(header);
    const charset = isJsonMediaType(type.mediaType) ? "utf-8" : charsetOf(encoding ?? type.charset ?? "utf-8");
    return { ...type, header, parameters: new Map([...type.parameters, ["charset", charset]]) };
  });
}

/** Validates a value and gives it as XML or as JSON, as the request's `Accept` header prefers; or else a 406. */
export function respond<S extends z.core.$ZodType>(
  schema: S,
  value: NoInfer<Draft<S>>,
  request: HttpMessage,
  options: RespondOptions = {},
): Response {
  const headers = new Headers(options.headers);
  if (!/(^|,)\s*(accept|\*)\s*(,|$)/i.test(headers.get("vary") ?? "")) headers.append("vary", "Accept");
  const offers = offersOf(headers.get("content-type"), options.encoding);
  const offer = negotiate(headerOf(request, "accept"), offers);
  if (offer === undefined) {
    const types = [...new Set(offers.map(({ mediaType }) => mediaType))].join(", ");
    // The caller's other headers, such as `Location` or `ETag`, are about a body that is not sent.
    const refusal = { vary: headers.get("vary") as string, "content-type": "text/plain; charset=utf-8" };
    return new Response(`The Accept header allows none of ${types}`, { status: 406, headers: refusal });
  }

  headers.set("content-type", offer.header);
  if (!isJsonMediaType(offer.mediaType)) return xmlResponse(schema, value, { ...options, headers });
  // Rules see only XML, and must hold whichever format the client asks for.
  if (options.rules !== undefined) toBytes(schema, value, options);
  const bytes = new TextEncoder().encode(stringify<z.core.$ZodType>(schema, value, options));
  // JSON is always sent in UTF-8, whatever charset the caller's type has: RFC 8259 §8.1.
  headers.set("content-type", offer.header.replace(/(;\s*charset\s*=)(?!"?utf-8)[^;]*/i, "$1utf-8"));
  headers.set("content-length", String(bytes.length));
  return new Response(bytes, { status: options.status, statusText: options.statusText, headers });
}
