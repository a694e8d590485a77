import { readdirSync, readFileSync } from "node:fs";
import { XmlDocument, XmlElement } from "libxml2-wasm";
import { describe, expect, test } from "vitest";
import { json, xml, xs } from "xmlzod";
import * as z from "zod";
import { dataPath, describeWithData } from "../support/data.js";
import { expectBinding, issuesOf, placesOf, refusal, root, write, XS, XSI } from "../support/outcomes.js";

const element = (qname, more = {}) => ({
  qname,
  text: "",
  tail: "",
  attributes: {},
  namespaces: {},
  children: [],
  ...more,
});
const LONG = "{http://www.w3.org/2001/XMLSchema}long";

describe("xml.any", () => {
  test("keeps names, attributes, text, tails and order, and converts nothing", () => {
    const children = [element("b", { text: "007", tail: " y " }), element("{urn:p}c")];
    const value = element("{urn:n}a", { text: "x", attributes: { id: "1", "{urn:p}k": "2" }, children });
    expectBinding(
      xml.any(),
      '<a xmlns="urn:n" xmlns:p="urn:p" id="1" p:k="2">x<b xmlns="">007</b> y <p:c/></a>',
      value,
    );
  });

  test("keeps the prefixes that values use, and only those", () => {
    const document =
      '<r xmlns:p="urn:p" xmlns:q="urn:q" xmlns:ns1="urn:1"><a k="p:x http://h"><b xmlns:p="urn:2">p:y</b>ns1:z</a><q:c/></r>';
    const inner = element("b", { text: "p:y", tail: "ns1:z", namespaces: { p: "urn:2" } });
    const first = element("a", {
      attributes: { k: "p:x http://h" },
      namespaces: { p: "urn:p", ns1: "urn:1" },
      children: [inner],
    });
    expectBinding(root({ rest: xml.any().array() }), document, { rest: [first, element("{urn:q}c")] });
  });

  test("keeps the default namespace of an unknown xsi:type", () => {
    const value = xml.parse(xml.any(), `<p:a xmlns:p="urn:p" xmlns="urn:t" ${XSI} xsi:type="T"/>`);
    expect(write(xml.any(), value)).toContain('xmlns="urn:t"');
  });

  test.each([
    ["##any", "tlo"],
    ["##other", "o"],
    ["##local", "l"],
    ["##targetNamespace", "t"],
    ["urn:o ##local", "lo"],
    [["urn:o", "urn:t"], "to"],
    [{ not: ["urn:o"] }, "tl"],
  ])("the namespace %j allows what it says", (namespace, allowed) => {
    const schema = root({ rest: xml.any({ namespace }) }, { namespace: "urn:t" });
    for (const [letter, uri] of Object.entries({ t: "urn:t", l: "", o: "urn:o" })) {
      expect(xml.safeParse(schema, `<r xmlns="urn:t"><a xmlns="${uri}"/></r>`).success).toBe(allowed.includes(letter));
      const writing = () => write(schema, { rest: { qname: uri ? `{${uri}}a` : "a" } });
      if (allowed.includes(letter)) writing();
      else expect(refusal(writing)).toMatchObject([{ path: ["rest", "qname"] }]);
    }
  });

  test("types an element by a built-in xsi:type, also through JSON", () => {
    const document = `<a ${XSI} ${XS} xsi:type="xs:long" unit="m">9007199254740993</a>`;
    expectBinding(xml.any(), document, { qname: "a", type: LONG, value: 9007199254740993n, attributes: { unit: "m" } });
    expectBinding(xml.any(), `<a ${XSI} ${XS} xsi:type="xs:long" xsi:nil="true"/>`, {
      qname: "a",
      type: LONG,
      value: null,
      attributes: {},
    });
    expect(issuesOf(xml.any(), document.replace("9007", "x"))).toMatchObject([{ path: ["value"] }]);
    expect(xml.parse(xml.any({ processContents: "skip" }), document).text).toBe("9007199254740993");
  });

  test("types a known element, and strict refuses any other", () => {
    const known = [
      xml.element("price", z.object({ currency: xml.attribute(z.string()), value: xml.text(xs.decimal()) })),
    ];
    const strict = root({ rest: xml.any({ known, processContents: "strict" }) });
    const rest = { qname: "price", type: null, value: { currency: "EUR", value: "2.50" }, attributes: { x: "1" } };
    expectBinding(strict, '<r><price currency="EUR" x="1">2.50</price></r>', { rest });
    expect(placesOf(strict, "<r><other/></r>")).toEqual(["unexpected /r/other"]);
    expect(refusal(() => write(strict, { rest: element("other") }))).toHaveLength(1);
  });

  test("lax validates known elements further down, on reading and on writing", () => {
    const lax = xml.any({ known: () => [xml.element("n", z.int())] });
    expectBinding(lax, "<a><n>1</n></a>", element("a", { children: [element("n", { text: "1" })] }));
    expect(issuesOf(lax, "<a><n>x</n></a>")).toMatchObject([{ path: ["children", 0], xml: { path: "/a/n" } }]);
    expect(refusal(() => write(lax, { qname: "a", children: [{ qname: "n", text: "x" }] }))).toHaveLength(1);
  });

  test.each([
    [{ qname: "a b" }, ["qname"]],
    [{ qname: "p:a" }, ["qname"]],
    [{ qname: "a", attributes: { 'x="1" y': "" } }, ["attributes", 'x="1" y']],
    [{ qname: "a", attributes: { xmlns: "urn:x" } }, ["attributes", "xmlns"]],
    [{ qname: "a", namespaces: { "a b": "urn:x" } }, ["namespaces", "a b"]],
    [{ qname: "a", children: [{ qname: "<" }] }, ["children", 0, "qname"]],
    [{ qname: "a", children: [{ qname: "b", tail: "\u0001" }] }, ["children", 0, "tail"]],
    [{ qname: "a", tail: "x" }, ["tail"]],
  ])("refuses to write %j", (value, path) => {
    expect(refusal(() => write(xml.any(), value))).toMatchObject([{ path }]);
  });

  test("__proto__ is only a name", () => {
    const schema = root({ rest: xml.anyAttributes(), child: xml.any() });
    const document = '<r __proto__="1"><__proto__ __proto__="2"/></r>';
    const value = json.parse(schema, json.stringify(schema, xml.parse(schema, document)));
    expect(Object.entries(value.rest)).toEqual([["__proto__", "1"]]);
    expect(write(schema, schema.parse(value))).toBe(document);
  });

  test("does not write an element that a named field would take", () => {
    const schema = root({ a: z.string().optional(), rest: xml.any().array() });
    expect(refusal(() => write(schema, { rest: [{ qname: "a" }] }))).toMatchObject([{ path: ["rest", 0] }]);
  });

  test("in a sequence, takes what comes after the named fields", () => {
    const schema = xml.element("r", xml.sequence({ a: z.string(), rest: xml.any().array() }));
    expectBinding(schema, "<r><a/><a/></r>", { a: "", rest: [element("a")] });
  });
});

