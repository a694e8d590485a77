import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { xml, xs } from "xmlzod";
import { SignatureError, sign, verify } from "xmlzod/signature";
import * as z from "zod";
import { dataPath, describeWithData, readCases } from "../support/data.js";
import { DSIG, EXCLUSIVE, ec, failureOf, reference, refusal, resigned, stranger, template, text } from "./signing.js";

const keys = [ec.publicKey];
const key = ec.privateKey;
const digestOf = (content) => createHash("sha256").update(content).digest("base64");

const Fields = z.object({
  id: xml.attribute("ID", z.string()),
  user: z.string(),
  roles: xml.element("role", z.string()).array(),
});
const Grant = xml.element("grant", Fields, { namespace: "urn:g" });
const value = { id: "g", user: "ada@example.org.test", roles: ["read", "a&b"] };
const GRANT =
  '<g:grant ID="g"><g:user>ada@example.org.test</g:user><g:role>read</g:role><g:role>a&amp;b</g:role></g:grant>';
const TWIN = GRANT.replace("ada", "eve");
const reply = (content) => `<reply xmlns:g="urn:g">${content}</reply>`;

const signed = await sign(reply(GRANT), { key, id: "g" });
const [signedGrant] = signed.match(/<g:grant.*<\/g:grant>/);
const [signature] = signed.match(/<ds:Signature .*<\/ds:Signature>/);
const failure = (source, options, schema = Grant) => failureOf(verify(schema, source, { keys, ...options }));

test("gives the signed element's value, without its signature", async () => {
  expect(await verify(Grant, signed, { keys })).toEqual(value);
  expect(await verify(Grant, Buffer.from(`\ufeff${signed}`, "utf16le"), { keys })).toEqual(value);
});

test("what is signed is validated, also by asynchronous checks", async () => {
  const Checked = xml.element(
    "grant",
    Fields.refine(async () => false, "Revoked"),
    { namespace: "urn:g" },
  );
  const issues = [expect.objectContaining({ message: "Revoked" })];
  await expect(verify(Checked, signed, { keys })).rejects.toMatchObject({ name: "ZodError", issues });
});

test("read options apply to the signed bytes, but the encoding and the size to the source", async () => {
  const source = await sign(Buffer.from("<a><b>é</b><c/></a>", "latin1"), { key, encoding: "latin1" });
  const skipped = vi.fn();
  const options = { keys, encoding: "latin1", unknownElements: skipped };
  const A = xml.element("a", z.object({ b: z.string() }));
  expect(await verify(A, source, options)).toEqual({ b: "é" });
  expect(skipped).toHaveBeenCalledOnce();
  const small = { ...options, limits: { inputSize: 100 } };
  expect(await failure(source, small, A)).toMatchObject(refusal("malformed", "limits.inputSize"));
});

