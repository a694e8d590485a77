import { describe, expect, expectTypeOf, test } from "vitest";
import {
  type AnyAttributesOptions,
  type AnyElement,
  type AnyOptions,
  type AnyTypeOptions,
  type AttributeOptions,
  type ChoiceSchema,
  type DerivedElement,
  type DerivedOptions,
  type DerivedSchema,
  type ElementOptions,
  type Facets,
  type MixedSchema,
  type Particle,
  type SequenceOptions,
  type TypeDescription,
  XmlDate,
  XmlDateTime,
  XmlDuration,
  XmlPeriod,
  XmlSchemaError,
  XmlTime,
  type XPathOptions,
  xml,
  xs,
} from "xmlzod";
import * as flat from "xmlzod/xml";
import * as z from "zod";
import { promised, rules } from "./support.js";

const XS = "http://www.w3.org/2001/XMLSchema";
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const bare = { declaration: false };
const rulesOf = (schema: z.ZodType, text: string) => rules(xml.safeParse(schema, text).error);

test("xmlzod/xml has the functions of `xml`", () => {
  expectTypeOf(flat).toExtend<typeof xml>();
  expect({ ...flat }).toEqual({ ...xml });
  expect(flat.parse(flat.element("n", z.int()), "<n>1</n>")).toBe(1);
});

describe("placement", () => {
  test("the builders give back the type of schema that they were given", () => {
    expectTypeOf(xml.element("a", z.string())).toEqualTypeOf<z.ZodString>();
    expectTypeOf(xml.element(z.string(), { cdata: true })).toEqualTypeOf<z.ZodString>();
    expectTypeOf(xml.attribute("a", z.boolean())).toEqualTypeOf<z.ZodBoolean>();
    expectTypeOf(xml.attribute(z.boolean())).toEqualTypeOf<z.ZodBoolean>();
    expectTypeOf(xml.text(z.bigint())).toEqualTypeOf<z.ZodBigInt>();
    expectTypeOf(xml.xpath("a", z.string())).toEqualTypeOf<z.ZodString>();
  });

  test.each<[ElementOptions["names"], string]>([
    ["kebab", "sent-by"],
    ["snake", "sent_by"],
    ["camel", "sentBy"],
    ["pascal", "SentBy"],
    [(key) => key.toUpperCase(), "SENTBY"],
  ])("names: %s", (names, name) => {
    const Note = xml.element("n", z.object({ sentBy: z.string() }), { names });
    expect(xml.stringify(Note, { sentBy: "Bo" }, bare)).toBe(`<n><${name}>Bo</${name}></n>`);
  });

  test("namespace, wrapper and cdata", () => {
    const options: ElementOptions = { wrapper: "all", cdata: true };
    const List = xml.element("l", z.object({ a: xml.element(z.string().array(), options) }), { namespace: "urn:l" });
    expect(xml.stringify(List, { a: ["<"] }, bare)).toBe('<l xmlns="urn:l"><all><a><![CDATA[<]]></a></all></l>');
  });

  test("default, fixed and strict", () => {
    expect(xml.parse(xml.element("n", z.int(), { default: 1 }), "<n/>")).toBe(1);
    expect(xml.parse(xml.element("n", z.int(), { fixed: "2" }), "<n/>")).toBe(2);
    expect(rulesOf(xml.element("n", z.int(), { fixed: 2 }), "<n>3</n>")).toEqual(["value"]);
    expect(rulesOf(xml.element("n", z.int(), { strict: true }), '<n a="1">3</n>')).toEqual(["unexpected"]);
  });

  test("an attribute's namespace and fixed value", () => {
    const options: AttributeOptions = { namespace: "urn:a", fixed: 1 };
    const Root = xml.element("r", z.object({ version: xml.attribute("v", z.int(), options) }));
    expect(xml.parse(Root, '<r xmlns:a="urn:a" a:v="01"/>')).toEqual({ version: 1 });
    expect(rulesOf(Root, '<r xmlns:a="urn:a" a:v="2"/>')).toEqual(["value"]);
  });

  test("types and block", () => {
    const types = { "{urn:t}Small": xs.restrict(xs.int(), { maxInclusive: 9 }) };
    const root = (block: boolean) =>
      xml.element("r", z.object({ n: xml.element(xs.int(), { strict: true, block }) }), { types });
    const text = (n: number) => `<r ${XSI} xmlns:t="urn:t"><n xsi:type="t:Small">${n}</n></r>`;
    expect(xml.parse(root(false), text(9))).toEqual({ n: 9 });
    expect(rulesOf(root(false), text(10))).toEqual(["value"]);
    expect(xml.safeParse(root(true), text(9)).success).toBe(false);
  });

  test("unique, key, keyref and namespaces", () => {
    const Person = z.object({
      id: xml.attribute(z.int()),
      boss: xml.attribute(z.int().optional()),
      desk: xml.attribute(z.int().optional()),
    });
    const Staff = xml.element("staff", z.object({ p: Person.array() }), {
      namespace: "urn:s",
      namespaces: { s: "urn:s" },
      unique: { desks: { selector: "s:p", fields: ["@desk"] } },
      key: { people: { selector: "s:p", fields: ["@id"] } },
      keyref: { bosses: { selector: "s:p", fields: ["@boss"], refer: "people" } },
    });
    const judge = (people: string) => rulesOf(Staff, `<staff xmlns="urn:s">${people}</staff>`);
    expect(judge('<p id="1"/><p id="2" boss="01"/>')).toBeUndefined();
    expect(judge('<p id="1" desk="1"/><p id="2" desk="1"/>')).toEqual(["identity"]);
    expect(judge('<p id="1"/><p id="1"/>')).toEqual(["identity"]);
    expect(judge('<p id="1" boss="2"/>')).toEqual(["identity"]);
  });

  test("a schema that cannot be bound", () => {
    const Twice = xml.element("r", z.object({ a: z.int(), b: xml.element("a", z.int()) }));
    expect(() => xml.safeParse(Twice, "<r/>")).toThrow(XmlSchemaError);
    expect(new XmlSchemaError("mine")).toMatchObject({ name: "XmlSchemaError", message: "mine" });
  });
});

