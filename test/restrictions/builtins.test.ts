import { describe, expect, it } from "vitest";
import * as z from "zod";
import { builtinSchema } from "../../src/restrictions/builtins.js";
import { Invalid } from "../../src/restrictions/datatype.js";
import { XmlDate, XmlDateTime, XmlDuration, XmlPeriod } from "../../src/restrictions/values.js";
import * as xs from "../../src/restrictions/xs.js";
import * as xml from "../../src/xml.js";
import { accepts, builders, datatypeOf, limits, messages, read, scope } from "./simple-types.js";

describe("reading", () => {
  it.each([
    ["string", " 007\t", " 007\t"],
    ["normalizedString", " a\tb\n", " a b "],
    ["token", " a \n b\u00A0", "a b\u00A0"],
    ["boolean", " 1 ", true],
    ["int", "+007", 7],
    ["int", "-0", 0],
    ["int", "000000000000000000000012", 12],
    ["long", "9007199254740993", 9007199254740993n],
    ["decimal", "2.50", "2.50"],
    ["decimal", "+1.", "1"],
    ["decimal", "-.5", "-0.5"],
    ["decimal", " 007.50 ", "7.50"],
    ["float", "0.1", 0.1],
    ["double", "-0", -0],
    ["double", "+INF", Infinity],
    ["double", "1e999", Infinity],
    ["double", "NaN", NaN],
    ["hexBinary", "0fB7", Uint8Array.of(0x0f, 0xb7)],
    ["base64Binary", "Zm9v\n YmE=", new TextEncoder().encode("fooba")],
    ["QName", "p:a", "{urn:p}a"],
    ["QName", "a", "{urn:default}a"],
    ["dateTime", "1999-12-31T24:00:00Z", new XmlDateTime(2000, 1, 1, 0, 0, 0, "", 0)],
    ["date", "0000-02-29", new XmlDate(0, 2, 29)],
    ["gYear", "2000-05:00", new XmlPeriod({ year: 2000, offset: -300 })],
  ])("xs.%s reads %j", (name, text, value) => {
    expect(read(builders[name](), text)).toEqual(value);
  });

  it.each([
    ["int", ["", "0x1F", "1e3", "1,000", "1.0", "-", "2147483648", "١"]],
    ["double", ["", "Infinity", "inf", "-NaN", "1e", ".", "1.2.3", "0x10"]],
    ["QName", ["q:a", ":a", "p:", "p:a:b"]],
    ["dateTimeStamp", ["2024-05-17T09:30:00"]],
    ["yearMonthDuration", ["P1D", "P1Y0D", "PT0S"]],
    ["dayTimeDuration", ["P1Y", "P0M1D"]],
  ])("xs.%s refuses what is not in its lexical space", (name, texts) => {
    expect(texts.filter((text) => accepts(builders[name](), text))).toEqual([]);
  });

  it("gives numbers for a wide integer on request, and refuses those that would be rounded", () => {
    const schema = xs.long({ as: "number" });
    expect(read(schema, "9007199254740991")).toBe(9007199254740991);
    expect(accepts(schema, "9007199254740993")).toBe(false);
    expect(datatypeOf(schema).fromJson("12", limits)).toBe(12);
  });

  it.each([
    ["integer", "123456"],
    ["int", "000001"],
    ["decimal", "123.456"],
    ["double", "123456"],
    ["double", "1e12345"],
    ["gYear", "123456"],
    ["time", "00:00:00.123456"],
    ["duration", "P123456D"],
  ])("xs.%s holds %s to limits.digits, in XML and in JSON", (name, text) => {
    const datatype = datatypeOf(builders[name]());
    const tight = { ...limits, digits: 5 };
    expect(datatype.parse(text, { ...scope, limits: tight })).toMatchObject({ rule: "limit" });
    expect(datatype.parse(text, { ...scope, limits: { ...limits, digits: 6 } })).not.toBeInstanceOf(Invalid);
    if (name !== "int" && name !== "double") expect(datatype.fromJson(text, tight)).toMatchObject({ rule: "limit" });
  });

  it("reads names and URIs of many megabytes", () => {
    const long = "é".repeat(20_000_000);
    expect([xs.NCName(), xs.anyURI(), xs.token()].map((schema) => accepts(schema, long))).toEqual([true, true, true]);
  });
});

