import { describe, expect, test } from "vitest";
import { XmlSchemaError, xml, xs } from "xmlzod";
import * as z from "zod";
import { expectBinding, issuesOf, root, write, XSI } from "../support/outcomes.js";

const text = z.string();
const dc = { namespaces: { dc: "urn:dc" } };

describe("prefixed names", () => {
  const Item = z.object({ title: text, "dc:creator": text, lang: xml.attribute("xml:lang", text) });
  const Feed = xml.element("rss", z.object({ item: Item.array() }), dc);
  const value = { item: [{ title: "T", "dc:creator": "C", lang: "en" }] };

  test("bind by URI, and are written with the schema's prefix", () => {
    const document =
      '<rss xmlns:dc="urn:dc"><item xml:lang="en"><title>T</title><dc:creator>C</dc:creator></item></rss>';
    expectBinding(Feed, document, value);
    expect(xml.parse(Feed, document.replaceAll(/\bdc(?=[:=])/g, "other"))).toEqual(value);
    expect(write(Feed, value)).toBe(document);
  });

  test("give way to the write option", () => {
    expect(write(Feed, value, { namespaces: { d: "urn:dc" } })).toContain("<d:creator>");
    const taken = write(Feed, value, { namespaces: { dc: "urn:other" } });
    expect(taken).toContain("<ns1:creator>");
    expect(xml.parse(Feed, taken)).toEqual(value);
  });

  test("pass their namespace down, as the namespace option does", () => {
    const schema = xml.element("dc:r", z.object({ a: text, "{}b": text, "{urn:c}c": text }), dc);
    const document = '<dc:r xmlns:dc="urn:dc" xmlns:ns1="urn:c"><dc:a>1</dc:a><b>2</b><ns1:c>3</ns1:c></dc:r>';
    expect(write(schema, xml.parse(schema, document))).toBe(document);
  });

  test("leave a default namespace as it is, and replace invented prefixes", () => {
    const schema = root(
      { a: text, "n:b": text, c: xml.element(text, { namespace: "urn:dc" }), q: xs.QName() },
      { namespace: "urn:n", namespaces: { n: "urn:n", dc: "urn:dc", q: "urn:q", unused: "urn:u" } },
    );
    expect(write(schema, { a: "1", "n:b": "2", c: "3", q: "{urn:q}x" })).toBe(
      '<r xmlns="urn:n" xmlns:n="urn:n" xmlns:dc="urn:dc" xmlns:q="urn:q"><a>1</a><n:b>2</n:b><dc:c>3</dc:c><q>q:x</q></r>',
    );
  });

  test("mean what the nearest element says, in each place that a schema is used", () => {
    const Inner = z.object({ "dc:v": text });
    const schema = root({ a: Inner, b: xml.element(Inner, { namespaces: { dc: "urn:two" } }) }, dc);
    const document = '<r><a><v xmlns="urn:dc">1</v></a><b><v xmlns="urn:two">2</v></b></r>';
    expectBinding(schema, document, { a: { "dc:v": "1" }, b: { "dc:v": "2" } });
  });

  test("work for wrappers, branches, types, known elements and paths", () => {
    const schema = root(
      {
        list: xml.element("dc:item", text.array(), { wrapper: "list" }),
        pick: xml.choice({ "dc:x": text }),
        typed: xml.derived({ "dc:T": text }),
        found: xml.xpath("count(dc:x)", z.int()),
        rest: xml.any({ known: { "dc:n": z.int() } }),
      },
      dc,
    );
    const content = '<list><p:item>1</p:item></list><p:x>2</p:x><typed xsi:type="p:T">3</typed><p:n>4</p:n>';
    expect(xml.parse(schema, `<r xmlns:p="urn:dc" ${XSI}>${content}</r>`)).toMatchObject({
      list: ["1"],
      pick: { kind: "dc:x", value: "2" },
      typed: { type: "dc:T", value: "3" },
      found: 1,
      rest: { value: 4 },
    });
  });

  test("end in a recursive schema whose elements rebind a prefix", () => {
    const A = z.object({
      get "p:b"() {
        return xml.element(B, { namespaces: { p: "urn:b" } }).optional();
      },
    });
    const B = z.object({ "p:a": xml.element(A, { namespaces: { p: "urn:a" } }).optional() });
    expectBinding(xml.element("r", A), '<r><b xmlns="urn:b"><a xmlns="urn:a"/></b></r>', { "p:b": { "p:a": {} } });
  });

  test.each([
    [{ "no:a": text }, /prefix is unknown: add \{ namespaces: \{ no: /],
    [{ "dc:a": xml.element(text, { namespace: "urn:x" }) }, /but its namespace option is "urn:x"/],
    [{ a: xml.attribute("{urn:dc}a", text, { namespace: "" }) }, /but its namespace option is ""/],
    [{ "xmlns:p": xml.attribute(text) }, /declares a namespace/],
    [{ "dc:a:b": text }, /not an XML name/],
  ])("a name that cannot be resolved is a schema error (%#)", (shape, message) => {
    expect(() => xml.parse(root(shape, dc), "<r/>")).toThrow(XmlSchemaError);
    expect(() => xml.parse(root(shape, dc), "<r/>")).toThrow(message);
  });
});

describe("names", () => {
  test("a style changes only the local part", () => {
    const schema = root({ "myNs:sentBy": text }, { names: "kebab", namespaces: { myNs: "urn:m" } });
    expect(write(schema, { "myNs:sentBy": "a" })).toBe('<r xmlns:myNs="urn:m"><myNs:sent-by>a</myNs:sent-by></r>');
  });

  test("a function is told the role, and may give a prefix", () => {
    const names = (key, role) => (role === "attribute" ? key.toLowerCase() : key.replace("_", ":"));
    const schema = root({ dc_Title: text, isNew: xml.attribute(text) }, { ...dc, names });
    expect(write(schema, { dc_Title: "a", isNew: "b" })).toBe(
      '<r xmlns:dc="urn:dc" isnew="b"><dc:Title>a</dc:Title></r>',
    );
  });
});

describe("messages", () => {
  const messages = (schema, input) => issuesOf(schema, input).map(({ message }) => message);
  const id = (namespace) => xml.element("id", text, { namespace });
  const schema = xml.element("r", xml.sequence({ a: id("urn:a"), b: id("urn:b") }));

  test("name an element as the document spells it", () => {
    const [issue] = issuesOf(root({}), '<r><dc:creator xmlns:dc="urn:dc"/></r>');
    expect(issue.message).toMatch(/^Unexpected element <dc:creator>/);
    expect(issue.xml.path).toBe("/r/creator");
  });

  test.each([
    ['<r xmlns:a="urn:a" xmlns:b="urn:b"><b:id/><a:id/></r>', "Expected <a:id> before <b:id>"],
    ['<r><id xmlns="urn:b"/><id xmlns="urn:a"/></r>', "Expected <{urn:a}id> before <{urn:b}id>"],
    ['<r><p:id xmlns:p="urn:b"/><p:id xmlns:p="urn:a"/></r>', "Expected <{urn:a}id> before <{urn:b}id>"],
    ['<r><id xmlns="urn:a"/></r>', "Expected the element <{urn:b}id>, found none"],
  ])("tell alike names apart in %s", (input, message) => {
    expect(messages(schema, input)[0]).toContain(message);
  });
});
