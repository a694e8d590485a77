import { Readable } from "node:stream";
import { describe, expect, expectTypeOf, test } from "vitest";
import {
  type Draft,
  type JsonReadOptions,
  type JsonSchema,
  type JsonValue,
  type JsonWriteOptions,
  json,
  type Limits,
  type MessagesOptions,
  type ReadOptions,
  type Resolver,
  type SafeParseResult,
  type StreamDraft,
  type StreamOptions,
  type StreamSource,
  type StreamWriteOptions,
  type WriteOptions,
  type XmlError,
  type XmlInput,
  type XmlIssue,
  type XmlLocation,
  xml,
  xs,
} from "xmlzod";
import * as z from "zod";
import { collect, promised, rules, thrown } from "./support.js";

const Line = z.object({ sku: xml.attribute(z.string()), quantity: z.int().min(1) });
const Order = xml.element(
  "order",
  xml.sequence({
    rush: xml.attribute(z.boolean().default(false)),
    buyer: z.string(),
    boxes: z.int().optional(),
    lines: xml.element("line", Line).array(),
  }),
);
type Order = { rush: boolean; buyer: string; boxes?: number | undefined; lines: { sku: string; quantity: number }[] };

const text = '<order rush="false"><buyer>Zoë</buyer><line sku="007"><quantity>2</quantity></line></order>';
const order: Order = { rush: false, buyer: "Zoë", lines: [{ sku: "007", quantity: 2 }] };
const plain: Order = { rush: false, buyer: "Bo", lines: [] };
const utf8 = (text: string) => new TextEncoder().encode(text);
const reason = new Error("stop");

describe("reading", () => {
  test("every kind of input", () => {
    const dom = xml.toDom(Order, order);
    const inputs: XmlInput[] = [text, utf8(text), utf8(text).buffer, dom];
    if (dom.documentElement) inputs.push(dom.documentElement);
    expect(inputs.map((input) => xml.parse(Order, input))).toStrictEqual([order, order, order, order, order]);
  });

  test("parse and safeParse", async () => {
    expectTypeOf(xml.parse(Order, text)).toEqualTypeOf<Order>();
    const result: SafeParseResult<Order> = xml.safeParse(Order, text);
    if (result.success) expectTypeOf(result.data).toEqualTypeOf<Order>();
    else expectTypeOf(result.error).toExtend<XmlError<Order> & z.ZodError<Order>>();
    expect(result).toEqual({ success: true, data: order });
    await thrown(z.ZodError, () => xml.parse(Order, "<order/>"));
  });

  test("parseAsync and safeParseAsync", async () => {
    const Even = xml.element(
      "n",
      z.int().refine(async (n) => n % 2 === 0, "Odd"),
    );
    expectTypeOf(await xml.parseAsync(Even, "<n>2</n>", {})).toEqualTypeOf<number>();
    expect(await xml.safeParseAsync(Even, "<n>2</n>", {})).toEqual({ success: true, data: 2 });
    expect((await xml.safeParseAsync(Even, "<n>1</n>")).error?.issues).toMatchObject([
      { code: "custom", message: "Odd", path: [], xml: { rule: "value", path: "/n" } },
    ]);
  });

  test("parseLenient", () => {
    const { value, issues } = xml.parseLenient(Order, "<order><buyer>Bo</buyer><boxes>many</boxes></order>", {});
    expectTypeOf(issues).toEqualTypeOf<XmlIssue[]>();
    expect(value).toEqual({ ...plain, boxes: "many" });
    expect(issues.map((issue) => issue.path)).toEqual([["boxes"]]);
  });

  const files = new Map([
    ["in/buyer.xml", "<buyer>Bo</buyer>"],
    ["in/order.dtd", '<!ENTITY who "Bo">'],
  ]);
  const resolve: Resolver = (url) => files.get(url);
  const included = '<order><include xmlns="http://www.w3.org/2001/XInclude" href="buyer.xml"/></order>';

  test.each<[ReadOptions, XmlInput, Order]>([
    [{ unknownElements: "ignore" }, "<order><more/><buyer>Bo</buyer></order>", plain],
    [{ order: "any" }, "<order><boxes>1</boxes><buyer>Bo</buyer></order>", { ...plain, boxes: 1 }],
    [{ ignoreCase: true }, "<Order><BUYER>Bo</BUYER></Order>", plain],
    [{ ignoreNamespaces: true }, '<order xmlns="urn:x"><buyer>Bo</buyer></order>', plain],
    [{ emptyAsAbsent: true }, '<order rush=""><buyer>Bo</buyer><boxes/></order>', plain],
    [{ encoding: "windows-1252" }, Buffer.from(text, "latin1"), order],
    [{ xinclude: true, resolve, baseUrl: "in/order.xml" }, included, plain],
    [
      { loadDtd: true, resolve, baseUrl: "in/order.xml" },
      '<!DOCTYPE order SYSTEM "order.dtd"><order><buyer>&who;</buyer></order>',
      plain,
    ],
  ])("%j", (options, input, value) => {
    expect(xml.parse(Order, input, options)).toStrictEqual(value);
  });

  test("a resolver may be asynchronous, and may give bytes", async () => {
    const later: Resolver = async () => utf8("<buyer>Bo</buyer>");
    expect(await xml.parseAsync(Order, included, { xinclude: true, resolve: later })).toEqual(plain);
  });

  test("unknownAttributes", () => {
    const extra = '<order by="me"><buyer>Bo</buyer></order>';
    expect(xml.parse(Order, extra, { unknownElements: "error" })).toEqual(plain);
    expect(rules(xml.safeParse(Order, extra, { unknownAttributes: "error" }).error)).toEqual(["unexpected"]);
    expect(xml.parse(xml.element(Order, { strict: true }), extra, { unknownAttributes: "ignore" })).toEqual(plain);
  });

  test.each<[Partial<Limits>, string]>([
    [{ depth: 2 }, text],
    [{ inputSize: 20 }, text],
    [{ attributes: 1 }, '<order a="" b=""><buyer/></order>'],
    [{ entityExpansion: 3 }, '<!DOCTYPE order [<!ENTITY e "long">]><order><buyer>&e;</buyer></order>'],
    [{ digits: 2 }, "<order><buyer/><boxes>123</boxes></order>"],
  ])("limits: %j", (limits, input) => {
    expect(xml.safeParse(Order, input).success).toBe(true);
    expect(rules(xml.safeParse(Order, input, { limits }).error)).toEqual(["limit"]);
  });

  test("limits.issues", () => {
    const { error } = xml.safeParse(Order, "<order><buyer/><line/><line/></order>", { limits: { issues: 2 } });
    expect(rules(error)).toEqual(["required", "required", "limit"]);
  });

  test("an unknown option is no error", () => {
    expect(xml.parse(Order, text, { fromALaterRelease: true } as ReadOptions)).toEqual(order);
    expect(xml.stringify(Order, order, { fromALaterRelease: true } as WriteOptions)).toContain(text);
  });
});