describe("content models", () => {
  test("choice, mixed and derived", () => {
    type Branches = { a: z.ZodString; b: z.ZodBoolean };
    type Tagged = { kind: "a"; value: string } | { kind: "b"; value: boolean };
    const branches: Branches = { a: z.string(), b: z.boolean() };
    const options: DerivedOptions<"a" | "b"> = { default: "a", typeNamespace: "urn:t" };
    const Choice: ChoiceSchema<Branches> = xml.choice(branches);
    const Mixed: MixedSchema<Branches> = xml.mixed(branches);
    const Derived: DerivedSchema<Branches> = xml.derived(branches, options);

    expectTypeOf<z.infer<typeof Choice>>().toEqualTypeOf<Tagged>();
    expectTypeOf<z.infer<typeof Mixed>>().toEqualTypeOf<(string | Tagged)[]>();
    expectTypeOf<z.infer<typeof Derived>>().toEqualTypeOf<
      { type: "a"; value: string } | { type: "b"; value: boolean }
    >();
    expect(xml.parse(Choice, "<b>1</b>")).toEqual({ kind: "b", value: true });
    expect(xml.parse(xml.element("p", Mixed), "<p>x<a>y</a></p>")).toEqual(["x", { kind: "a", value: "y" }]);
    expect(xml.parse(xml.element("d", Derived), "<d>1</d>")).toEqual({ type: "a", value: "1" });
    const typed = `<d ${XSI} xmlns:t="urn:t" xsi:type="t:b">1</d>`;
    expect(xml.parse(xml.element("d", Derived), typed)).toEqual({ type: "b", value: true });
  });

  test("sequence, with every kind of particle", () => {
    type Key = "a" | "b" | "c" | "d" | "items";
    const content: Particle<Key> = {
      sequence: [
        { field: "a", min: 1, max: Infinity },
        { choice: ["b", { all: ["c", "d"] }] },
        { sequence: ["items.x", "items.y"], min: 0, max: 2 },
      ],
    };
    const options: SequenceOptions<Key> = { content, strict: true, namespace: "urn:c", name: "{urn:c}T" };
    const n = z.int().optional();
    const items = xml.choice({ x: z.int(), y: z.int() }).array();
    const Root = xml.element("r", xml.sequence({ a: z.int().array(), b: n, c: n, d: n, items }, options));
    const text = (children: string, more = "") => `<r xmlns:c="urn:c" ${XSI} ${more}>${children}</r>`;

    const children = "<c:a>1</c:a><c:d>2</c:d><c:c>3</c:c><c:x>4</c:x><c:y>5</c:y>";
    expect(xml.parse(Root, text(children, 'xsi:type="c:T"'))).toStrictEqual({
      a: [1],
      c: 3,
      d: 2,
      items: [
        { kind: "x", value: 4 },
        { kind: "y", value: 5 },
      ],
    });
    expect(rulesOf(Root, text(children, 'more="1"'))).toEqual(["unexpected"]);
    expect(Root.safeParse({ a: [1], b: 2, c: 3, d: 4, items: [] }).success).toBe(false);
  });

  test("xpath", () => {
    const options: XPathOptions = { namespaces: { p: "urn:p" }, orderBy: "@rank" };
    const Ranked = xml.element("r", z.object({ names: xml.xpath("p:n", z.string().array(), options) }));
    const text = '<r xmlns:q="urn:p"><q:n rank="2">b</q:n><other/><q:n rank="1">a</q:n></r>';
    expect(xml.parse(Ranked, text)).toEqual({ names: ["a", "b"] });

    const Site = xml.element("site", z.object({ port: xml.xpath("server[@use='web']/@port", z.int()) }));
    expect(xml.stringify(Site, { port: 80 }, bare)).toBe('<site><server use="web" port="80"/></site>');
  });
});

