import { checkChoice } from "../read/options.js";
import { bytesOf } from "../text/realm.js";
import {
  DIGEST_METHODS,
  type Hash,
  methodWithUri,
  SCHEMES,
  type Scheme,
  type SignatureMethod,
  signatureMethod,
  subtle,
} from "./algorithms.js";
import { quoted, unsupported } from "./error.js";
import { isCryptoKey, type WebCryptoKey } from "./keys.js";
import { kindOf, pemBlocks } from "./pem.js";

type Bytes = Uint8Array | ArrayBuffer;

/** A key that is held elsewhere, such as on a smart card or by a service. */
export interface ExternalKey {
  /** `"RSASSA-PKCS1-v1_5"`, `"RSA-PSS"` or `"ECDSA"`; the `algorithm` of a `CryptoKey`; or a SignatureMethod's URI. */
  readonly algorithm: string | { readonly name: string; readonly hash?: string | { readonly name: string } };
  /** Hashes and signs, as Web Crypto does: for ECDSA it gives r and s side by side, and PSS's salt is as long as the hash. */
  sign(bytes: Uint8Array<ArrayBuffer>): Bytes | Promise<Bytes>;
}

export type SigningKey = string | WebCryptoKey | ExternalKey;

export interface Signer {
  readonly method: SignatureMethod;
  sign(bytes: Uint8Array<ArrayBuffer>): Promise<Uint8Array<ArrayBuffer>>;
}

/** The lengths of r and s together, on the three curves. */
const ECDSA_LENGTHS = [64, 96, 132];

/** One way to sign for all three kinds of key. `hash` is the user's option. */
export async function signerOf(key: SigningKey, hash: Hash | undefined): Promise<Signer> {
  checkChoice("hash", hash, Object.keys(DIGEST_METHODS));
  if (typeof key === "string") return signerOf(await importPem(key, hash ?? "SHA-256"), hash);
  if (isCryptoKey(key)) {
    if (key.type === "public") throw new TypeError("key must be a private key, found a public one");
    const method = methodOf(key.algorithm, hash);
    const native = key as Parameters<typeof crypto.subtle.sign>[1];
    return { method, sign: async (bytes) => new Uint8Array(await subtle().sign(method, native, bytes)) };
  }
  if (typeof key?.sign !== "function" || !key.algorithm) {
    throw new TypeError("key must be a string of PKCS #8 PEM, a CryptoKey, or { algorithm, sign }");
  }
  const method = methodOf(key.algorithm, hash);
  return {
    method,
    async sign(bytes) {
      const value = bytesOf(await key.sign(bytes));
      if (value === undefined) throw new TypeError("key.sign must return the signature as bytes");
      if (method.name === "ECDSA" && !ECDSA_LENGTHS.includes(value.length)) {
        throw new TypeError(`key.sign must return ECDSA's r and s side by side, not DER: found ${value.length} bytes`);
      }
      return value.slice();
    },
  };
}

function methodOf(algorithm: ExternalKey["algorithm"], asked: Hash | undefined): SignatureMethod {
  const { name, hash: given }: Exclude<typeof algorithm, string> =
    typeof algorithm === "string" ? (methodWithUri(algorithm) ?? { name: algorithm }) : algorithm;
  if (!SCHEMES.includes(name as Scheme)) {
    unsupported(`The algorithm ${quoted(String(name))} is not supported: the algorithms are ${SCHEMES.join(", ")}`);
  }
  const own = typeof given === "object" ? given.name : given;
  checkChoice("The hash of the key", own, Object.keys(DIGEST_METHODS));
  if (own !== undefined && asked !== undefined && own !== asked) {
    throw new TypeError(`hash is "${asked}", but the key signs only with "${own}"`);
  }
  return signatureMethod(name as Scheme, (own as Hash | undefined) ?? asked ?? "SHA-256");
}

/** No message has any part of the text but its label. */
async function importPem(text: string, hash: Hash): Promise<WebCryptoKey> {
  const blocks = pemBlocks(text);
  const block = blocks.find(({ label }) => label.endsWith("PRIVATE KEY")) ?? blocks.at(0);
  if (block?.label !== "PRIVATE KEY") {
    const found = block === undefined ? "no PEM" : `"BEGIN ${block.label}"`;
    const cure = block?.label.endsWith("PRIVATE KEY") ? ". To convert it, run: openssl pkcs8 -topk8 -nocrypt" : "";
    throw new TypeError(`key must have "-----BEGIN PRIVATE KEY-----", found ${found}${cure}`);
  }
  const kind = kindOf(block.der);
  if (kind !== undefined && kind.family !== "RSA" && kind.curve === undefined) {
    unsupported("The type of the key is not supported: it must be rsaEncryption, or EC on P-256, P-384 or P-521");
  }
  const algorithm = { name: kind?.family === "RSA" ? "RSASSA-PKCS1-v1_5" : "ECDSA", hash, namedCurve: kind?.curve };
  const imported = subtle().importKey("pkcs8", block.der, algorithm, false, ["sign"]);
  return imported.catch((cause) => Promise.reject(new TypeError("key is damaged: it has no private key", { cause })));
}
