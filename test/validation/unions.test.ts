import { Ajv2020 } from "ajv/dist/2020.js";
import { describe, expect, test } from "vitest";
import { json, xml, xs } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import * as z from "zod";
import { expectBinding, issuesOf, refusal, root, write, XS, XSI } from "../support/outcomes.js";

const typed = (type, text, more = "") => `<r ${XSI} ${XS} xsi:type="${type}"${more}>${text}</r>`;

describe("xsi:type on a union", () => {
  const either = xs.union([xs.int(), xs.string()]);

  test.each([
    [either, "xs:string", "007", "007"],
    [either, "xs:token", "007", "007"],
    [either, "xs:byte", "007", 7],
    [z.union([z.string(), z.int()]), "xs:int", "7", 7],
    [z.union([z.string(), z.number()]), "xs:decimal", "7.5", 7.5],
    [z.union([z.int(), xs.string({ maxLength: 3 })]), "xs:string", "007", "007"],
    [z.union([z.boolean(), z.union([z.int(), z.string()])]), "xs:string", "1", "1"],
    [z.union([z.object({ a: z.int() }), z.int(), z.string()]), "xs:string", "1", "1"],
    [z.union([xs.decimal(), xs.int()]), "xs:short", "1", 1],
    [z.union([z.string(), z.bigint()]), "xs:integer", "1", 1n],
    [z.object({ t: xml.text(either) }), "xs:string", "007", { t: "007" }],
  ])("picks the member, and is written where it is needed (%#)", (type, name, text, value) => {
    expectBinding(xml.element("r", type), typed(name, text), value);
  });

  test("is not written where the text tells", () => {
    expect(write(xml.element("r", either), "a")).toBe("<r>a</r>");
    expect(write(xml.element("r", either), 7)).toBe("<r>7</r>");
  });

  test("holds the text to that member", () => {
    expect(issuesOf(xml.element("r", either), typed("xs:int", "a"))).toHaveLength(1);
  });

  test("is not written where it is blocked", () => {
    expect(refusal(() => write(xml.element("r", either, { block: true }), "7"))[0].message).toMatch(/read back/);
  });

  test("works for a loaded schema and its named members", async () => {
    const source = `<xs:schema ${XS}>
      <xs:simpleType name="Code"><xs:restriction base="xs:string"><xs:length value="3"/></xs:restriction></xs:simpleType>
      <xs:element name="r"><xs:simpleType><xs:union memberTypes="xs:int Code"/></xs:simpleType></xs:element>
    </xs:schema>`;
    const schema = (await loadXsd("r.xsd", { resolve: () => source })).element("r");
    expectBinding(schema, typed("Code", "007"), "007");
    expect(write(schema, "007")).toContain('xsi:type="Code"');
  });
});

describe("members with the same JSON", () => {
  const schema = xml.element("r", xs.union([xs.string({ pattern: "\\d{5}" }), xs.integer()]));

  test("are told apart by a mark, only where that is needed", () => {
    expectBinding(schema, "<r>+12345</r>", 12345n);
    expect(json.encode(schema, 12345n)).toEqual({ $member: 1, value: "12345" });
    expect([json.encode(schema, "12345"), json.encode(schema, 1n)]).toEqual(["12345", "1"]);
    expect(new Ajv2020().validate(json.schema(schema), json.encode(schema, 12345n))).toBe(true);
  });

  test("may differ deep within", () => {
    const objects = z.union([z.object({ a: z.string() }), z.object({ a: z.date() })]);
    expect(json.parse(objects, json.stringify(objects, { a: new Date(0) }))).toEqual({ a: new Date(0) });
  });

  test("keep the sign of zero", () => {
    const number = xs.union([xs.int(), xs.double()]);
    expect(json.parse(number, json.stringify(number, -0))).toBe(-0);
    expect(xml.parse(xml.element("r", number), write(xml.element("r", number), -0))).toBe(-0);
  });
});

