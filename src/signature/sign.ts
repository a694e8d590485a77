import { encodeLike, highestIn } from "../edit/document/bytes.js";
import { checkChoice } from "../read/options.js";
import { toBase64 } from "../restrictions/binary.js";
import { decodeDocument } from "../text/encoding/decode.js";
import { bytesOf } from "../text/realm.js";
import type { TreeElement } from "../text/tree.js";
import { CANONICAL_METHODS, digestOf, ENVELOPED, type Hash, uriOfMethod } from "./algorithms.js";
import type { Canonicalization, CanonicalMethod } from "./canonical.js";
import {
  elementWithId,
  lineageOf,
  readSource,
  type Source,
  type SourceDocument,
  type SourceOptions,
} from "./document.js";
import { unsupported } from "./error.js";
import { publicKeysOf, signerAmong } from "./keys.js";
import { Markup } from "./markup.js";
import { type Gap, gapAt, type Place } from "./place.js";
import { follow } from "./reference.js";
import { type SigningKey, signerOf } from "./signer.js";
import { canonicalSignedInfo } from "./verify-signatures.js";

export interface SignOptions extends SourceOptions {
  /** A private key, in PKCS #8 PEM or as a `CryptoKey`; or one that is held elsewhere. */
  key: SigningKey;
  /** The key's certificate in PEM, and any of its chain, to put in `KeyInfo`. */
  certificate?: string;
  /** The ID of the element to sign. The default is the whole document. */
  id?: string;
  /** `"last"` (the default) or `"first"` within what is signed, `"next"` to it, or after a child of it. */
  place?: Place;
  /** For the signature and the digests. The default is the key's own, if it has one, or else `"SHA-256"`. */
  hash?: Hash;
  /** The default is `"exclusive"`. */
  canonicalization?: CanonicalMethod;
  /** The prefix of the signature's elements: `"ds"` by default, and `""` for none. */
  prefix?: string;
  /** The `Id` of the `Signature` element, which XAdES points at. */
  signatureId?: string;
  /** XML, each to be the content of an `Object` in the signature. It is signed only if one of `references` names it. */
  objects?: readonly string[];
  /** More elements to sign, in the document or in `objects`. */
  references?: readonly { id: string; type?: string }[];
}

/** The document with an unfinished signature in it. */
interface Draft {
  readonly document: SourceDocument;
  readonly signature: TreeElement;
}

/** Gives a document with a signature added, and nothing else changed: text for text, and bytes in their encoding. */
export function sign(source: string, options: SignOptions): Promise<string>;
export function sign(source: Uint8Array | ArrayBuffer, options: SignOptions): Promise<Uint8Array<ArrayBuffer>>;
export function sign(source: Source, options: SignOptions): Promise<string | Uint8Array<ArrayBuffer>>;
export async function sign(source: Source, options: SignOptions): Promise<string | Uint8Array> {
  if (options?.key === undefined) throw new TypeError("sign needs the option key");
  const document = readSource(source, options, "refuse");
  if (typeof source === "string") {
    const bom = source.slice(0, source.length - document.text.length);
    return bom + (await signedText(document, options, 0x10ffff));
  }
  const bytes = bytesOf(source) as Uint8Array;
  const decoded = decodeDocument(bytes, options.encoding);
  const text = await signedText(document, options, highestIn(decoded));
  return encodeLike(bytes, decoded, text) ?? unsupported(`Writing the encoding ${decoded.encoding} is not supported`);
}

/** Core generation: XML Signature 1.1 §3.1. `highest` is the last code point that the document's encoding has. */
async function signedText(original: SourceDocument, options: SignOptions, highest: number): Promise<string> {
  const { id, certificate, canonicalization = "exclusive", objects = [], references = [] } = options;
  checkChoice("canonicalization", canonicalization, Object.keys(CANONICAL_METHODS));
  if (!references.every((reference) => typeof reference?.id === "string" && reference.id !== options.signatureId)) {
    throw new TypeError("Each of references must have an id, and not that of the signature");
  }
  if (options.signatureId !== undefined && original.ids.has(options.signatureId)) {
    throw new TypeError(`signatureId is "${options.signatureId}", which the document already has as an ID`);
  }
  const how = { method: canonicalization, comments: false };
  const signer = await signerOf(options.key, options.hash);
  const gap = gapAt(original, id === undefined ? original.root : elementWithId(original, id), options.place ?? "last");

  const markup = new Markup(options.prefix ?? "ds", highest);
  const rest =
    markup.keyInfo(certificate) + objects.map((xml, index) => markup.object(xml, index, gap.parent)).join("");
  const signatureWith = (start: string): string => markup.signature(options.signatureId, start + rest);

  // A canonical form depends on what is around it, so each is taken from the document as it will be.
  const targets = [{ id }, ...references];
  const content =
    markup.algorithm("CanonicalizationMethod", CANONICAL_METHODS[canonicalization]) +
    markup.algorithm("SignatureMethod", uriOfMethod(signer.method)) +
    (await referencesTo(targets, readWith(original, gap, signatureWith("")), how, signer.method.hash, markup));
  const signedInfo = markup.element("SignedInfo", {}, content);
  const { document, signature } = readWith(original, gap, signatureWith(signedInfo));
  const bytes = canonicalSignedInfo(document, signature.children[0]);

  const value = await signer.sign(bytes.slice());
  if (certificate !== undefined) {
    const certified = await signerAmong(await publicKeysOf(certificate, "certificate"), signer.method, value, bytes);
    if (certified === undefined) throw new TypeError("The certificate is not that of the key");
  }
  return gap.before + signatureWith(signedInfo + markup.element("SignatureValue", {}, toBase64(value))) + gap.after;
}

/** The `Reference` elements, with their digests. A target that has no `id` is the document. */
async function referencesTo(
  targets: readonly { id?: string; type?: string }[],
  { document, signature }: Draft,
  how: Canonicalization,
  hash: Hash,
  markup: Markup,
): Promise<string> {
  let references = "";
  for (const [index, { id, type }] of targets.entries()) {
    const uri = id === undefined ? "" : `#${id}`;
    // The first has the transform even where it is next to the signature and so changes nothing, as NF-e demands.
    const enveloped = index === 0 || lineageOf(signature).includes(elementWithId(document, id as string));
    const { bytes } = follow(document, signature, { uri, transforms: enveloped ? ["enveloped", how] : [how] });
    const transforms = [...(enveloped ? [ENVELOPED] : []), CANONICAL_METHODS[how.method]];
    references += markup.reference({ URI: uri, Type: type }, transforms, hash, await digestOf(hash, bytes));
  }
  return references;
}

/** Reads the document with a signature in its gap. */
function readWith({ limits }: SourceDocument, { before, after }: Gap, markup: string): Draft {
  const document = readSource(before + markup + after, { limits: { ...limits, inputSize: Infinity } }, "refuse");
  const signature = document.signatures.find(({ ordinal }) => document.startTagEnds[ordinal] > before.length);
  return { document, signature: signature as TreeElement };
}
