import { describe, expect, test } from "vitest";
import { xml } from "xmlzod";
import * as z from "zod";
import { expectBinding, placesOf, root, write, XSI } from "../support/outcomes.js";

const text = z.string().optional();
const texts = z.string().array();

describe("the default namespace", () => {
  const namespaces = { "": "urn:d", d: "urn:d", none: "" };
  const at = (expression, schema, more?) => xml.xpath(expression, schema, { namespaces, ...more });

  test("is that of elements, never of attributes", () => {
    const schema = root({
      k: at("a[@t='x']/@k", text),
      all: at("//b", texts, { orderBy: "c" }),
      n: at("count(*)", text),
    });
    const document = `<r xmlns:q="urn:d"><a t="x" k="no"/><q:a t="x" q:k="no" k="yes"/><b>no</b>
      <b xmlns="urn:d"><c>2</c></b><b xmlns="urn:d"><c>1</c></b></r>`;
    expect(xml.parse(schema, document)).toEqual({ k: "yes", all: ["1", "2"], n: "5" });
  });

  test("is written, and shares elements with a prefix for it", () => {
    const shape = { k: at("/r/a/@k", text), b: at("d:a/b[@t='x']", text), c: at("none:c", text) };
    const schema = root(shape, { namespace: "urn:d" });
    const document = '<r xmlns="urn:d"><a k="1"><b t="x">2</b></a><c xmlns="">3</c></r>';
    expect(write(schema, { k: "1", b: "2", c: "3" })).toBe(document);
    expectBinding(schema, document, { k: "1", b: "2", c: "3" });
  });

  test("keeps one name in two namespaces apart", () => {
    const schema = root({ one: at("a", text), two: xml.xpath("a", text) });
    expectBinding(schema, '<r><a xmlns="urn:d">1</a><a>2</a></r>', { one: "1", two: "2" });
  });
});

describe("ignoreNamespaces", () => {
  const options = { ignoreNamespaces: true };
  const at = (expression, schema) => xml.xpath(expression, schema, { namespaces: { p: "urn:p" } });
  const inRoot = (content) => `<r xmlns:p="urn:p" xmlns:q="urn:q" ${XSI}>${content}</r>`;

  test.each([
    ["a/b", text, "<q:a><p:b>1</p:b></q:a>", "1"],
    ["p:a[b]/@k", text, '<a q:k="1"><q:b/></a>', "1"],
    ["a", texts, "<q:a>1</q:a><a>2</a>", ["1", "2"]],
    ["count(a)", text, "<q:a/><a/>", "2"],
    ["a[not(b)]", text, "<a>1<q:b/></a>", undefined],
    ["p:*", texts, "<q:a>1</q:a><p:a>2</p:a>", ["2"]],
    ["a/@type", text, '<a xsi:type="q:T"/>', undefined],
  ])("%s", (expression, schema, content, expected) => {
    expect(xml.parse(root({ it: at(expression, schema) }), inRoot(content), options).it).toEqual(expected);
  });

  test.each([
    ["a", "<q:a>1</q:a><a>2</a>"],
    ["a[1]", "<q:a>1</q:a><a>2</a>"],
    ["string(a)", "<q:a>1</q:a><a>2</a>"],
    ["a + 0", "<q:a>1</q:a><a>2</a>"],
    ["a | b", "<q:a>1</q:a><b>2</b>"],
    ["a/b", "<q:a><q:b>1</q:b><b>2</b></q:a>"],
    ["a/b", "<a/><q:a><b>2</b></q:a>"],
    ["sum(a/@k)", '<a q:k="1" k="2"/>'],
  ])("%s takes the closest match in %s", (expression, content) => {
    expect(xml.parse(root({ it: at(expression, text) }), inRoot(content), options)).toEqual({ it: "2" });
  });

  test("two loose matches for one value are an issue", () => {
    expect(placesOf(root({ it: at("a", text) }), inRoot("<p:a/><q:a/>"), options)).toEqual(["unexpected /r/a[2]"]);
  });

  test("a name that another field asks for in the same place is left to it", () => {
    const schema = root({
      plain: at("c/link", texts),
      prefixed: at("c/p:link", texts),
      elsewhere: at("d/link", text),
      title: text,
      other: at("p:title", text),
    });
    const content = "<title>0</title><c><link>1</link><p:link>2</p:link></c><d><p:link>3</p:link></d>";
    expect(xml.parse(schema, inRoot(content), options)).toEqual({
      plain: ["1"],
      prefixed: ["2"],
      elsewhere: "3",
      title: "0",
    });
  });
});

test("each tolerance holds for one call, and for its own difference", () => {
  const schema = root({ it: xml.xpath("a/@k", texts) });
  const document = '<r><A K="1"/><a xmlns="urn:d" k="2"/><A xmlns="urn:d" k="3"/><a k="4"/></r>';
  expect(xml.parse(schema, document, { ignoreCase: true }).it).toEqual(["1", "4"]);
  expect(xml.parse(schema, document, { ignoreNamespaces: true }).it).toEqual(["2", "4"]);
  expect(xml.parse(schema, document, { ignoreCase: true, ignoreNamespaces: true }).it).toEqual(["1", "2", "3", "4"]);
  expect(xml.parse(schema, document).it).toEqual(["4"]);
});
