import { DOMParser } from "@xmldom/xmldom";
import { expect, test } from "vitest";
import { xml, xs } from "xmlzod";
import * as z from "zod";
import { issuesOf, placesOf, root, XSI } from "../../support/outcomes.js";

const namespaces = { n: "urn:new" };
const inNew = (fields) => root(fields, { namespace: "urn:new", namespaces });
const options = { namespaceAliases: { "urn:old": "urn:new" } };
const Typed = xml.derived({ T: z.object({ b: z.int() }) });

test.each([
  ["elements", z.int(), "<a>1</a>"],
  ["attributes", z.object({ b: xml.attribute("n:b", z.int()) }), '<a p:b="1"/>'],
  ["xsi:type", Typed.array(), '<a xsi:type="T"><b>1</b></a><a xsi:type="p:T"><b>2</b></a>'],
  ["QName values", xs.QName().array(), '<a>p:x</a><a>y</a><a xmlns:q="urn:old">q:z</a>'],
  ["a union", z.union([z.object({ c: z.int() }), z.object({ b: xs.QName() })]), '<a><b xmlns:q="urn:old">q:z</b></a>'],
  ["wildcards", xml.any({ namespace: "urn:new" }).array(), '<x p:y="1"><z>p:v</z></x>'],
  ["attribute wildcards", xml.anyAttributes(), ""],
  ["XPath fields", xml.xpath("n:b/n:c/@n:d", z.int()), '<b><c p:d="1"/></b>'],
  ["records", z.record(z.string(), z.int()), "<a><k>1</k></a>"],
  ["markup", xml.innerXml(), "<a><b/><p:c/></a>"],
])("an aliased document reads as the renamed one does: %s", async (_, a, content) => {
  const text = `<r xmlns="urn:old" xmlns:p="urn:old" p:id="1" ${XSI}>${content}</r>`;
  const schema = inNew({ a });
  const expected = xml.parse(schema, text.replaceAll("urn:old", "urn:new"));
  for (const input of [text, Buffer.from(text), new DOMParser().parseFromString(text, "text/xml")]) {
    expect(xml.parse(schema, input, options)).toStrictEqual(expected);
  }
  expect(await xml.parseAsync(schema, text, options)).toStrictEqual(expected);
  expect((await xml.messages(schema, text, options).next()).value).toStrictEqual(expected);
});

test("other namespaces stay apart, and an alias is not looked up again", () => {
  const text = '<r xmlns="urn:old"><a>1</a>\n<a xmlns="urn:older">2</a><a xmlns="constructor">3</a></r>';
  const namespaceAliases = { "urn:older": "urn:old", "urn:old": "urn:new" };
  expect(issuesOf(inNew({ a: z.int().array() }), text, { namespaceAliases }).map(({ xml }) => xml)).toEqual([
    { rule: "unexpected", path: "/r/a[2]", line: 2, column: 1 },
    { rule: "unexpected", path: "/r/a[3]", line: 2, column: 27 },
  ]);
});

test('the key "" covers elements and their types, and no attribute or value', () => {
  const schema = inNew({ id: xml.attribute(z.int()), a: Typed, q: xs.QName() });
  const text = `<r id="1" ${XSI}><a xsi:type="T"><b>2</b></a><q>name</q></r>`;
  expect(xml.parse(schema, text, { namespaceAliases: { "": "urn:new" } })).toEqual({
    id: 1,
    a: { type: "T", value: { b: 2 } },
    q: "name",
  });
});

test("a namespace can be read as none", () => {
  const schema = root({ id: xml.attribute(z.int()), a: xml.innerXml() });
  const text = '<p:r xmlns:p="urn:old" p:id="1"><p:a><p:b/></p:a></p:r>';
  expect(xml.parse(schema, text, { namespaceAliases: { "urn:old": "" } })).toEqual({ id: 1, a: "<b/>" });
});

test("two attributes that come to share a name are an issue", () => {
  const text = '<r xmlns="urn:new" xmlns:o="urn:old" xmlns:n="urn:new" o:id="1" n:id="2"/>';
  expect(placesOf(inNew({ id: xml.attribute("n:id", z.int()) }), text, options)).toEqual(["syntax /r"]);
});

test.each([
  ["/{urn:new}r/{urn:new}a", z.int()],
  ["/n:r/n:a", xml.element("n:a", z.int(), { namespaces })],
  ["/r/a", z.int()],
])("a stream's path %s names the schema's namespace", async (path, schema) => {
  const text = '<r xmlns="urn:old"><a>1</a><a xmlns="urn:new">2</a><p:a xmlns:p="urn:old">3</p:a></r>';
  const records = [];
  for await (const record of xml.stream(schema, text, { ...options, path })) records.push(record);
  expect(records).toEqual([1, 2, 3]);
});

test.each([[true], ["a=b"], [[]], [new Map()], [{ a: 1 }], [null]])("%o is refused", (namespaceAliases) => {
  expect(() => xml.parse(root({}), "<r/>", { namespaceAliases })).toThrow(/namespaceAliases must be/);
});

test.each(["p:b", "p"])(
  "a tree with the text %j can be written, though p has come to stand for no namespace",
  (text) => {
    const Tree = xml.any({ processContents: "skip" });
    const tree = xml.parse(Tree, `<p:a xmlns:p="urn:old">${text}</p:a>`, { namespaceAliases: { "urn:old": "" } });
    expect(xml.stringify(Tree, tree, { declaration: false })).toBe(`<a>${text}</a>`);
  },
);