describe("xml.anyAttributes", () => {
  const schema = root({ id: xml.attribute(z.int()).optional(), rest: xml.anyAttributes() });

  test("takes what no field took, with the prefixes that the values use", () => {
    expectBinding(schema, "<r/>", { rest: {} });
    const rest = { a: "p:x", "{http://www.w3.org/2000/xmlns/}p": "urn:p", "{urn:q}b": "2" };
    expectBinding(schema, '<r xmlns:p="urn:p" xmlns:q="urn:q" id="1" a="p:x" q:b="2"/>', { id: 1, rest });
  });

  test("refuses to write a field's attribute", () => {
    expect(refusal(() => write(schema, { rest: { id: "x" } }))).toMatchObject([{ path: ["rest", "id"] }]);
  });

  test("keeps to its namespaces, and validates known attributes", () => {
    const known = [xml.attribute("n", z.int(), { namespace: "urn:o" })];
    const other = root({ rest: xml.anyAttributes({ namespace: "##other", known }) });
    expect(placesOf(other, '<r xmlns:o="urn:o" a="1" o:n="x"/>')).toEqual(["unexpected /r/@a", "value /r/@n"]);
    expect(refusal(() => write(other, { rest: { "{urn:o}n": "x" } }))).toHaveLength(1);
  });
});

describe("xs.anyType", () => {
  test("is any content under the field's name", () => {
    const document = `<r ${XSI} ${XS}><a k="1">x<b/></a><a xsi:type="xs:long">5</a></r>`;
    const a = [
      element("a", { text: "x", attributes: { k: "1" }, children: [element("b")] }),
      { qname: "a", type: LONG, value: 5n, attributes: {} },
    ];
    expectBinding(root({ a: xs.anyType().array() }), document, { a });
    expect(refusal(() => write(root({ a: xs.anyType() }), { a: element("b") }))).toMatchObject([
      { path: ["a", "qname"] },
    ]);
  });
});

