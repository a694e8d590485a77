import { binaryDatatype } from "../../restrictions/binary.js";
import { resolveLimits } from "../../text/limits.js";

const base64 = /* @__PURE__ */ binaryDatatype("base64Binary");

export function toBase64(bytes: Uint8Array): string {
  return base64.toJson(bytes) as string;
}

export function fromBase64(text: string): Uint8Array | undefined {
  const bytes = base64.fromJson(text, resolveLimits(undefined));
  return bytes instanceof Uint8Array ? bytes : undefined;
}

/** So many random bytes, in hexadecimal. Unlike `crypto.randomUUID`, this works on a page that has no TLS. */
export function randomHex(length: number): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(length)), (byte) => byte.toString(16).padStart(2, "0")).join(
    "",
  );
}