describe("issues", () => {
  const at = (rule: XmlLocation["rule"], path: string, line: number, column: number): XmlLocation => ({
    rule,
    path,
    line,
    column,
  });

  test.each<[string, string, XmlIssue["code"], PropertyKey[], XmlLocation]>([
    ["a syntax error", "<order>\n<buyer></order>", "custom", [], at("syntax", "/order/buyer", 2, 8)],
    ["another root", "<offer/>", "custom", [], at("unexpected", "/offer", 1, 1)],
    ["a missing element", "<order/>", "invalid_type", ["buyer"], at("required", "/order/buyer", 1, 1)],
    [
      "a missing attribute",
      "<order><buyer/>\n  <line><quantity>1</quantity></line></order>",
      "invalid_type",
      ["lines", 0, "sku"],
      at("required", "/order/line[1]/@sku", 2, 3),
    ],
    ["an unknown element", "<order><buyer/><more/></order>", "custom", [], at("unexpected", "/order/more", 1, 16)],
    [
      "text that does not convert",
      "<order><buyer>😀</buyer><boxes>x</boxes></order>",
      "invalid_format",
      ["boxes"],
      at("value", "/order/boxes", 1, 24),
    ],
    [
      "a bad attribute",
      '<order rush="x"><buyer/></order>',
      "invalid_format",
      ["rush"],
      at("value", "/order/@rush", 1, 8),
    ],
    [
      "a failed check",
      '<order><buyer/><line sku=""><quantity>0</quantity></line></order>',
      "too_small",
      ["lines", 0, "quantity"],
      at("value", "/order/line[1]/quantity", 1, 29),
    ],
  ])("%s", (_name, input, code, path, location) => {
    expect(promised(xml.safeParse(Order, input).error)).toEqual([{ code, path, xml: location }]);
  });

  test("an issue in writing has a path and no position", async () => {
    const error = await thrown(z.ZodError, () => xml.stringify(Order, { ...order, lines: [{ sku: "", quantity: 0 }] }));
    expect(promised(error as XmlError)).toEqual([
      { code: "too_small", path: ["lines", 0, "quantity"], xml: { rule: "value", path: "/order/line[1]/quantity" } },
    ]);
  });

  test("prettifyError", () => {
    const { error } = xml.safeParse(Order, "<order/>");
    if (error === undefined) throw new Error("Expected an error");
    expect(xml.prettifyError(error)).toContain("/order/buyer");
    expect(xml.prettifyError(error, "<order/>")).toContain("<order/>");
    expect(xml.prettifyError(error, utf8("<order/>"))).toContain("<order/>");
    expect(xml.prettifyError(new z.ZodError([{ code: "custom", path: [], message: "Mine" }]))).toContain("Mine");
  });
});

