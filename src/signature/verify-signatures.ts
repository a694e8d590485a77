import { fromBase64, toBase64 } from "../restrictions/binary.js";
import { isSameName } from "../text/names.js";
import type { TreeElement } from "../text/tree.js";
import { digestOf } from "./algorithms.js";
import { canonicalForm } from "./canonical.js";
import {
  lineageOf,
  lineOf,
  readCanonical,
  readSource,
  type Source,
  type SourceDocument,
  type SourceOptions,
} from "./document.js";
import { malformed, quoted, SignatureError } from "./error.js";
import { type PublicKey, publicKeysOf, signerAmong, type TrustedKey } from "./keys.js";
import { certificatePem, kindOf, publicKeyOf } from "./pem.js";
import { follow, type Referent } from "./reference.js";
import {
  certificatesIn,
  partsOfSignature,
  partsOfSignedInfo,
  type Reference,
  readCanonicalization,
  readReference,
  readSignatureMethod,
} from "./syntax.js";

export interface VerifySignaturesOptions extends SourceOptions {
  /**
   * The keys to trust. A function is given the certificates of the document's signatures, in PEM, and returns those to
   * trust: anyone can put a certificate there. No chain, date or revocation is checked.
   */
  keys: readonly TrustedKey[] | ((certificates: string[]) => readonly TrustedKey[] | Promise<readonly TrustedKey[]>);
  /** Accept SHA-1, in signatures and in digests. */
  allowSha1?: boolean;
}

export interface VerifiedSignature {
  /** The one of `keys` that made it. */
  key: TrustedKey;
  /** What it signs. Only these bytes are vouched for, and nothing else in the document. */
  references: { uri: string; bytes: Uint8Array<ArrayBuffer> }[];
}

// Anyone can make us do this much, since it comes before any key has vouched for the document.
const MAX_SIGNATURES = 100;
const MAX_CERTIFICATES = 200;
/** The characters of canonical `SignedInfo` in a document, of which each signature has an equal share. */
const MAX_SIGNED_INFO = 1_048_576;

/** Checks a document's signatures, and gives those by trusted keys. It throws a `SignatureError` unless there is one. */
export async function verifySignatures(source: Source, options: VerifySignaturesOptions): Promise<VerifiedSignature[]> {
  const { signatures } = await verifyDocument(source, options);
  return signatures.map(({ key, referents }) => ({
    key,
    references: referents.map(({ uri, bytes }) => ({ uri, bytes })),
  }));
}

/** Core validation, XML Signature 1.1 §3.2, with its two steps reversed: no stranger's reference is ever followed. */
export async function verifyDocument(
  source: Source,
  options: VerifySignaturesOptions,
): Promise<{ document: SourceDocument; signatures: { key: TrustedKey; referents: Referent[] }[] }> {
  if (!Array.isArray(options?.keys) && typeof options?.keys !== "function") {
    throw new TypeError("keys must be an array of the keys to trust, or a function that returns one");
  }
  const allowSha1 = options.allowSha1 === true;
  const document = readSource(source, options, "refuse");
  const { length } = document.signatures;
  if (length === 0) throw new SignatureError("missing", "The document has no Signature element of XML Signature");
  if (length > MAX_SIGNATURES) malformed(`Expected at most ${MAX_SIGNATURES} signatures, found ${length}`);
  const keys = await trustedKeys(document, options);

  const signatures = [];
  let refusal: SignatureError | undefined;
  for (const signature of document.signatures) {
    try {
      const trusted = await checkSignedInfo(document, signature, keys, allowSha1);
      if (trusted instanceof SignatureError) refusal ??= trusted;
      else if (trusted !== undefined) {
        const references = trusted.references.map((element) => readReference(element, allowSha1));
        const referents: Referent[] = [];
        for (const reference of references) referents.push(await checkReference(document, signature, reference));
        signatures.push({ key: trusted.key, referents });
      }
    } catch (error) {
      if (error instanceof SignatureError)
        error.message += ` (in the signature at line ${lineOf(document, signature)})`;
      throw error;
    }
  }
  if (signatures.length > 0) return { document, signatures };
  const causes = keys.length === 0 ? "no key is trusted" : "another key made it, or its SignedInfo has been changed";
  throw refusal ?? new SignatureError("untrusted", `No signature is by a trusted key: ${causes}`);
}

async function trustedKeys(document: SourceDocument, { keys }: VerifySignaturesOptions): Promise<PublicKey[]> {
  const given = typeof keys === "function" ? await keys(certificatesOf(document)) : keys;
  if (!Array.isArray(given)) throw new TypeError("The keys function must return an array of the keys to trust");
  return (await Promise.all(given.map((key, index) => publicKeysOf(key, `keys[${index}]`)))).flat();
}

/** Each is spelt anew from its bytes, so it is one block of PEM. What has no key in it cannot have signed. */
function certificatesOf({ signatures }: SourceDocument): string[] {
  const texts = new Set(signatures.flatMap(certificatesIn).map(({ closing }) => closing));
  if (texts.size > MAX_CERTIFICATES)
    malformed(`Expected at most ${MAX_CERTIFICATES} certificates, found ${texts.size}`);
  const certificates = new Set<string>();
  for (const text of texts) {
    const der = fromBase64(text);
    const key = der && publicKeyOf(der);
    if (der && key && kindOf(key)) certificates.add(certificatePem(der));
  }
  return [...certificates];
}

/** The bytes that a signature's value is made of. */
export function canonicalSignedInfo(document: SourceDocument, signedInfo: TreeElement): Uint8Array<ArrayBuffer> {
  // The innermost would be gone through once for each that is around it.
  if (lineageOf(signedInfo).some((above) => above !== signedInfo && isSameName(above, signedInfo))) {
    malformed("A signature may not be within the SignedInfo of another");
  }
  const how = readCanonicalization(partsOfSignedInfo(signedInfo).CanonicalizationMethod[0]);
  return canonicalForm({ document, apex: signedInfo }, how, Math.floor(MAX_SIGNED_INFO / document.signatures.length));
}

/**
 * The key that made a signature, and the `Reference` elements that it has signed. For a signature that is passed over,
 * it gives the error if an algorithm is the cause, and undefined if it is by none of the keys.
 */
async function checkSignedInfo(
  document: SourceDocument,
  signature: TreeElement,
  keys: readonly PublicKey[],
  allowSha1: boolean,
): Promise<{ key: TrustedKey; references: TreeElement[] } | SignatureError | undefined> {
  const { signedInfo, value } = partsOfSignature(signature);
  try {
    const bytes = canonicalSignedInfo(document, signedInfo);
    // From here on, all comes from the bytes that the key is asked about, and nothing from the document's tree.
    const parts = partsOfSignedInfo(readCanonical(bytes, document).root);
    const signer = await signerAmong(keys, readSignatureMethod(parts.SignatureMethod[0], allowSha1), value, bytes);
    return signer && { key: signer.given, references: parts.Reference };
  } catch (error) {
    if (error instanceof SignatureError && error.code === "unsupported") return error;
    throw error;
  }
}

async function checkReference(
  document: SourceDocument,
  signature: TreeElement,
  reference: Reference,
): Promise<Referent> {
  const referent = follow(document, signature, reference);
  const [expected, found] = [reference.digest, await digestOf(reference.hash, referent.bytes)].map(toBase64);
  if (found === expected) return referent;
  const what = `The reference ${quoted(reference.uri)}${reference.uri === "" ? ", to the whole document," : ""}`;
  const message = `${what} has changed since it was signed: its ${reference.hash} digest is ${found}, not ${expected}`;
  throw new SignatureError("digest", message, referent);
}
