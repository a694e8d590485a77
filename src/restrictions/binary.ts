import { isBytes } from "../text/realm.js";
import { codeAt } from "../text/units.js";
import { type Atomic, atomic } from "./atomic.js";
import { refuse } from "./messages.js";
import { trim } from "./strings/white-space.js";

const HEX = "0123456789ABCDEF";
const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** For each ASCII code, its place in one of the alphabets, or -1. */
function digitValues(...alphabets: string[]): Int8Array {
  const values = new Int8Array(128).fill(-1);
  for (const alphabet of alphabets) for (let at = 0; at < alphabet.length; at++) values[alphabet.charCodeAt(at)] = at;
  return values;
}

const HEX_VALUES = /* @__PURE__ */ digitValues(HEX, "0123456789abcdef");
const BASE64_VALUES = /* @__PURE__ */ digitValues(BASE64);

/** Bytes as digits of `width` bits, padded with `=` to a multiple of `group` characters. */
function encode(bytes: Uint8Array, alphabet: string, width: number, group: number): string {
  const codes = new Uint8Array(Math.ceil((bytes.length * 8) / width / group) * group).fill(61);
  const mask = (1 << width) - 1;
  let length = 0;
  let buffer = 0;
  let bits = 0;
  for (let at = 0; at < bytes.length; at++) {
    buffer = (buffer << 8) | bytes[at];
    for (bits += 8; bits >= width; bits -= width)
      codes[length++] = alphabet.charCodeAt((buffer >> (bits - width)) & mask);
  }
  if (bits > 0) codes[length] = alphabet.charCodeAt((buffer << (width - bits)) & mask);
  return new TextDecoder().decode(codes);
}

function decodeHex(text: string): Uint8Array | undefined {
  if (text.length % 2 === 1) return undefined;
  const bytes = new Uint8Array(text.length / 2);
  for (let at = 0; at < bytes.length; at++) {
    const byte = ((HEX_VALUES[codeAt(text, 2 * at)] ?? -1) << 4) | (HEX_VALUES[codeAt(text, 2 * at + 1)] ?? -1);
    if (byte < 0) return undefined;
    bytes[at] = byte;
  }
  return bytes;
}

/** XSD §3.2.16 allows white space anywhere, requires the padding, and wants the bits that are left over to be zero. */
export function fromBase64(raw: string): Uint8Array<ArrayBuffer> | undefined {
  const text = raw.replace(/[ \t\n\r]+/g, "");
  if (text.length % 4 !== 0) return undefined;
  const end = text.length - (text.endsWith("==") ? 2 : text.endsWith("=") ? 1 : 0);
  const bytes = new Uint8Array(Math.floor((end * 3) / 4));
  let length = 0;
  let buffer = 0;
  let bits = 0;
  for (let at = 0; at < end; at++) {
    const digit = BASE64_VALUES[codeAt(text, at)] ?? -1;
    if (digit < 0) return undefined;
    buffer = (buffer << 6) | digit;
    bits += 6;
    if (bits >= 8) {
      bits -= 8;
      bytes[length++] = buffer >> bits;
    }
  }
  return (buffer & ((1 << bits) - 1)) === 0 ? bytes : undefined;
}

export function toBase64(bytes: Uint8Array): string {
  return encode(bytes, BASE64, 6, 4);
}

/** `xs:hexBinary` or `xs:base64Binary`. */
export function binaryDatatype(builtin: "hexBinary" | "base64Binary"): Atomic<Uint8Array> {
  const hex = builtin === "hexBinary";
  const write = (value: Uint8Array): string => (hex ? encode(value, HEX, 4, 2) : toBase64(value));
  const read = (text: unknown) =>
    (typeof text === "string" && (hex ? decodeHex(trim(text)) : fromBase64(text))) ||
    refuse(hex ? "pairs of hexadecimal digits" : "base64", text);
  return atomic<Uint8Array>({
    builtin,
    expected: "a Uint8Array",
    is: (value) => isBytes(value),
    parse: read,
    format: write,
    canonical: write,
    toJson: write,
    fromJson: read,
    jsonSchema: () => ({
      type: "string",
      contentEncoding: hex ? "base16" : "base64",
      pattern: hex ? "^(?:[0-9A-F]{2})*$" : "^(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{3}=|[A-Za-z0-9+/]{2}==)?$",
    }),
  });
}