describe("writing", () => {
  const draft: Draft<typeof Order> = { buyer: "é" };
  const declaration = '<?xml version="1.0" encoding="UTF-8"?>';
  const bare = { declaration: false, omitDefaults: true };

  test("a draft may leave out arrays and defaults, and nothing else", () => {
    expectTypeOf<{ buyer: string }>().toExtend<Draft<typeof Order>>();
    expectTypeOf<Order>().toExtend<Draft<typeof Order>>();
    expectTypeOf<{ rush: boolean }>().not.toExtend<Draft<typeof Order>>();
  });

  test.each<[WriteOptions, string]>([
    [{}, `${declaration}<order rush="false"><buyer>é</buyer></order>`],
    [bare, "<order><buyer>é</buyer></order>"],
    [{ indent: 2 }, `${declaration}\n<order rush="false">\n  <buyer>é</buyer>\n</order>`],
    [{ ...bare, indent: "\t" }, "<order>\n\t<buyer>é</buyer>\n</order>"],
    [{ version: "1.1", omitDefaults: true }, '<?xml version="1.1" encoding="UTF-8"?><order><buyer>é</buyer></order>'],
    [{ ...bare, encoding: "US-ASCII" }, "<order><buyer>&#xE9;</buyer></order>"],
  ])("%j", (options, expected) => {
    expect(xml.stringify(Order, draft, options).trimEnd()).toBe(expected);
  });

  test("namespaces", () => {
    const Named = xml.element("n", z.int(), { namespace: "urn:n" });
    expect(xml.stringify(Named, 1, { ...bare, namespaces: { p: "urn:n" } })).toBe('<p:n xmlns:p="urn:n">1</p:n>');
    expect(xml.stringify(Named, 1, { ...bare, namespaces: { "": "urn:n" } })).toBe('<n xmlns="urn:n">1</n>');
  });

  test.each<[WriteOptions, string, string]>([
    [{ schemaLocation: "urn:a a.xsd" }, "schemaLocation", "urn:a a.xsd"],
    [{ schemaLocation: { "urn:a": "a.xsd", "urn:b": "b.xsd" } }, "schemaLocation", "urn:a a.xsd urn:b b.xsd"],
    [{ noNamespaceSchemaLocation: "a.xsd" }, "noNamespaceSchemaLocation", "a.xsd"],
  ])("%j", (options, name, value) => {
    const root = xml.toDom(Order, draft, options).documentElement;
    expect(root?.getAttributeNS("http://www.w3.org/2001/XMLSchema-instance", name)).toBe(value);
  });

  test.each(["UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "ISO-8859-1", "US-ASCII"])("toBytes in %s", (encoding) => {
    const bytes: Uint8Array = xml.toBytes(Order, order, { encoding });
    expect(bytes.includes(0)).toBe(encoding.startsWith("UTF-16"));
    expect(xml.parse(Order, bytes)).toEqual(order);
  });

  test("codec", () => {
    const Codec = xml.codec(Order, { declaration: false, ignoreCase: true });
    expectTypeOf<z.input<typeof Codec>>().toEqualTypeOf<string>();
    expectTypeOf<z.output<typeof Codec>>().toEqualTypeOf<Order>();
    expect(Codec.decode(text.replaceAll("order", "ORDER"))).toEqual(order);
    expect(Codec.encode(order)).toBe(text);
  });
});

