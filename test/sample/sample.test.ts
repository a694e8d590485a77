import { describe, expect, expectTypeOf, test } from "vitest";
import { XmlSchemaError, xml, xs } from "xmlzod";
import { alternatives, assert } from "xmlzod/assert";
import { sample } from "xmlzod/sample";
import * as z from "zod";

const SEEDS = [0, 1, 2, 3, 4];
const MODES = ["none", "some", "all"];

/** The samples of a schema, each of which must come back from XML as it is. */
function samplesOf(content, options) {
  const schema = xml.element("root", content, options);
  return MODES.flatMap((optional) =>
    SEEDS.map((seed) => {
      const value = sample(schema, { seed, optional });
      expect(xml.parse(schema, xml.stringify(schema, value))).toEqual(value);
      return value;
    }),
  );
}

const Tree = z.object({
  name: z.string(),
  get children() {
    return Tree.array();
  },
});
const Chain = z.object({
  get next() {
    return Chain.nullable();
  },
});
const Sum = z.lazy(() => z.object({ left: Term, right: Term, third: Term }));
const Term = z.lazy(() => z.object({ is: xml.choice({ plus: Sum, minus: Sum, times: Sum, number: z.int() }) }));

describe("Zod accepts the samples of", () => {
  const formats =
    `email url httpUrl hostname uuid uuidv4 uuidv7 guid nanoid cuid cuid2 ulid xid ksuid ipv4 ipv6 cidrv4 cidrv6
    mac e164 base64 base64url hex jwt emoji int32 uint32 int64 uint64 float32 boolean date`.split(/\s+/);
  const cases = {
    ...Object.fromEntries(formats.map((name) => [`z.${name}`, Reflect.get(z, name)()])),
    ...Object.fromEntries(["date", "time", "datetime", "duration"].map((name) => [`z.iso.${name}`, z.iso[name]()])),
    "a precise time": z.iso.datetime({ precision: 3 }),
    "a hash": z.hash("sha256"),
    "a regex": z.string().regex(/^[A-Z]{3}-\d{4}(\/[a-f]+)?$/),
    "a regex with a length": z
      .string()
      .regex(/^(ab)+c$/)
      .min(40)
      .max(41),
    "two regexes": z
      .string()
      .regex(/^[a-z\d]{6}$/)
      .regex(/\d\d$/),
    lookaheads: z.string().regex(/^(?=.*[A-Z])(?=.*\d)(?=.*[#!])(?!a).{10,}$/),
    "a regex beyond ASCII": z.string().regex(/^[α-ω]{3}$/),
    affixes: z.string().startsWith("a.").endsWith("]").includes("--").max(9),
    "upper case": z.string().uppercase().length(12),
    "a template": z.templateLiteral(["id-", z.int(), z.enum(["px", "em"])]),
    "narrow bounds": z.number().gt(0.0001).lt(0.0002),
    "large bounds": z.number().gt(1e300),
    "negative numbers": z.int().negative(),
    multiples: z.int().min(1000).multipleOf(37),
    "fractional multiples": z.number().multipleOf(0.25).max(2),
    "a bigint": z
      .bigint()
      .gt(10n ** 30n)
      .lt(10n ** 30n + 2n),
    "a future date": z.date().min(new Date("2090-06-01")).max(new Date("2090-06-03")),
    literals: z.literal(["a", 2, true]),
    "a union": z.union([z.int().min(5), z.enum(["x", "y"]), z.object({ a: z.string() })]),
    "a discriminated union": z.discriminatedUnion("kind", [
      z.object({ kind: xml.attribute(z.literal("a")), a: z.int() }),
      z.object({ kind: xml.attribute(z.literal("b")), b: z.email().array().min(2) }),
    ]),
    "a record": z.record(z.string().regex(/^k\d$/), z.int().array()),
    "a record of all keys": z.record(z.enum(["a", "b"]), z.object({ n: z.int() })),
    "array bounds": z.object({
      a: z.int().array().length(4),
      b: xml.element("b", z.int().array().min(2), { wrapper: "bs" }),
    }),
    "a list": z.object({ a: xml.attribute(z.int().min(7).array().min(3)) }),
    defaults: z.object({ a: z.int().default(3), b: xml.attribute(z.string().default("x")), c: z.null() }),
    refinements: z
      .object({ from: z.int().refine((n) => n % 7 === 0), to: z.int() })
      .refine(({ from, to }) => from > to),
    "a refinement that needs an optional field": z.object({ a: z.int().optional() }).refine(({ a }) => a !== undefined),
    "a refinement with examples": z
      .string()
      .refine((text) => text === "open sesame")
      .meta({ examples: ["open sesame"] }),
    "a tree": Tree,
    "a chain": Chain,
    "an expression": Term,
    "mixed content": xml.mixed({ b: z.string(), i: z.int() }),
    wildcards: z.object({ any: xml.any({ namespace: "##other" }), rest: xml.anyAttributes(), free: xs.anyType() }),
    "derived types": xml.derived({ A: z.object({ a: z.int() }), B: z.object({ b: xs.date() }) }),
    "a list with a pattern": xs.list(xs.gMonthDay(), { pattern: "--\\d5-\\d2 --0\\d-1\\d" }),
    "a decimal as a number": xs.decimal({ as: "number", fractionDigits: 1, maxExclusive: 1 }),
    "an HTTP date": xs.dateTime({ format: "http" }),
    tuples: z.object({
      pair: z.tuple([z.email(), z.int().min(500)]),
      rest: z.tuple([z.boolean(), z.date().optional()], z.int()),
      list: xml.attribute(z.tuple([z.int(), z.enum(["px", "em"])])),
      wrapped: xml.element("n", z.tuple([z.int(), z.uuid()]), { wrapper: "ns" }),
    }),
    sets: z.object({
      tags: z.set(z.enum(["a", "b", "c"])).min(3),
      list: xml.attribute(z.set(z.int()).size(4)),
      any: z.set(z.boolean()),
    }),
    intersections: z.object({ a: z.int() }).and(z.object({ b: z.string().min(9).and(z.string().max(10)) })),
    "a catchall": z.object({ apple: z.string() }).catchall(z.int()),
    "a loose object": z.looseObject({ a: z.int() }),
    groups: z.object({
      points: xml
        .group(z.object({ x: z.int(), y: z.int().optional() }))
        .array()
        .min(2),
      end: xml.group(z.object({ from: z.date(), to: z.date() })).optional(),
    }),
    entries: z.object({
      fixed: xml.entries("property", z.object({ retries: z.int(), host: z.hostname().optional() }), {
        key: "@name",
        value: "@value",
      }),
      free: xml.entries("member", z.record(z.email(), z.object({ n: z.int() })), { key: "name", value: "value" }),
      texts: xml.entries("string", z.record(z.string(), z.string()), { key: "@name" }),
    }),
    facets: z.object({
      price: xs.decimal({ totalDigits: 3, fractionDigits: 2, minExclusive: "5" }),
      code: xs.int({ pattern: "00\\d{3}" }),
      day: xs.date({ minExclusive: "1900-01-31", maxExclusive: "1900-03-01" }),
      stamp: xs.dateTime({ format: "rfc822" }),
      wait: xs.duration({ minExclusive: "P1Y" }),
      bytes: xs.hexBinary({ length: 20 }),
      name: xs.QName({ enumeration: ["{urn:a}b"] }),
      word: xs.restrict(xs.token({ pattern: "\\i\\c*" }), { pattern: ".*\\d", length: 9 }),
    }),
  };
  test.each(Object.keys(cases))("%s", (name) => {
    for (const value of samplesOf(cases[name])) expect(cases[name].safeParse(value).error).toBeUndefined();
  });
});

test("a codec gives its output, whichever side says what is valid", () => {
  const json = z.codec(z.string(), z.object({ n: z.int().min(3) }), {
    decode: JSON.parse,
    encode: (value) => JSON.stringify(value),
  });
  const url = z.codec(z.string(), z.instanceof(URL), { decode: (text) => new URL(text), encode: String });
  const day = z.codec(z.iso.date(), z.date(), {
    decode: (text) => new Date(text),
    encode: (date) => date.toISOString().slice(0, 10),
  });
  const schema = z.object({ json, url, day, flag: z.stringbool(), mail: z.string().pipe(z.email()) });
  for (const value of samplesOf(schema)) expect(z.safeEncode(schema, value).error).toBeUndefined();
});

test("a one-way transform gives its output", () => {
  const value = sample(z.object({ n: z.string().transform(Number), m: z.preprocess(Number, z.int()) }));
  expectTypeOf(value).toEqualTypeOf<{ n: number; m: number }>();
  expect([Number.isFinite(value.n), Number.isInteger(value.m)]).toEqual([true, true]);
});

test("the seed decides the value", () => {
  expect(sample(Tree, { seed: 7 })).toEqual(sample(Tree, { seed: 7 }));
  expect(sample(Tree)).toEqual(sample(Tree, { seed: 0 }));
  expect(new Set(SEEDS.map((seed) => sample(z.uuid(), { seed }))).size).toBe(SEEDS.length);
});

test("optional says which optional parts there are", () => {
  const schema = z.object({
    a: xml.attribute(z.int().optional()),
    b: z.object({ c: z.int().optional() }).optional(),
    d: z.int().array(),
  });
  const values = samplesOf(schema);
  for (const value of values.slice(0, 5)) expect(value).toEqual({ d: [] });
  for (const { a, b, d } of values.slice(10)) expect([a, b.c, d[0]]).toEqual(new Array(3).fill(expect.any(Number)));
  expect(new Set(values.slice(5, 10).map((value) => Object.keys(value).join())).size).toBeGreaterThan(1);
});

test('optional: "all" fills catchalls, entries and the rest of a tuple', () => {
  const entries = xml.entries("e", z.record(z.string(), z.int()), { key: "@k" });
  const schema = z.object({
    extras: z.object({}).catchall(z.int()),
    entries,
    tuple: z.tuple([z.int().optional()], z.int()),
  });
  for (const part of Object.values(sample(schema, { optional: "all" }))) expect(Object.keys(part)).not.toEqual([]);
});

test("values are short words, small numbers and recent dates", () => {
  for (const { word, count, day } of samplesOf(z.object({ word: z.string(), count: z.int(), day: z.date() }))) {
    expect(word).toMatch(/^[a-z]{3,8}$/);
    expect(count).toSatisfy((n) => n >= 1 && n <= 99);
    expect(day.getUTCFullYear()).toBeGreaterThan(2020);
  }
});

test("references find their targets, even those that come later or are optional", () => {
  const Shop = z.object({
    order: z
      .object({ sku: xml.attribute(z.int()), by: xml.attribute(xs.IDREF()) })
      .array()
      .min(2),
    product: z
      .object({ sku: xml.attribute(z.int().min(1).max(4).optional()) })
      .array()
      .min(4),
    person: z.object({ id: xml.attribute(xs.ID()) }).array(),
  });
  const key = { products: { selector: "product", fields: ["@sku"] } };
  const keyref = { orders: { selector: "order", fields: ["@sku"], refer: "products" } };
  for (const { order, product, person } of samplesOf(Shop, { key, keyref })) {
    expect(product.map(({ sku }) => sku).sort()).toEqual([1, 2, 3, 4]);
    for (const { by } of order) expect(person).toContainEqual({ id: by });
  }
});

test("assertions and alternatives hold", () => {
  const Range = assert(z.object({ min: xml.attribute(xs.int()), max: xml.attribute(xs.int()) }), "@min gt @max + 20");
  for (const { min, max } of samplesOf(Range)) expect(min).toBeGreaterThan(max + 20);
  for (const { to } of samplesOf(assert(z.object({ to: z.string() }), "to = 'Oslo'"))) expect(to).toBe("Oslo");
  const kind = xml.attribute(z.enum(["a", "b"]));
  const Either = alternatives({ A: z.object({ kind, n: z.int() }), B: z.object({ kind }) }, [
    { test: "@kind = 'a'", type: "A" },
    { type: "B" },
  ]);
  for (const { type, value } of samplesOf(Either)) expect(value.kind).toBe(type.toLowerCase());
});

describe("an error names what could not be met:", () => {
  const Endless = z.object({
    get again() {
      return Endless;
    },
  });
  test.each([
    [
      "a refinement",
      z.object({ n: z.int().refine(() => false, "Never right") }),
      /of \/root\/n: a refinement.*Never right/,
    ],
    ["an assertion", assert(z.object({ n: xs.int() }), "n ne n"), /of \/root: .*n ne n/],
    ["bounds", z.object({ n: xml.attribute(z.int().min(5).max(4)) }), /of \/root\/@n: .*Too (small|big)/],
    ["an asynchronous check", z.int().refine(async () => true), /of \/root: its check is asynchronous/],
    ["an entity", xs.ENTITY(), /needs a DOCTYPE/],
    ["endless recursion", Endless, /again\/…: it must contain itself/],
    ["a reference", z.object({ to: xs.IDREF() }), /of \/root\/to: there is no ID/],
    ["a count", z.object({ n: z.int().array().min(1e9) }), /needs 1000000000 items/],
  ])("%s", (_, content, message) => {
    const make = () => sample(xml.element("root", content));
    expect(make).toThrow(XmlSchemaError);
    expect(make).toThrow(message);
  });

  test("a bad option", () => {
    expect(() => sample(Tree, { seed: 0.5 })).toThrow("Expected seed to be an integer, found 0.5");
    expect(() => sample(Tree, { optional: true })).toThrow('Expected optional to be "none", "some" or "all"');
  });
});
