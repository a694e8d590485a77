import { fromBase64 } from "../../restrictions/binary.js";
import { joinBytes } from "../../text/encoding/decode.js";
import { randomHex } from "./bytes.js";

/** One part of a MIME message. The names of its headers are in lower case. */
export interface MimePart {
  readonly headers: ReadonlyMap<string, string>;
  readonly bytes: Uint8Array;
}

/** A message that is not MIME. */
export class MimeError extends Error {
  constructor(why: string) {
    super(`Expected a MIME message (MTOM or SwA), but ${why}`);
  }
}

const [TAB, LF, CR, SPACE, DASH, EQUALS] = [9, 10, 13, 32, 45, 61];

/** An empty part costs far more to keep than to send. */
const MAX_PARTS = 100_000;

const ascii = (text: string): Uint8Array => new TextEncoder().encode(text);
const textOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);

/** Where the line that has this offset ends, after its line break. */
function lineEnd(bytes: Uint8Array, from: number): number {
  return bytes.indexOf(LF, from) + 1 || bytes.length;
}

function isBlank(bytes: Uint8Array): boolean {
  return bytes.every((byte) => byte === SPACE || byte === TAB || byte === CR || byte === LF);
}

/** The parts between a boundary's lines: RFC 2046 §5.1.1. Some servers end those with a bare line feed. */
export function parseMultipart(bytes: Uint8Array, boundary: string): MimePart[] {
  const delimiter = ascii(`--${boundary}`);
  const parts: MimePart[] = [];
  let start: number | undefined;
  let crlf = true;
  for (let line = 0, next = 0; line < bytes.length; line = next) {
    next = lineEnd(bytes, line);
    if (next - line < delimiter.length || !delimiter.every((byte, at) => bytes[line + at] === byte)) continue;
    const rest = line + delimiter.length;
    const closes = bytes[rest] === DASH && bytes[rest + 1] === DASH;
    if (!isBlank(bytes.subarray(closes ? rest + 2 : rest, next))) continue;
    if (start === undefined) crlf = bytes[next - 2] === CR;
    // The line break before a delimiter belongs to the delimiter.
    else parts.push(parsePart(bytes.subarray(start, line - (crlf && bytes[line - 2] === CR ? 2 : 1))));
    if (closes) return parts;
    if (parts.length === MAX_PARTS) throw new MimeError(`it has more than ${MAX_PARTS} parts`);
    start = next;
  }
  throw new MimeError(start === undefined ? "its boundary does not occur" : "it ends before its closing boundary");
}

function parsePart(bytes: Uint8Array): MimePart {
  let end = 0;
  while (end < bytes.length && bytes[bytes[end] === CR ? end + 1 : end] !== LF) end = lineEnd(bytes, end);
  const headers = new Map<string, string>();
  const unfolded = textOf(bytes.subarray(0, end)).replace(/\r?\n(?=[ \t])/g, "");
  for (const line of unfolded.split("\n").filter(Boolean)) {
    const [, name, value] = /^([\w-]+)[ \t]*:(.*)/s.exec(line) ?? [];
    if (name === undefined) throw new MimeError("a part has no blank line after its headers");
    headers.set(name.toLowerCase(), value.trim());
  }
  return { headers, bytes: decode(bytes.subarray(lineEnd(bytes, end)), headers.get("content-transfer-encoding")) };
}

/** Undoes a transfer encoding: RFC 2045 §6. */
function decode(bytes: Uint8Array, encoding = "binary"): Uint8Array {
  if (/^(binary|8bit|7bit)$/i.test(encoding)) return bytes;
  if (/^quoted-printable$/i.test(encoding)) return unquote(bytes);
  if (!/^base64$/i.test(encoding)) {
    throw new MimeError(`a part has the unknown Content-Transfer-Encoding ${JSON.stringify(encoding.slice(0, 40))}`);
  }
  const decoded = fromBase64(textOf(bytes));
  if (decoded === undefined) throw new MimeError("a part is not the base64 that it says it is");
  return decoded;
}

function unquote(bytes: Uint8Array): Uint8Array {
  const plain = new Uint8Array(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const after = bytes[at] === EQUALS ? String.fromCharCode(bytes[at + 1], bytes[at + 2]) : "";
    if (/^[\dA-F]{2}/i.test(after)) {
      plain[length++] = Number.parseInt(after, 16);
      at += 2;
    } else if (/^\r?\n/.test(after)) at = lineEnd(bytes, at) - 1;
    else plain[length++] = bytes[at];
  }
  return plain.subarray(0, length);
}

/** A message of these parts, and a boundary that chance keeps out of them. */
export function writeMultipart(parts: readonly MimePart[]): { boundary: string; bytes: Uint8Array } {
  const boundary = `boundary-${randomHex(16)}`;
  const pieces = parts.flatMap(({ headers, bytes }) => {
    const head = Array.from(headers, ([name, value]) => `${name}: ${value}\r\n`).join("");
    return [ascii(`--${boundary}\r\n${head}\r\n`), bytes, ascii("\r\n")];
  });
  return { boundary, bytes: joinBytes([...pieces, ascii(`--${boundary}--\r\n`)]) };
}
