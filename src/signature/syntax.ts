import { fromBase64 } from "../restrictions/binary.js";
import { attributeValue, type TreeElement } from "../text/tree.js";
import {
  BASE64,
  CANONICAL_METHODS,
  DIGEST_METHODS,
  DSIG,
  ENVELOPED,
  type Hash,
  MORE_2007,
  methodWithUri,
  type SignatureMethod,
  signatureMethod,
} from "./algorithms.js";
import type { Canonicalization, CanonicalMethod } from "./canonical.js";
import { malformed, quoted, unsupported } from "./error.js";
import type { Transform } from "./reference.js";

// The elements of a signature: XML Signature 1.1 §4.

const MAX_REFERENCES = 100;
const MAX_TRANSFORMS = 5;

export interface Reference {
  readonly uri: string;
  readonly transforms: readonly Transform[];
  readonly hash: Hash;
  readonly digest: Uint8Array;
}

/** For each name that an element's children may have, in their order, the fewest and the most of them. */
type Content<Name extends string> = Record<Name, readonly [min: number, max: number]>;

const ONE = [1, 1] as const;
const OPTIONAL = [0, 1] as const;

/** The children of an element by their names. Anything more is refused, so no part of a signature has a stand-in. */
function childrenOf<Name extends string>(parent: TreeElement, content: Content<Name>): Record<Name, TreeElement[]> {
  const { children } = parent;
  const found = {} as Record<Name, TreeElement[]>;
  let at = 0;
  for (const name of Object.keys(content) as Name[]) {
    const [min, max] = content[name];
    const start = at;
    while (children[at]?.local === name && children[at].uri === DSIG) at++;
    const count = at - start;
    if (count < min) malformed(`Expected <${name}> as child ${at + 1} of <${parent.local}>`);
    if (count > max) malformed(`Expected at most ${max} <${name}> in <${parent.local}>, found ${count}`);
    found[name] = children.slice(start, at);
  }
  if (at < children.length)
    malformed(`<${parent.local}> may not have ${quoted(children[at].local)} as child ${at + 1}`);
  return found;
}

function childrenNamed(parent: TreeElement | undefined, uri: string, local: string): TreeElement[] {
  return parent?.children.filter((child) => child.local === local && child.uri === uri) ?? [];
}

/** An algorithm's parameter, if it is given. */
function parameterOf(parent: TreeElement | undefined, uri: string, local: string): TreeElement | undefined {
  const [parameter, second] = childrenNamed(parent, uri, local);
  return second === undefined ? parameter : malformed(`The parameter <${local}> is given twice`);
}

/** All the text of an element, however comments divide it. */
function textIn(element: TreeElement): string {
  return element.children.length === 0 ? element.closing : malformed(`<${element.local}> may hold only text`);
}

function bytesIn(element: TreeElement): Uint8Array<ArrayBuffer> {
  return fromBase64(textIn(element)) ?? malformed(`Expected base64 in <${element.local}>`);
}

function algorithmOf(element: TreeElement): string {
  return attributeValue(element, "Algorithm") ?? malformed(`<${element.local}> has no Algorithm attribute`);
}

function refuseAlgorithm(element: TreeElement): never {
  return unsupported(`The ${element.local} ${quoted(algorithmOf(element))} is not supported`);
}

function checkHash(hash: Hash, element: TreeElement, allowSha1: boolean): void {
  if (hash !== "SHA-1" || allowSha1) return;
  const what = `The ${element.local} ${quoted(algorithmOf(element))}`;
  unsupported(`${what} uses SHA-1, which is not safe against collisions. To accept it, set allowSha1`);
}

export function partsOfSignature(signature: TreeElement): { signedInfo: TreeElement; value: Uint8Array<ArrayBuffer> } {
  const parts = childrenOf(signature, {
    SignedInfo: ONE,
    SignatureValue: ONE,
    KeyInfo: OPTIONAL,
    Object: [0, Infinity],
  });
  return { signedInfo: parts.SignedInfo[0], value: bytesIn(parts.SignatureValue[0]) };
}

export function partsOfSignedInfo(
  signedInfo: TreeElement,
): Record<"CanonicalizationMethod" | "SignatureMethod" | "Reference", TreeElement[]> {
  return childrenOf(signedInfo, { CanonicalizationMethod: ONE, SignatureMethod: ONE, Reference: [1, MAX_REFERENCES] });
}

