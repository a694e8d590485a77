import { describe, expect, test, vi } from "vitest";
import { json, XmlSchemaError, xml, xs } from "xmlzod";
import * as z from "zod";
import { expectBinding, issuesOf, refusal, root, write, XSI } from "../support/outcomes.js";
import { Order, order } from "../support/shop.js";

class Money {
  constructor(cents, currency) {
    this.cents = cents;
    this.currency = currency;
  }
}

const amount = z.object({ currency: xml.attribute(z.string().length(3)), value: xml.text(z.int()) });
const money = (spy = () => {}) =>
  z.codec(amount, z.instanceof(Money), {
    decode: ({ value, currency }) => spy("decode") ?? new Money(value, currency),
    encode: ({ cents, currency }) => spy("encode") ?? { value: cents, currency },
  });

describe("codecs", () => {
  test("build class instances, and XML and JSON hold the encoded side", () => {
    const schema = root({ total: money() });
    const value = { total: new Money(5, "EUR") };
    expectBinding(schema, '<r><total currency="EUR">5</total></r>', value);
    expect(json.encode(schema, value)).toEqual({ total: { currency: "EUR", value: 5 } });
    expect(refusal(() => write(schema, { total: new Money(5, "€") }))).toMatchObject([{ path: ["total", "currency"] }]);
    expect(refusal(() => write(schema, { total: { cents: 5 } }))).toMatchObject([{ path: ["total"] }]);
  });

  test("run once, in valid and invalid documents and when writing", () => {
    const spy = vi.fn();
    const schema = root({ total: money(spy).refine(Boolean), n: z.int() }).refine(Boolean);
    const value = xml.parse(schema, '<r><total currency="EUR">5</total><n>1</n></r>');
    xml.safeParse(schema, '<r><total currency="EUR">5</total><n>x</n></r>');
    write(schema, value);
    expect(spy.mock.calls.flat()).toEqual(["decode", "decode", "encode"]);
  });

  test("work on arrays, on the root, and with null and undefined around them", () => {
    const set = z.codec(z.int().array(), z.set(z.int()), {
      decode: (items) => new Set(items),
      encode: (items) => [...items],
    });
    expectBinding(root({ n: set }), "<r><n>1</n><n>2</n></r>", { n: new Set([1, 2]) });
    expectBinding(root({ n: set }), "<r/>", { n: new Set() });
    expectBinding(xml.element("m", money()), '<m currency="EUR">1</m>', new Money(1, "EUR"));
    const schema = root({ a: money().nullable().optional(), b: xml.attribute(z.stringbool().default(true)) });
    expectBinding(schema, `<r ${XSI} b="no"><a xsi:nil="true"/></r>`, { a: null, b: false });
    expectBinding(schema, "<r/>", { b: true });
  });

  test("a one-way transform reads, and says to use a codec when written", () => {
    const schema = root({ a: z.string().transform((text) => text.length), b: z.preprocess(Number, z.number()) });
    expect(xml.parse(schema, "<r><a>abc</a><b>0x10</b></r>")).toEqual({ a: 3, b: 16 });
    for (const writer of [xml.stringify, json.stringify]) {
      expect(() => writer(schema, { a: 3, b: 16 })).toThrow(XmlSchemaError);
      expect(() => writer(schema, { a: 3, b: 16 })).toThrow(/"a".*z\.codec/);
    }
  });

  test("catch, overwrite and readonly do as in Zod", () => {
    const schema = root({
      a: z.int().catch(-1),
      b: z.object({ c: z.int() }).catch({ c: 0 }),
      d: z.string().trim().toUpperCase(),
    }).readonly();
    const value = xml.parse(schema, "<r><a>x</a><b/><d> e </d></r>");
    expect([value, Object.isFrozen(value)]).toEqual([{ a: -1, b: { c: 0 }, d: "E" }, true]);
    expect(write(schema, { ...value, d: " f" })).toContain("<d>F</d>");
  });

  test("a transform may give undefined", () => {
    const schema = root({ a: z.string().transform(() => undefined) });
    expect(xml.parse(schema, "<r><a/></r>").a).toBeUndefined();
  });

  test("format gives dates a layout", () => {
    const schema = root({ on: xs.date({ format: "%d %B %Y" }) });
    expect(write(schema, xml.parse(schema, "<r><on>17 May 2024</on></r>"))).toBe("<r><on>17 May 2024</on></r>");
  });
});

