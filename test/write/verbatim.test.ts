import { describe, expect, test } from "vitest";
import { json, xml, xs } from "xmlzod";
import { assert } from "xmlzod/assert";
import { headerBlock } from "xmlzod/soap";
import { loadWsdl } from "xmlzod/xsd";
import * as z from "zod";
import { balance, bankPath, envelope, mocked } from "../soap/services.js";

const Fields = z.object({ id: xml.attribute(xs.ID().optional()), n: z.int().array() });
const Part = xml.element("part", Fields);
const TEXT = "<part  id='a'>\r\n <n>+01</n><!-- é --><skipped></skipped><x/>\n</part >";
const lax = { unknownElements: "ignore" } as const;
const part = xml.verbatim(Part, `\uFEFF<?xml version="1.0"?>\n<!-- before -->${TEXT}\n<!-- after -->`, lax);
const any = xml.verbatim(xml.any(), TEXT);
const holding = (shape, options?) => xml.element("r", z.object(shape), options);
const bare = { declaration: false };

test("gives the value, frozen throughout, and the root's text alone", () => {
  expect(part).toEqual({ id: "a", n: [1] });
  expect(() => part.n.push(2)).toThrow(TypeError);
  expect(xml.stringify(Part, part, { ...bare, indent: 2, namespaces: { p: "urn:p" } })).toBe(TEXT);
  expect(xml.stringify(Part, part, { ...bare, doctype: {} })).toMatch(/^<!DOCTYPE part>\s*<part {2}id/);
  expect(xml.stringify(Part, { ...part }, bare)).toBe('<part id="a"><n>1</n></part>');
  expect(json.stringify(Part, part)).toBe('{"id":"a","n":[1]}');
});

test("bytes in any encoding give the same text", () => {
  const bytes = Buffer.from(`\uFEFF${TEXT}`, "utf16le");
  expect(xml.stringify(Part, xml.verbatim(Part, bytes, lax), bare)).toBe(TEXT);
});

describe.each([
  ["a field", holding({ part: Part }), { part }],
  ["an array", holding({ part: Fields.array() }), { part: [part] }],
  ["a choice", holding({ c: xml.choice({ part: Fields, b: z.int() }) }), { c: { kind: "part", value: part } }],
  ["a union", holding({ part: z.union([z.object({ b: z.int() }), Fields]) }), { part }],
  ["a record", xml.element("r", z.record(z.string(), Fields)), { part }],
  ["a refined type", holding({ part: Fields.refine(({ n }) => n.length > 0) }), { part }],
  ["a type with an assertion", xml.element("r", assert(z.object({ part: Part }), "part/n = 1")), { part }],
  ["a wildcard", holding({ w: xml.any() }), { w: any }],
  ["anyType", holding({ part: xs.anyType() }), { part: any }],
  ["a wildcard that knows it", holding({ w: xml.any({ known: [Part] }) }), { w: { qname: "part", value: part } }],
])("within %s", (_, schema, value) => {
  test("the text is written, also once the type is compiled", () => {
    for (let turn = 0; turn < 60; turn++) xml.stringify(schema, structuredClone(value));
    expect(xml.stringify(schema, value, bare)).toBe(`<r>${TEXT}</r>`);
    expect(xml.stringify(schema, value, { ...bare, indent: 2 })).toBe(`<r>\n  ${TEXT}\n</r>`);
  });

  test("and streamed", async () => {
    expect(await new Response(xml.toStream(schema, value, bare)).text()).toBe(`<r>${TEXT}</r>`);
  });
});

test("it may be deep in an AnyElement, typed or not", () => {
  const Open = holding({ w: xml.any({ known: [Part] }) });
  const written = (child) => xml.stringify(Open, { w: { qname: "w", children: [child] } }, bare);
  expect(written({ qname: "part", value: part })).toBe(`<r><w>${TEXT}</w></r>`);
  expect(xml.stringify(xml.any(), { qname: "w", children: [any] }, bare)).toBe(`<w>${TEXT}</w>`);
});

test("its IDs count in the document around it", () => {
  const Linked = holding({ ref: xs.IDREF(), part: Part.array() });
  expect(xml.stringify(Linked, { ref: "a", part: [part] }, bare)).toBe(`<r><ref>a</ref>${TEXT}</r>`);
  expect(() => xml.stringify(Linked, { ref: "a", part: [part, part] })).toThrow(/unique in the document/);
});