/** The `X509Certificate` elements of a signature's `KeyInfo`. */
export function certificatesIn(signature: TreeElement): TreeElement[] {
  return childrenNamed(signature, DSIG, "KeyInfo")
    .flatMap((keyInfo) => childrenNamed(keyInfo, DSIG, "X509Data"))
    .flatMap((data) => childrenNamed(data, DSIG, "X509Certificate"));
}

/** Reads a `CanonicalizationMethod`, or a `Transform` that should be one. */
export function readCanonicalization(element: TreeElement): Canonicalization {
  const algorithm = algorithmOf(element);
  for (const [method, uri] of Object.entries(CANONICAL_METHODS) as [CanonicalMethod, string][]) {
    const comments = algorithm === `${uri.replace(/#$/, "")}#WithComments`;
    if (algorithm !== uri && !comments) continue;
    const listed = parameterOf(element, CANONICAL_METHODS.exclusive, "InclusiveNamespaces");
    const prefixes = listed && attributeValue(listed, "PrefixList")?.match(/[^ \t\r\n]+/g);
    return { method, comments, prefixes: prefixes ?? [] };
  }
  return refuseAlgorithm(element);
}

function readHash(element: TreeElement): Hash {
  const algorithm = algorithmOf(element);
  const hash = (Object.keys(DIGEST_METHODS) as Hash[]).find((each) => DIGEST_METHODS[each] === algorithm);
  return hash ?? refuseAlgorithm(element);
}

export function readSignatureMethod(element: TreeElement, allowSha1: boolean): SignatureMethod {
  const algorithm = algorithmOf(element);
  const method = algorithm === `${MORE_2007}rsa-pss` ? readPssParameters(element) : methodWithUri(algorithm);
  if (method === undefined) refuseAlgorithm(element);
  checkHash(method.hash, element, allowSha1);
  return method;
}

/** RFC 6931 §2.3.9. Web Crypto has only MGF1, with the signature's own hash, and the usual trailer. */
function readPssParameters(element: TreeElement): SignatureMethod {
  const parameters = parameterOf(element, MORE_2007, "RSAPSSParams");
  const hashIn = (parent: TreeElement | undefined): Hash | undefined => {
    const method = parameterOf(parent, DSIG, "DigestMethod");
    return method && readHash(method);
  };
  const numberIn = (name: string): number | undefined => {
    const parameter = parameterOf(parameters, MORE_2007, name);
    const text = parameter && textIn(parameter).trim();
    if (text === undefined) return undefined;
    return /^\d{1,4}$/.test(text) ? Number(text) : malformed(`Expected a small number in <${name}>`);
  };
  const method = signatureMethod("RSA-PSS", hashIn(parameters) ?? "SHA-256");
  const mask = parameterOf(parameters, MORE_2007, "MaskGenerationFunction");
  const maskAlgorithm = mask && attributeValue(mask, "Algorithm");
  if (mask !== undefined && maskAlgorithm !== undefined && maskAlgorithm !== `${MORE_2007}MGF1`) refuseAlgorithm(mask);
  if ((hashIn(mask) ?? method.hash) !== method.hash) unsupported("RSA-PSS with another hash for MGF1 is not supported");
  if ((numberIn("TrailerField") ?? 1) !== 1) unsupported("RSA-PSS with a TrailerField other than 1 is not supported");
  return { ...method, saltLength: numberIn("SaltLength") ?? method.saltLength };
}

function readTransform(element: TreeElement): Transform {
  const algorithm = algorithmOf(element);
  if (algorithm === ENVELOPED) return "enveloped";
  return algorithm === BASE64 ? "base64" : readCanonicalization(element);
}

export function readReference(element: TreeElement, allowSha1: boolean): Reference {
  const parts = childrenOf(element, { Transforms: OPTIONAL, DigestMethod: ONE, DigestValue: ONE });
  const listed = parts.Transforms.flatMap((list) => childrenOf(list, { Transform: [0, MAX_TRANSFORMS] }).Transform);
  const transforms = listed.map(readTransform);
  const hash = readHash(parts.DigestMethod[0]);
  checkHash(hash, parts.DigestMethod[0], allowSha1);
  return { uri: attributeValue(element, "URI") ?? "", transforms, hash, digest: bytesIn(parts.DigestValue[0]) };
}