describe("asynchronous checks", () => {
  test("each runs once, inner before outer, and its issue has a place", async () => {
    const seen = [];
    const slow = (name) => async (value) => {
      await new Promise((resolve) => setTimeout(resolve));
      seen.push(name);
      return value !== 2;
    };
    const item = z
      .int()
      .refine(slow("item"))
      .transform(async (n) => n * 10);
    const schema = root({ a: item.array().refine(slow("array")), l: xml.attribute(item.array()) }).refine(slow("root"));
    expect(await xml.parseAsync(schema, '<r l="4 5"><a>1</a><a>3</a></r>')).toEqual({ a: [10, 30], l: [40, 50] });
    expect(seen).toEqual(["item", "item", "item", "item", "array", "root"]);
    const { error } = await xml.safeParseAsync(schema, "<r><a>1</a>\n<a>2</a></r>");
    expect(error.issues).toMatchObject([{ path: ["a", 1], xml: { path: "/r/a[2]", line: 2 } }]);
  });

  test("decide among a union's members, and may outnumber the limit on issues", async () => {
    const schema = root({ a: z.union([z.int().refine(async (n) => n % 2 === 0), z.string()]).array() });
    const { a } = await xml.parseAsync(schema, `<r>${"<a>1</a><a>2</a>".repeat(300)}</r>`);
    expect(a).toEqual(Array(300).fill(["1", 2]).flat());
  });

  test("make the synchronous call throw, as in Zod", () => {
    expect(() => xml.safeParse(root({ a: z.string().refine(async () => true) }), "<r><a/></r>")).toThrow(/parseAsync/);
  });
});

describe("xml.codec", () => {
  const codec = xml.codec(Order, { indent: 2 });

  test("decodes and encodes, inside other schemas too", () => {
    const value = xml.parse(Order, order);
    expect(z.object({ body: codec }).parse({ body: order })).toEqual({ body: value });
    expect(z.encode(codec, value)).toBe(xml.stringify(Order, value, { indent: 2 }));
    expect(z.safeEncode(codec, { ...value, lines: [] }).error.issues).toMatchObject([{ path: ["lines"] }]);
  });

  test("is a Standard Schema whose issues keep their place", async () => {
    const spoilt = order.replace("2.50", "x");
    expect((await codec["~standard"].validate(spoilt)).issues).toEqual(issuesOf(Order, spoilt));
    const slow = xml.codec(
      xml.element(
        "a",
        z.int().refine(async (n) => n > 0),
      ),
    );
    expect(await slow["~standard"].validate("<a>1</a>")).toEqual({ value: 1 });
  });
});

test("a builder inside a pipe still binds", () => {
  const schema = root({
    a: z.preprocess(Number, xml.attribute(z.int())).optional(),
    b: z.string().pipe(xml.attribute("c", z.string())),
  });
  expect(xml.parse(schema, '<r a="7" c="8"/>')).toEqual({ a: 7, b: "8" });
});

test("a draft may leave out an array that a codec makes", () => {
  const csv = z.codec(z.string(), z.string().array(), {
    decode: (text) => text.split(","),
    encode: (items) => items.join(),
  });
  expect(write(root({ csv }), {})).toBe("<r><csv/></r>");
});

test("an empty element takes the default of a date or a boolean that Zod holds in a string", () => {
  const schema = root({ a: z.stringbool().default(true), b: z.iso.date().default("2020-01-01") });
  expect(xml.parse(schema, "<r><a/><b/></r>")).toEqual({ a: true, b: "2020-01-01" });
});

test("a layout's offset may be GMT, as in RSS", () => {
  const schema = xml.element("at", xs.dateTime({ format: "%a, %d %b %Y %T %z" }));
  expect(String(xml.parse(schema, "<at>Fri, 17 May 2024 10:00:00 GMT</at>"))).toBe("2024-05-17T10:00:00Z");
});
