import { DOMParser } from "@xmldom/xmldom";
import { describe, expect, test } from "vitest";
import { xml, xs } from "xmlzod";
import { parseBody } from "xmlzod/http";
import * as z from "zod";
import { issuesOf, placesOf, root, XS, XSI } from "../../support/outcomes.js";

/** Options that note each skip, and the notes. */
function listening(more = {}) {
  const skipped = [];
  const note = (issue) => skipped.push(issue);
  const paths = () => skipped.map(({ xml }) => xml.path);
  return { skipped, paths, options: { unknownElements: note, unknownAttributes: note, ...more } };
}

const Line = z.object({ sku: z.string() });
const Order = root({ line: Line.array() });
const order = '<r>\n<line><sku>a</sku><gift><box/></gift></line>\n<line n="2"><sku>b</sku></line></r>';
const value = { line: [{ sku: "a" }, { sku: "b" }] };
const places = ["/r/line[1]/gift", "/r/line[2]/@n"];

describe("a function is told once of each skip", () => {
  const slow = root({ line: Line.refine(async () => true).array() }).refine(async () => true);
  const headers = { "content-type": "text/xml" };

  test.each([
    ["text", (options) => xml.parse(Order, order, options)],
    ["bytes", (options) => xml.parse(Order, Buffer.from(order), options)],
    ["a DOM", (options) => xml.parse(Order, new DOMParser().parseFromString(order, "text/xml"), options)],
    ["a lenient reading", (options) => xml.parseLenient(Order, order, options).value],
    ["a tree", (options) => xml.parse(Order, order, { ...options, emptyAsAbsent: "invalid" })],
    ["asynchronous checks", (options) => xml.parseAsync(slow, order, options)],
    ["a codec", (options) => xml.codec(slow, options).parseAsync(order)],
    ["a message", async (options) => (await xml.messages(slow, order, options).next()).value],
    ["an HTTP body", (options) => parseBody(Order, new Response(order, { headers }), options)],
  ])("in %s", async (_, read) => {
    const { options, paths } = listening();
    expect(await read(options)).toEqual(value);
    expect(paths()).toEqual(places);
  });

  test("in a stream, with the record's place", async () => {
    const { options, skipped } = listening({ path: "/r/line" });
    const line = [];
    for await (const record of xml.stream(Line, order, options)) line.push(record);
    expect({ line }).toEqual(value);
    expect(skipped.map(({ xml }) => `${xml.path} ${xml.line}:${xml.column}`)).toEqual([
      "/r/line[1]/gift 2:19",
      "/r/line[2]/@n 3:7",
    ]);
  });

  test("in an edit, which reads several times", () => {
    const { options, paths } = listening();
    expect(xml.edit(Order, order, { line: [{ sku: "c" }, { sku: "b" }] }, options)).toBe(order.replace(">a<", ">c<"));
    expect(paths()).toEqual(places);
  });

  test("by a schema that has been compiled", () => {
    for (let turn = 0; turn < 200; turn++) xml.parse(Order, order, { unknownElements: "ignore" });
    const { options, skipped } = listening();
    xml.parse(Order, order, options);
    expect(skipped.map(({ path }) => path)).toEqual([
      ["line", 0],
      ["line", 1],
    ]);
  });

  test("past the limit on issues", () => {
    const { options, skipped } = listening();
    expect(
      xml.parse(root({ a: z.string() }), `<r><a>${"<b>x</b>".repeat(300)}</a>${"<c/>".repeat(300)}</r>`, options),
    ).toEqual({
      a: "x".repeat(300),
    });
    expect(skipped).toHaveLength(600);
  });
});

const Known = xml.element("k", z.object({}));

test.each([
  ["stray text", { a: z.object({}) }, "<a>text</a>"],
  ["markup in a string", { a: z.string() }, "<a>x<b>y</b></a>"],
  [
    "a choice",
    { c: xml.choice({ a: Line, b: Line.array() }).array() },
    "<a><sku/><x/></a><b><sku/></b><b><sku/><x/></b>",
  ],
  ["a wrapper", { a: xml.element(Line.array(), { wrapper: "all" }) }, "<all><x/><a><sku/><y/></a></all>"],
  ["a record", { a: z.record(z.string(), Line.array()) }, "<a><k><sku/><x/></k></a>"],
  ["a derived type", { a: xml.derived({ T: Line }) }, `<a ${XSI} xsi:type="T" y="1"><sku/><x/></a>`],
  ["an xsi:type", { a: z.int() }, `<a ${XSI} ${XS} xsi:type="xs:date">1</a>`],
  ["a wildcard", { a: xml.any({ known: [Known] }).array() }, "<k><x/></k>"],
  ["an XPath field", { a: xml.xpath("in/line", Line.array()) }, "<in><line><sku/><x/></line></in>"],
  ["a nil element", { a: z.int().nullable() }, `<a ${XSI} xsi:nil="true"><x/></a>`],
])("a skip has the place that its error has: %s", (_, fields, content) => {
  const text = `<r>${content}</r>`;
  const { options, skipped } = listening();
  xml.parse(root(fields), text, options);
  const errors = issuesOf(root(fields), text, { unknownAttributes: "error" });
  expect(errors).not.toEqual([]);
  const placeOf = ({ code, path, xml }) => ({ code, path, xml });
  expect(skipped.map(placeOf)).toEqual(errors.map(placeOf));
});

