import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { describe, expect, test } from "vitest";
import { json, xml, xs } from "xmlzod";
import * as z from "zod";
import { root } from "../support/outcomes.js";
import { orderJson as form, Order, order } from "../support/shop.js";

const value = xml.parse(Order, order);

describe("the JSON form", () => {
  test("has the value's keys, and exact types as strings", () => {
    expect(json.encode(Order, value)).toStrictEqual(form);
    expect(json.decode(Order, form)).toStrictEqual(value);
    expect(json.stringify(Order, value, { indent: 2 })).toBe(JSON.stringify(form, null, 2));
  });

  test("is read with a byte order mark, and as UTF-16", () => {
    const text = `\ufeff${JSON.stringify(form)}`;
    for (const input of [
      text,
      Buffer.from(text),
      Buffer.from(text, "utf16le"),
      Buffer.from(text, "utf16le").swap16(),
    ]) {
      expect(json.parse(Order, input)).toStrictEqual(value);
    }
  });

  test("numbers keep their digits, or are an issue", () => {
    const schema = z.object({
      d: xs.decimal().optional(),
      l: xs.long().optional(),
      i: z.int().optional(),
      s: z.string().optional(),
    });
    expect(json.parse(schema, '{"d": 12345678901234567890.10, "l": 5, "i": 1.0, "s": "2.50 \\" 1.0"}')).toEqual({
      d: "12345678901234567890.10",
      l: 5n,
      i: 1,
      s: '2.50 " 1.0',
    });
    for (const text of ['{"l": 9007199254740993}', '{"i": 1.00000000000000000001}', '{"s": 2.50}', '{"i": "1"}']) {
      expect(json.safeParse(schema, text).error.issues).toHaveLength(1);
    }
  });

  test("a union reads back the member that wrote it", () => {
    const schema = z.union([z.bigint(), z.number()]).array();
    expect(json.parse(z.object({ a: schema }), json.stringify(z.object({ a: schema }), { a: [5n, 5] }))).toEqual({
      a: [5n, 5],
    });
    const clashing = z.union([z.string(), z.bigint()]);
    expect(json.parse(clashing, json.stringify(clashing, 5n))).toBe(5n);
  });

  test("omitNull leaves out nulls that can be restored or were optional", () => {
    const schema = z.object({ a: z.int().nullable(), b: z.int().nullish(), c: z.int().nullable().default(1) });
    const text = json.stringify(schema, { a: null, b: null, c: null }, { omitNull: true });
    expect([text, json.parse(schema, text)]).toEqual(['{"c":null}', { a: null, c: null }]);
  });

  test("issues have both paths", () => {
    const { error } = json.safeParse(
      Order,
      JSON.stringify({ ...form, placed: undefined, lines: [{ ...form.lines[0], price: "2.501" }] }),
    );
    expect(error.issues.map(({ path, xml }) => [path, xml])).toEqual([
      [["placed"], { rule: "required", path: "/order/placed" }],
      [["lines", 0, "price"], { rule: "value", path: "/order/line[1]/price" }],
    ]);
  });

  test.each([
    ['{\n"a": 1,}', /malformed/],
    ["", /found nothing/],
    [order, /found XML/],
    [form, /json\.decode/],
  ])("bad text is a syntax issue", (text, message) => {
    expect(json.safeParse(Order, text).error.issues).toMatchObject([
      { message: expect.stringMatching(message), xml: { rule: "syntax" } },
    ]);
  });

  test("deep nesting and endless issues end at a limit", () => {
    const node = z.lazy(() => z.object({ n: node.optional() }));
    const rules = (schema, text) => json.safeParse(schema, text).error.issues.map(({ xml }) => xml.rule);
    expect(rules(node, `${'{"n":'.repeat(100_000)}{}${"}".repeat(100_000)}`)).toEqual(["limit"]);
    expect(rules(xml.any(), `${'{"qname":"a","children":['.repeat(100_000)}${"]}".repeat(100_000)}`)).toEqual([
      "limit",
    ]);
    expect(rules(root({ a: z.int().min(1).array() }), JSON.stringify({ a: Array(100_000).fill(0) }))).toHaveLength(101);
  });
});

describe("json.schema", () => {
  const compile = (schema) => addFormats(new Ajv2020({ strict: true })).compile(json.schema(schema));

  test.each([
    ["a missing property", { id: undefined }],
    ["an extra property", { extra: 1 }],
    ["a format", { id: "x" }],
    ["a missing time zone", { placed: "2024-05-17T09:30:00" }],
    ["too few items", { lines: [] }],
    ["a number for a decimal", { lines: [{ ...form.lines[0], price: 2.5 }] }],
    ["too many fraction digits", { lines: [{ ...form.lines[0], price: "2.501" }] }],
    ["a bound", { lines: [{ ...form.lines[0], quantity: 0 }] }],
    ["another branch's value", { payment: { kind: "iban", value: { last4: "1" } } }],
  ])("accepts what is written, and refuses %s", (_, change) => {
    const valid = compile(Order);
    expect([valid(form), valid({ ...form, ...change })]).toEqual([true, false]);
  });

  test("describes recursion, fixed values, descriptions and exclusive fields", () => {
    const node = z.lazy(() =>
      xml.sequence(
        { v: xml.attribute(z.string(), { fixed: "1" }), a: z.int().optional().describe("An a"), n: node.array() },
        { content: { choice: ["a", { field: "n", max: 2 }] } },
      ),
    );
    const valid = compile(node);
    const leaf = { v: "1", a: 1, n: [] };
    const forms = [
      leaf,
      { v: "1", n: [leaf] },
      { ...leaf, n: [leaf] },
      { v: "1", n: [] },
      { v: "1", n: [{ ...leaf, v: "2" }] },
    ];
    expect(forms.map((given) => valid(given))).toEqual([true, true, false, false, false]);
    expect(JSON.stringify(json.schema(node))).toContain('"description":"An a"');
  });
});

test.each([
  [z.int(), '"12"', 'Expected an integer without quotes, found "12"'],
  [xs.positiveInteger({ as: "number" }), "0", "Expected an integer of at least 1, found 0"],
])("the message for a refused number names the fault (%#)", (schema, text, message) => {
  expect(json.safeParse(schema, text).error.issues[0].message).toBe(message);
});

test("a string may have any number of escapes, and hides what looks like a key or a number", () => {
  const value = { long: "\n".repeat(6_000_000), odd: 'a": 1.0, \\', price: "2.50" };
  const schema = z.object({ long: z.string(), odd: z.string(), price: xs.decimal() });
  expect(json.parse(schema, JSON.stringify(value).replace('"2.50"', "2.50"))).toEqual(value);
});

test("omitNull keeps a null that would be read back as a caught value", () => {
  const schema = z.object({ a: z.int().nullable().catch(3) });
  expect(json.stringify(schema, { a: null }, { omitNull: true })).toBe('{"a":null}');
});

test("a number with a million zeros between its digits is refused as inexact", () => {
  const { error } = json.safeParse(z.unknown(), `1.${"0".repeat(1e6)}1`);
  expect(error.issues[0].message).toMatch(/^Expected a number that is exact/);
});