describe("z.discriminatedUnion", () => {
  const members = (place) => [
    z.object({ body: xml.attribute(z.string().transform((text) => JSON.parse(text))), kind: place(z.literal("json")) }),
    z.object({ body: xml.attribute(z.string()), kind: place(z.literal("text")) }),
  ];

  test.each([
    [xml.attribute, '<r body="hello" kind="text"/>'],
    [xml.element, '<r body="hello"><kind>text</kind></r>'],
    [xml.text, '<r body="hello">text</r>'],
  ])("runs only the member that is named (%#)", (place, document) => {
    const schema = xml.element("r", z.discriminatedUnion("kind", members(place)));
    expectBinding(schema, document, { body: "hello", kind: "text" });
    for (const issues of [
      issuesOf(schema, document.replace("text", "other")),
      json.safeParse(schema, '{"body":"hello","kind":"other"}').error.issues,
    ]) {
      expect(issues).toMatchObject([{ code: "invalid_value", path: ["kind"], values: ["json", "text"] }]);
    }
  });

  test("gives an absent tag to the one member that can do without it", () => {
    const member = (name, tag = z.literal(name).default(name)) => z.object({ kind: xml.attribute(tag) });
    const one = xml.element("r", z.discriminatedUnion("kind", [member("a", z.literal("a")), member("b")]));
    const two = xml.element("r", z.discriminatedUnion("kind", [member("a"), member("b")]));
    expect(xml.parse(one, "<r/>")).toEqual({ kind: "b" });
    // Zod 4.5 throws on any use of such a union.
    if (z.core.version.minor === 5) return expect(() => two.safeParse({})).toThrow("Duplicate discriminator");
    expect([two.safeParse({}).success, xml.safeParse(two, "<r/>").success]).toEqual([false, false]);
    expect(write(two, { kind: "a" }, { omitDefaults: true })).toBe('<r kind="a"/>');
  });

  test("keeps a default under omitDefaults only where a member needs it to be told apart", () => {
    const Plain = z.object({ id: z.int(), unit: z.string().default("m") });
    const Ranked = z.object({ id: z.int(), rank: z.int().default(2) });
    const Either = z.union([Plain, Ranked]);
    const written = (type, value) => {
      const schema = xml.element("r", type);
      const text = write(schema, value, { omitDefaults: true });
      expect(xml.parse(schema, text)).toEqual(value);
      return text;
    };
    expect(written(Either, { id: 1, unit: "m" })).toBe("<r><id>1</id></r>");
    expect(written(Either, { id: 1, rank: 2 })).toBe("<r><id>1</id><rank>2</rank></r>");
    // The inner union can do without its default, but the outer one cannot.
    const Nested = z.union([z.object({ a: z.object({ id: z.int() }) }), z.object({ a: Either })]);
    expect(written(Nested, { a: { id: 1, unit: "m" } })).toBe("<r><a><id>1</id><unit>m</unit></a></r>");
  });

  test("chooses at the start tag by an attribute, so a member with IDs is bound once", () => {
    const texts = [];
    const noted = z.string().refine((text) => texts.push(text));
    const member = (kind) => z.object({ kind: xml.attribute(z.literal(kind)), id: xml.attribute(xs.ID()), v: noted });
    const schema = root({ i: z.discriminatedUnion("kind", [member("a"), member("b")]).array() });
    const document = (id) => `<r><i kind="a" id="x"><v>1</v></i><i kind="b" id="${id}"><v>2</v></i></r>`;
    expect(xml.parse(schema, document("y")).i.map(({ kind }) => kind)).toEqual(["a", "b"]);
    expect(texts).toEqual(["1", "2"]);
    expect(issuesOf(schema, document("x"))).toMatchObject([{ path: ["i", 1, "id"], xml: { rule: "identity" } }]);
  });

  test("may nest", () => {
    const leaf = (kind, code) => z.object({ kind: xml.attribute(z.literal(kind)), code: z.literal(code) });
    const inner = z.discriminatedUnion("code", [leaf("b", 1), leaf("b", 2)]);
    const schema = xml.element("r", z.discriminatedUnion("kind", [leaf("a", 1), inner]));
    expectBinding(schema, '<r kind="b"><code>2</code></r>', { kind: "b", code: 2 });
  });
});

describe("z.xor", () => {
  const part = xml.attribute(z.string());
  const schema = xml.element("r", z.xor([z.object({ a: part }), z.object({ b: part })]));

  test("refuses what two members take, in every direction", () => {
    const both = { a: "1", b: "2" };
    for (const run of [
      () => json.decode(schema, both),
      () => xml.parse(schema, '<r a="1" b="2"/>'),
      () => json.encode(schema, both),
      () => write(schema, both),
    ]) {
      expect(refusal(run)).toMatchObject([{ code: "invalid_union", path: [] }]);
    }
    expectBinding(schema, '<r b="2"/>', { b: "2" });
  });

  test("takes a text that is two different values, and an array that another member would only fill in", () => {
    expectBinding(xml.element("r", z.xor([z.int(), z.string()])), "<r>5</r>", 5);
    expectBinding(
      xml.element("r", z.xor([z.object({ a: z.int().array() }), z.object({ b: z.int() })])),
      "<r><b>1</b></r>",
      { b: 1 },
    );
  });

  test("places its issue on the element", () => {
    expect(issuesOf(root({ x: schema }), '<r>\n<r a="1" b="2"/></r>')[0].xml).toMatchObject({ path: "/r/r", line: 2 });
  });
});

test("mixed content does not take the text of a child that another member knows", () => {
  const Prose = z.object({ parts: xml.mixed({ b: z.string() }) });
  const Value = xml.element("value", z.union([z.object({ int: z.int() }), Prose]));
  const read = (inside) => xml.safeParse(Value, `<value>${inside}</value>`, { unknownElements: "ignore" });
  expect(read("<int>x</int>").error?.issues).toMatchObject([{ path: ["int"], code: "invalid_format" }]);
  expect(read("a<i>b</i><b>c</b>").data).toEqual({ parts: ["ab", { kind: "b", value: "c" }] });
});