describe("wildcards", () => {
  test("their types", () => {
    const Skipped = xml.any({ processContents: "skip" });
    const [Any, AnyType, Attributes] = [xml.any(), xs.anyType(), xml.anyAttributes()];
    expectTypeOf<z.infer<typeof Skipped>>().toEqualTypeOf<AnyElement>();
    expectTypeOf<z.infer<typeof Any | typeof AnyType>>().toEqualTypeOf<AnyElement | DerivedElement>();
    expectTypeOf<z.infer<typeof Attributes>>().toEqualTypeOf<Record<string, string>>();
    expectTypeOf<AnyElement>().toEqualTypeOf<{
      qname: string;
      text: string;
      tail: string;
      attributes: Record<string, string>;
      namespaces: Record<string, string>;
      children: AnyElement[];
    }>();
    expectTypeOf<DerivedElement>().toEqualTypeOf<{
      qname: string;
      type: string | null;
      value: unknown;
      attributes: Record<string, string>;
    }>();
  });

  test.each<[AnyOptions["namespace"], string[]]>([
    ["##any", ["", "urn:own", "urn:else"]],
    ["##other", ["urn:else"]],
    ["##local", [""]],
    [
      ["##targetNamespace", "urn:else"],
      ["urn:own", "urn:else"],
    ],
    [{ not: ["urn:else"] }, ["", "urn:own"]],
  ])("namespace: %j", (namespace, taken) => {
    const Root = xml.element("r", z.object({ any: xml.any({ namespace }) }), { namespace: "urn:own" });
    const takes = (uri: string) => xml.safeParse(Root, `<r xmlns="urn:own"><a xmlns="${uri}"/></r>`).success;
    expect(["", "urn:own", "urn:else"].filter(takes)).toEqual(taken);
  });

  const declared: AnyTypeOptions = {
    known: () => [xml.element("n", z.int())],
    attributes: { size: xml.attribute(z.int()) },
    types: () => ({ "{urn:t}Flag": z.boolean() }),
  };

  test("processContents, known, attributes and types", () => {
    const Lax = xml.any({ ...declared, processContents: "lax" });
    expect(xml.parse(Lax, "<n>1</n>")).toStrictEqual({ qname: "n", type: null, value: 1, attributes: {} });
    expect(rulesOf(Lax, "<a><n>x</n></a>")).toEqual(["value"]);
    expect(rulesOf(Lax, '<a size="x"/>')).toEqual(["value"]);
    expect(rulesOf(xml.any({ ...declared, processContents: "strict" }), "<a/>")).toEqual(["unexpected"]);
    expect(xml.parse(xml.any({ ...declared, processContents: "skip" }), "<n>x</n>").text).toBe("x");

    const typed = `<v ${XSI} xmlns:t="urn:t" xsi:type="t:Flag">1</v>`;
    const value = { qname: "v", type: "{urn:t}Flag", value: true, attributes: {} };
    expect(xml.parse(xml.element("v", xs.anyType(declared)), typed)).toStrictEqual(value);
  });

  test("an AnyElement needs only its name to be written", () => {
    expect(xml.stringify(xml.any(), { qname: "a", children: [{ qname: "b" }] }, bare)).toBe("<a><b/></a>");
    const typed = { qname: "a", type: `{${XS}}int`, value: 1, attributes: {} };
    expect(xml.parse(xml.any(), xml.stringify(xml.any(), typed))).toEqual(typed);
  });

  test("anyAttributes", () => {
    const options: AnyAttributesOptions = {
      namespace: "##local",
      processContents: "strict",
      known: [xml.attribute("size", z.int())],
    };
    const Root = xml.element("r", z.object({ rest: xml.anyAttributes(options) }));
    expect(xml.parse(Root, '<r size="1"/>')).toEqual({ rest: { size: "1" } });
    expect(rulesOf(Root, '<r size="x"/>')).toEqual(["value"]);
    expect(rulesOf(Root, '<r other="1"/>')).toEqual(["unexpected"]);
  });
});

