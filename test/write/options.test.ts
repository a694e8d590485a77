import { XmlDocument } from "libxml2-wasm";
import { describe, expect, test } from "vitest";
import { xml, xs } from "xmlzod";
import * as z from "zod";
import { refusal, root, write } from "../support/outcomes.js";

const schema = root({ a: z.string().array() });
const streamed = (...args) => new Response(xml.toStream(...args)).text();

describe("the prolog", () => {
  const options = {
    standalone: false,
    instructions: [{ target: "xml-stylesheet", data: 'href="é.xsl"' }],
    doctype: { publicId: "-//A//DTD r//EN", systemId: "r.dtd" },
    indent: 1,
    newline: "\r\n",
    selfClose: false,
  };
  const expected = [
    '<?xml version="1.0" encoding="UTF-8" standalone="no"?>',
    '<?xml-stylesheet href="é.xsl"?>',
    '<!DOCTYPE r PUBLIC "-//A//DTD r//EN" "r.dtd">',
    "<r>",
    " <a></a>",
    " <a>1\n2</a>",
    "</r>",
  ].join("\r\n");

  test("is the same in a string and in a stream, and is well-formed", async () => {
    expect(xml.stringify(schema, { a: ["", "1\n2"] }, options)).toBe(expected);
    const a = (async function* () {
      yield* ["", "1\n2"];
    })();
    expect(await streamed(schema, { a }, options)).toBe(expected);
    expect(XmlDocument.fromString(expected).root.name).toBe("r");
  });

  test("has a DOCTYPE with the root's name as it is written", () => {
    const named = root({}, { namespace: "urn:n" });
    expect(write(named, {}, { doctype: { systemId: "it's.dtd" }, namespaces: { p: "urn:n" } })).toBe(
      '<!DOCTYPE p:r SYSTEM "it\'s.dtd"><p:r xmlns:p="urn:n"/>',
    );
    expect(write(xml.any(), { qname: "html" }, { doctype: {} })).toBe("<!DOCTYPE html><html/>");
  });

  test.each([
    [{ instructions: [{ target: "a", data: "x?><b/><?c" }] }, /without \?>/],
    [{ instructions: [{ target: "XML", data: "" }] }, /other than "xml"/],
    [{ instructions: [{ target: "a b", data: "" }] }, /to be a name/],
    [{ instructions: [{ target: "a", data: "\u0001" }] }, /U\+0001/],
    [{ instructions: [{ target: "a", data: "€" }], encoding: "ISO-8859-1" }, /U\+20AC/],
    [{ doctype: { systemId: 'a"[<!ENTITY x "y">]' } }, /without "/],
    [{ doctype: { publicId: 'a"', systemId: "b" } }, /publicId of ASCII/],
    [{ doctype: { publicId: "a" } }, /systemId too/],
  ])("refuses %j", async (given, message) => {
    expect(refusal(() => xml.stringify(schema, {}, given))[0].message).toMatch(message);
    await expect(streamed(schema, {}, given)).rejects.toThrow(message);
  });

  test.each([{ newline: "\r" }, { standalone: "yes" }, { standalone: true, declaration: false }])(
    "takes %j for a mistake in the program",
    (given) => {
      expect(() => xml.stringify(schema, {}, given)).toThrow(TypeError);
    },
  );
});

describe("prefixes: false", () => {
  const options = { prefixes: false };
  const Inner = z.object({ id: xml.attribute("p:id", z.int()), q: xs.QName(), "{}bare": z.int() });
  const nested = root(
    { "p:a": Inner, "p:leaf": z.int(), b: z.int() },
    { namespace: "urn:n", namespaces: { p: "urn:p" } },
  );
  const value = { "p:a": { id: 1, q: "{urn:p}x", "{}bare": 2 }, "p:leaf": 3, b: 4 };

  test("declares the default namespace where it changes, and keeps the prefixes of attributes and values", () => {
    const text = write(nested, value, options);
    expect(text).toBe(
      '<r xmlns="urn:n" xmlns:p="urn:p"><a xmlns="urn:p" p:id="1"><q>p:x</q><bare xmlns="">2</bare></a>' +
        '<leaf xmlns="urn:p">3</leaf><b>4</b></r>',
    );
    expect(xml.parse(nested, text)).toEqual(value);
  });

  test("applies to wildcards", () => {
    const any = { qname: "{urn:a}a", children: [{ qname: "{urn:b}b" }] };
    expect(write(xml.any(), any, options)).toBe('<a xmlns="urn:a"><b xmlns="urn:b"/></a>');
  });

  test("refuses a name in no namespace within an element that has one", () => {
    const [issue] = refusal(() => write(nested, { ...value, "p:a": { ...value["p:a"], q: "x" } }, options));
    expect(issue).toMatchObject({ path: ["p:a", "q"], message: expect.stringContaining("prefixes: false") });
  });
});

test("cdata applies to all the text below an element, until another turns it off", () => {
  const shape = {
    a: z.string(),
    b: xml.element(z.object({ c: z.string() }), { cdata: false }),
    m: xml.element(xml.mixed({ i: z.string() })),
    w: xml.any(),
  };
  const value = { a: "<", b: { c: "<" }, m: ["<", { kind: "i", value: "<" }], w: { qname: "w", text: "<" } };
  const open = "<![CDATA[<]]>";
  expect(write(root(shape, { cdata: true }), value)).toBe(
    `<r><a>${open}</a><b><c>&lt;</c></b><m>${open}<i>${open}</i></m><w>${open}</w></r>`,
  );
});
