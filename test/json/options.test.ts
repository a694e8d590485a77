import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import * as z from "zod";
import { json, xml, xs } from "../../src/index.js";
import { parseJsonFile } from "../../src/node/index.js";

describe("omitDefaults", () => {
  const Part = z.object({ unit: xml.attribute(z.string().default("m")), size: xml.text(xs.long().default(1n)) });
  test.each([
    [
      "attributes, text and arrays' items",
      z.object({ part: Part.array() }),
      {
        part: [
          { unit: "m", size: 1n },
          { unit: "m", size: 2n },
        ],
      },
      '{"part":[{},{"size":"2"}]}',
    ],
    ["a schema that only JSON can hold", z.tuple([Part, z.int().default(1)]), [{ unit: "m", size: 1n }, 1], "[{},1]"],
    ["a record, which would lose the key", z.record(z.string(), z.int().default(1)), { a: 1 }, '{"a":1}'],
    ["a null that is not the default", z.object({ a: z.int().nullable().default(1) }), { a: null }, '{"a":null}'],
    [
      "entries",
      z.object({ e: xml.entries("e", z.object({ a: z.int().default(1) }), { key: "@k" }) }),
      { e: { a: 1 } },
      '{"e":{}}',
    ],
  ])("reads back the same from %s", (_, schema, value, expected) => {
    expect(json.stringify(schema, value, { omitDefaults: true, omitNull: true })).toBe(expected);
    expect(json.parse(schema, expected)).toEqual(value);
  });

  test("keeps a default that tells a union's members apart", () => {
    const Plain = z.object({ id: z.int() });
    const schema = z.object({ one: z.union([Plain, Plain.extend({ rank: z.int().default(2) })]), part: Part });
    const value = { one: { id: 1, rank: 2 }, part: { unit: "m", size: 1n } };
    const text = json.stringify(schema, value, { omitDefaults: true });
    expect(text).toBe('{"one":{"id":1,"rank":2},"part":{}}');
    expect(json.parse(schema, text)).toEqual(value);
  });

  test("still validates, and leaves other calls alone", () => {
    expect(() => json.stringify(Part, { size: "x" }, { omitDefaults: true })).toThrow(z.ZodError);
    expect(json.stringify(Part, {})).toBe('{"unit":"m","size":"1"}');
  });
});

describe("unknownKeys", () => {
  const pathsOf = (schema, text, unknownKeys?) =>
    json.safeParse(schema, text, { unknownKeys }).error?.issues.map(({ code, path, keys }) => [code, ...path, keys]);

  test('"error" refuses them at any depth, also once the schema is compiled', () => {
    const schema = z.object({
      items: z.object({ a: z.int() }).array(),
      pick: xml.choice({ b: z.int() }),
      rest: xml.any(),
    });
    const items = [...Array(300).fill({ a: 1 }), { a: 1, x: 1 }];
    const text = JSON.stringify({ items, pick: { kind: "b", value: 1, y: 1 }, rest: { qname: "q", txet: "" }, z: 1 });
    expect(pathsOf(schema, text)).toBeUndefined();
    expect(pathsOf(schema, text, "error")).toEqual([
      ["unrecognized_keys", "items", 300, ["x"]],
      ["unrecognized_keys", "pick", ["y"]],
      ["unrecognized_keys", "rest", ["txet"]],
      ["unrecognized_keys", ["z"]],
    ]);
  });

  test('"error" takes the keys of a catchall, of both sides of an intersection, and of a tagged member', () => {
    const [A, B] = [z.object({ a: z.literal(1) }), z.object({ b: z.int() })];
    for (const schema of [A.catchall(z.int()), A.and(B), z.discriminatedUnion("a", [A.extend(B.shape)])])
      expect(json.decode(schema, { a: 1, b: 2 }, { unknownKeys: "error" })).toEqual({ a: 1, b: 2 });
    expect(pathsOf(A.and(B), '{"a":1,"b":2,"c":3}', "error")).toEqual([["unrecognized_keys", ["c"]]]);
  });

  test.each([z.strictObject({ a: z.int() }), z.record(z.enum(["a"]), z.int()), z.record(z.enum(["a"]), z.unknown())])(
    '"ignore" drops those that the schema refuses',
    (schema) => {
      expect(pathsOf(schema, '{"a":1,"b":2}')).toEqual([["unrecognized_keys", ["b"]]]);
      expect(json.parse(schema, '{"a":1,"b":2}', { unknownKeys: "ignore" })).toEqual({ a: 1 });
    },
  );

  test('"ignore" still prefers the member of a union that drops nothing', () => {
    const schema = z.union([z.strictObject({ a: z.int() }), z.strictObject({ a: z.int(), b: z.int() })]);
    expect(json.parse(schema, '{"a":1,"b":2}', { unknownKeys: "ignore" })).toEqual({ a: 1, b: 2 });
  });
});

