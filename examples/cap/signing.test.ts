import { readFileSync } from "node:fs";
import { XmlDocument, XsdValidator } from "libxml2-wasm";
import { describe, expect, test } from "vitest";
import { xml } from "xmlzod";
import { sign } from "xmlzod/signature";
import { DSIG, ENVELOPED, ec, INCLUSIVE, MORE, rsa, runWith, SHA256, stranger } from "../../test/signature/signing.js";
import { dataPath, describeWithData } from "../../test/support/data.js";
import { describeWith } from "../../test/support/programs.js";
import { signAlert, verifyAlert } from "./signing.js";
import { AnyAlert } from "./versions.js";

const read = (name) => readFileSync(new URL(name, import.meta.url), "utf8");
const flood = read("flood.xml");
const ALERTS = [
  ["1.2", flood],
  ["1.1", read("frost-1.1.xml")],
];
const key = ec.privateKey;
const keys = [ec.publicKey];

describe.each(ALERTS)("a %s alert", (_, source) => {
  test("gains a signature as its last child, and nothing else", async () => {
    const signed = await signAlert(source, { key });
    expect(signed.replace(/<ds:Signature.*<\/ds:Signature>(?=\s*<\/alert>)/s, "")).toBe(source);
    expect(await verifyAlert(signed, { keys })).toEqual(xml.parse(AnyAlert, source));
  });

  test("still reads when it is signed, with no key", async () => {
    const { value } = xml.parse(AnyAlert, await signAlert(source, { key }));
    expect(value.signatures.map(({ qname }) => qname)).toEqual([`{${DSIG}}Signature`]);
  });
});

test.each([
  ["digest", (signed) => signed.replace("Exercise", "Actual")],
  ["digest", (signed) => signed.replace("cap:1.2", "cap:1.1")],
  ["missing", () => flood],
  ["untrusted", () => signAlert(flood, { key: stranger.privateKey })],
])("verifying fails with the code %s", async (code, change) => {
  await expect(verifyAlert(await change(await signAlert(flood, { key })), { keys })).rejects.toMatchObject({ code });
});

test("what is put into the signature afterwards is not shown", async () => {
  const signed = await signAlert(flood, { key });
  const stuffed = signed.replace("</ds:Signature>", "<ds:Object><note>Forged</note></ds:Object>$&");
  expect(await verifyAlert(stuffed, { keys })).toEqual(xml.parse(AnyAlert, flood));
});

test("a signature of only a part vouches for no alert", async () => {
  const partly = await sign(flood.replace("<info>", '<info Id="i">'), { key, id: "i", place: "next" });
  await expect(verifyAlert(partly, { keys })).rejects.toMatchObject({ code: "not-signed" });
});

test("an invalid alert is not signed, nor one that is signed already", async () => {
  await expect(signAlert(flood.replace("Severe", "Grim"), { key })).rejects.toThrow('"Grim"');
  await expect(signAlert(await signAlert(flood, { key }), { key })).rejects.toThrow("signed already");
});

describeWith(["xmlsec1"], "with xmlsec1", () => {
  const template = `<Signature xmlns="${DSIG}"><SignedInfo><CanonicalizationMethod Algorithm="${INCLUSIVE}"/>
    <SignatureMethod Algorithm="${MORE}rsa-sha256"/><Reference URI="">
    <Transforms><Transform Algorithm="${ENVELOPED}"/></Transforms><DigestMethod Algorithm="${SHA256}"/><DigestValue/>
    </Reference></SignedInfo><SignatureValue/></Signature>`;

  test.each(ALERTS)("it verifies the %s alert that we sign, unless that is changed", async (_, source) => {
    const check = (alert) => () =>
      runWith({ alert, key: rsa.publicKey }, "xmlsec1", "--verify", "--pubkey-pem", "key", "alert");
    const signed = await signAlert(source, { key: rsa.privateKey });
    expect(check(signed)).not.toThrow();
    expect(check(signed.replace("Exercise", "Actual"))).toThrow();
  });

  test.each(ALERTS)("we verify the %s alert that it signs", async (_, source) => {
    const files = { alert: source.replace("</alert>", `${template}$&`), key: rsa.privateKey };
    const signed = runWith(files, "xmlsec1", "--sign", "--privkey-pem", "key", "alert");
    expect(await verifyAlert(signed, { keys: [rsa.publicKey] })).toEqual(xml.parse(AnyAlert, source));
  });
});

describeWithData("the official XSD", () => {
  test("accepts a signed alert", async () => {
    const validator = XsdValidator.fromDoc(XmlDocument.fromBuffer(readFileSync(dataPath("real/cap/xsd/CAP-v1.2.xsd"))));
    const signed = XmlDocument.fromString(await signAlert(flood, { key }));
    expect(() => validator.validate(signed)).not.toThrow();
  });
});
