import { Ajv2020 } from "ajv/dist/2020.js";
import { describe, expect, test } from "vitest";
import { json, XmlDate, xml, xs } from "xmlzod";
import * as z from "zod";

const ajv = new Ajv2020({ strict: false, validateFormats: false });
const converted = (schema, options = {}) => {
  const { $schema: _, ...rest } = z.toJSONSchema(schema, options);
  return rest;
};

const builtins = Object.keys(xs).filter((name) => !["restrict", "list", "union", "describe", "anyType"].includes(name));

describe("z.toJSONSchema agrees with json.schema", () => {
  test.each([
    ...builtins.map((name) => [name, xs[name]()]),
    ["a long as a number", xs.long({ as: "number", minExclusive: 0 })],
    ["a decimal's digits", xs.decimal({ totalDigits: 5, fractionDigits: 2 })],
    ["a pattern and a length", xs.token({ pattern: "\\d+", maxLength: 4 })],
    ["an enumeration", xs.string({ enumeration: ["a", "b"] })],
    ["a bounded double", xs.double({ minExclusive: 0 })],
    ["a list's length", xs.list(xs.date(), { maxLength: 2 })],
    ["a restricted z.bigint", xs.restrict(z.bigint().describe("Big"), { minInclusive: 0n })],
    ["a restricted z.date", xs.restrict(z.date(), { minInclusive: new Date(0) })],
    ["Zod's checks", xs.string({ minLength: 2 }).max(5)],
    ["Zod's copies", xml.element("day", xs.date().refine(Boolean)).describe("A day")],
  ])("on %s", (_, schema) => {
    const { $schema: __, ...expected } = json.schema(schema);
    expect(converted(schema)).toEqual(expected);
    expect(converted(schema, { io: "input" })).toEqual(expected);
    expect(schema["~standard"].jsonSchema.output({ target: "draft-07" })).toMatchObject(expected);
  });
});

test.each([
  ["a date", xs.date(), XmlDate.parse("2024-05-17Z"), "17 May"],
  ["a long", xs.long(), 2n ** 60n, 1.5],
  ["a bound of Zod's", xs.int().max(5), 5, 6],
  ["a double", xs.double().nonnegative(), 1, -1],
  ["a union's marked member", xs.union([xs.string(), xs.long()]), 5n, { $member: 0, value: "5" }],
  ["a choice with no branches", xml.choice({}).array(), [], [{}]],
  ["anyType", xs.anyType(), xml.parse(xml.any(), '<a b="c"><d/></a>'), { qname: "a" }],
  ["anyAttributes", z.object({ rest: xml.anyAttributes() }), { rest: { a: "1" } }, { rest: { a: 1 } }],
])("the JSON Schema of %s takes its JSON, and refuses other JSON", (_, schema, value, other) => {
  const validate = ajv.compile(converted(schema));
  expect(validate(json.encode(schema, value))).toBe(true);
  expect(validate(other)).toBe(false);
});

test("defaults are in their JSON form", () => {
  const Settings = z.object({
    id: xs.long().default(5n),
    key: xs.hexBinary().default(Uint8Array.of(10)),
    limit: xs.double().default(Infinity),
    ids: xs.list(xs.integer()).default([1n]),
    caught: xs.long().catch(0n),
    plain: z.string().default("x"),
  });
  const defaults = Object.values(converted(Settings).properties).map((property) => property.default);
  expect(defaults).toEqual(["5", "0A", "INF", ["1"], "0", "x"]);
});

test("Zod's own types and options keep their meaning beside ours", () => {
  const Mixed = z.object({ day: xs.date(), big: z.bigint() });
  expect(() => converted(Mixed)).toThrow("BigInt cannot be represented");
  const override = ({ jsonSchema }) => Object.assign(jsonSchema, { title: "T" });
  expect(converted(Mixed, { unrepresentable: "any", override }).properties.big).toEqual({ title: "T" });
  expect(xs.string().min(1).constructor).toBe(z.string().constructor);
});

test("OpenAPI 3.0 gets an exclusive bound as a flag", () => {
  const [number] = converted(xs.double({ minExclusive: 0 }), { target: "openapi-3.0" }).anyOf;
  expect(number).toEqual({ type: "number", minimum: 0, exclusiveMinimum: true });
});
