import { Ajv2020 } from "ajv/dist/2020.js";
import { describe, expect, test } from "vitest";
import { json, XmlDate, XmlSchemaError, xml, xs } from "xmlzod";
import * as z from "zod";
import { refusal } from "../support/outcomes.js";

const day = XmlDate.parse("2024-05-17");
const Tree = z.object({
  get kids() {
    return z.tuple([z.bigint(), Tree.array()]).optional();
  },
});

describe("a schema that XML has no form for", () => {
  test.each([
    [z.object({ a: z.int() }).array(), '[{"a":1}]', [{ a: 1 }]],
    [z.int().nullable().array().array(), "[[1,null],[]]", [[1, null], []]],
    [
      z.object({ a: z.int().array().nullable(), "b c": xs.date() }),
      '{"a":null,"b c":"2024-05-17"}',
      { a: null, "b c": day },
    ],
    [z.object({ "dc:creator": z.string() }), '{"dc:creator":"a"}', { "dc:creator": "a" }],
    [z.tuple([xs.date(), z.int().optional()], z.bigint()), '["2024-05-17",1,"2"]', [day, 1, 2n]],
    [z.object({ a: z.int() }).catchall(xs.date()), '{"a":1,"b":"2024-05-17"}', { a: 1, b: day }],
    [z.object({ a: xs.date() }).and(z.object({ b: z.bigint() })), '{"a":"2024-05-17","b":"1"}', { a: day, b: 1n }],
    [z.record(z.int(), xs.date()), '{"1":"2024-05-17"}', { 1: day }],
    [z.json(), '{"a b":[1,null,{"c":true}]}', { "a b": [1, null, { c: true }] }],
    [z.object({ a: z.custom((value) => value === 1), b: z.undefined().optional() }), '{"a":1}', { a: 1 }],
    [z.unknown(), '{"a":[1.5]}', { a: [1.5] }],
    [xml.choice({ a: z.tuple([z.bigint()]) }).array(), '[{"kind":"a","value":["1"]}]', [{ kind: "a", value: [1n] }]],
    [Tree, '{"kids":["1",[{}]]}', { kids: [1n, [{}]] }],
  ])("has a JSON form, and a JSON Schema for it (%#)", (schema, text, value) => {
    expect(json.parse(schema, text)).toStrictEqual(value);
    expect(json.stringify(schema, value)).toBe(text);
    const validate = new Ajv2020({ strict: false, validateFormats: false }).compile(json.schema(schema));
    expect(validate(JSON.parse(text))).toBe(true);
  });

  test("gives issues with their paths, up to the limit", () => {
    const schema = z.object({ a: z.int() }).array();
    const { issues } = json.safeParse(schema, JSON.stringify(Array(1000).fill({ a: "x" })), {
      limits: { issues: 2 },
    }).error;
    expect(issues.map(({ path }) => path)).toEqual([[0, "a"], [1, "a"], []]);
  });

  test("keeps content models and fixed values", () => {
    const text = z.string().optional();
    const shape = { "p:a": text, b: text, v: xml.attribute(z.int().optional(), { fixed: 1 }) };
    const schema = xml.sequence(shape, { content: { choice: ["p:a", "b"] } });
    expect(["{}", '{"b":"","v":2}', '{"b":"","v":1}'].map((one) => json.safeParse(schema, one).success)).toEqual([
      false,
      false,
      true,
    ]);
  });

  test("rounds no number, and writes nothing that JSON would change", () => {
    expect(json.parse(z.any(), "[2.50]")).toEqual([2.5]);
    expect(json.safeParse(z.any(), "[9007199254740993]").error.issues[0].path).toEqual([0]);
    for (const value of [[undefined], { a: new Map() }, Number.NaN])
      expect(refusal(() => json.encode(z.any(), value))).toHaveLength(1);
  });

  test("ends at a cycle and at the depth limit", () => {
    const loop = [];
    loop.push(loop);
    expect(refusal(() => json.encode(z.json(), loop)).length).toBeGreaterThan(0);
    expect(json.safeParse(z.json(), "[".repeat(5000) + "]".repeat(5000)).error.issues[0].xml.rule).toBe("limit");
  });

  test("is a schema error if JSON has none either", () => {
    expect(() => json.parse(z.object({ a: z.tuple([z.map(z.int(), z.int())]) }).array(), "[]")).toThrow(XmlSchemaError);
  });
});

test("json.parse takes the encoding that its error recommends", () => {
  const bytes = Buffer.from('"caf\xe9"', "latin1");
  expect(json.safeParse(z.string(), bytes).error.issues[0].message).toMatch(/encoding option/);
  expect(json.safeParse(z.string(), bytes).error.issues[0].message).not.toMatch(/recover/);
  expect(json.parse(z.string(), bytes, { encoding: "latin1" })).toBe("café");
});

test.each([z.looseObject({}), z.object({}).catchall(z.int()), z.record(z.string(), z.unknown())])(
  "the key __proto__ is kept, as an own property (%#)",
  (schema) => {
    const text = '{"a":1,"__proto__":2}';
    const value = json.parse(schema, text);
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
    expect(json.stringify(schema, value)).toBe(text);
  },
);
