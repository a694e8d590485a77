import { DOMParser, XMLSerializer } from "@xmldom/xmldom";
import { describe, expect, test } from "vitest";
import { json, XmlSchemaError, xml } from "xmlzod";
import * as z from "zod";
import { expectBinding, issuesOf, refusal, root, write, XSI } from "../support/outcomes.js";

const Source = xml.element("s", xml.innerXml(), { namespace: "urn:n" });
const source = (content) => `<s xmlns="urn:n" xmlns:p="urn:p" xmlns:q="urn:q" ${XSI}>${content}</s>`;

describe("xml.innerXml", () => {
  test.each([
    ['Do <g id="1">not</g> press'],
    [""],
    [" <!-- a --> <?b c d?><?e?><![CDATA[<&]]> "],
    ["<a><!--b--></a><c> </c>"],
    ["<a  x = '\"&#10;&gt;' ></a>\r\n&#x41;&lt;&gt;&amp;]]&gt;&#13;", '<a x="&quot;&#xA;>"/>\nA&lt;>&amp;]]&gt;&#xD;'],
    [
      '<p:a q:b="1"><p:c/><d/></p:a><p:a/>',
      '<p:a xmlns:p="urn:p" xmlns:q="urn:q" q:b="1"><p:c/><d/></p:a><p:a xmlns:p="urn:p"/>',
    ],
    ['<a xmlns=""><b/><c xmlns="urn:n"/></a>'],
    ['<a xmlns="urn:n" xml:lang="en"/>', '<a xml:lang="en"/>'],
    ['<a xmlns:u="urn:u"><u:b/></a>'],
    ['<a ref="p:x">q:y</a>', '<a xmlns:p="urn:p" xmlns:q="urn:q" ref="p:x">q:y</a>'],
  ])("reads %j the same from text, a DOM and a stream, and writes it back", async (content, value = content) => {
    const document = source(content);
    expectBinding(Source, document, value);
    expect(xml.parse(Source, new DOMParser().parseFromString(document, "text/xml"))).toBe(value);
    expect(xml.parse(Source, document, { xinclude: true })).toBe(value);
    expect(xml.parse(Source, xml.toDom(Source, value))).toBe(value);
    expect(xml.parse(Source, write(Source, value, { namespaces: { p: "urn:n", q: "urn:q" } }))).toBe(value);
    const records = [];
    for await (const record of xml.stream(Source, ReadableStream.from([...`<all>${document}${document}</all>`]), {
      path: "/all/*",
    }))
      records.push(record);
    expect(records).toEqual([value, value]);
  });

  test("takes unprefixed names to be in the enclosing element's namespace", () => {
    expect(xml.parse(Source, '<n:s xmlns:n="urn:n"><a/><b xmlns="urn:n"/></n:s>')).toBe('<a xmlns=""/><b/>');
  });

  test("works beside attributes, in unions, records and XPath fields, and is never indented", () => {
    const schema = root({
      a: z.object({ id: xml.attribute(z.int()), body: xml.text(xml.innerXml()) }),
      b: z.union([z.int(), xml.innerXml()]).array(),
      c: z.record(z.string(), xml.innerXml()),
      d: xml.xpath("x/y", xml.innerXml()),
    });
    const document = '<r><a id="1"><i/><i/></a><b>1</b><b><!--1--><i/></b><c><k><i/></k></c><x><y><i/></y></x></r>';
    expectBinding(schema, document, {
      a: { id: 1, body: "<i/><i/>" },
      b: [1, "<!--1--><i/>"],
      c: { k: "<i/>" },
      d: "<i/>",
    });
  });

  test("obeys the write options", () => {
    expect(
      write(Source, '<p:a xmlns:p="urn:p">é</p:a><b/>', { prefixes: false, selfClose: false, encoding: "US-ASCII" }),
    ).toBe('<s xmlns="urn:n"><p:a xmlns:p="urn:p">&#xE9;</p:a><b></b></s>');
    expect(refusal(() => write(Source, "<!--é-->", { encoding: "US-ASCII" }))[0].message).toMatch(/U\+00E9/);
  });

  test.each([
    "</s><s>",
    "</innerXml><innerXml>",
    "<a>",
    "a & b",
    "&nbsp;",
    "<p:a/>",
    "]]>",
    "<?xml version='1.0'?>",
    "<!DOCTYPE a>",
    "\0",
  ])("refuses %j everywhere", (value) => {
    for (const run of [write, json.encode, json.decode, z.parse]) {
      const [issue] = refusal(() => run(Source, value));
      expect(issue.message).toMatch(/^Expected well-formed XML content\. .*column \d+ of the string/);
      expect(issue.message).not.toMatch(/recover/);
    }
  });

  test("with recover, is well-formed, and keeps no undeclared prefix", () => {
    const schema = xml.element("s", xml.innerXml(), { namespaces: { p: "urn:p" } });
    expect(xml.parse(schema, "<s>a & <p:b/>&nbsp;</s>", { recover: true })).toBe('a &amp; <p:b xmlns:p="urn:p"/>\xa0');
    expect(issuesOf(schema, "<s><q:b/></s>", { recover: true })[0].xml.path).toBe("/s/b");
  });

  test("cannot be an attribute", () => {
    expect(() => xml.parse(root({ a: xml.attribute(xml.innerXml()) }), "<r/>")).toThrow(XmlSchemaError);
  });
});

test("xml.toDom has the prolog that the options ask for", () => {
  const options = { doctype: { publicId: "a", systemId: "b" }, instructions: [{ target: "c", data: "d" }] };
  expect(new XMLSerializer().serializeToString(xml.toDom(root({}), {}, options))).toBe(
    '<?c d?><!DOCTYPE r PUBLIC "a" "b"><r/>',
  );
});
