import { createPrivateKey } from "node:crypto";
import { expect, test } from "vitest";
import { sign, verifySignatures } from "xmlzod/signature";
import { describeWith } from "../support/programs.js";
import {
  certificateOf,
  DSIG,
  ENVELOPED,
  EXCLUSIVE,
  ec,
  INCLUSIVE,
  INCLUSIVE_11,
  libxml2Canonical,
  MORE,
  newKeys,
  reference,
  rsa,
  runWith,
  SHA256,
  template,
  text,
  transform,
} from "./signing.js";

const HASHES = ["SHA-1", "SHA-256", "SHA-384", "SHA-512"];
const PAIRS = { rsa, "P-256": ec, "P-384": newKeys("P-384"), "P-521": newKeys("P-521") };
const IDS = ["--id-attr:Id", "item", "--id-attr:Id", "data", "--id-attr:Id", "Object", "--id-attr:Id", "o"];

/** It has all that the methods differ over. */
const documentWith = (inRoot = "", inItem = "") => `<?p d?><!-- before -->
<r xmlns="urn:r" xmlns:u="urn:unused" xmlns:p="urn:p" xml:lang="en" xml:id="r" xml:base="http://example.org/a/">
  <p:item Id="i" p:z="1" a="&#9;" xml:base="b/"><first>é &lt; u:name<!-- c --></first>${inItem}<last xmlns=""/></p:item>
  <data Id="d">aGVs<!-- c -->\n<b>bG8=</b></data>${inRoot}
</r><!-- after -->`;

const xmlsecVerifies = (sources, flag, key) => {
  const files = Object.fromEntries(sources.map((source, index) => [`${index}.xml`, source]));
  return () => runWith({ ...files, key }, "xmlsec1", "--verify", flag, "key", ...IDS, ...Object.keys(files));
};

const xmlsecSigns = (source, { privateKey }) =>
  runWith({ source, key: privateKey }, "xmlsec1", "--sign", "--privkey-pem", "key", ...IDS, "source");

describeWith(["xmlsec1", "openssl"], "xmlsec1 verifies what we sign", () => {
  test.each(Object.keys(PAIRS))("with a key for %s, in every mode", async (kind) => {
    const { privateKey: key, publicKey } = PAIRS[kind];
    const places = ["first", "last", "next", { after: "first" }].map((place) => ({ id: "i", place }));
    const modes = [{}, { place: "first" }, ...places].flatMap((target) =>
      ["exclusive", "inclusive", "inclusive-1.1"].flatMap((canonicalization) =>
        ["ds", ""].map((prefix) => ({ ...target, canonicalization, prefix })),
      ),
    );
    const more = { objects: ['<p:o Id="o">x</p:o>'], references: [{ id: "o", type: "urn:t" }, { id: "i" }] };
    const all = [...modes, ...HASHES.map((hash) => ({ hash, ...more }))];
    const signed = await Promise.all(all.map((options) => sign(documentWith(), { key, ...options })));
    expect(xmlsecVerifies(signed, "--pubkey-pem", publicKey)).not.toThrow();
    // A fault in any one of several files fails the run.
    expect(xmlsecVerifies([signed[0], signed[1].replace("é", "e"), signed[2]], "--pubkey-pem", publicKey)).toThrow();
  });

  test("by the certificate in the signature, and in UTF-16", async () => {
    const certificate = certificateOf(rsa);
    const signed = await sign(Buffer.from(`\ufeff${documentWith()}`, "utf16le"), { key: rsa.privateKey, certificate });
    expect(xmlsecVerifies([signed], "--trusted-pem", certificate)).not.toThrow();
  });
});

describeWith(["xmlsec1"], "we verify what xmlsec1 signs", () => {
  const verified = async (source, pair = ec) => {
    const [{ references }] = await verifySignatures(xmlsecSigns(source, pair), {
      keys: [pair.publicKey],
      allowSha1: true,
    });
    return references.map(({ bytes }) => text(bytes));
  };
  const DIGESTS = { 1: `${DSIG}sha1`, 256: SHA256, 384: `${MORE}sha384`, 512: SHA256.replace("256", "512") };

  test.each(Object.keys(PAIRS))("with a key for %s, and every hash", async (kind) => {
    for (const [bits, digest] of Object.entries(DIGESTS)) {
      const method = kind === "rsa" ? `${bits === "1" ? DSIG : MORE}rsa-sha${bits}` : `${MORE}ecdsa-sha${bits}`;
      const signature = template(reference("", [ENVELOPED], { method: digest }), { method });
      expect(await verified(documentWith(signature), PAIRS[kind])).toHaveLength(1);
    }
  });

  const methods = [INCLUSIVE, INCLUSIVE_11, EXCLUSIVE].flatMap((uri) => [uri, `${uri.replace("#", "")}#WithComments`]);
  test.each(methods)("by %s: enveloped, enveloping and beside", async (canonical) => {
    const uris = ["", undefined, "#xpointer(/)", "#i", "#xpointer(id('i'))"];
    const references = [
      ...uris.map((uri) => reference(uri, [ENVELOPED, canonical])),
      reference("#o", [canonical]),
      reference("#d", [canonical]),
      reference("#d", [EXCLUSIVE, canonical]),
      reference("#d"),
    ];
    const signature = template(references.join(""), {
      canonical,
      object: '<ds:Object Id="o"><x/><!--c--></ds:Object>',
    });
    expect(await verified(documentWith("", signature))).toHaveLength(references.length);
  });

  test("with InclusiveNamespaces, and with base64", async () => {
    const listed = `<InclusiveNamespaces xmlns="${EXCLUSIVE}" PrefixList="u #default"/>`;
    const references = reference("#i", [transform(EXCLUSIVE, listed)]) + reference("#d", [`${DSIG}base64`]);
    const signature = template(references).replace('c14n#"/>', `c14n#">${listed}</ds:CanonicalizationMethod>`);
    expect(await verified(documentWith(signature))).toEqual([expect.stringContaining("urn:unused"), "hello"]);
  });
});

describeWith(["openssl"], "RSA-PSS, which xmlsec1 lacks, agrees with openssl dgst", () => {
  test.each(HASHES)("with %s", async (hash) => {
    const der = createPrivateKey(rsa.privateKey).export({ type: "pkcs8", format: "der" });
    const key = await crypto.subtle.importKey("pkcs8", der, { name: "RSA-PSS", hash }, false, ["sign"]);
    const signed = await sign(documentWith(), { key });
    const [, ours] = signed.match(/<ds:SignatureValue>(.*?)</);
    const files = {
      data: libxml2Canonical(signed, { mode: 1 }, "//*[local-name() = 'SignedInfo']"),
      value: Buffer.from(ours, "base64"),
      ...rsa,
    };
    const options = ["-sigopt", "rsa_padding_mode:pss", "-sigopt", "rsa_pss_saltlen:digest", "data"];
    const dgst = (...args) => runWith(files, "openssl", "dgst", `-${hash.replace("SHA-", "sha")}`, ...args, ...options);
    expect(text(dgst("-verify", "publicKey", "-signature", "value"))).toBe("Verified OK\n");
    const theirs = signed.replace(ours, dgst("-sign", "privateKey").toString("base64"));
    expect(await verifySignatures(theirs, { keys: [rsa.publicKey], allowSha1: true })).toHaveLength(1);
  });
});
