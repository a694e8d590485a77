import { generateKeyPairSync, sign as signBytes } from "node:crypto";
import { describe, expect, test } from "vitest";
import { sign, verifySignatures } from "xmlzod/signature";
import { describeWith } from "../support/programs.js";
import { certificateOf, ec, failureOf, MORE, newKeys, refusal, rsa, text } from "./signing.js";

const key = ec.privateKey;
const keys = [ec.publicKey];
const SIGNATURE = /<(ds:)?Signature .*<\/(ds:)?Signature>/s;
const typeError = (message) => ({ name: "TypeError", message: expect.stringContaining(message) });
const signedBytes = async (source, trusted = keys) =>
  (await verifySignatures(source, { keys: trusted }))[0].references.map(({ bytes }) => text(bytes));

describe("only the signature is added", () => {
  const source = `\ufeff<?xml version='1.0'?>\r\n<r  a='>'><p:e xmlns:p="urn:p" Id="e">\r\n <b/><b /> <p:c>&#65;</p:c><!-- < -->\r\n</p:e ></r\n>\n<!-- </r> -->`;

  test.each([
    [{}, "</p:e >|</r"],
    [{ place: "first" }, "a='>'>|<p:e"],
    [{ id: "e" }, "-->\r\n|</p:e >"],
    [{ id: "e", place: "first" }, '"e">|\r\n'],
    [{ id: "e", place: "next" }, "</p:e >|</r"],
    [{ id: "e", place: { after: "b" } }, "<b />| "],
    [{ id: "e", place: { after: "c" } }, "</p:c>|"],
    [{ id: "e", place: { after: "p:c" } }, "</p:c>|"],
    [{ id: "e", place: { after: "{urn:p}c" }, prefix: "" }, "</p:c>|"],
  ])("with %j it goes at %j", async (options, place) => {
    const signed = await sign(source, { key, ...options });
    expect(signed.replace(SIGNATURE, "|")).toContain(place);
    expect(signed.replace(SIGNATURE, "")).toBe(source);
    expect(await signedBytes(signed)).toHaveLength(1);
  });

  test("an empty-element tag is opened", async () => {
    const signed = await sign('<p:a xmlns:p="urn:p" />', { key });
    expect(signed.replace(SIGNATURE, "|")).toBe('<p:a xmlns:p="urn:p" >|</p:a>');
    expect(await signedBytes(signed)).toEqual(['<p:a xmlns:p="urn:p"></p:a>']);
  });

  const declaring = (name, bytes) => Buffer.from(`<?xml version="1.0" encoding="${name}"?><a>${bytes}</a>`, "latin1");
  test.each([
    ["UTF-8 with a mark", Buffer.from("\ufeff<a>€</a>"), "utf8"],
    ["UTF-16", Buffer.from("\ufeff<a>€</a>", "utf16le"), "utf16le"],
    ["ISO-8859-15", declaring("ISO-8859-15", "\xa4"), "latin1"],
    ["windows-1252", declaring("windows-1252", "\x80"), "latin1"],
    ["GB18030", declaring("GB18030", "\xa2\xe3"), "latin1"],
  ])("bytes in %s stay so", async (_, bytes, view) => {
    const signed = await sign(bytes, { key, objects: ['<o Id="ő">ő😀</o>'], references: [{ id: "ő" }] });
    expect(Buffer.from(signed).toString(view).replace(SIGNATURE, "")).toBe(bytes.toString(view));
    expect(await signedBytes(signed)).toEqual(["<a>€</a>", '<o Id="ő">ő😀</o>']);
  });
});

test("objects may use the prefixes in scope, and references may name them", async () => {
  const signed = await sign('<r xmlns:p="urn:p"/>', {
    key,
    signatureId: "s",
    objects: ['<p:o Id="o"><ds:x/></p:o>', "unsigned"],
    references: [{ id: "o", type: 'urn:"t"&' }],
  });
  expect(signed).toMatch(/<ds:Signature [^>]* Id="s">.*<ds:Reference URI="#o" Type="urn:&quot;t&quot;&amp;">/);
  expect(signed).toContain("</p:o></ds:Object><ds:Object>unsigned</ds:Object></ds:Signature>");
  expect((await signedBytes(signed))[1]).toMatch(/^<p:o xmlns:p="urn:p" Id="o"><ds:x xmlns:ds=/);
});

