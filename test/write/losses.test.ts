import { describe, expect, test } from "vitest";
import { json, xml, xs } from "xmlzod";
import * as z from "zod";
import { expectBinding, refusal, root, write, XSI } from "../support/outcomes.js";

describe("nil", () => {
  const nil = `<p ${XSI} xsi:nil="true"/>`;

  test("gains no xsi:type", () => {
    const P = z.object({ a: xml.attribute(z.int().optional()) }).nullable();
    const schema = xml.element("p", xml.derived({ P, Q: P }, { default: "P" }));
    expect(write(schema, xml.parse(schema, nil))).toBe(nil);
    expectBinding(schema.nullable(), nil.replace("/>", ' xsi:type="P"/>'), { type: "P", value: null });
  });

  test("text in a nullable object is an issue where it would be read back as null", () => {
    const schema = xml.element(
      "p",
      z.object({ a: xml.attribute(z.int().optional()), v: xml.text(z.int().nullable()) }).nullable(),
    );
    expect(refusal(() => write(schema, { v: null }))[0].message).toMatch(/read back as null/);
    expectBinding(schema, nil.replace("/>", ' a="1"/>'), { a: 1, v: null });
    expectBinding(schema, nil, null);
  });
});

test.each([
  [xml.element("r", z.object({ t: xml.text(z.string().optional()) }), { default: 1 }), {}],
  [xml.element("r", xml.mixed({ b: z.string() }), { default: "a" }), []],
  [xml.element("r", xs.anyType(), { default: "a" }), { qname: "r" }],
  [root({ a: z.int().array().prefault([1]) }), { a: [] }],
])("nothing is an issue where it would be read back as a default (%#)", (schema, value) => {
  expect(refusal(() => write(schema, value))[0].message).toMatch(/read back as (its|the) default/);
});

describe("a list of prefixes", () => {
  const document =
    '<w xmlns:mc="urn:mc" xmlns:x14="urn:x14" xmlns:x15="urn:x15" xmlns:no="urn:no" mc:Ignorable="x14 x15"/>';

  test.each([xml.any(), xml.element("w", z.object({ rest: xml.anyAttributes() }))])(
    "keeps their declarations (%#)",
    (schema) => {
      const written = write(schema, json.parse(schema, json.stringify(schema, xml.parse(schema, document))));
      expect(written).toMatch(/xmlns:x14="urn:x14" xmlns:x15="urn:x15"/);
      expect(written).not.toContain("urn:no");
    },
  );

  test("is not any text that has one in it", () => {
    expect(xml.parse(xml.any(), '<w xmlns:a="urn:a">a dog</w>').namespaces).toEqual({});
  });
});

describe("a typed child of an AnyElement", () => {
  const schema = xml.any({ known: { n: z.int().min(1) } });
  const int = "{http://www.w3.org/2001/XMLSchema}int";

  test("is written by its declaration or its type, and read as an AnyElement", () => {
    const value = {
      qname: "bar",
      children: [
        { qname: "n", type: null, value: 3, tail: "," },
        { qname: "in", children: [{ qname: "m", type: int, value: 4 }] },
      ],
    };
    const text = write(schema, value);
    expect(text).toMatch(/<n>3<\/n>,<in><m [^>]*xsi:type="xs:int">4<\/m><\/in><\/bar>$/);
    expect(xml.parse(schema, text).children[0]).toMatchObject({ text: "3", children: [] });
    expect(write(schema, json.parse(schema, json.stringify(schema, value)))).toBe(text);
  });

  test.each([write, json.stringify])("is validated (%#)", (run) => {
    const issues = refusal(() => run(schema, { qname: "bar", children: [{ qname: "n", type: null, value: 0 }] }));
    expect(issues).toMatchObject([{ code: "too_small", path: ["children", 0, "value"] }]);
  });
});

describe("Zod's wrappers", () => {
  test.each([write, json.stringify])("required() and exactOptional() hold on writing (%#)", (run) => {
    const required = xml.element("r", z.object({ a: z.string().optional() }).required());
    expect(refusal(() => run(required, {}))).toMatchObject([{ path: ["a"] }]);
    expect(refusal(() => run(root({ a: z.string().exactOptional() }), { a: undefined }))).toMatchObject([
      { path: ["a"] },
    ]);
  });

  test("a default takes the place of what a transform makes undefined", () => {
    const schema = root({
      a: z
        .string()
        .transform(() => undefined)
        .default("none"),
    });
    expect(xml.parse(schema, "<r><a>x</a></r>")).toEqual({ a: "none" });
    expect(json.parse(schema, '{"a":"x"}')).toEqual({ a: "none" });
  });

  test("nullable() does not shield a null that a transform makes", () => {
    const schema = root({
      a: z
        .string()
        .transform(() => null)
        .refine((value) => value !== null)
        .nullable(),
    });
    expect(xml.safeParse(schema, "<r><a>x</a></r>").success).toBe(false);
  });
});
