import { expect, test } from "vitest";
import { json, XmlSchemaError, xml } from "xmlzod";
import * as z from "zod";
import { root } from "../support/outcomes.js";

const text = z.string();
const loop = z.lazy(() => xml.choice({ again: loop }));

test.each([
  ["two fields on one element", { a: text, bad: xml.element("a", text) }, /is the element a, as "outer.a" is/],
  ["two fields on one attribute", { a: xml.attribute(text), bad: xml.attribute("a", text) }, /is the attribute a/],
  ["a branch on a field's element", { a: text, bad: xml.choice({ a: text }) }, /is the element a/],
  ["an object in an attribute", { bad: xml.attribute(z.object({})) }, /cannot be an attribute/],
  ["a nullable attribute", { bad: xml.attribute(text.nullable()) }, /cannot be nil/],
  ["a map", { bad: z.map(text, text) }, /z\.map/],
  ["a record of numbered keys", { bad: z.record(z.int(), text) }, /z\.record/],
  ["z.unknown", { bad: z.unknown() }, /xs\.anyType/],
  ["mixed content in a loose object", { bad: z.looseObject({ m: xml.mixed({ b: text }) }) }, /cannot keep the others/],
  ["a nullable array", { bad: text.array().nullable() }, /nullable array/],
  ["an array's default", { bad: text.array().default(["a"]) }, /default other than \[\]/],
  ["a name that XML does not allow", { bad: xml.element("a b", text) }, /not an XML name/],
  ["an unknown prefix", { bad: xml.attribute("p:lang", text) }, /prefix is unknown/],
  ["two texts", { a: xml.text(text), bad: xml.text(text) }, /second xml\.text/],
  ["text beside an element", { a: text, bad: xml.text(text) }, /xml\.mixed/],
  ["a wrapper with no array", { bad: xml.element(text, { wrapper: "w" }) }, /only an array/],
  ["a union of different elements", { bad: z.union([xml.element("a", text), xml.element("b", text)]) }, /xml\.choice/],
  ["an attribute as a branch", { bad: xml.choice({ a: xml.attribute(text) }) }, /only an element/],
  ["a choice within itself", { bad: loop }, /contains itself/],
  [
    "an unknown field in a content model",
    { bad: xml.sequence({ a: text }, { content: "b" }) },
    /"b", which is not a field/,
  ],
  ["an unknown default type", { bad: xml.derived({ A: text }, { default: "B" }) }, /default type "B"/],
  ["a malformed XPath expression", { bad: xml.xpath("a[", text) }, /XPath expression "a\["/],
  ["an undeclared XPath prefix", { bad: xml.xpath("p:a", text) }, /prefix "p"/],
])("%s is an XmlSchemaError that names the field, whatever the document has", (_, shape, message) => {
  const schema = root({ outer: z.object(shape).optional() });
  expect(() => xml.safeParse(schema, "<r/>")).toThrow(XmlSchemaError);
  expect(() => xml.safeParse(schema, "<r/>")).toThrow(/^The field "outer\.bad/);
  expect(() => xml.safeParse(schema, "<r/>")).toThrow(message);
});

test("a root needs a name in XML, and none in JSON", () => {
  const schema = z.object({ a: text });
  expect(() => xml.parse(schema, "<a/>")).toThrow(/root schema needs a name/);
  expect(json.stringify(schema, { a: "x" })).toBe('{"a":"x"}');
});

test("results are the same before and after a type's code is generated", () => {
  const schema = root({
    'a"b': xml.element("a", text.array()),
    c: text.optional(),
    d: xml.attribute(z.int().default(1)),
  });
  const results = Array.from({ length: 50 }, () => xml.parse(schema, xml.stringify(schema, {})));
  for (const result of results)
    expect(Object.entries(result)).toEqual([
      ['a"b', []],
      ["d", 1],
    ]);
});

test.each([
  [z.deepPartial(root({ a: xml.choice({ b: text, c: text }) })), "taken out of its xml.choice"],
  [root({ a: xml.attribute(z.int()).or(z.literal("auto")) }), "put the union inside the builder"],
  [root({ a: xml.element(z.int(), { default: "abc" }) }), "has a bad default or fixed value"],
])("a schema that would bind otherwise than it seems to is refused (%#)", (schema, message) => {
  expect(() => xml.safeParse(schema, "<r/>")).toThrow(message);
});

test("of a large choice of roots, a document plans only its own", () => {
  const planned = [];
  const branches = {};
  for (let n = 0; n < 500; n++) {
    Object.defineProperty(branches, `e${n}`, { enumerable: true, get: () => planned.push(n) && z.int() });
  }
  const schema = xml.choice(branches);
  expect(xml.parse(schema, xml.stringify(schema, { kind: "e7", value: 1 }))).toEqual({ kind: "e7", value: 1 });
  expect(planned).toEqual([7]);
  expect(xml.parse(schema, "<E8>1</E8>", { ignoreCase: true })).toEqual({ kind: "e8", value: 1 });
  expect(xml.safeParse(schema, "<other/>").error.issues[0].message).toMatch(/and 488 more, found <other>/);
});