describe("keys", () => {
  test.each([
    [{ name: "ECDSA", namedCurve: "P-384" }, "ecdsa-sha256"],
    [
      { name: "RSA-PSS", hash: "SHA-384", modulusLength: 1024, publicExponent: Uint8Array.of(1, 0, 1) },
      "sha384-rsa-MGF1",
    ],
  ])("a CryptoKey for %o gives %s", async (algorithm, method) => {
    const pair = await crypto.subtle.generateKey(algorithm, false, ["sign", "verify"]);
    const signed = await sign("<a/>", { key: pair.privateKey });
    expect(signed).toContain(`#${method}"`);
    expect(await signedBytes(signed, [pair.publicKey])).toEqual(["<a></a>"]);
    await expect(sign("<a/>", { key: pair.publicKey })).rejects.toMatchObject(typeError("a private key"));
    await expect(signedBytes(signed, [pair.privateKey])).rejects.toMatchObject(typeError("a public key"));
  });

  test.each([
    ["RSASSA-PKCS1-v1_5", "SHA-512"],
    [{ name: "RSASSA-PKCS1-v1_5", hash: { name: "SHA-512" } }, undefined],
    [`${MORE}rsa-sha512`, undefined],
  ])("one that is held elsewhere may call its algorithm %j", async (algorithm, hash) => {
    const external = { algorithm, sign: async (bytes) => signBytes("sha512", bytes, rsa.privateKey) };
    expect(await sign("<a/>", { key: external, hash })).toBe(
      await sign("<a/>", { key: rsa.privateKey, hash: "SHA-512" }),
    );
  });

  test("other kinds are unsupported", async () => {
    const edwards = generateKeyPairSync("ed25519").privateKey.export({ type: "pkcs8", format: "pem" });
    for (const other of [edwards, newKeys("secp256k1").privateKey, { algorithm: "HMAC", sign() {} }]) {
      expect(await failureOf(sign("<a/>", { key: other }))).toMatchObject(refusal("unsupported"));
    }
  });
});

test.each([
  [{ key: undefined }, "needs the option key"],
  [{ key: ec.publicKey }, 'found "BEGIN PUBLIC KEY"'],
  [{ key: key.replaceAll("PRIVATE", "EC PRIVATE") }, "openssl pkcs8"],
  [{ key: key.replace(/\n.{8}/, "\n") }, "key is damaged"],
  [{ key: { algorithm: "ECDSA", sign: (bytes) => signBytes("sha256", bytes, key) } }, "not DER"],
  [{ key: { algorithm: "ECDSA", sign: () => "AAAA" } }, "as bytes"],
  [{ key: { algorithm: `${MORE}rsa-sha512`, sign() {} }, hash: "SHA-256" }, 'only with "SHA-512"'],
  [{ hash: "MD5" }, "hash must be"],
  [{ canonicalization: "none" }, "canonicalization must be"],
  [{ place: "before" }, "place must be"],
  [{ place: "next" }, "below the root"],
  [{ prefix: 'a="b"' }, "prefix must be"],
  [{ certificate: ec.publicKey }, "BEGIN CERTIFICATE"],
  [{ objects: ["</ds:Object><ds:Object>"] }, "objects[0] is not well-formed"],
  [{ objects: ["<![CDATA[€]]>"], encoding: "latin1" }, "the document's encoding lacks"],
  [{ references: ["o"] }, "must have an id"],
  [{ signatureId: "a" }, "already"],
])("a mistake in the options is a TypeError (%#)", async (options, message) => {
  await expect(sign(Buffer.from('<a id="a"/>'), { key, ...options })).rejects.toMatchObject(typeError(message));
});

test.each([
  ["<!DOCTYPE a><a/>", {}, "DOCTYPE"],
  ["<a/>", { id: "x" }, 'No element has the ID "x"'],
  ['<a id="x"/>', { id: "x", objects: ['<b id="x"/>'] }, "more than once"],
  ["<a/>", { place: { after: "Issuer" } }, 'no child "Issuer"'],
  ['<a id="x"/>', { references: Array(100).fill({ id: "x" }) }, "at most 100"],
])("%s is not signed where it could not be verified", async (source, options, message) => {
  expect(await failureOf(sign(source, { key, ...options }))).toMatchObject(refusal("malformed", message));
});

describeWith(["openssl"], "certificates", () => {
  test("of a file that has the private key too, only the chain is written", async () => {
    const chain = [certificateOf(ec), certificateOf(rsa)];
    const file = key + chain.join("");
    const signed = await sign("<a/>", { key: file, certificate: file });
    const written = [...signed.matchAll(/<ds:X509Certificate>(.*?)</g)].map(([, base64]) => base64);
    expect(written).toEqual(chain.map((pem) => pem.replace(/-.*-|\n/g, "")));
  });

  test("another key's is refused", async () => {
    await expect(sign("<a/>", { key, certificate: certificateOf(rsa) })).rejects.toMatchObject(
      typeError("not that of"),
    );
  });
});
