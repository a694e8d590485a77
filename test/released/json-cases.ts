import { type JsonWriteOptions, XmlDate, XmlDateTime, XmlDuration, XmlPeriod, XmlTime, xml, xs } from "xmlzod";
import * as z from "zod";

/** A case has `<name>.xml` in `fixtures/json`, and `<name>.json`, which the release wrote from it. */
export interface JsonCase {
  schema: z.ZodType;
  value: unknown;
  options?: JsonWriteOptions;
  /** What the JSON reads as, where the options make that another value. */
  fromJson?: unknown;
}

/** Also holds the literal value to the schema's inferred type. */
export const holds = <S extends z.ZodType>(schema: S, value: NoInfer<z.output<S>>): JsonCase => ({ schema, value });

export const root = <Shape extends z.ZodRawShape>(shape: Shape) => xml.element("r", z.object(shape));
const bytes = (...values: number[]) => new Uint8Array(values);
export const leaf = { text: "", tail: "", attributes: {}, namespaces: {}, children: [] };

const XS = "{http://www.w3.org/2001/XMLSchema}";

class Point {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
}

const Shape = z.object({ colour: xml.attribute(z.string()) });

const Folder = z.object({
  name: xml.attribute(z.string()),
  get folder() {
    return Folder.array();
  },
});

const Nils = root({
  required: z.int().nullable(),
  optional: z.int().nullable().optional(),
  absent: z.int().nullable().optional(),
  defaulted: z.int().nullable().default(1),
  object: z.object({ a: z.int() }).nullable(),
  item: z.int().nullable().array(),
  price: z.object({ currency: xml.attribute(z.string()), amount: xml.text(xs.decimal().nullable()) }),
});
const nils = {
  required: null,
  defaulted: null,
  object: null,
  item: [1, null],
  price: { currency: "EUR", amount: null },
};

