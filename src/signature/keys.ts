import { type SignatureMethod, subtle } from "./algorithms.js";
import { unsupported } from "./error.js";
import { type KeyKind, kindOf, pemBlocks, publicKeyOf } from "./pem.js";

/** A `CryptoKey`, whether its type comes from the DOM or from Node. */
export interface WebCryptoKey {
  readonly type: string;
  readonly extractable: boolean;
  readonly algorithm: { readonly name: string; readonly hash?: { readonly name: string } };
}

/** Certificates or public keys in PEM, or a public `CryptoKey`. */
export type TrustedKey = string | WebCryptoKey;

type NativeKey = Parameters<typeof crypto.subtle.verify>[1];

/** A key to verify with, and what the user gave for it. */
export type PublicKey = { readonly given: TrustedKey } & (
  | { readonly spki: Uint8Array<ArrayBuffer>; readonly kind: KeyKind }
  | { readonly sealed: WebCryptoKey }
);

export function isCryptoKey(value: unknown): value is WebCryptoKey {
  return Object.prototype.toString.call(value) === "[object CryptoKey]";
}

/** The keys in what the user gave as `name`. */
export async function publicKeysOf(given: TrustedKey, name: string): Promise<PublicKey[]> {
  const keyOf = (spki: Uint8Array<ArrayBuffer> | undefined): PublicKey => {
    const kind = spki && kindOf(spki);
    if (spki === undefined || kind === undefined) throw new TypeError(`${name} is damaged: it has no public key`);
    return { given, spki, kind };
  };
  if (isCryptoKey(given)) {
    if (given.type !== "public") throw new TypeError(`${name} must be a public key, found a ${given.type} one`);
    if (!given.extractable) return [{ given, sealed: given }];
    // A CryptoKey for RSA is tied to one padding and one hash, and it is the document that says which are needed.
    return [keyOf(new Uint8Array(await subtle().exportKey("spki", given as NativeKey)))];
  }
  if (typeof given !== "string") throw new TypeError(`${name} must be a string of PEM or a CryptoKey`);
  const blocks = pemBlocks(given);
  const usable = blocks.filter(({ label }) => label === "CERTIFICATE" || label === "PUBLIC KEY");
  if (usable.length === 0) {
    const found = blocks.length === 0 ? "no PEM" : `"BEGIN ${blocks[0].label}"`;
    throw new TypeError(
      `${name} must have "-----BEGIN CERTIFICATE-----" or "-----BEGIN PUBLIC KEY-----", found ${found}`,
    );
  }
  return usable.map(({ label, der }) => keyOf(label === "CERTIFICATE" ? publicKeyOf(der) : der));
}

/** The key as Web Crypto needs it for a method, or undefined if it is for another. */
async function nativeKeyOf(key: PublicKey, { name, hash }: SignatureMethod): Promise<NativeKey | undefined> {
  if ("sealed" in key) {
    // Web Crypto would use an RSA key's own hash, whatever the method says.
    const { algorithm } = key.sealed;
    return algorithm.name === name && (algorithm.hash?.name ?? hash) === hash ? (key.sealed as NativeKey) : undefined;
  }
  const { family, curve } = key.kind;
  if (name === "ECDSA" ? family !== "EC" || curve === undefined : family !== "RSA") return undefined;
  // Bytes that are not a key have signed nothing. They may be a document's own, given back by the `keys` function.
  return subtle()
    .importKey("spki", key.spki, { name, hash, namedCurve: curve }, false, ["verify"])
    .catch(() => undefined);
}

/** The key that made a signature, if it is one of these. Failing that, one that may have and cannot be used is an error. */
export async function signerAmong(
  keys: readonly PublicKey[],
  method: SignatureMethod,
  signature: Uint8Array<ArrayBuffer>,
  signed: Uint8Array<ArrayBuffer>,
): Promise<PublicKey | undefined> {
  for (const key of keys) {
    const native = await nativeKeyOf(key, method);
    if (native === undefined) continue;
    // Some engines throw where others say no, as for a salt that is too long for the key.
    const verdict = subtle().verify(method, native, signature, signed);
    if (await verdict.catch(() => false)) return key;
  }
  const kinds = keys.flatMap((key) => ("kind" in key ? [key.kind] : []));
  if (method.name === "ECDSA" && kinds.some(({ family, curve }) => family === "EC" && curve === undefined)) {
    unsupported("The curve of a key is not supported: the curves are P-256, P-384 and P-521");
  }
  if (method.name === "RSA-PSS" && kinds.some(({ family }) => family === "RSA-PSS")) {
    unsupported("A key of the type id-RSASSA-PSS is not supported: Web Crypto reads only rsaEncryption");
  }
  return undefined;
}