describe("only what was signed is given", () => {
  const renamed = TWIN.replace('"g"', '"h"');
  test.each([
    ["a twin before it", reply(renamed + signedGrant)],
    ["a twin after it", reply(signedGrant + renamed)],
    ["a twin around it", reply(renamed.replace("</g:grant>", `${signedGrant}$&`))],
    ["a twin as the root", renamed.replace(">", ' xmlns:g="urn:g">').replace("</g:grant>", `${signedGrant}$&`)],
    ["a twin that has the signature", reply(renamed.replace("</g:grant>", `${signature}$&`) + GRANT)],
    ["a twin in its signature", signed.replace("</ds:Signature>", `<ds:Object>${renamed}</ds:Object>$&`)],
    ["a comment within a value", signed.replace(".org", "$&<!-- -->")],
    ["CDATA within a value", signed.replace(".test", "<![CDATA[$&]]>")],
  ])("with %s, the value is the signed one", async (_, source) => {
    expect(await verify(Grant, source, { keys })).toEqual(value);
  });

  test.each([
    ["a twin with its ID", reply(TWIN + signedGrant), "malformed"],
    ["its ID under another name", reply(`${signedGrant}<x xmlns:u="urn:u" u:id="g"/>`), "malformed"],
    [
      "a twin in its place, and itself in an Object",
      reply(TWIN + signature.replace(/<\/ds:Signature>/, `<ds:Object>${GRANT}</ds:Object>$&`)),
      "malformed",
    ],
    ["an instruction within a value", signed.replace(".org", "$&<?p?>"), "digest"],
    ["another namespace for its prefix", signed.replace("urn:g", "urn:h"), "digest"],
    ["a second Signature in it", signed.replace(signature, signature + signature), "digest"],
    ["an entity", `<!DOCTYPE reply [<!ENTITY e "ada">]>${signed.replace("ada", "&e;")}`, "malformed"],
  ])("with %s, it fails", async (_, source, code) => {
    expect(await failure(source)).toMatchObject(refusal(code));
  });

  test("a repeated ID that nothing refers to does no harm", async () => {
    expect(await verify(Grant, reply(`<x id="1"/><x id="1"/>${signedGrant}`), { keys })).toEqual(value);
  });

  test.each([EXCLUSIVE, `${EXCLUSIVE}WithComments`])(
    "a comment in a digest is no part of it, by %s",
    async (canonical) => {
      const [ours, theirs] = [GRANT, TWIN].map((each) => digestOf(each.replace(" ", ' xmlns:g="urn:g" ')));
      const digest = `<!--${theirs}-->${ours.slice(0, 9)}<!---->${ours.slice(9)}`;
      const source = resigned(reply(GRANT + template(reference("#g", [EXCLUSIVE], { digest }), { canonical })));
      expect(await verify(Grant, source, { keys })).toEqual(value);
      expect(await failure(source.replace(GRANT, TWIN))).toMatchObject(refusal("digest"));
    },
  );

  test("a stranger's signature on a twin counts for nothing", async () => {
    const source = await sign(reply(renamed + signedGrant), { key: stranger.privateKey, id: "h" });
    expect(await verify(Grant, source, { keys })).toEqual(value);
  });

  test("recover, xinclude and loadDtd do not apply", async () => {
    const resolve = vi.fn(() => "included");
    const options = { keys, recover: true, xinclude: true, loadDtd: true, resolve };
    expect((await failure(signed.replace("&amp;", "&"), options)).message).toMatch(/^A bare "&".*&amp; \(line 1/);
    expect(await failure(`<!DOCTYPE reply SYSTEM "a.dtd">${signed}`, options)).toMatchObject(refusal("malformed"));
    const including = await sign('<a><include xmlns="http://www.w3.org/2001/XInclude" href="b" parse="text"/></a>', {
      key,
    });
    expect(await verify(xml.element("a", xml.innerXml()), including, options)).toContain("<include");
    expect(resolve).not.toHaveBeenCalled();
  });
});

describe("which element is read", () => {
  test("one that is only within a signed element is not", async () => {
    const error = await failure(await sign(reply(GRANT), { key }));
    expect(error).toMatchObject(refusal("not-signed", "refer to <reply>"));
  });

  test("two signed ones are one too many, but two references to one are not", async () => {
    const two = await sign(reply(TWIN.replace('"g"', '"h"') + signedGrant), { key, id: "h" });
    expect(await failure(two)).toMatchObject(refusal("not-signed", "2 signed elements"));
    const root = GRANT.replace(" ", ' xmlns:g="urn:g" ');
    expect(await verify(Grant, await sign(root, { key, references: [{ id: "g" }] }), { keys })).toEqual(value);
  });

  test("a countersigned element is read without its own signature", async () => {
    const source = await sign(signed, { key, place: "first", references: [{ id: "g" }] });
    expect(await verify(Grant, source, { keys })).toEqual(value);
  });

  test("one with a base64 transform is not, nor is what that gives", async () => {
    const inner = TWIN.replace(" ", ' xmlns:g="urn:g" ');
    const decoding = reference("#g", [`${DSIG}base64`, EXCLUSIVE], { digest: digestOf(inner) });
    const source = resigned(reply(`<g:grant ID="g">${btoa(inner)}</g:grant>${template(decoding)}`));
    expect(await failure(source)).toMatchObject(refusal("not-signed", "no element"));
  });

  test("aliases choose it, and ignoreCase and ignoreNamespaces do not", async () => {
    const older = await sign(reply(GRANT).replace("urn:g", "urn:old"), { key, id: "g" });
    expect(await verify(Grant, older, { keys, namespaceAliases: { "urn:old": "urn:g" } })).toEqual(value);
    expect(await failure(older, { ignoreNamespaces: true })).toMatchObject(refusal("not-signed"));
    const capital = await sign(reply(GRANT.replaceAll("grant", "Grant")), { key, id: "g" });
    expect(await failure(capital, { ignoreCase: true })).toMatchObject(refusal("not-signed"));
  });

  test("a choice or a wildcard takes any of its names", async () => {
    expect(await verify(xml.choice({ other: z.string(), grant: Grant }), signed, { keys })).toEqual({
      kind: "grant",
      value,
    });
    expect(await verify(xml.any(), signed, { keys })).toMatchObject({ qname: "{urn:g}grant" });
  });
});

test("a prefix that the exclusive form drops is the schema's or XSD's, never the document's", async () => {
  const Names = xml.element("n", xs.list(xs.QName()), { namespaces: { t: "urn:ours" } });
  const source = await sign('<n xmlns:t="urn:a" xmlns:xs="urn:b" xmlns:xsd="urn:c">t:a xs:b xsd:c</n>', { key });
  const XSD = "{http://www.w3.org/2001/XMLSchema}";
  expect(await verify(Names, source, { keys })).toEqual(["{urn:ours}a", `${XSD}b`, `${XSD}c`]);
  const inclusive = await sign('<n xmlns:t="urn:a">t:a</n>', { key, canonicalization: "inclusive" });
  expect(await verify(Names, inclusive, { keys })).toEqual(["{urn:a}a"]);
  const unknown = await sign('<n xmlns:u="urn:a">u:a</n>', { key });
  await expect(verify(Names, unknown, { keys })).rejects.toMatchObject({ name: "ZodError" });
});

test("such a prefix is found by compiled code too", async () => {
  const Typed = xml.element("r", z.object({ v: z.strictObject({ n: xs.QName() }).array() }));
  const source = await sign(`<r xmlns:xs="urn:b">${"<v><n>xs:int</n></v>".repeat(200)}</r>`, { key });
  const v = Array(200).fill({ n: "{http://www.w3.org/2001/XMLSchema}int" });
  expect([await verify(Typed, source, { keys }), await verify(Typed, source, { keys })]).toEqual([{ v }, { v }]);
});

test("an exclusive signature that xml.verbatim carries holds in another document", async () => {
  const source = await sign(GRANT.replace(" ", ' xmlns:g="urn:g" '), { key, id: "g" });
  const grant = xml.verbatim(Grant, source, { unknownElements: "ignore" });
  const Batch = xml.element("batch", z.object({ grant: Grant }), { namespace: "urn:batch" });
  expect(await verify(Grant, xml.stringify(Batch, { grant }, { indent: 2 }), { keys })).toEqual(value);
});

describeWithData("a public SAML response", () => {
  test("gives its assertion, whose values have an xsi:type", async () => {
    const { file, key } = readCases("signatures").find(({ file }) => file === "saml/signed_assertion_response.xml");
    const Statement = z.object({ Attribute: z.object({ AttributeValue: xs.anyType().array() }).array() });
    const Assertion = xml.element("Assertion", z.object({ Issuer: z.string(), AttributeStatement: Statement }), {
      namespace: "urn:oasis:names:tc:SAML:2.0:assertion",
    });
    const [source, pem] = [file, key].map((path) => text(readFileSync(dataPath("signatures", path))));
    const options = { unknownElements: "ignore" };
    const [unverified] = source.match(/<saml:Assertion .*<\/saml:Assertion>/s);
    const declared = unverified.replace(" ", ' xmlns:saml="urn:oasis:names:tc:SAML:2.0:assertion" ');
    const verified = await verify(Assertion, source, { keys: [pem], allowSha1: true, ...options });
    expect(verified).toEqual(xml.parse(Assertion, declared, options));
  });
});

test("after any change to a signed document, verify fails or gives the original value", async () => {
  const places = ["first", "last", "next"];
  const originals = await Promise.all(
    ["exclusive", "inclusive", "inclusive-1.1"].flatMap((canonicalization) =>
      places.map((place) => sign(reply(`<note>n</note>${GRANT}`), { key, id: "g", place, canonicalization })),
    ),
  );
  const insertions = fc.constantFrom(
    ...[TWIN, TWIN.replace('"g"', '"h"'), "<g:role>admin</g:role>", `<ds:Object>${TWIN}</ds:Object>`, signature],
    ...["<!--c-->", "<?p?>", "<![CDATA[x]]>", "&#65;", " ", "\r", "x", "<x/>"],
    ...[' ID="g"', ' xmlns:g="urn:h"', ' xmlns="urn:g"', ' xml:lang="en"', ' URI=""'],
  );
  const at = (source, pattern, n) => {
    const matches = [...source.matchAll(pattern)];
    return matches[n % matches.length] ?? Object.assign([""], { index: 0 });
  };
  const splice = (source, { index, 0: found }, text) =>
    source.slice(0, index) + text + source.slice(index + found.length);
  const [BOUNDARY, ELEMENT] = [/(?<=>)|(?=<)|(?=\/?>)/g, /(?=(<([\w:]+)[^>]*?(?:\/>|>.*?<\/\2>)))/gs];
  const elementAt = (source, n) => {
    const { index, 1: element = "" } = at(source, ELEMENT, n);
    return { index, 0: element };
  };
  const changes = {
    character: (source, n, m) => splice(source, at(source, /./gs, n), String.fromCharCode(32 + (m % 95))),
    insert: (source, n, _, text) => splice(source, at(source, BOUNDARY, n), text),
    remove: (source, n) => splice(source, elementAt(source, n), ""),
    replace: (source, n, _, text) => splice(source, elementAt(source, n), text),
    copy: (source, n, m) => splice(source, at(source, /(?<=>)/g, m), elementAt(source, n)[0]),
    move(source, n, m) {
      const rest = changes.remove(source, n);
      return splice(rest, at(rest, /(?<=>)/g, m), elementAt(source, n)[0]);
    },
    wrap(source, n) {
      const element = elementAt(source, n);
      return splice(source, element, TWIN.replace('"g"', '"h"').replace("</g:grant>", `${element[0]}$&`));
    },
  };
  const change = fc.tuple(fc.constantFrom(...Object.keys(changes)), fc.nat(), fc.nat(), insertions);
  const outcomes = new Set();
  const property = fc.asyncProperty(
    fc.constantFrom(...originals),
    fc.array(change, { minLength: 1, maxLength: 3 }),
    async (original, steps) => {
      const source = steps.reduce((text, [name, ...rest]) => changes[name](text, ...rest), original);
      // The tolerant options, so that validation hides nothing.
      const options = { keys, unknownElements: "ignore", order: "any", ignoreNamespaces: true };
      const outcome = await verify(Grant, source, options).catch((error) => error);
      if (!(outcome instanceof SignatureError)) expect(outcome).toEqual(value);
      outcomes.add(outcome.code ?? "value");
    },
  );
  await fc.assert(property, { seed: 27, numRuns: 1500 });
  expect([...outcomes]).toEqual(expect.arrayContaining(["value", "digest", "untrusted", "malformed", "missing"]));
});
