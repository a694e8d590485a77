import type { CanonicalMethod } from "./canonical.js";

// The names are those of XML Signature 1.1 §6 and RFC 6931.

export const DSIG = "http://www.w3.org/2000/09/xmldsig#";
const MORE = "http://www.w3.org/2001/04/xmldsig-more#";
export const MORE_2007 = "http://www.w3.org/2007/05/xmldsig-more#";

export const ENVELOPED = `${DSIG}enveloped-signature`;
export const BASE64 = `${DSIG}base64`;

export const CANONICAL_METHODS: Record<CanonicalMethod, string> = {
  inclusive: "http://www.w3.org/TR/2001/REC-xml-c14n-20010315",
  "inclusive-1.1": "http://www.w3.org/2006/12/xml-c14n11",
  exclusive: "http://www.w3.org/2001/10/xml-exc-c14n#",
};

export type Hash = "SHA-1" | "SHA-256" | "SHA-384" | "SHA-512";

export const DIGEST_METHODS: Record<Hash, string> = {
  "SHA-1": `${DSIG}sha1`,
  "SHA-256": "http://www.w3.org/2001/04/xmlenc#sha256",
  "SHA-384": `${MORE}sha384`,
  "SHA-512": "http://www.w3.org/2001/04/xmlenc#sha512",
};

const HASH_BYTES: Record<Hash, number> = { "SHA-1": 20, "SHA-256": 32, "SHA-384": 48, "SHA-512": 64 };

export const SCHEMES = ["RSASSA-PKCS1-v1_5", "RSA-PSS", "ECDSA"] as const;
export type Scheme = (typeof SCHEMES)[number];

/** A way to sign, as Web Crypto takes it. Only RSA-PSS heeds the salt's length. */
export interface SignatureMethod {
  readonly name: Scheme;
  readonly hash: Hash;
  readonly saltLength: number;
}

export function signatureMethod(name: Scheme, hash: Hash): SignatureMethod {
  return { name, hash, saltLength: HASH_BYTES[hash] };
}

export function uriOfMethod({ name, hash }: SignatureMethod): string {
  const sha = hash.replace("SHA-", "sha");
  if (name === "RSA-PSS") return `${MORE_2007}${sha}-rsa-MGF1`;
  if (name === "ECDSA") return `${MORE}ecdsa-${sha}`;
  return `${hash === "SHA-1" ? DSIG : MORE}rsa-${sha}`;
}

export function methodWithUri(uri: string): SignatureMethod | undefined {
  const hashes = Object.keys(DIGEST_METHODS) as Hash[];
  const methods = SCHEMES.flatMap((name) => hashes.map((hash) => signatureMethod(name, hash)));
  return methods.find((method) => uriOfMethod(method) === uri);
}

export function subtle(): typeof crypto.subtle {
  if (crypto.subtle === undefined) throw new TypeError("Signatures need Web Crypto, which only a secure page has");
  return crypto.subtle;
}

export async function digestOf(hash: Hash, bytes: Uint8Array<ArrayBuffer>): Promise<Uint8Array> {
  return new Uint8Array(await subtle().digest(hash, bytes));
}