test("an element that two XPath fields read is told of once, and one that a value keeps not at all", () => {
  const { options, paths } = listening();
  const line = xml.xpath("line", Line);
  xml.parse(root({ a: line, b: line }), "<r><line><sku/><x/></line></r>", options);
  xml.parse(root({ a: xs.anyType({ known: [Known] }) }), "<r><a><k><x/></k></a></r>", options);
  expect(paths()).toEqual(["/r/line/x"]);
});

describe("in a union", () => {
  const id = xml.attribute(xs.ID().optional());

  test.each(["", ' id="k"'])("only the winner's skips are told of (%s)", (attribute) => {
    const inner = z.union([z.object({ a: z.int(), id }), z.object({ a: z.int(), b: z.int(), id })]);
    const outer = z.union([z.object({ v: inner, no: z.int() }), z.object({ v: inner })]);
    const { options, skipped } = listening();
    const { u } = xml.parse(root({ u: outer }), `<r><u><v${attribute}><a>1</a><b>2</b><c/></v></u></r>`, options);
    expect(u.v).toMatchObject({ a: 1, b: 2 });
    expect(skipped.map(({ path, xml }) => [path, xml.path])).toEqual([[["u", "v"], "/r/u/v/c"]]);
  });

  const Int = z.object({ int: z.int() });
  const ignore = { unknownElements: "ignore" };

  test.each([
    ["a string", [Int, z.string()]],
    ["a string that comes first", [z.string(), Int]],
    ["an object's text", [Int, z.object({ text: xml.text(z.string()) })]],
    ["a nested union's string", [Int, z.union([z.object({ other: z.int() }), z.string()]).refine(() => true)]],
    ["a string beside a record", [z.record(z.string(), z.int()), z.string()]],
    ["a string beside a choice", [xml.choice({ int: z.int(), word: z.string() }), z.string()]],
  ])("%s does not take the text of a child that another member knows", (_, members) => {
    const issues = issuesOf(root({ v: z.union(members) }), "<r><v><int>x</int></v></r>", ignore);
    expect(issues.map(({ message }) => message)).toEqual(['Expected an integer, found "x"']);
  });

  test("a string takes the text of a child that no member knows, and an object skips any", () => {
    expect(xml.parse(root({ v: z.union([Int, z.string()]) }), "<r><v>a<b>c</b></v></r>", ignore)).toEqual({ v: "ac" });
    expect(xml.parse(root({ v: z.union([Int, z.object({})]) }), "<r><v><int>x</int></v></r>", ignore)).toEqual({
      v: {},
    });
  });
});

describe("unknownElements on xml.element", () => {
  const open = (schema, more?) => xml.element(schema, { unknownElements: "ignore", ...more });
  const closed = xml.element(z.object({}).optional(), { unknownElements: "error" });
  const schema = root({ a: open(z.object({ b: z.object({}), c: closed })), s: open(z.string()), d: z.object({}) });

  test("holds there and below, also once the schema is compiled", () => {
    for (let turn = 0; turn < 120; turn++) {
      expect(placesOf(schema, "<r><a><x/><b><x/></b><c><x/></c><x/></a><s>a<x/></s><d><x/></d><x/></r>")).toEqual([
        "unexpected /r/a/c/x",
        "unexpected /r/d/x",
        "unexpected /r/x",
      ]);
      expect(xml.parse(schema, "<r><a><b><x/></b></a><s>a<x>b</x></s><d/></r>")).toEqual({
        a: { b: {} },
        s: "ab",
        d: {},
      });
    }
  });

  test("is outranked by the call", () => {
    const text = "<r><a><b><x/></b><c><x/></c></a><s/><d/></r>";
    expect(placesOf(schema, text, { unknownElements: "error" })).toHaveLength(2);
    expect(placesOf(schema, text, { unknownElements: "ignore" })).toEqual([]);
  });

  test("covers an array's wrapper", () => {
    const list = root({ a: open(z.int().array(), { wrapper: "all" }) });
    expect(xml.parse(list, "<r><all><x/><a>1</a></all></r>")).toEqual({ a: [1] });
  });

  test("may be a function", () => {
    const paths = [];
    const told = root({ in: z.object({ a: open(Line, { unknownElements: ({ path }) => paths.push(path.join()) }) }) });
    for (let turn = 0; turn < 120; turn++) xml.parse(told, "<r><in><a><sku/><x/></a></in></r>");
    expect(paths).toEqual(Array(120).fill("in,a"));
  });

  test("is refused if it is misspelt", () => {
    expect(() => xml.parse(root({}, { unknownElements: "skip" }), "<r/>")).toThrow(/unknownElements: "skip"/);
  });
});

test("a function is told of the attributes of an empty element that counts as absent", () => {
  const { paths, options } = listening({ emptyAsAbsent: "invalid" });
  const schema = root({ a: z.int().optional(), b: z.string() });
  expect(xml.parse(schema, '<r><a unit="kg"/><b lang="en"/></r>', options)).toEqual({ b: "" });
  expect(paths()).toEqual(["/r/a/@unit", "/r/b/@lang"]);
});
