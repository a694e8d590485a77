import { fromBase64, toBase64 } from "../restrictions/binary.js";

// Web Crypto reads keys, but neither PEM nor certificates, and must be told a key's kind. Only that much is done here.

export interface PemBlock {
  readonly label: string;
  readonly der: Uint8Array<ArrayBuffer>;
}

/** One value of DER: X.690 §8.1. */
interface Value {
  readonly tag: number;
  readonly whole: Uint8Array<ArrayBuffer>;
  readonly content: Uint8Array<ArrayBuffer>;
}

/** What a key is for. `curve` is undefined for RSA, and for a curve that Web Crypto lacks. */
export interface KeyKind {
  readonly family: "RSA" | "RSA-PSS" | "EC" | undefined;
  readonly curve: string | undefined;
}

const SEQUENCE = 0x30;
const VERSION = 0xa0;

/** By the content of an object identifier, in hexadecimal: RFC 4055 and RFC 5480. */
const FAMILIES: Record<string, KeyKind["family"]> = {
  "2a864886f70d010101": "RSA",
  "2a864886f70d01010a": "RSA-PSS",
  "2a8648ce3d0201": "EC",
};
const CURVES: Record<string, string> = { "2a8648ce3d030107": "P-256", "2b81040022": "P-384", "2b81040023": "P-521" };

/** The blocks of a PEM text, whatever is around them: RFC 7468. One that is not base64 has no bytes. */
export function pemBlocks(text: string): PemBlock[] {
  const blocks = [...text.matchAll(/-----BEGIN ([A-Z\d ]+)-----(.*?)-----END \1-----/gs)];
  return blocks.map(([, label, body]) => ({ label, der: fromBase64(body) ?? new Uint8Array() }));
}

export function certificatePem(der: Uint8Array): string {
  return `-----BEGIN CERTIFICATE-----\n${toBase64(der).replace(/.{1,64}/g, "$&\n")}-----END CERTIFICATE-----\n`;
}

/** The first few values in some bytes, which are all that is needed. It stops at one that is cut short. */
function valuesIn(bytes: Uint8Array<ArrayBuffer> = new Uint8Array()): Value[] {
  const values: Value[] = [];
  for (let at = 0; at + 1 < bytes.length && values.length < 8; ) {
    const isLong = bytes[at + 1] >= 0x80;
    const start = at + 2 + (isLong ? bytes[at + 1] - 0x80 : 0);
    const length = isLong ? bytes.subarray(at + 2, start).reduce((sum, byte) => sum * 256 + byte, 0) : bytes[at + 1];
    const end = start + length;
    if (end > bytes.length) break;
    values.push({ tag: bytes[at], whole: bytes.subarray(at, end), content: bytes.subarray(start, end) });
    at = end;
  }
  return values;
}

/** The SubjectPublicKeyInfo of a certificate: RFC 5280 §4.1. Nothing else in it is checked. */
export function publicKeyOf(certificate: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> | undefined {
  const [toBeSigned] = valuesIn(valuesIn(certificate)[0]?.content);
  const fields = valuesIn(toBeSigned?.content);
  const key = fields[fields[0]?.tag === VERSION ? 6 : 5];
  return key?.tag === SEQUENCE ? key.whole : undefined;
}

/** The kind of a SubjectPublicKeyInfo or of a PKCS #8 key, or undefined if the bytes are neither. */
export function kindOf(key: Uint8Array<ArrayBuffer>): KeyKind | undefined {
  const identifier = valuesIn(valuesIn(key)[0]?.content).find(({ tag }) => tag === SEQUENCE);
  const [algorithm, parameter] = valuesIn(identifier?.content).map(({ content }) =>
    Array.from(content, (byte) => byte.toString(16).padStart(2, "0")).join(""),
  );
  return algorithm === undefined ? undefined : { family: FAMILIES[algorithm], curve: CURVES[parameter] };
}
