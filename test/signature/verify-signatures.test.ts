import { constants, createHash, createPublicKey, generateKeyPairSync } from "node:crypto";
import { readFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { sign, verifySignatures } from "xmlzod/signature";
import { dataPath, describeWithData, readCases } from "../support/data.js";
import { describeWith } from "../support/programs.js";
import {
  certificateOf,
  DSIG,
  ENVELOPED,
  EXCLUSIVE,
  ec,
  failureOf,
  MORE,
  newKeys,
  reference,
  refusal,
  resigned,
  rsa,
  SHA256,
  stranger,
  template,
  text,
  transform,
} from "./signing.js";

const keys = [ec.publicKey];
const digestOf = (content, hash = "sha256") => createHash(hash).update(content).digest("base64");
const ITEM = '<item Id="i">1</item>';
const toItem = reference("#i", [EXCLUSIVE], { digest: digestOf(ITEM) });
const documentWith = (...signatures) => `<r>${ITEM}${signatures.join("")}</r>`;
const failure = (source, options) => failureOf(verifySignatures(source, { keys, ...options }));

describeWithData("public signed documents", () => {
  test("each verifies with its key, and with no other", async () => {
    const cases = readCases("signatures");
    for (const { file, key } of cases) {
      const [source, pem] = [
        readFileSync(dataPath("signatures", file)),
        text(readFileSync(dataPath("signatures", key))),
      ];
      const others = [rsa.publicKey, ec.publicKey];
      const verified = await verifySignatures(source, { keys: [...others, pem], allowSha1: true });
      expect([file, verified[0].key]).toEqual([file, pem]);
      expect([file, (await failure(source, { keys: others, allowSha1: true })).code]).toEqual([file, "untrusted"]);
    }
    expect(cases.length).toBeGreaterThan(70);
  });
});

test("gives the key, and each reference with its canonical bytes", async () => {
  const [{ key, references }, ...others] = await verifySignatures(resigned(documentWith(template(toItem))), { keys });
  expect([key, others]).toEqual([ec.publicKey, []]);
  expect(references).toEqual([{ uri: "#i", bytes: new TextEncoder().encode(ITEM) }]);
});

test("a wrong digest names its reference, and has the bytes", async () => {
  const error = await failure(resigned(documentWith(template(toItem))).replace(">1<", ">2<"));
  expect(error).toMatchObject({ ...refusal("digest", '"#i"'), name: "SignatureError", uri: "#i" });
  expect(text(error.bytes)).toBe('<item Id="i">2</item>');
});

test("a document with no signature is missing one", async () => {
  expect(await failure('<r><Signature xmlns="urn:other"/></r>')).toMatchObject(refusal("missing"));
});

describe("several signatures", () => {
  const signedBy = async (...pairs) => {
    let source = documentWith();
    for (const { privateKey } of pairs) source = await sign(source, { key: privateKey, id: "i", place: "next" });
    return source;
  };
  const byHmac = template(toItem, { method: `${DSIG}hmac-sha1` });

  test("those by strangers, or by other algorithms, are passed over", async () => {
    const source = (await signedBy(ec, stranger, rsa)).replace("<r>", `<r>${byHmac}`);
    const verified = await verifySignatures(source, { keys: [ec.publicKey, rsa.publicKey] });
    expect(verified.map(({ key }) => key)).toEqual([rsa.publicKey, ec.publicKey]);
  });

  test("if none is left, an unsupported one outranks an untrusted one", async () => {
    const source = await signedBy(stranger);
    expect(await failure(source)).toMatchObject(refusal("untrusted"));
    expect(await failure(source.replace("</r>", `${byHmac}</r>`))).toMatchObject(refusal("unsupported", "hmac-sha1"));
  });

  test.each([
    ["digest", reference("#i")],
    ["unsupported", reference("other.xml")],
  ])("one sound signature does not excuse a trusted one that fails as %s", async (code, faulty) => {
    const source = resigned((await signedBy(ec)).replace("<r>", `<r>${template(toItem + faulty)}`));
    expect(await failure(source)).toMatchObject(refusal(code));
  });
});

describe("algorithms", () => {
  test.each([`${DSIG}hmac-sha1`, `${MORE}hmac-sha256`, `${DSIG}dsa-sha1`, `${MORE}rsa-md5`, `${MORE}ecdsa-sha224`])(
    "the method %s is unsupported",
    async (method) => {
      const source = documentWith(template(toItem, { method }));
      expect(await failure(source, { allowSha1: true })).toMatchObject(refusal("unsupported", method));
    },
  );

  const XPATH = "http://www.w3.org/TR/1999/REC-xpath-19991116";
  const XSLT = "http://www.w3.org/TR/1999/REC-xslt-19991116";
  test.each([
    [XPATH, reference("", [transform(XPATH, "<ds:XPath>1</ds:XPath>")])],
    [XSLT, reference("", [XSLT])],
    [`${MORE}md5`, reference("", [], { method: `${MORE}md5` })],
    ["other.xml#i", reference("other.xml#i")],
    ["#xpointer(//item)", reference("#xpointer(//item)")],
    ["after another", reference("", [EXCLUSIVE, ENVELOPED])],
  ])("a trusted reference with %s is unsupported, and a stranger's is not looked at", async (name, unsupported) => {
    const fetch = vi.spyOn(globalThis, "fetch").mockRejectedValue(new Error("fetched"));
    const source = resigned(documentWith(template(unsupported)));
    expect(await failure(source)).toMatchObject(refusal("unsupported", name));
    expect(await failure(source, { keys: [stranger.publicKey] })).toMatchObject(refusal("untrusted"));
    expect(fetch).not.toHaveBeenCalled();
  });

  test("SHA-1 needs allowSha1, in the method and in a digest", async () => {
    const inMethod = await sign("<r/>", { key: ec.privateKey, hash: "SHA-1" });
    const bySha1 = reference("#i", [], { method: `${DSIG}sha1`, digest: digestOf(ITEM, "sha1") });
    for (const source of [inMethod, resigned(documentWith(template(bySha1)))]) {
      expect(await failure(source)).toMatchObject(refusal("unsupported", "set allowSha1"));
      expect(await verifySignatures(source, { keys, allowSha1: true })).toHaveLength(1);
    }
  });

  const PSS = "http://www.w3.org/2007/05/xmldsig-more#";
  const withParameters = (parameters, hash, saltLength) => {
    const unsigned = documentWith(template(toItem, { method: `${PSS}rsa-pss` })).replace(
      'rsa-pss"/>',
      `rsa-pss"><RSAPSSParams xmlns="${PSS}">${parameters}</RSAPSSParams></ds:SignatureMethod>`,
    );
    return resigned(unsigned, { key: rsa.privateKey, padding: constants.RSA_PKCS1_PSS_PADDING, saltLength }, hash);
  };
  const mask = (hash) =>
    `<MaskGenerationFunction Algorithm="${PSS}MGF1"><ds:DigestMethod Algorithm="${hash}"/></MaskGenerationFunction>`;

  test("RSA-PSS takes its parameters, and their defaults", async () => {
    const options = { keys: [rsa.publicKey] };
    const sha384 = `<ds:DigestMethod Algorithm="${MORE}sha384"/>`;
    expect(await verifySignatures(withParameters("", "sha256", 32), options)).toHaveLength(1);
    const spelt = `${sha384}${mask(`${MORE}sha384`)}<SaltLength>20</SaltLength><TrailerField>1</TrailerField>`;
    expect(await verifySignatures(withParameters(spelt, "sha384", 20), options)).toHaveLength(1);
    expect(await failure(withParameters("", "sha256", 20), options)).toMatchObject(refusal("untrusted"));
    const tooSalty = withParameters("<SaltLength>9999</SaltLength>", "sha256", 32);
    expect(await failure(tooSalty, options)).toMatchObject(refusal("untrusted"));
    const mixed = withParameters(sha384 + mask(SHA256), "sha384", 48);
    expect(await failure(mixed, options)).toMatchObject(refusal("unsupported", "MGF1"));
  });
});

describe("the form of a signature", () => {
  const sound = resigned(documentWith(template(toItem)));
  const ATTRIBUTES = Array.from({ length: 1000 }, (_, n) => `a${n}=""`).join(" ");
  const signedInfo = sound.match(/<ds:SignedInfo>.*<\/ds:SignedInfo>/s)[0];

  test.each([
    ["a second SignedInfo", sound.replace(signedInfo, signedInfo + signedInfo), "at most 1 <SignedInfo>"],
    ["a SignedInfo at its end", sound.replace("</ds:Signature>", `${signedInfo}$&`), '"SignedInfo" as child 3'],
    ["no value", sound.replace(/<ds:SignatureValue>.*<\/ds:SignatureValue>/, ""), "Expected <SignatureValue>"],
    ["a value that is not base64", sound.replace("<ds:SignatureValue>", "$&*"), "Expected base64"],
    ["no reference", resigned(documentWith(template(""))), "Expected <Reference>"],
    ["an element in a digest", resigned(sound.replace("<ds:DigestValue>", "$&<b/>")), "may hold only text"],
    ["a reference to nothing", sound.replace('Id="i"', 'Id="j"'), 'No element has the ID "i"'],
    ["a DOCTYPE", `<!DOCTYPE r>${sound}`, "may not have a DOCTYPE"],
    ["101 signatures", documentWith(template(toItem).repeat(101)), "at most 100 signatures"],
    ["101 references", documentWith(template(toItem.repeat(101))), "at most 100 <Reference>"],
    ["6 transforms", resigned(documentWith(template(reference("#i", Array(6).fill(EXCLUSIVE))))), "at most 5"],
    ["a vast SignedInfo", documentWith(template(toItem + " ".repeat(1_100_000))), "too large"],
    ["many that are vast together", documentWith(template(toItem + " ".repeat(11_000)).repeat(100)), "too large"],
    [
      "one in a SignedInfo",
      documentWith(template(reference("#i", [transform(EXCLUSIVE, template(toItem))]))),
      "within",
    ],
    ["5,000 attributes above it", `<e ${ATTRIBUTES}>`.repeat(5) + sound + "</e>".repeat(5), "too many attributes"],
  ])("with %s it is malformed", async (_, source, message) => {
    expect(await failure(source)).toMatchObject(refusal("malformed", message));
  });

  test("as many signatures, references and transforms as the limits allow are verified", async () => {
    const long = reference("#i", Array(5).fill(EXCLUSIVE), { digest: digestOf(ITEM) });
    const [{ references }] = await verifySignatures(resigned(documentWith(template(long.repeat(100)))), { keys });
    expect(references).toHaveLength(100);
    const repeated = sound.replace(/<ds:Signature .*<\/ds:Signature>/s, (signature) => signature.repeat(100));
    expect(await verifySignatures(repeated, { keys })).toHaveLength(100);
  });

  test("a reference that its own enveloped transform empties signs nothing", async () => {
    const empty = reference("#o", [ENVELOPED], { digest: digestOf("") });
    const source = resigned(template(empty, { object: '<ds:Object Id="o">anything</ds:Object>' }));
    expect(await failure(source)).toMatchObject(refusal("malformed", "leaves out all"));
  });
});

describe("keys", () => {
  const spki = createPublicKey(rsa.publicKey).export({ type: "spki", format: "der" });
  const imported = (hash, extractable) =>
    crypto.subtle.importKey("spki", spki, { name: "RSASSA-PKCS1-v1_5", hash }, extractable, ["verify"]);

  test("a CryptoKey serves any hash, unless it cannot be exported", async () => {
    const source = await sign("<r/>", { key: rsa.privateKey, hash: "SHA-512" });
    for (const key of [await imported("SHA-256", true), await imported("SHA-512", false)]) {
      expect((await verifySignatures(source, { keys: [key] }))[0].key).toBe(key);
    }
    expect(await failure(source, { keys: [await imported("SHA-256", false)] })).toMatchObject(refusal("untrusted"));
  });

  test("a CryptoKey for SHA-1 does not let SHA-1 pass under another name", async () => {
    const source = resigned(documentWith(template(toItem, { method: `${MORE}rsa-sha256` })), rsa.privateKey, "sha1");
    for (const extractable of [true, false]) {
      expect(await failure(source, { keys: [await imported("SHA-1", extractable)] })).toMatchObject(
        refusal("untrusted"),
      );
    }
  });

  test("PEM may have a byte order mark, CRLF, text around it and several blocks", async () => {
    const saved = `\ufeffKeys\n${stranger.publicKey}and\n${ec.publicKey}`.replaceAll("\n", "\r\n");
    expect((await verifySignatures(await sign("<r/>", { key: ec.privateKey }), { keys: [saved] }))[0].key).toBe(saved);
  });

  test("a key of another kind signs nothing, and one on another curve is unsupported", async () => {
    const source = await sign("<r/>", { key: ec.privateKey });
    const edwards = generateKeyPairSync("ed25519").publicKey.export({ type: "spki", format: "pem" });
    expect(await failure(source, { keys: [edwards] })).toMatchObject(refusal("untrusted"));
    expect(await failure(source, { keys: [] })).toMatchObject(refusal("untrusted", "no key is trusted"));
    const koblitz = newKeys("secp256k1").publicKey;
    expect(await failure(source, { keys: [koblitz] })).toMatchObject(refusal("unsupported", "curve"));
    expect(await verifySignatures(source, { keys: [koblitz, edwards, ...keys] })).toHaveLength(1);
  });

  test.each([
    [undefined, "keys must be an array"],
    [() => undefined, "must return an array"],
    [["key.pem"], "found no PEM"],
    [[ec.publicKey, ec.privateKey], 'keys[1] must have "-----BEGIN CERTIFICATE-----"'],
    [[ec.publicKey.replace(/\n.{8}/, "\n")], "keys[0] is damaged"],
    [[Buffer.from(ec.publicKey)], "a string of PEM"],
  ])("what is no key is a TypeError (%#)", async (keys, message) => {
    const verifying = verifySignatures(documentWith(template(toItem)), { keys });
    await expect(verifying).rejects.toMatchObject({ name: "TypeError", message: expect.stringContaining(message) });
  });
});

describeWith(["openssl"], "certificates", () => {
  test("the document's own is not trusted, unless the function returns it", async () => {
    const certificate = certificateOf(stranger);
    const source = await sign("<r/>", { key: stranger.privateKey, certificate });
    expect(await failure(source)).toMatchObject(refusal("untrusted"));
    expect(await failure(source, { keys: () => [] })).toMatchObject(refusal("untrusted"));
    const choose = vi.fn(async (certificates) => certificates);
    const withJunk = source.replace("<ds:X509Data>", "$&<ds:X509Certificate>AAAA</ds:X509Certificate>");
    expect((await verifySignatures(withJunk, { keys: choose }))[0].key).toBe(certificate);
    expect(choose.mock.calls).toEqual([[[certificate]]]);
  });

  test("a trusted certificate in the document does not vouch for a stranger's signature", async () => {
    const certificate = certificateOf(ec);
    const [keyInfo] = (await sign("<r/>", { key: ec.privateKey, certificate })).match(/<ds:KeyInfo>.*<\/ds:KeyInfo>/);
    const source = (await sign("<r/>", { key: stranger.privateKey })).replace("</ds:Signature>", `${keyInfo}$&`);
    expect(await failure(source, { keys: [certificate] })).toMatchObject(refusal("untrusted"));
  });

  test("their number is bounded", async () => {
    const many = Array.from({ length: 201 }, (_, n) => `<ds:X509Certificate>${n}</ds:X509Certificate>`).join("");
    const source = template(toItem, { object: `<ds:KeyInfo><ds:X509Data>${many}</ds:X509Data></ds:KeyInfo>` });
    expect(await failure(source, { keys: (all) => all })).toMatchObject(refusal("malformed", "at most 200"));
  });
});