describe("json.parseLenient", () => {
  const Item = z.object({ id: xs.long(), stock: z.int(), size: z.object({ x: z.int() }).optional() });

  test("converts what it can, and keeps the rest as the JSON has it", () => {
    const text = '[{"id":"1","stock":"many","size":[2.50]},{"id":9007199254740993,"stock":{"n":1.0}},{"id":"3"},4]';
    const { value, issues } = json.parseLenient(Item.array(), text);
    expect(value).toEqual([
      { id: 1n, stock: "many", size: [2.5] },
      { id: "9007199254740993", stock: { n: 1 } },
      { id: 3n },
      4,
    ]);
    expect(issues.map(({ path }) => path.join("."))).toEqual(["0.stock", "0.size", "1.id", "1.stock", "2.stock", "3"]);
  });

  test.each([
    ["an object", z.object({ items: Item.array(), last: xs.long() })],
    ["a loose object", z.looseObject({ items: z.tuple([], Item), last: xs.long() })],
  ])("reads %s to its end past the limit on issues", (_, schema) => {
    const text = JSON.stringify({ items: Array(50).fill({ stock: "x", id: "1" }), last: "2" });
    const { value, issues } = json.parseLenient(schema, text, { limits: { issues: 3 } });
    expect(value).toEqual({ items: Array(50).fill({ id: 1n, stock: "x" }), last: 2n });
    expect(issues.map((issue) => issue.xml.rule)).toEqual(["value", "value", "value", "limit"]);
  });

  test("gives no value for malformed JSON, and no issue for valid", () => {
    expect(json.parseLenient(Item, "{")).toMatchObject({ value: undefined, issues: [{ xml: { rule: "syntax" } }] });
    expect(json.parseLenient(Item, '{"id":"1","stock":2}')).toEqual({ value: { id: 1n, stock: 2 }, issues: [] });
  });
});

describe("json.schema", () => {
  test("keeps metadata, but not Zod's id", () => {
    const notes = { examples: ["u1"], xml: { attribute: true }, "x-owner": "us" };
    const { properties } = json.schema(
      z.object({ a: xml.attribute(z.string()).meta(notes), b: xs.long().meta({ examples: [7n] }) }),
    );
    expect(properties.a).toEqual({ type: "string", ...notes });
    expect(properties.b.examples).toEqual(["7"]);
    const named = z.string().meta({ id: "Named" });
    expect(json.schema(named)).not.toHaveProperty("id");
    z.globalRegistry.remove(named);
  });

  test.each([
    [z.ipv6(), "::ffff:192.0.2.1"],
    [z.cidrv6(), "::ffff:192.0.2.0/120"],
    [z.string().includes("b", { position: 1 }), "a\nb"],
  ])("has no pattern that refuses what is written: %#", (schema, value) => {
    expect(json.encode(schema, value)).toMatch(new RegExp(String(json.schema(schema).pattern ?? ""), "u"));
  });

  test("has the formats that Zod gives", () => {
    for (const schema of [
      z.email(),
      z.url(),
      z.guid(),
      z.uuid(),
      z.ipv4(),
      z.iso.date(),
      z.iso.datetime(),
      z.string().regex(/a/),
    ])
      expect(json.schema(schema).format).toBe(z.toJSONSchema(schema).format);
    for (const schema of [z.iso.time(), z.iso.datetime({ local: true })])
      expect(json.schema(schema).format).toBeUndefined();
  });
});

describe("parseJsonFile", () => {
  const folder = mkdtempSync(join(tmpdir(), "xmlzod-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  const Price = z.object({ name: z.string(), price: xs.decimal() });
  const text = '{\r\n"name": "é",\r\n"price": 2.50\r\n}\r\n';
  const read = (bytes, options?) => {
    writeFileSync(join(folder, "a.json"), bytes);
    return parseJsonFile(Price, join(folder, "a.json"), options);
  };

  test("reads a file as it is saved", async () => {
    for (const bytes of [text, `\uFEFF${text}`, Buffer.from(`\uFEFF${text}`, "utf16le")])
      expect(await read(bytes)).toEqual({ name: "é", price: "2.50" });
    expect(await read(Buffer.from(text, "latin1"), { encoding: "latin1" })).toEqual({ name: "é", price: "2.50" });
  });

  test("has the options and the bounds of its twins", async () => {
    await expect(read('{"name":"","price":1,"a":1}', { unknownKeys: "error" })).rejects.toThrow(z.ZodError);
    await expect(read(text, { limits: { inputSize: 5 } })).rejects.toThrow("(raise it with limits.inputSize)");
    await expect(read(text, { signal: AbortSignal.abort(new Error("stop")) })).rejects.toThrow("stop");
    await expect(parseJsonFile(Price, folder)).rejects.toThrow("Expected a file");
  });
});
