import { expect, test } from "vitest";
import { json, XmlSchemaError, xml } from "xmlzod";
import * as z from "zod";
import { root } from "../support/outcomes.js";

const text = z.string();
const map = z.map(text, text);

function errorOf(schema) {
  try {
    xml.safeParse(schema, "<r/>");
  } catch (error) {
    return error;
  }
}

const faultyFields = (schema) =>
  [...errorOf(schema).message.matchAll(/^(?:- )?The (?:field "(.*?)"|root)/gm)].map(([, key = ""]) => key).sort();

test("one error lists every faulty field, each with its cure", () => {
  const error = errorOf(root({ a: z.unknown(), good: text, b: xml.attribute(text.nullable()) }));
  expect(error).toBeInstanceOf(XmlSchemaError);
  expect(error.name).toBe("XmlSchemaError");
  expect(error.message.split("\n")).toEqual([
    "The schema has 2 faults:",
    expect.stringMatching(/^- The field "a" .*: use xs\.anyType/),
    expect.stringMatching(/^- The field "b" .*: use \.optional/),
  ]);
});

test.each([
  ["below a sound field", { a: map, b: z.object({ c: z.object({ d: map }).array() }) }, ["a", "b.c.d"]],
  ["below a faulty field", { a: z.object({ b: map }).array().nullable() }, ["a", "a.b"]],
  ["below a bad name", { "a b": z.object({ c: map }) }, ["a b", "a b.c"]],
  ["in branches", { a: xml.choice({ b: map, c: z.object({ d: map }), e: map }) }, ["a.b", "a.c.d", "a.e"]],
  ["in derived types", { a: xml.derived({ B: map, C: z.object({ d: map }), E: map }) }, ["a.B", "a.C.d", "a.E"]],
  ["in a record", { a: map, b: z.record(text, z.object({ c: map })) }, ["a", "b.*.c"]],
  [
    "in and beside a group",
    { a: map, b: xml.group(z.object({ c: map, d: map })), e: z.object({ f: map }) },
    ["a", "b.c", "b.d", "e.f"],
  ],
  ["in an intersection", { a: z.object({ b: map }).and(z.object({ c: map })) }, ["a.b", "a.c"]],
  ["between fields", { a: map, b: text, c: xml.element("b", text), d: xml.element("b", text) }, ["a", "c", "d"]],
  ["below a bad content model", { a: xml.sequence({ b: z.object({ c: map }) }, { content: "x" }) }, ["a", "a.b.c"]],
  ["in XPath expressions", { a: xml.xpath("a[", text), b: xml.xpath("p:a", text) }, ["a", "b"]],
  ["that is no schema", { a: { b: text }, c: map }, ["a", "c"]],
])("faults are found %s", (_, shape, keys) => {
  expect(faultyFields(root(shape))).toEqual(keys);
});

test("a root with no name is listed with the faults of its fields", () => {
  expect(faultyFields(z.object({ a: map }))).toEqual(["", "a"]);
});

test("one fault causes no others", () => {
  const item = z.object({ "p:b": text });
  const list = xml.element(item.array().nullable(), { namespaces: { p: "urn:p" } });
  expect(faultyFields(root({ a: list }))).toEqual(["a"]);
  expect(faultyFields(root({ a: xml.sequence({ b: map }, { content: "b" }) }))).toEqual(["a.b"]);
});

test("a recursive schema has each fault once, and a choice or a group within itself ends the search", () => {
  const tree = z.object({ a: map, b: z.lazy(() => tree).array() });
  expect(faultyFields(xml.element("r", tree))).toEqual(["a"]);
  const loop = z.lazy(() => xml.choice({ x: loop, y: loop }));
  expect(faultyFields(root({ a: loop, b: map }))).toEqual([
    expect.stringMatching(/^a\.x\.x/),
    expect.stringMatching(/^a\.y\.x/),
    "b",
  ]);
  const run = z.lazy(() => xml.group(z.object({ x: run.optional(), y: run.optional() })));
  expect(errorOf(root({ a: run, b: map })).message).toMatch(/"b" is a z\.map.*contains itself/s);
});

test("the list is the same on each use, and after a use for JSON", () => {
  const schema = root({ a: z.unknown(), b: z.object({ c: z.unknown() }) });
  expect(json.parse(schema, '{"a":1,"b":{"c":2}}')).toEqual({ a: 1, b: { c: 2 } });
  expect(faultyFields(schema)).toEqual(["a", "b.c"]);
  expect(faultyFields(schema)).toEqual(["a", "b.c"]);
});
