import { outputEncoding } from "../text/encoding/encode.js";

/** What a `Content-Type` header says. The media type and the names of parameters are in lower case. */
export interface ContentType {
  mediaType: string | undefined;
  charset: string | undefined;
  parameters: ReadonlyMap<string, string>;
}

// A quoted value may hold commas, semicolons and escaped quotes: RFC 9110 §5.6.4.
const VALUE = /(?:[^",]|"(?:[^"\\]|\\.)*"?)+/g;
const PARAMETER = /;\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g;
const MEDIA_TYPE = /^[\w!#$%&'*+.^`|~-]+\/[\w!#$%&'*+.^`|~-]+$/;

/** The items of a header that lists media types, such as `Accept`. */
export function parseMediaTypes(header: string | null | undefined): ContentType[] {
  return (header?.match(VALUE) ?? []).map(parseValue).filter(({ mediaType }) => MEDIA_TYPE.test(mediaType ?? ""));
}

function parseValue(text: string): ContentType {
  const mediaType = text.split(";", 1)[0].trim().toLowerCase() || undefined;
  const parameters = new Map<string, string>();
  for (const [, name, quoted, bare] of text.matchAll(PARAMETER)) {
    const value = quoted?.replace(/\\(.)/g, "$1") ?? bare.trim().replace(/^'(.*)'$/, "$1");
    if (!parameters.has(name.toLowerCase())) parameters.set(name.toLowerCase(), value);
  }
  return { mediaType, charset: parameters.get("charset")?.trim() || undefined, parameters };
}

/** Of a header that was sent several times, the last valid value counts: the Fetch standard's "extract a MIME type". */
export function parseContentType(header: string | null | undefined): ContentType {
  let last: ContentType | undefined;
  let charset: string | undefined;
  for (const value of parseMediaTypes(header)) {
    if (value.mediaType === "*/*") continue;
    if (value.mediaType !== last?.mediaType) charset = value.charset;
    last = { ...value, charset: value.charset ?? charset };
  }
  return last ?? parseValue(header ?? "");
}

/** Whether a media type is that of an XML document: RFC 7303 §4.1 and §4.2. */
export function isXmlMediaType(mediaType: string): boolean {
  return /^(?:(?:application|text)\/xml|[^\s/]+\/[^\s/]+\+xml)$/.test(mediaType);
}

/** Whether a media type is JSON's own, or is built on it: RFC 6839 §3.1. */
export function isJsonMediaType(mediaType: string | undefined): boolean {
  return /^(?:application\/json|[^\s/]+\/[^\s/]+\+json)$/.test(mediaType ?? "");
}

/** The registered name of an encoding, which the writer also takes in looser spellings. */
export function charsetOf(encoding: string): string {
  return outputEncoding(encoding).name.toLowerCase();
}