describe("values", () => {
  it.each([
    ["token", "a  b"],
    ["normalizedString", "a\nb"],
    ["NCName", "a:b"],
    ["decimal", "abc"],
    ["decimal", "007"],
    ["decimal", 1.5],
    ["int", 1.5],
    ["byte", 128],
    ["positiveInteger", 0n],
    ["QName", "p:a"],
    ["date", "2024-05-17"],
    ["date", XmlDateTime.parse("2024-05-17T00:00:00")],
    ["gYear", XmlPeriod.parse("2024-05")],
    ["dateTimeStamp", XmlDateTime.parse("2024-05-17T00:00:00")],
    ["dayTimeDuration", XmlDuration.parse("P1M")],
    ["hexBinary", "0F"],
  ])("xs.%s neither validates nor writes %s", (name, value) => {
    expect(builders[name]().safeParse(value).success).toBe(false);
    expect(() => xml.stringify(xml.element("a", builders[name]()), value)).toThrow(z.ZodError);
  });

  it("reports a value out of range with Zod's codes", () => {
    expect(xs.unsignedByte().safeParse(256).error.issues).toMatchObject([
      { code: "too_big", maximum: 255, message: "Expected an integer from 0 to 255, found 256" },
    ]);
    expect(xs.positiveInteger().safeParse(0n).error.issues).toMatchObject([{ code: "too_small", minimum: 1n }]);
  });

  it("clips a long value in a message", () => {
    expect(messages(xs.decimal(), "x".repeat(5000))[0].length).toBeLessThan(200);
  });

  it("takes INF and NaN as doubles, also refined or compiled", () => {
    const schema = z.object({ x: xs.double().refine((x) => x !== 1) });
    for (const each of [schema, z.compile(schema)]) {
      expect([NaN, -Infinity, 1, "2"].map((x) => each.safeParse({ x }).success)).toEqual([true, true, false, false]);
    }
  });

  it("keeps Zod's methods, and the type through them", () => {
    const schema = xs.int().min(5).refine(Boolean);
    expect(schema).toBeInstanceOf(z.ZodNumber);
    expect([4, 5].map((value) => schema.safeParse(value).success)).toEqual([false, true]);
    expect(datatypeOf(schema).builtin).toBe("int");
  });

  it("reads a JSON number where that is exact", () => {
    expect(datatypeOf(xs.decimal()).fromJson(1e-7, limits)).toBe("0.0000001");
    expect(datatypeOf(xs.long()).fromJson(12, limits)).toBe(12n);
    expect(datatypeOf(xs.long()).fromJson(2 ** 53, limits)).toBeInstanceOf(Invalid);
    expect(datatypeOf(xs.decimal()).fromJson(1e21, limits)).toBeInstanceOf(Invalid);
  });
});

describe("keys", () => {
  const key = (name, text) => datatypeOf(builders[name]()).key(read(builders[name](), text));

  it.each([
    ["decimal", "5.00", "byte", "+5", true],
    ["decimal", "-0.0", "integer", "0", true],
    ["token", "a", "string", "a", true],
    ["double", "0", "double", "-0", true],
    ["float", "0.1", "float", "0.10000000001", true],
    ["dateTime", "2002-10-10T12:00:00-05:00", "dateTimeStamp", "2002-10-10T17:00:00.0Z", true],
    ["duration", "P1DT0.50S", "dayTimeDuration", "PT24H0.5S", true],
    ["dateTime", "2002-10-10T17:00:00", "dateTime", "2002-10-10T17:00:00Z", false],
    ["time", "23:00:00-05:00", "time", "04:00:00Z", false],
    ["string", "5", "int", "5", false],
    ["float", "1", "double", "1", false],
    ["anyURI", "a", "string", "a", false],
  ])("%s %s and %s %s are equal: %s", (a, left, b, right, equal) => {
    expect(key(a, left) === key(b, right)).toBe(equal);
  });
});

describe("builtinSchema", () => {
  it("gives one schema for each built-in, and none for another name", () => {
    expect(builtinSchema("long")).toBe(builtinSchema("long"));
    expect(["anyType", "constructor", "Long"].map(builtinSchema)).toEqual([undefined, undefined, undefined]);
  });

  it("links each type to its base, as in XSD's hierarchy", () => {
    const chain = [];
    for (let type = xs.short({ name: "small" })._zod.def.xs; type; type = type.base)
      chain.push(type.name.split("}").pop());
    expect(chain).toEqual(["small", "short", "int", "long", "integer", "decimal", "anyAtomicType", "anySimpleType"]);
  });
});
