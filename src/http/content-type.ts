import { outputEncoding } from "../text/encode.js";

/** What a `Content-Type` header says. The media type is in lower case. */
export interface ContentType {
  mediaType: string | undefined;
  charset: string | undefined;
}

// A quoted value may hold semicolons and escaped quotes: RFC 9110 §5.6.4.
const PARAMETER = /;\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g;

export function parseContentType(header: string | null | undefined): ContentType {
  const text = header ?? "";
  const mediaType = text.split(";", 1)[0].trim().toLowerCase() || undefined;
  for (const [, name, quoted, bare] of text.matchAll(PARAMETER)) {
    if (name.toLowerCase() !== "charset") continue;
    const value = quoted?.replace(/\\(.)/g, "$1") ?? bare.trim().replace(/^'(.*)'$/, "$1");
    return { mediaType, charset: value.trim() || undefined };
  }
  return { mediaType, charset: undefined };
}

/** Whether a media type is that of an XML document: RFC 7303 §4.1 and §4.2. */
export function isXmlMediaType(mediaType: string): boolean {
  return /^(?:(?:application|text)\/xml|[^\s/]+\/[^\s/]+\+xml)$/.test(mediaType);
}

/** The registered name of an encoding, which the writer also takes in looser spellings. */
export function charsetOf(encoding: string): string {
  return outputEncoding(encoding).name.toLowerCase();
}
