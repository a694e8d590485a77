import { decodeLatin1 } from "../text/encoding/decode.js";

export function toBase64(bytes: Uint8Array): string {
  return btoa(decodeLatin1(bytes));
}

/** White space is passed over. Undefined if the text is not base64. */
export function fromBase64(text: string): Uint8Array<ArrayBuffer> | undefined {
  let binary: string;
  try {
    binary = atob(text);
  } catch {
    return undefined;
  }
  return new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at));
}
