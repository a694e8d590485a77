type Code = "missing" | "untrusted" | "digest" | "unsupported" | "malformed" | "not-signed";

/** Why a document was not verified, signed or canonicalized. */
export class SignatureError extends Error {
  override readonly name = "SignatureError";
  readonly code: Code;
  /** With the code `"digest"`, the URI of the reference that does not hold. */
  readonly uri: string | undefined;
  /** With the code `"digest"`, the canonical bytes of that reference, to compare with the signer's. Never trust them. */
  readonly bytes: Uint8Array<ArrayBuffer> | undefined;

  constructor(code: Code, message: string, reference?: { uri: string; bytes: Uint8Array<ArrayBuffer> }) {
    super(message);
    this.code = code;
    this.uri = reference?.uri;
    this.bytes = reference?.bytes;
  }
}

export function malformed(message: string): never {
  throw new SignatureError("malformed", message);
}

export function unsupported(message: string): never {
  throw new SignatureError("unsupported", message);
}

/** A URI or an ID from a document, for a message. There is room for the whole name of an algorithm. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 200 ? `${text.slice(0, 200)}…` : text);
}