describe("xs", () => {
  test("each type's value", () => {
    type Value<Name extends keyof typeof xs> = {
      [N in Name]: (typeof xs)[N] extends (facets?: never) => infer S ? z.output<S> : unknown;
    }[Name];
    type Text = "string" | "normalizedString" | "token" | "language" | "anyURI" | "anySimpleType" | "anyAtomicType";
    type Name = "Name" | "NCName" | "NMTOKEN" | "ID" | "IDREF" | "ENTITY" | "QName" | "NOTATION";
    type Small = "int" | "short" | "byte" | "unsignedInt" | "unsignedShort" | "unsignedByte";
    type Signed = "positiveInteger" | "negativeInteger" | "nonPositiveInteger" | "nonNegativeInteger";

    expectTypeOf<Value<Text | Name | "decimal">>().toEqualTypeOf<string>();
    expectTypeOf<Value<"NMTOKENS" | "IDREFS" | "ENTITIES">>().toEqualTypeOf<string[]>();
    expectTypeOf<Value<"boolean">>().toEqualTypeOf<boolean>();
    expectTypeOf<Value<Small | "float" | "double">>().toEqualTypeOf<number>();
    expectTypeOf<Value<Signed | "integer" | "long" | "unsignedLong">>().toEqualTypeOf<bigint>();
    expectTypeOf<Value<"date">>().toEqualTypeOf<XmlDate>();
    expectTypeOf<Value<"time">>().toEqualTypeOf<XmlTime>();
    expectTypeOf<Value<"dateTime" | "dateTimeStamp">>().toEqualTypeOf<XmlDateTime>();
    expectTypeOf<Value<"gYear" | "gYearMonth" | "gMonth" | "gMonthDay" | "gDay">>().toEqualTypeOf<XmlPeriod>();
    expectTypeOf<Value<"duration" | "yearMonthDuration" | "dayTimeDuration">>().toEqualTypeOf<XmlDuration>();
    expectTypeOf<Value<"hexBinary" | "base64Binary">>().toEqualTypeOf<Uint8Array>();
    expectTypeOf(xs.long({ as: "number" }).parse(1)).toEqualTypeOf<number>();
    expectTypeOf(xs.long({ as: "bigint" }).parse(1n)).toEqualTypeOf<bigint>();
    expectTypeOf(xs.token({ enumeration: ["a", "b"] }).parse("a")).toEqualTypeOf<"a" | "b">();
    expectTypeOf(xs.restrict(xs.token(), { enumeration: ["a"] }).parse("a")).toEqualTypeOf<"a">();
    expectTypeOf(xs.list(xs.int()).parse([])).toEqualTypeOf<number[]>();
    expectTypeOf(xs.union([xs.int(), xs.boolean()]).parse(1)).toEqualTypeOf<number | boolean>();
  });

  test.each<[string, z.ZodType, string, string, string]>([
    ["length", xs.string({ length: 1 }), "😀", "ab", "too_big"],
    ["minLength", xs.hexBinary({ minLength: 2 }), "0A0B", "0A", "too_small"],
    ["maxLength", xs.list(xs.int(), { maxLength: 1 }), "1", "1 2", "too_big"],
    ["minInclusive", xs.decimal({ minInclusive: "0.01" }), "0.010", "0", "too_small"],
    ["minExclusive", xs.long({ minExclusive: 1n }), "2", "1", "too_small"],
    ["maxInclusive", xs.date({ maxInclusive: new XmlDate(2024, 1, 1) }), "2024-01-01", "2024-01-02", "too_big"],
    ["maxExclusive", xs.duration({ maxExclusive: "PT1H" }), "PT59M", "PT60M", "too_big"],
    ["totalDigits", xs.decimal({ totalDigits: 2 }), "1.20", "1.23", "too_big"],
    ["fractionDigits", xs.decimal({ fractionDigits: 1 }), "2.300", "2.31", "too_big"],
    ["enumeration", xs.int({ enumeration: [1, 2] }), "01", "3", "invalid_value"],
    ["pattern", xs.string({ pattern: ["\\i\\d", "[a-z-[aeiou]]"] }), "b", "a", "invalid_format"],
    ["whiteSpace", xs.string({ whiteSpace: "collapse", maxLength: 3 }), " a  b ", "a bc", "too_big"],
    ["explicitTimezone", xs.time({ explicitTimezone: "required" }), "09:00:00Z", "09:00:00", "invalid_format"],
    ["format", xs.dateTime({ format: "%-d %b %Y %T" }), "7 May 2024 09:00:00", "soon", "invalid_format"],
    ["a union's", xs.union([xs.int(), xs.token()], { enumeration: [1, "all"] }), "01", "2", "invalid_value"],
    ["a plain base's", xs.restrict(z.int().min(1), { maxInclusive: 5 }), "5", "0", "too_small"],
  ])("the facet %s", (_name, type, good, bad, code) => {
    const Root = xml.element("v", type);
    expect(xml.safeParse(Root, `<v>${good}</v>`).success).toBe(true);
    expect(promised(xml.safeParse(Root, `<v>${bad}</v>`).error)).toEqual([
      { code, path: [], xml: { rule: "value", path: "/v", line: 1, column: 1 } },
    ]);
  });

  test("describe", () => {
    const facets = { minInclusive: 0, maxInclusive: 30 } satisfies Facets;
    const Discount = xs.restrict(xs.decimal({ minInclusive: 0 }), { name: "discount", maxInclusive: 30 });
    const description: TypeDescription = xs.describe(Discount.optional());
    expect(description).toMatchObject({ name: "discount", base: "decimal" });
    expect(description.facets).toEqual(facets);
  });

  test("facets that contradict each other", () => {
    expect(() => xs.int({ minInclusive: 2, maxInclusive: 1 })).toThrow(XmlSchemaError);
  });
});