test.each([
  ["added", (value) => void value.part.push(part), `<r>\r\n<part><n>1</n></part>\r\n${TEXT}\r\n</r>`],
  ["in place of another", (value) => void value.part.splice(0, 1, part), `<r>\r\n${TEXT}\r\n</r>`],
])("an edit writes the text when it is %s", (_, change, expected) => {
  const source = "<r>\r\n<part><n>1</n></part>\r\n</r>";
  expect(xml.edit(holding({ part: Part.array() }), source, change, lax)).toBe(expected);
});

test("an edit writes it in place of an element that has the same value", () => {
  const source = '<r><part id="a"><n>1</n></part></r>';
  expect(xml.edit(holding({ part: Part }), source, { part }, lax)).toBe(`<r>${TEXT}</r>`);
});

test("a SOAP request carries it, in the body and in headers", async () => {
  const bank = await loadWsdl(bankPath);
  const body = "<b:GetBalance xmlns:b='urn:bank' ><b:Account>&#49;</b:Account></b:GetBalance>";
  const header = "<h:token xmlns:h='urn:h' ></h:token>";
  const Token = xml.element("token", z.object({}), { namespace: "urn:h" });
  const Request = xml.element("GetBalance", z.object({ account: xml.element("Account", z.string()) }), {
    namespace: "urn:bank",
  });
  const otherHeaders = [xml.verbatim(xml.any(), header), headerBlock(Token, xml.verbatim(Token, header))];
  const { client, sent } = mocked(bank, envelope(balance), { otherHeaders });
  await client.GetBalance(xml.verbatim(Request, body));
  expect(String(Buffer.from(sent[0].body))).toContain(header + header);
  expect(String(Buffer.from(sent[0].body))).toContain(body);
  expect(() => headerBlock(Token, xml.verbatim(Token, header), { mustUnderstand: true })).toThrow(TypeError);
});

describe("is an issue", () => {
  test.each([
    [`<!DOCTYPE part>${TEXT}`, {}, /DOCTYPE/],
    ["<part><x>a & b</x></part>", { recover: true }, /&/],
  ])("with the source %s", (source, options, message) => {
    expect(() => xml.verbatim(Part, source, { ...lax, ...options })).toThrow(message);
  });

  test.each([[(value) => value.bytes.fill(0)], [(value) => value.when.setFullYear(2000)]])(
    "once what cannot be frozen has changed (%#)",
    (change) => {
      const Loose = holding({ bytes: xs.base64Binary(), when: z.date() });
      const value = xml.verbatim(Loose, "<r><bytes>AQ==</bytes><when>2020-01-01T00:00:00Z</when></r>");
      change(value);
      expect(() => xml.stringify(Loose, value)).toThrow(/have changed/);
    },
  );

  test.each([
    [Part, part, { encoding: "US-ASCII" }, /lacks U\+00E9/],
    [Part, part, { noNamespaceSchemaLocation: "a.xsd" }, /cannot be added/],
    [holding({ other: Fields }), { other: part }, {}, /place of other/],
    [Part, xml.verbatim(Part, '<?xml version="1.1"?><part/>'), {}, /XML 1\.1/],
  ])("where the text cannot stand (%#)", (schema, value, options, message) => {
    expect(() => xml.stringify(schema, value, options)).toThrow(message);
  });

  test("under a default namespace, until that has a prefix", () => {
    const Outer = holding({ part: xml.element(Fields, { namespace: "" }) }, { namespace: "urn:o" });
    expect(() => xml.stringify(Outer, { part })).toThrow(/default namespace "urn:o"/);
    expect(xml.stringify(Outer, { part }, { ...bare, namespaces: { o: "urn:o" } })).toBe(
      `<o:r xmlns:o="urn:o">${TEXT}</o:r>`,
    );
    const own = xml.verbatim(Part, '<part xmlns=""/>');
    expect(xml.stringify(Outer, { part: own }, bare)).toBe('<r xmlns="urn:o"><part xmlns=""/></r>');
  });
});

test("a value that is no object cannot remember", () => {
  expect(() => xml.verbatim(xml.element("a", z.string()), "<a/>")).toThrow(TypeError);
});
