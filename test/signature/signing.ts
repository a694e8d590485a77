import { execFileSync } from "node:child_process";
import { generateKeyPairSync, sign as signBytes } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { XmlDocument } from "libxml2-wasm";
import { expect } from "vitest";
import { SignatureError } from "xmlzod/signature";

export const DSIG = "http://www.w3.org/2000/09/xmldsig#";
export const MORE = "http://www.w3.org/2001/04/xmldsig-more#";
export const EXCLUSIVE = "http://www.w3.org/2001/10/xml-exc-c14n#";
export const INCLUSIVE = "http://www.w3.org/TR/2001/REC-xml-c14n-20010315";
export const INCLUSIVE_11 = "http://www.w3.org/2006/12/xml-c14n11";
export const ENVELOPED = `${DSIG}enveloped-signature`;
export const SHA256 = "http://www.w3.org/2001/04/xmlenc#sha256";

export const text = (bytes) => Buffer.from(bytes).toString();

/** A new key pair in PEM. `kind` is "rsa", or the name of a curve. */
export function newKeys(kind) {
  const encodings = {
    publicKeyEncoding: { type: "spki", format: "pem" },
    privateKeyEncoding: { type: "pkcs8", format: "pem" },
  };
  return kind === "rsa"
    ? generateKeyPairSync("rsa", { modulusLength: 2048, ...encodings })
    : generateKeyPairSync("ec", { namedCurve: kind, ...encodings });
}

export const rsa = newKeys("rsa");
export const ec = newKeys("P-256");
export const stranger = newKeys("P-256");

/** Runs a program in a folder that has these files, and gives its output. It throws if the program fails. */
export function runWith(files, program, ...args) {
  const cwd = mkdtempSync(join(tmpdir(), "xmlzod-signature-"));
  try {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
    return execFileSync(program, args, { cwd, stdio: "pipe" });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

export const certificateOf = ({ privateKey }) =>
  text(runWith({ key: privateKey }, "openssl", "req", "-new", "-x509", "-key", "key", "-subj", "/CN=test"));

/** The `SignatureError` that a promise is rejected with. */
export async function failureOf(promise) {
  const outcome = await promise.catch((error) => error);
  expect(outcome).toBeInstanceOf(SignatureError);
  return outcome;
}

export const refusal = (code, message = "") => ({ code, message: expect.stringContaining(message) });

/** What libxml2 makes of a document, or of the first element that an XPath selects. */
export function libxml2Canonical(source, options, path) {
  const document = XmlDocument.fromBuffer(Buffer.from(source));
  try {
    const chunks = [];
    const handler = { write: (bytes) => chunks.push(Buffer.from(bytes)) && bytes.length, close: () => true };
    (path === undefined ? document : document.get(path)).canonicalize(handler, options);
    return text(Buffer.concat(chunks));
  } finally {
    document.dispose();
  }
}

/** Makes the first signature's value right again for its exclusive `SignedInfo`, with none of our code. */
export function resigned(source, key = { key: ec.privateKey, dsaEncoding: "ieee-p1363" }, hash = "sha256") {
  const withComments = /CanonicalizationMethod Algorithm="[^"]*WithComments/.test(source);
  const signedInfo = libxml2Canonical(source, { mode: 1, withComments }, "//*[local-name() = 'SignedInfo']");
  const value = signBytes(hash, Buffer.from(signedInfo), key).toString("base64");
  return source.replace(/(<ds:SignatureValue>)[^<]*/, `$1${value}`);
}

export const transform = (uri, content = "") => `<ds:Transform Algorithm="${uri}">${content}</ds:Transform>`;

/** A `Reference`, with no `URI` if that is undefined. */
export function reference(uri, transforms = [], { method = SHA256, digest = "" } = {}) {
  const listed = transforms.map((each) => (each.startsWith("<") ? each : transform(each))).join("");
  return `<ds:Reference${uri === undefined ? "" : ` URI="${uri}"`}>
    ${listed && `<ds:Transforms>${listed}</ds:Transforms>`}
    <ds:DigestMethod Algorithm="${method}"/><ds:DigestValue>${digest}</ds:DigestValue>
  </ds:Reference>`;
}

/** A `Signature` that has no value yet. */
export function template(references, { method = `${MORE}ecdsa-sha256`, canonical = EXCLUSIVE, object = "" } = {}) {
  return `<ds:Signature xmlns:ds="${DSIG}"><ds:SignedInfo><!-- note -->
  <ds:CanonicalizationMethod Algorithm="${canonical}"/><ds:SignatureMethod Algorithm="${method}"/>${references}
</ds:SignedInfo><ds:SignatureValue></ds:SignatureValue>${object}</ds:Signature>`;
}