describe("the value classes", () => {
  const moment = new Date("2024-05-17T07:30:15.123Z");

  test("XmlDate", () => {
    const date = XmlDate.parse("2024-05-17+02:00");
    expect([date.year, date.month, date.day, date.offset]).toEqual([2024, 5, 17, 120]);
    expect(date.toDate().toISOString()).toBe("2024-05-16T22:00:00.000Z");
    expect(new XmlDate(2024, 5, 17).toDate(60).toISOString()).toBe("2024-05-16T23:00:00.000Z");
    expect(XmlDate.fromDate(moment, -600).toString()).toBe("2024-05-16-10:00");
    expect(new XmlDate(9007199254740993n, 1, 1).exactYear).toBe(9007199254740993n);
    expect(date.compare(new XmlDate(2025, 1, 1))).toBe(-1);
    expect(() => new XmlDate(2023, 2, 29)).toThrow(RangeError);
  });

  test("XmlTime", () => {
    const time = XmlTime.parse("09:30:15.50");
    expect([time.hour, time.minute, time.second, time.fraction, time.offset]).toEqual([9, 30, 15, "50", undefined]);
    expect(XmlTime.fromDate(moment, 120).toJSON()).toBe("09:30:15.123+02:00");
    expect(time.compare(new XmlTime(9, 30, 15, "5"))).toBe(0);
  });

  test("XmlDateTime", () => {
    const sent = XmlDateTime.parse("2024-05-17T09:30:15.123456+02:00");
    const { year, month, day, hour, minute, second, fraction, offset } = sent;
    expect([year, month, day, hour, minute, second, fraction, offset]).toEqual([2024, 5, 17, 9, 30, 15, "123456", 120]);
    expect(sent.toDate()).toEqual(moment);
    expect(`${XmlDateTime.fromDate(moment)}`).toBe("2024-05-17T07:30:15.123Z");
    expectTypeOf(sent.compare(sent)).toEqualTypeOf<-1 | 0 | 1 | undefined>();
    expect(sent.compare(new XmlDateTime(2024, 5, 17, 9, 30))).toBeUndefined();
    expect(() => XmlDateTime.parse("soon")).toThrow(RangeError);
  });

  test("XmlPeriod", () => {
    const period = XmlPeriod.parse("--05-17Z");
    expect([period.year, period.month, period.day, period.offset]).toEqual([undefined, 5, 17, 0]);
    expect(JSON.stringify(new XmlPeriod({ year: 2024, month: 5 }))).toBe('"2024-05"');
    expect(period.compare(new XmlPeriod({ month: 1, day: 1, offset: 0 }))).toBe(1);
  });

  test("XmlDuration", () => {
    const duration = XmlDuration.parse("-P1Y2M3DT4H5M6.7S");
    const { negative, years, months, days, hours, minutes, seconds, fraction } = duration;
    expect([negative, years, months, days, hours, minutes, seconds, fraction]).toEqual([true, 1, 2, 3, 4, 5, 6, "7"]);
    expect([duration.toString(), duration.toJSON()]).toEqual(["-P1Y2M3DT4H5M6.7S", "-P1Y2M3DT4H5M6.7S"]);
    expect(new XmlDuration({ days: 9007199254740993n }).exactAmounts).toEqual([0n, 0n, 9007199254740993n, 0n, 0n, 0n]);
    expect(new XmlDuration({ months: 1 }).compare(new XmlDuration({ days: 30 }))).toBeUndefined();
  });
});
