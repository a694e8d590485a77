import { expect, test } from "vitest";
import { xml, xs } from "xmlzod";
import * as z from "zod";
import { expectExact, exported } from "./judges.js";

const within = (bodies) => bodies.map((body) => `<r>${body}</r>`);
const key = z.enum(["a", "b"]);

test("a record with an enum's keys is declared exactly", async () => {
  await expectExact(
    xml.element("r", z.record(key, xs.int())),
    within(["<a>1</a><b>2</b>", "<b>2</b><a>1</a>"]),
    within(["<a>1</a>", "<a>1</a><b>x</b>", "<a>1</a><b>2</b><c>3</c>", "<a>1</a><a>1</a><b>2</b>"]),
  );
  for (const record of [z.partialRecord(key, xs.int()), z.record(key, xs.int().optional())]) {
    await expectExact(xml.element("r", record), within(["", "<b>2</b>"]), within(["<c>2</c>", "<b/>", "x"]));
  }
  await expectExact(
    xml.element("r", z.partialRecord(key, xs.int().array())),
    within(["", "<b>2</b><a>1</a><b>3</b>"]),
    within(["<c>2</c>", "<b/>"]),
  );
});

test("a record may hold itself, and records with the same values keep their own keys", async () => {
  const tree = z.partialRecord(
    key,
    z.lazy(() => tree),
  );
  await expectExact(xml.element("r", tree), within(["<a><b><a/></b></a>"]), within(["<a><b><c/></b></a>"]));
  const value = xs.int();
  const pair = z.object({ x: z.record(z.literal("a"), value), y: z.record(z.literal("b"), value) });
  await expectExact(
    xml.element("r", pair),
    within(["<x><a>1</a></x><y><b>1</b></y>"]),
    within(["<x><a>1</a></x><y><a>1</a></y>"]),
  );
});

test("the counts of a record's arrays are reported, and any order of keys is valid", async () => {
  const schema = xml.element("r", z.partialRecord(key, xs.int().array().max(2)));
  const { losses, agree } = await exported(schema);
  expect(losses).toEqual([{ path: "/r", message: expect.stringContaining("How often each key occurs") }]);
  agree([xml.stringify(schema, { b: [1, 2], a: [3] })], within(["<c>1</c>"]));
});

test("a record with open keys allows any children of its namespace, and says so", async () => {
  const schema = xml.element("r", z.record(z.string(), z.string()), { namespace: "urn:a" });
  const { losses, agree } = await exported(schema);
  expect(losses).toEqual([{ path: "/r", message: expect.stringContaining("keys and values of a z.record") }]);
  agree(
    [xml.stringify(schema, { "java.version": "21", r: "text" })],
    ['<r xmlns="urn:a"><x xmlns=""/></r>', '<r xmlns="urn:a">text</r>'],
  );
});

test("inner XML is mixed content, alone or beside attributes", async () => {
  const target = z.object({ n: xml.attribute(xs.int()), body: xml.text(xml.innerXml()) });
  const schema = xml.element("r", z.object({ source: xml.innerXml(), target: target.optional() }));
  const body = 'Do <g id="1">not</g> <r/><p:x xmlns:p="urn:p"/>';
  await expectExact(
    schema,
    [xml.stringify(schema, { source: body, target: { n: 1, body } }), "<r><source/></r>"],
    within(["", '<source n="1"/>', '<source/><target n="x"/>']),
  );
});

test.each([
  [xml.innerXml().max(20), "max_length check"],
  [z.object({ body: xml.text(xml.innerXml().min(1)) }), "min_length check"],
  [xml.innerXml().default("<b/>"), "cannot be markup"],
  [z.union([xs.int(), xml.innerXml()]), "union"],
])("what XSD cannot say of inner XML is reported (%#)", async (type, message) => {
  const schema = xml.element("r", z.object({ a: type }));
  const { losses, agree } = await exported(schema);
  expect(losses).toEqual([{ path: "/r/a", message: expect.stringContaining(message) }]);
  agree([xml.stringify(schema, xml.parse(schema, "<r><a>x <b>y</b></a></r>"))], []);
});

test("the XSD has the schema's prefixes, unless it needs one itself", async () => {
  const namespaces = { dc: "urn:dc", xs: "urn:mine", tns: "urn:t" };
  const fields = z.object({ "dc:creator": z.string(), "xs:a": z.string(), "tns:b": z.string() });
  const schema = xml.element("r", fields, { namespace: "urn:r", namespaces });
  const written = xml.stringify(schema, { "dc:creator": "Ada", "xs:a": "", "tns:b": "" });
  const { text } = await expectExact(schema, [written], [written.replaceAll("dc:creator", "creator")]);
  expect(text).toContain('ref="dc:creator"');
  expect(text).toContain('ref="tns:b"');
});

test("xml:lang may have another type at each place", async () => {
  const title = z.object({ lang: xml.attribute("xml:lang", z.enum(["en", "de"])), value: xml.text(z.string()) });
  const space = xml.attribute("xml:space", z.enum(["default", "preserve"]).default("default"));
  await expectExact(
    xml.element("r", z.object({ lang: xml.attribute("xml:lang", z.string()), space, title })),
    ['<r xml:lang="fr" xml:space="preserve"><title xml:lang="de"/></r>'],
    ['<r xml:lang="fr"><title xml:lang="fr"/></r>', '<r><title xml:lang="de"/></r>'],
  );
});