describeWithData("real documents as wildcards", () => {
  const outline = (node) => {
    const content = [""];
    for (let child = node.firstChild; child; child = child.next) {
      if (child instanceof XmlElement) content.push(outline(child), "");
      else if (/Text|CData/.test(child.constructor.name)) content[content.length - 1] += child.content;
    }
    const attributes = Object.fromEntries(
      node.attrs.map((attribute) => [`${attribute.namespaceUri} ${attribute.name}`, attribute.value]),
    );
    return [node.namespaceUri, node.name, attributes, content];
  };
  const read = (bytes) => {
    const document = XmlDocument.fromBuffer(bytes);
    const result = outline(document.root);
    document.dispose();
    return result;
  };

  test("survive XML → JSON → XML with the same elements, attributes and text, as libxml2 sees them", () => {
    const files = readdirSync(dataPath("real"), { recursive: true }).filter((file) => /\.(xml|xsd)$/.test(file));
    expect(files.length).toBeGreaterThan(200);
    const any = xml.any();
    for (const file of files) {
      const bytes = readFileSync(dataPath("real", file));
      const copy = xml.toBytes(any, json.parse(any, json.stringify(any, xml.parse(any, bytes))), { indent: 2 });
      expect(JSON.stringify(read(copy)) === JSON.stringify(read(bytes)), file).toBe(true);
    }
  });
});

test.each([z.object, xml.sequence])("an element that an earlier wildcard would take is not written (%#)", (object) => {
  const schema = xml.element("r", object({ x: xml.any({ namespace: "##local" }).optional(), y: xml.any().optional() }));
  expect(refusal(() => write(schema, { y: { qname: "q" } }))[0].path).toEqual(["y"]);
  expect(write(schema, { x: { qname: "p" }, y: { qname: "q" } })).toBe("<r><p/><q/></r>");
  expect(xml.parse(schema, write(schema, { y: { qname: "{urn:a}q" } }))).toMatchObject({ y: { qname: "{urn:a}q" } });
});

describe("a second element of a field's name", () => {
  const rest = xml.any().array();
  const second = element("a", { text: "2" });

  test.each([
    ["z.object", z.object({ a: z.int(), rest })],
    ["z.object, with the wildcard first", z.object({ rest, a: z.int() })],
    ["xml.sequence", xml.sequence({ a: z.int(), rest })],
  ])("goes to a wildcard in %s, and is written after the first", (_, content) => {
    const schema = xml.element("r", content);
    const text = "<r><a>1</a><a>2</a></r>";
    // Often enough for compiled code to take over.
    for (let times = 0; times < 60; times++) {
      expect(xml.parse(schema, text)).toEqual({ a: 1, rest: [second] });
      expect(xml.stringify(schema, { a: 1, rest: [second] }, { declaration: false })).toBe(text);
    }
    expect(xml.edit(schema, text, (value) => void Object.assign(value, { a: 3 }))).toBe("<r><a>3</a><a>2</a></r>");
    expect(xml.edit(schema, text, (value) => void Object.assign(value.rest[0], { text: "4" }))).toBe(
      "<r><a>1</a><a>4</a></r>",
    );
  });

  test("can be added in an edit", () => {
    const schema = xml.element("r", z.object({ a: z.int(), rest }));
    expect(xml.edit(schema, "<r><a>1</a></r>", (value) => void value.rest.push(second))).toBe(
      "<r><a>1</a><a>2</a></r>",
    );
  });

  test("is an issue where the wildcard does not admit it", () => {
    const schema = xml.element("r", z.object({ a: z.int(), rest: xml.any({ namespace: "##other" }).array() }));
    expect(() => xml.parse(schema, "<r><a>1</a><a>2</a></r>")).toThrow("Expected only one <a>");
  });

  test("cannot be written where there is no first", () => {
    const schema = xml.element("r", z.object({ a: z.int().optional(), rest }));
    expect(() => xml.stringify(schema, { rest: [second] })).toThrow('would be read back as "a"');
    expect(() => xml.edit(schema, "<r><a>1</a><a>2</a></r>", (value) => void delete value.a)).toThrow(z.ZodError);
  });

  test("with ignoreCase, leaves the field to the one that has its very name", () => {
    const schema = xml.element("r", z.object({ a: z.int(), rest }));
    expect(xml.parse(schema, "<r><A>2</A><a>1</a></r>", { ignoreCase: true })).toMatchObject({
      a: 1,
      rest: [{ qname: "A" }],
    });
  });
});
