import type * as z from "zod";
import type { Draft, WriteOptions } from "../index.js";
import * as xml from "../xml.js";
import { charsetOf, parseContentType } from "./content-type.js";
import type { HeadersInput } from "./exchange.js";

/** Write options, and what `new Response()` takes. */
export interface XmlResponseOptions extends WriteOptions {
  status?: number;
  statusText?: string;
  /** A `Content-Type` here takes the place of `application/xml`, and its charset, if any, is the encoding. */
  headers?: HeadersInput;
}

/** Validates a value and gives it as a web `Response`, or throws a `ZodError`. */
export function xmlResponse<S extends z.core.$ZodType>(
  schema: S,
  value: NoInfer<Draft<S>>,
  options: XmlResponseOptions = {},
): Response {
  const headers = new Headers(options.headers);
  const type = headers.get("content-type") ?? "application/xml";
  const { charset } = parseContentType(type);
  const encoding = options.encoding ?? charset ?? "utf-8";
  if (charset === undefined) headers.set("content-type", `${type}; charset=${charsetOf(encoding)}`);
  else if (charsetOf(charset) !== charsetOf(encoding)) {
    throw new TypeError(`The Content-Type has the charset "${charset}", but the encoding option is "${encoding}"`);
  }
  const bytes = xml.toBytes(schema, value, { ...options, encoding });
  headers.set("content-length", String(bytes.length));
  return new Response(bytes, { status: options.status, statusText: options.statusText, headers });
}
