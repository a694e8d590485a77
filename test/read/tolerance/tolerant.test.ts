import { describe, expect, test } from "vitest";
import { xml } from "xmlzod";
import * as z from "zod";
import { issuesOf, placesOf, root, XSI } from "../../support/outcomes.js";

const shape = { id: xml.attribute(z.int()).optional(), name: z.string(), age: z.int().optional() };
const schema = xml.element("r", xml.sequence(shape, { strict: true }), { namespace: "urn:n" });
const r = (content, attributes = "") => `<r xmlns="urn:n"${attributes}>${content}</r>`;

describe("each option cures what the strict error says that it does", () => {
  test.each([
    [{ unknownElements: "ignore" }, r("<extra><name/></extra><name>a</name>")],
    [{ unknownElements: "ignore" }, r("text<name><b>a</b></name>")],
    [{ unknownAttributes: "ignore" }, r('<name lang="en">a</name>', ' extra="1"')],
    [{ ignoreCase: true }, r("<NAME>a</NAME>")],
    [{ ignoreCase: true }, '<R xmlns="urn:n"><name>a</name></R>'],
    [{ namespaceAliases: { "": "urn:n" } }, "<r><name>a</name></r>"],
    [{ namespaceAliases: { "urn:old": "urn:n" } }, r('<name xmlns="urn:old">a</name>')],
    [{ emptyAsAbsent: true }, r("<name>a</name><age> </age>")],
    [{ emptyAsAbsent: true }, r("<name>a</name>", ' id=""')],
    [{ emptyAsAbsent: true }, r('<name>a</name><age xsi:nil="true"/>', ` ${XSI}`)],
  ])("%j for %s", (options, document) => {
    expect(issuesOf(schema, document)[0].message).toContain(Object.keys(options)[0]);
    expect(xml.parse(schema, document, options)).toStrictEqual({ name: "a" });
  });
});

test("unknown attributes are ignored by a plain object unless asked", () => {
  expect(xml.parse(root({ a: z.string() }), '<r x="1"><a y="2"/></r>')).toEqual({ a: "" });
  expect(placesOf(root({ a: z.string() }), '<r x="1"><a y="2"/></r>', { unknownAttributes: "error" })).toEqual([
    "unexpected /r/@x",
    "unexpected /r/a/@y",
  ]);
});

test("schema locations are never unknown", () => {
  expect(issuesOf(schema, r("<name/>", ` ${XSI} xsi:schemaLocation="urn:n n.xsd"`))).toEqual([]);
});

test("a misspelt name gets a suggestion", () => {
  expect(issuesOf(schema, r("<nmae/>"))[0].message).toContain("Did you mean <name>?");
  expect(issuesOf(schema, r("<name/>", ' ID="1"'))[0].message).toContain('Did you mean "id"?');
  expect(issuesOf(schema, r("<name/><zebra/>"))[0].message).toContain("Expected <age> or the end");
});

test("an exact name outranks a loose one, and two loose matches are not merged", () => {
  const both = root({ a: z.int(), A: z.int(), b: xml.attribute(z.int()).optional() });
  expect(xml.parse(both, "<r><A>1</A><a>2</a></r>", { ignoreCase: true })).toEqual({ A: 1, a: 2 });
  expect(
    placesOf(both, '<r xmlns:x="urn:x" x:b="1" B="2"><A>1</A><a>2</a></r>', {
      ignoreCase: true,
      ignoreNamespaces: true,
    }),
  ).toHaveLength(1);
});

test("emptyAsAbsent leaves a required element missing, and drops empty items", () => {
  expect(placesOf(schema, r("<name/>"), { emptyAsAbsent: true })).toEqual(["required /r/name"]);
  expect(xml.parse(root({ a: z.int().array() }), "<r><a/><a>1</a></r>", { emptyAsAbsent: true })).toEqual({ a: [1] });
});

describe("xml.parseLenient", () => {
  test("keeps text that does not convert, and all that does", () => {
    const { value, issues } = xml.parseLenient(schema, r("<name>a</name><age>old</age>", ' id="7"'));
    expect(value).toEqual({ id: 7, name: "a", age: "old" });
    expect(issues).toMatchObject([{ path: ["age"] }]);
  });

  test("reads to the end, however many issues there are", () => {
    const list = root({
      a: z
        .object({ n: z.int() })
        .transform(({ n }) => n.toFixed())
        .array(),
      end: z.int(),
    });
    const { value, issues } = xml.parseLenient(
      list,
      `<r>${"<a><n>x</n></a>".repeat(500)}<a><n>2</n></a><end>1</end></r>`,
    );
    expect([value.a.length, value.a[499], value.a[500], value.end, issues.length]).toEqual([
      501,
      { n: "x" },
      "2",
      1,
      101,
    ]);
  });
});

describe("an exact name takes a single field from a loose one", () => {
  const item = root({ href: xml.attribute(z.string()), title: z.string() });

  test.each([
    '<r xmlns:i="urn:i" href="a" i:href="b"><title>A</title><i:title>B</i:title></r>',
    '<r xmlns:i="urn:i" i:href="b" href="a"><i:title>B</i:title><title>A</title></r>',
  ])("%s", (text) => {
    expect(xml.parse(item, text, { ignoreNamespaces: true, unknownElements: "ignore" })).toEqual({
      href: "a",
      title: "A",
    });
    expect(issuesOf(item, text, { ignoreNamespaces: true })[0].message).toContain('unknownElements: "ignore"');
  });
});

test.each([
  [
    { name: xml.attribute(z.string()) },
    '<r Name="a"/>',
    'There is "Name". Did you mean "name"? To accept it, set ignoreCase',
  ],
  [{ lang: xml.attribute(z.string()) }, '<r xml:lang="a"/>', "set ignoreNamespaces"],
  [{ name: z.string() }, '<r name="a"/>', "needs xml.attribute"],
  [{ name: xml.attribute(z.string().optional()) }, "<r><name/></r>", "The schema has it as an attribute"],
  [{ id: z.uuid().optional() }, "<r><id/></r>", "set emptyAsAbsent"],
])("an issue says what stands in a field's place (%#)", (fields, text, advice) => {
  expect(issuesOf(root(fields), text)[0].message).toContain(advice);
});

test.each([{ unknownAttributes: "strict" }, { unknownElements: "skip" }, { order: "all" }])(
  "%j is refused",
  (options) => {
    expect(() => xml.safeParse(root({}), "<r/>", options)).toThrow(TypeError);
  },
);

test("a root in a namespace that the schema forgot is told how to name it", () => {
  const message = (options, text) => issuesOf(xml.element("r", z.string(), options), text)[0].message;
  expect(message({}, '<r xmlns="urn:x"/>')).toContain('{ namespace: "urn:x" }');
  expect(message({ namespace: "urn:y" }, '<r xmlns="urn:x"/>')).not.toContain("{ namespace:");
});