export const cases: Record<string, JsonCase> = {
  strings: holds(
    root({
      string: xs.string().array(),
      normalizedString: xs.normalizedString(),
      token: xs.token(),
      language: xs.language(),
      Name: xs.Name(),
      NCName: xs.NCName(),
      NMTOKEN: xs.NMTOKEN(),
      NMTOKENS: xs.NMTOKENS(),
      ID: xs.ID(),
      IDREF: xs.IDREF(),
      IDREFS: xs.IDREFS(),
      ENTITY: xs.ENTITY(),
      ENTITIES: xs.ENTITIES(),
      anyURI: xs.anyURI(),
      anySimpleType: xs.anySimpleType(),
      anyAtomicType: xs.anyAtomicType(),
      QName: xs.QName().array(),
      NOTATION: xs.NOTATION(),
    }),
    {
      string: ["", " 007 ", 'a\t"b"\r\n\\ <&> ]]>', "é😀\u2028", "null"],
      normalizedString: " a b ",
      token: "a b",
      language: "en-GB",
      Name: "a:b",
      NCName: "a.b",
      NMTOKEN: "1-a",
      NMTOKENS: ["1", "b"],
      ID: "k1",
      IDREF: "k1",
      IDREFS: ["k1", "k1"],
      ENTITY: "logo",
      ENTITIES: ["logo", "seal"],
      anyURI: "https://example.com/a%20b?c=é#d",
      anySimpleType: " 12 ",
      anyAtomicType: "true",
      QName: ["{urn:q}name", "local"],
      NOTATION: "{urn:q}png",
    },
  ),

  integers: holds(
    root({
      byte: xs.byte(),
      short: xs.short(),
      int: xs.int().array(),
      unsignedByte: xs.unsignedByte(),
      unsignedShort: xs.unsignedShort(),
      unsignedInt: xs.unsignedInt(),
      integer: xs.integer().array(),
      long: xs.long(),
      unsignedLong: xs.unsignedLong(),
      positiveInteger: xs.positiveInteger(),
      negativeInteger: xs.negativeInteger(),
      nonPositiveInteger: xs.nonPositiveInteger(),
      nonNegativeInteger: xs.nonNegativeInteger(),
      asNumber: xs.long({ as: "number" }),
    }),
    {
      byte: -128,
      short: 32767,
      int: [-2147483648, 7, 0],
      unsignedByte: 255,
      unsignedShort: 65535,
      unsignedInt: 4294967295,
      integer: [0n, 5n, -123456789012345678901234567890n],
      long: -9223372036854775808n,
      unsignedLong: 18446744073709551615n,
      positiveInteger: 9007199254740993n,
      negativeInteger: -1n,
      nonPositiveInteger: 0n,
      nonNegativeInteger: 42n,
      asNumber: 9007199254740991,
    },
  ),

  fractions: holds(root({ decimal: xs.decimal().array(), double: xs.double().array(), float: xs.float().array() }), {
    decimal: ["2.50", "1", "0.5", "7.50", "-0.001", "0.00", "12345678901234567890.12345678901234567890"],
    double: [Infinity, Infinity, -Infinity, NaN, -0, 0, 0.1, 1500, 1e21, 1e-7, 5e-324, Number.MAX_VALUE],
    float: [Infinity, -Infinity, NaN, -0, 0.1, 3.4028235e38],
  }),

  "booleans-and-binary": holds(
    root({ boolean: xs.boolean().array(), hex: xs.hexBinary().array(), base64: xs.base64Binary().array() }),
    {
      boolean: [true, false, true, false],
      hex: [bytes(0x0a, 0xff), bytes()],
      base64: [bytes(251, 255, 254), bytes(1), bytes(1, 2, 3, 4, 5), bytes()],
    },
  ),

  dates: holds(
    root({
      date: xs.date().array(),
      time: xs.time().array(),
      dateTime: xs.dateTime().array(),
      dateTimeStamp: xs.dateTimeStamp(),
      gYear: xs.gYear().array(),
      gYearMonth: xs.gYearMonth(),
      gMonth: xs.gMonth(),
      gMonthDay: xs.gMonthDay(),
      gDay: xs.gDay(),
    }),
    {
      date: [
        new XmlDate(2024, 2, 29),
        new XmlDate(2024, 5, 17, 0),
        new XmlDate(2024, 5, 17, -330),
        new XmlDate(0, 1, 1),
        new XmlDate(-44, 3, 15),
        new XmlDate(12345, 1, 1),
      ],
      time: [new XmlTime(9, 30, 0), new XmlTime(23, 59, 59, "120", 840), new XmlTime(0, 0, 0)],
      dateTime: [
        new XmlDateTime(2024, 5, 17, 9, 30, 0),
        new XmlDateTime(2024, 5, 17, 9, 30, 0, "123456789012", 120),
        new XmlDateTime(2025, 1, 1, 0, 0, 0, "", 0),
      ],
      dateTimeStamp: new XmlDateTime(1969, 12, 31, 23, 59, 59, "", 0),
      gYear: [new XmlPeriod({ year: 2024 }), XmlPeriod.parse("9007199254740993")],
      gYearMonth: new XmlPeriod({ year: 2024, month: 5, offset: 0 }),
      gMonth: new XmlPeriod({ month: 5 }),
      gMonthDay: new XmlPeriod({ month: 2, day: 29 }),
      gDay: new XmlPeriod({ day: 31, offset: 60 }),
    },
  ),

  durations: holds(
    root({ duration: xs.duration().array(), yearMonth: xs.yearMonthDuration().array(), dayTime: xs.dayTimeDuration() }),
    {
      duration: [
        new XmlDuration({ years: 1, months: 2, days: 3, hours: 4, minutes: 5, seconds: 6, fraction: "70" }),
        new XmlDuration({ negative: true, minutes: 90 }),
        new XmlDuration({}),
        XmlDuration.parse("P9007199254740993D"),
      ],
      yearMonth: [new XmlDuration({ months: 14 }), new XmlDuration({})],
      dayTime: new XmlDuration({ days: 1, hours: 36 }),
    },
  ),

  formats: holds(
    root({
      due: xs.date({ format: "%d %B %Y" }),
      rate: xs.double({ format: (value) => value.toFixed(2) }),
      padded: xs.int({ pattern: "\\d{4}" }),
      flag: xs.boolean({ pattern: "[01]" }),
    }),
    { due: new XmlDate(2024, 5, 17), rate: 1.5, padded: 42, flag: true },
  ),

  "lists-and-unions": holds(
    root({
      sizes: xml.attribute(z.int().array()),
      doubles: xs.list(xs.double()),
      longs: xs.list(xs.long()),
      empty: xs.list(xs.date()),
      bound: xs.union([xs.unsignedInt(), z.literal("unbounded")]).array(),
      when: xs.union([xs.date(), xs.long(), xs.boolean(), xs.string()]).array(),
      mixedList: xs.list(xs.union([xs.int(), xs.token()])),
      size: z.union([z.int(), z.string()]).array(),
      either: z.union([z.object({ a: z.bigint() }), z.object({ b: xs.hexBinary() })]).array(),
      tagged: z
        .discriminatedUnion("kind", [
          z.object({ kind: xml.attribute(z.literal("n")), value: xml.text(xs.long()) }),
          z.object({ kind: xml.attribute(z.literal("s")), value: xml.text(z.string()) }),
        ])
        .array(),
    }),
    {
      sizes: [129, 198],
      doubles: [1.5, -Infinity, NaN],
      longs: [1n, 9007199254740993n],
      empty: [],
      bound: [3, "unbounded"],
      when: [new XmlDate(2024, 5, 17), 12n, true, "soon"],
      mixedList: [1, "two"],
      size: [5, "XL"],
      either: [{ a: 1n }, { b: bytes(255) }],
      tagged: [
        { kind: "n", value: 7n },
        { kind: "s", value: "7" },
      ],
    },
  ),

  zod: holds(
    root({
      string: z.string(),
      number: z.number().array(),
      int: z.int(),
      bigint: z.bigint(),
      boolean: z.boolean(),
      date: z.date().array(),
      enum: z.enum(["red", "green"]),
      numericEnum: z.enum({ low: 1, high: 2 }),
      literal: z.literal([5, true, "five"]).array(),
      uuid: z.uuid(),
      iso: z.iso.datetime(),
      coerced: z.coerce.number(),
      branded: z.string().brand("Sku").optional(),
      readonly: z.object({ a: z.bigint() }).readonly(),
      lazy: z.lazy(() => z.bigint()),
      caught: z.int().catch(-1),
      defaulted: z.bigint().default(3n),
      none: z.string().array(),
      nothing: z.object({}),
    }),
    {
      string: " 007 ",
      number: [1.5, -0, 1e21],
      int: -9007199254740991,
      bigint: 9007199254740993n,
      boolean: true,
      date: [new Date(Date.UTC(2024, 4, 17, 7, 30, 0, 120)), new Date(Date.UTC(2024, 4, 17)), new Date(0)],
      enum: "green",
      numericEnum: 2,
      literal: [5, true, "five"],
      uuid: "123e4567-e89b-42d3-a456-426614174000",
      iso: "2024-05-17T09:30:00Z",
      coerced: 12,
      readonly: { a: 1n },
      lazy: 2n,
      caught: -1,
      defaulted: 3n,
      none: [],
      nothing: {},
    },
  ),

  placement: holds(
    xml.element(
      "book",
      z.object({
        lang: xml.attribute(z.string(), { namespace: "http://www.w3.org/XML/1998/namespace" }),
        edition: xml.attribute("ed", z.int(), { fixed: 2 }),
        fullTitle: xml.element(z.string(), { cdata: true }),
        price: z.object({ currency: xml.attribute(z.string()), amount: xml.text(xs.decimal()) }),
        copies: xml.element(z.int(), { default: 1 }),
        authors: xml.element("author", z.string().array(), { wrapper: "authors" }),
        editors: xml.element("editor", z.string().array(), { wrapper: "editors" }),
        critics: xml.element("critic", z.string().array().optional(), { wrapper: "critics" }),
        tags: xml.element("tags", xml.element("tag", z.string()).array()),
        folder: Folder,
      }),
      { namespace: "urn:books", names: "kebab" },
    ),
    {
      lang: "en",
      edition: 2,
      fullTitle: "Q & A",
      price: { currency: "GBP", amount: "9.90" },
      copies: 1,
      authors: ["Ada", "Bo"],
      editors: [],
      tags: ["quiz"],
      folder: { name: "a", folder: [{ name: "b", folder: [] }] },
    },
  ),

  content: holds(
    root({
      one: xml.choice({ cash: z.object({}), card: xml.element("credit-card", xs.long()) }),
      steps: xml.choice({ left: xs.double(), right: xs.date().nullable() }).array(),
      payee: xml.sequence(
        { name: z.string(), iban: z.string().optional(), account: z.string().optional() },
        { content: { sequence: ["name", { choice: ["iban", "account"] }] } },
      ),
      p: xml.element(xml.mixed({ b: z.string(), n: xs.integer() })),
    }),
    {
      one: { kind: "card", value: 4111n },
      steps: [
        { kind: "right", value: new XmlDate(2024, 5, 17) },
        { kind: "left", value: Infinity },
        { kind: "right", value: null },
      ],
      payee: { name: "Ada", account: "12" },
      p: ["Do ", { kind: "b", value: "not" }, { kind: "n", value: 2n }, " run\n"],
    },
  ),

  "root-choice": holds(xml.choice({ ping: xs.long(), stop: z.object({}) }), { kind: "ping", value: 1n }),

  "root-simple": holds(xml.element("price", xs.decimal()), "2.50"),

  derived: holds(
    root({
      shape: xml
        .derived(
          { Shape, Circle: Shape.extend({ radius: xs.long() }), "{urn:more}Dot": Shape.extend({}) },
          { default: "Shape" },
        )
        .array(),
    }),
    {
      shape: [
        { type: "Shape", value: { colour: "red" } },
        { type: "Circle", value: { colour: "blue", radius: 3n } },
        { type: "{urn:more}Dot", value: { colour: "black" } },
      ],
    },
  ),

  nil: holds(Nils, { ...nils, optional: null }),

  "omit-null": { ...holds(Nils, { ...nils, optional: null }), options: { omitNull: true }, fromJson: nils },

  indented: { ...holds(root({ a: z.int().array(), b: z.object({}) }), { a: [1], b: {} }), options: { indent: 2 } },

  wildcards: holds(
    root({
      extras: xml
        .any({
          known: [xml.element("retries", xs.long()), xml.element("at", z.object({ day: xml.attribute(xs.date()) }))],
          types: { "{urn:x}Blob": z.object({ data: xs.hexBinary() }) },
        })
        .array(),
    }),
    {
      extras: [
        { qname: "retries", type: null, value: 3n, attributes: {} },
        { qname: "at", type: null, value: { day: new XmlDate(2024, 5, 17) }, attributes: {} },
        { qname: "level", type: `${XS}double`, value: -Infinity, attributes: {} },
        { qname: "{urn:x}file", type: "{urn:x}Blob", value: { data: bytes(10) }, attributes: {} },
        {
          qname: "{urn:x}host",
          text: "one ",
          tail: "",
          attributes: { os: "bsd", "{urn:x}role": "q:main" },
          namespaces: { q: "urn:q" },
          children: [
            { ...leaf, qname: "b", text: "two", tail: " three" },
            { ...leaf, qname: "retries", text: "4" },
          ],
        },
      ],
    },
  ),

  "root-wildcard": holds(xml.any({ processContents: "skip" }), {
    ...leaf,
    qname: "{urn:x}doc",
    children: [{ ...leaf, qname: "{urn:x}n", text: "007" }],
  }),

  "any-attributes": holds(
    root({
      href: xml.attribute(z.string()),
      rest: xml.anyAttributes(),
      bare: z.object({ rest: xml.anyAttributes() }),
    }),
    {
      href: "/",
      rest: { rel: "up", "{urn:x}id": "q:seven", "{http://www.w3.org/2000/xmlns/}q": "urn:q" },
      bare: { rest: {} },
    },
  ),

  "any-type": holds(root({ item: xs.anyType().array() }), {
    item: [
      { ...leaf, qname: "item", text: "a", attributes: { k: "v" }, children: [{ ...leaf, qname: "i", tail: "b" }] },
      { qname: "item", type: `${XS}long`, value: 9007199254740993n, attributes: {} },
      { qname: "item", type: `${XS}base64Binary`, value: bytes(1), attributes: {} },
      { qname: "item", type: `${XS}QName`, value: "{urn:q}name", attributes: {} },
      { qname: "item", type: `${XS}decimal`, value: "2.50", attributes: { unit: "kg" } },
    ],
  }),

  codecs: holds(
    root({
      shown: xml.attribute(
        z.codec(z.enum(["Y", "N"]), z.boolean(), { decode: (v) => v === "Y", encode: (v) => (v ? "Y" : "N") }),
      ),
      at: z.codec(z.object({ x: xml.attribute(z.int()), y: xml.attribute(z.int()) }), z.instanceof(Point), {
        decode: ({ x, y }) => new Point(x, y),
        encode: ({ x, y }) => ({ x, y }),
      }),
      id: z.codec(xs.long().array(), z.set(z.bigint()), { decode: (ids) => new Set(ids), encode: (ids) => [...ids] }),
      on: z.stringbool({ truthy: ["yes"], falsy: ["no"] }),
      payload: xml.codec(xml.element("count", z.int()), { declaration: false }),
    }),
    { shown: true, at: new Point(1, 2), id: new Set([1n, 2n]), on: false, payload: 3 },
  ),

  xpath: holds(
    root({
      city: xml.xpath("info/address/@city", z.string()),
      founded: xml.xpath("info/x:founded", xs.gYear(), { namespaces: { x: "urn:x" } }),
      coach: xml.xpath("staff[@role='coach']", z.string().default("nobody")),
      size: xml.xpath("count(squad/player)", z.int()),
      players: xml.xpath(
        "squad/player",
        z.object({ name: xml.xpath(".", z.string()), age: xml.xpath("@age", xs.long()) }).array(),
        { orderBy: "age" },
      ),
    }),
    {
      city: "Delft",
      founded: new XmlPeriod({ year: 1901 }),
      coach: "nobody",
      size: 2,
      players: [
        { name: "Bo", age: 9n },
        { name: "Ada", age: 31n },
      ],
    },
  ),
};