describe("streams", () => {
  const feed = ["<feed><title/><n>1</n><", "n>x</n><n>3</n></feed>"];

  test("stream", async () => {
    const sources: StreamSource[] = [Readable.from(feed), new Blob(feed).stream()];
    for (const source of sources) {
      const errors: XmlError[] = [];
      const options: StreamOptions = { path: "/feed/n", onError: (error) => errors.push(error) };
      const records = xml.stream(z.int(), source, options);
      expectTypeOf(records).toExtend<AsyncGenerator<number, void>>();
      expect(await collect(records)).toEqual([1, 3]);
      expect(errors.map(promised)).toEqual([
        [{ code: "invalid_format", path: [], xml: { rule: "value", path: "/feed/n[2]", line: 1, column: 23 } }],
      ]);
    }
  });

  test("stream's signal and limits.recordSize", async () => {
    const read = (options: MessagesOptions) =>
      collect(xml.stream(z.string(), Readable.from(feed), { path: "/*/n", ...options }));
    await expect(read({ signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
    const error = await thrown(z.ZodError, () => read({ limits: { recordSize: 4 } }));
    expect(rules(error as XmlError)).toEqual(["limit"]);
  });

  test("messages", async () => {
    const errors: XmlError[] = [];
    const options: MessagesOptions = { ignoreCase: true, onError: (error) => errors.push(error) };
    const source = Readable.from(["<PING>1</PING><ping>x</ping><by", "e/>"]);
    expect(await collect(xml.messages(xml.choice({ ping: z.int(), bye: z.string() }), source, options))).toEqual([
      { kind: "ping", value: 1 },
      { kind: "bye", value: "" },
    ]);
    expect(errors.map(rules)).toEqual([["value"]]);
  });

  test("toStream", async () => {
    async function* lines() {
      yield* order.lines;
    }
    const draft: StreamDraft<typeof Order> = { buyer: "Zoë", lines: lines() };
    const options: StreamWriteOptions = { declaration: false, signal: new AbortController().signal };
    const stream: ReadableStream<Uint8Array> = xml.toStream(Order, draft, options);
    expect(await new Response(stream).text()).toBe(text);
    await expect(collect(xml.toStream(Order, order, { signal: AbortSignal.abort(reason) }))).rejects.toBe(reason);
  });
});

describe("json", () => {
  const Reading = z.object({ id: xs.long(), price: xs.decimal(), note: z.string().nullable() });
  const reading = { id: 7n, price: "2.50", note: null };
  const stored = '{"id":"7","price":"2.50","note":null}';

  test("parse, safeParse and decode", () => {
    expectTypeOf(json.parse(Reading, stored)).toEqualTypeOf<{ id: bigint; price: string; note: string | null }>();
    expect(json.parse(Reading, '{"id":7,"price":2.50,"note":null,"more":1}')).toStrictEqual(reading);
    expect(json.safeParse(Reading, utf8(stored))).toEqual({ success: true, data: reading });
    expect(json.decode(Reading, JSON.parse(stored), { limits: { depth: 9 } })).toStrictEqual(reading);
  });

  test("issues and limits", () => {
    expect(json.safeParse(Order, '{"buyer":"","lines":[{"sku":"","quantity":0}]}').error?.issues).toMatchObject([
      { code: "too_small", path: ["lines", 0, "quantity"], xml: { rule: "value" } },
    ]);
    expect(rules(json.safeParse(Order, "{").error)).toEqual(["syntax"]);
    const options: JsonReadOptions = { limits: { depth: 1 } };
    expect(rules(json.safeParse(Order, JSON.stringify(order), options).error)).toEqual(["limit"]);
  });

  test("stringify and encode", () => {
    const options: JsonWriteOptions = { indent: "\t", omitNull: true };
    expect(json.stringify(Reading, reading, options)).toBe('{\n\t"id": "7",\n\t"price": "2.50"\n}');
    const encoded: JsonValue = json.encode(Reading, reading);
    expect(encoded).toEqual({ id: "7", price: "2.50", note: null });
  });

  test("schema", () => {
    const schema: JsonSchema = json.schema(Reading);
    expect(schema).toMatchObject({
      $schema: "https://json-schema.org/draft/2020-12/schema",
      type: "object",
      required: ["id", "price", "note"],
      properties: { id: { type: "string" }, price: { type: "string" } },
    });
  });
});
