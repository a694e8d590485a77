import { describe, expect, it } from "vitest";
import { xml, xs } from "xmlzod";
import * as z from "zod";
import { Invalid } from "../../../src/restrictions/datatype.js";
import { XmlDate, XmlDateTime, XmlDuration } from "../../../src/restrictions/values.js";
import { XmlSchemaError } from "../../../src/zod/schema-error.js";
import { accepts, builders, datatypeOf, messages, read, spellingsOf, write } from "../simple-types.js";

describe("facets", () => {
  it.each([
    ["string", { length: 2 }, ["ab", "😀😀"], ["😀", "abc"]],
    ["string", { minLength: 2, maxLength: 3 }, ["ab", "😀😀😀"], ["😀", "abcd"]],
    ["string", { whiteSpace: "collapse", pattern: "a b" }, [" a \n b "], ["ab"]],
    ["string", { pattern: ["a", "b+"] }, ["a", "bb"], ["ab", " a"]],
    ["token", { enumeration: ["a b"] }, [" a  b"], ["a"]],
    ["hexBinary", { length: 2 }, ["0FB7"], ["0F"]],
    ["base64Binary", { enumeration: [Uint8Array.of(102)] }, ["Z g = ="], ["Zw=="]],
    ["QName", { length: 1, enumeration: ["{urn:p}abc"] }, ["p:abc"], ["abc"]],
    ["decimal", { fractionDigits: 2 }, ["2.3000", "100"], ["2.301"]],
    ["decimal", { totalDigits: 3 }, ["0.001", "-012.30", "100.0"], ["0.0001", "1000", "12.34"]],
    [
      "decimal",
      { minExclusive: 0, maxInclusive: "10.5" },
      ["0.000000000000000000001", "10.50"],
      ["-0", "10.51", "100"],
    ],
    ["decimal", { minInclusive: "-1.5", maxExclusive: -0.5 }, ["-1.50", "-0.51"], ["-10", "-0.5", "0"]],
    ["decimal", { enumeration: ["1.0", 2] }, ["1", "+2.00"], ["1.01"]],
    ["int", { pattern: "\\d{3}" }, ["007"], ["7"]],
    ["long", { maxInclusive: "9007199254740992" }, ["9007199254740992"], ["9007199254740993"]],
    [
      "long",
      { as: "number", maxInclusive: "999999999999999999", enumeration: [1n, "99999999999999999"] },
      ["1"],
      ["2"],
    ],
    ["float", { maxInclusive: "0.1" }, ["0.10000000001", "-INF"], ["0.1000001", "NaN", "1e39"]],
    ["double", { enumeration: ["NaN", 0] }, ["NaN", "-0"], ["1"]],
    ["date", { minInclusive: new XmlDate(2000, 1, 2) }, ["2000-01-02", "2000-01-03Z"], ["2000-01-01", "2000-01-02Z"]],
    ["dateTime", { enumeration: ["2000-01-01T12:00:00Z"] }, ["2000-01-01T13:00:00+01:00"], ["2000-01-01T12:00:00"]],
    ["time", { explicitTimezone: "required" }, ["10:00:00Z"], ["10:00:00"]],
    ["gYear", { explicitTimezone: "prohibited", minInclusive: 2000 }, ["2000"], ["2001Z", "1999"]],
    ["duration", { maxInclusive: "P1M" }, ["P27D", "P1M"], ["P30D", "P32D"]],
  ])("xs.%s with %o", (name, facets, valid, invalid) => {
    const schema = builders[name](facets);
    expect([...valid, ...invalid].filter((text) => accepts(schema, text))).toEqual(valid);
  });

  it.each([
    [xs.decimal({ fractionDigits: 2 }), "9.999", "too_big", 'Expected at most 2 fraction digits, found "9.999"'],
    [xs.int({ minExclusive: 3 }), 3, "too_small", "Expected more than 3, found 3"],
    [xs.string({ maxLength: 1 }), "ab", "too_big", 'Expected at most 1 character, found 2 in "ab"'],
    [xs.token({ enumeration: ["a", "b"] }), "c", "invalid_value", 'Expected one of "a", "b", found "c"'],
    [xs.string({ pattern: "\\d+" }), "a", "invalid_format", 'Expected text that matches the pattern \\d+, found "a"'],
    [xs.NMTOKENS(), [], "too_small", "Expected at least 1 item, found 0"],
  ])("are Zod checks that say what was expected and found (%#)", (schema, value, code, message) => {
    expect(schema.safeParse(value).error.issues).toMatchObject([{ code, message }]);
    expect(z.compile(schema).safeParse(value).error.issues).toMatchObject([{ code, message }]);
  });

  it("are not tried on a value of the wrong form", () => {
    expect(messages(xs.date({ minInclusive: "2000-01-01" }), null)).toHaveLength(1);
    expect(messages(xs.decimal({ minInclusive: 1, totalDigits: 1 }), "abc")).toHaveLength(1);
  });

  it.each([
    [() => xs.string({ totalDigits: 1 }), /does not apply/],
    [() => xs.boolean({ enumeration: [true] }), /does not apply/],
    [() => xs.anySimpleType({ length: 1 }), /no facets/],
    [() => xs.int({ as: "number" }), /does not apply/],
    [() => xs.string({ maxLength: -1 }), /whole number/],
    [() => xs.string({ enumeration: [] }), /not empty/],
    [() => xs.string({ pattern: "(" }), /pattern/],
    [() => xs.int({ minInclusive: 1.5 }), /an integer/],
    [() => xs.long({ maxInclusive: 2 ** 60 }), /maxInclusive/],
    [() => xs.date({ minInclusive: "yesterday" }), /a date/],
    [() => xs.int({ minInclusive: 2, maxInclusive: 1 }), /No value is left/],
    [() => xs.int({ minInclusive: 1, minExclusive: 0 }), /both/],
    [() => xs.string({ minLength: 2, maxLength: 1 }), /above/],
    [() => xs.decimal({ totalDigits: 2, fractionDigits: 3 }), /above/],
    [() => xs.byte({ maxInclusive: 200 }), /loosen/],
    [() => xs.byte({ enumeration: [200] }), /byte/],
    [() => xs.integer({ fractionDigits: 1 }), /loosen/],
    [() => xs.token({ whiteSpace: "preserve" }), /loosen/],
    [() => xs.dateTimeStamp({ explicitTimezone: "optional" }), /loosen/],
    [() => xs.restrict(xs.string({ maxLength: 2 }), { maxLength: 3 }), /loosen/],
    [() => xs.restrict(xs.string({ minLength: 2 }), { minLength: 1 }), /loosen/],
    [() => xs.restrict(xs.int({ minExclusive: 2 }), { minInclusive: 2 }), /loosen/],
    [() => xs.restrict(xs.token({ enumeration: ["a"] }), { enumeration: ["b"] }), /Expected "a"/],
    [() => xs.restrict(z.object({}), {}), /simple type/],
    [() => xs.list(xs.NMTOKENS()), /cannot be lists/],
    [() => xs.date({ format: "%d %Y" }), /lacks the month/],
    [() => xs.date({ format: "%F %Q" }), /unknown directive/],
    [() => xs.time({ format: "%I:%M" }), /%p/],
  ])("refuse a mistaken schema: %s", (build, message) => {
    expect(build).toThrow(XmlSchemaError);
    expect(build).toThrow(message);
  });
});

describe("xs.restrict", () => {
  it("requires the patterns of every step", () => {
    const schema = xs.restrict(xs.string({ pattern: "[a-c]+" }), { pattern: [".", "..."] });
    expect(["a", "abc", "ab", "d"].filter((text) => accepts(schema, text))).toEqual(["a", "abc"]);
    const number = xs.restrict(xs.int({ pattern: "0.*" }), { pattern: "..." });
    expect(["007", "07", "100"].filter((text) => accepts(number, text))).toEqual(["007"]);
  });

  it("keeps the base's refinements, and leaves the base as it was", () => {
    const even = xs.int().refine((value) => value % 2 === 0, "odd");
    const small = xs.restrict(even, { maxInclusive: 10 });
    expect([messages(small, 3), messages(small, 12).length, messages(even, 12)]).toEqual([["odd"], 1, []]);
  });

  it("reports a fault once, against the tightest step", () => {
    const schema = xs.restrict(xs.int({ maxInclusive: 10 }), { maxExclusive: 5 });
    expect(messages(schema, 11)).toEqual(["Expected less than 5, found 11"]);
  });

  it.each([
    [z.string().min(2), { whiteSpace: "collapse", maxLength: 3 }, [" a b "], ["a", "abcd"]],
    [z.int(), { totalDigits: 2 }, ["99"], ["100", "1.5"]],
    [z.int32(), { minInclusive: 0 }, ["5"], ["-1", "4294967296"]],
    [z.number(), { minExclusive: 0 }, ["0.5"], ["0", "INF"]],
    [z.bigint(), { enumeration: [1, 2n] }, ["01", "2"], ["3"]],
    [z.email(), { maxLength: 7 }, [" a@b.co "], ["abc", "abc@def.com"]],
    [z.enum(["a", "bb"]), { length: 1 }, ["a"], ["bb", "c"]],
    [z.date(), { minInclusive: new Date(0), format: "%d/%m/%Y" }, ["01/01/1970"], ["31/12/1969", "1970-01-01"]],
  ])("restricts a plain Zod type (%#)", (base, facets, valid, invalid) => {
    const schema = xs.restrict(base, facets);
    expect([...valid, ...invalid].filter((text) => accepts(schema, text))).toEqual(valid);
    expect(schema.safeParse(read(schema, valid[0])).success).toBe(true);
  });
});

describe("lists and unions", () => {
  const passing = (schema, values) => values.filter((value) => schema.safeParse(value).success);

  it("count a list's items and compare them by value", () => {
    const schema = xs.list(xs.decimal(), { maxLength: 2, enumeration: [" 1.0  2", ["3"]] });
    expect(passing(schema, [["1", "2.00"], ["3.0"], ["1"], ["x"]])).toEqual([["1", "2.00"], ["3.0"]]);
  });

  it("read a union's enumeration with the first member that takes it", () => {
    const schema = xs.union([z.int(), xs.date(), z.string()], { enumeration: ["01", "2000-01-01Z", "many"] });
    const day = XmlDate.parse("2000-01-01Z");
    expect(passing(schema, [1, "01", day, XmlDate.parse("2000-01-01"), "many", 2, null])).toEqual([1, day, "many"]);
  });

  it("match patterns against the whole text", () => {
    const { spelling } = xs.restrict(xs.list(z.int(), { pattern: "\\d( \\d)*" }), { pattern: ".{3}" })._zod.def.xs;
    expect([" 1\n 2 ", "1", "123"].map((text) => spelling(text) === undefined)).toEqual([true, false, false]);
  });

  it("leave a union's white space to the member that takes the text", () => {
    const { spelling } = xs.union([xs.int(), xs.string()], { pattern: "[1a]" })._zod.def.xs;
    expect([" 1 ", "a", " a "].map((text) => spelling(text) === undefined)).toEqual([true, true, false]);
  });
});

describe("writing", () => {
  const noon = XmlDateTime.parse("2024-05-07T12:05:00Z");

  it.each([
    [xs.int({ pattern: "\\d{5}" }), 42, "00042"],
    [xs.integer({ pattern: "[+-]\\d{2}" }), 4n, "+04"],
    [xs.decimal({ pattern: "-\\d{3}\\.\\d{2}" }), "-7.50", "-007.50"],
    [xs.boolean({ pattern: "[01]" }), true, "1"],
    [xs.double({ pattern: "\\d\\.\\d{2}E-\\d" }), 0.015, "1.50E-2"],
    [xs.double({ pattern: "[\\d.]+" }), 1e-7, "0.0000001"],
    [xs.hexBinary({ pattern: "[a-f]+" }), Uint8Array.of(0xab), "ab"],
    [xs.dateTime({ pattern: ".*[+-]\\d\\d:\\d\\d" }), noon, "2024-05-07T12:05:00+00:00"],
    [xs.duration({ pattern: "PT\\d\\dH" }), XmlDuration.parse("PT1H"), "PT01H"],
    [xs.yearMonthDuration(), XmlDuration.parse("P0Y"), "P0M"],
    [xs.decimal({ format: (value) => Number(value).toFixed(2) }), "7.5", "7.50"],
    [xs.date({ format: "%d %B %Y" }), new XmlDate(2024, 5, 7), "07 May 2024"],
    [xs.date({ format: "%Y%m%d" }), new XmlDate(2024, 5, 7), "20240507"],
    [xs.dateTime({ format: "%a, %-d %b %y %T %z" }), noon, "Tue, 7 May 24 12:05:00 +0000"],
    [xs.dateTime({ format: "%F %I:%M %p (%:z)" }), noon, "2024-05-07 12:05 PM (+00:00)"],
  ])("finds the spelling that the type asks for (%#)", (schema, value, text) => {
    expect(write(schema, value)).toBe(text);
    expect(spellingsOf(datatypeOf(schema), value)[0]).toBe(text);
    expect(datatypeOf(schema).key(read(schema, text))).toBe(datatypeOf(schema).key(value));
  });

  it.each([
    [xs.int({ pattern: "\\d" }), 42],
    [xs.decimal({ pattern: "\\d\\.\\d\\d" }), "7.505"],
    [xs.double({ format: (value) => value.toFixed(2) }), 1.005],
    [xs.float({ format: (value) => value.toFixed(1) }), 0.10000000001],
    [xs.int({ format: (value) => value.toLocaleString("en") }), 1000],
    [xs.dateTime({ format: "%F %T" }), noon],
    [xs.dateTime({ format: "%F%z" }), noon],
    [xs.date({ format: "%d.%m.%y" }), new XmlDate(1901, 1, 1)],
  ])("refuses a value that no spelling gives back (%#)", (schema, value) => {
    expect(write(schema, value)).toBeInstanceOf(Invalid);
    expect(spellingsOf(datatypeOf(schema), value)).toEqual([]);
  });

  it("reads only real dates in a layout", () => {
    const schema = xs.date({ format: "%A %d %B %Y" });
    const texts = ["thursday 29 FEBRUARY 2024", "Friday 29 February 2024", "Friday 30 February 2024", "2024-02-29"];
    expect(texts.filter((text) => accepts(schema, text))).toEqual([texts[0]]);
  });
});

describe("xs.describe", () => {
  it("merges the facets down the chain, and sees through wrappers", () => {
    const money = xs.decimal({ name: "money", minExclusive: 0, fractionDigits: 2 });
    const price = xs.restrict(money, { name: "{urn:shop}price", minInclusive: "1" });
    expect(xs.describe(price.nullable().default("1").optional())).toEqual({
      name: "{urn:shop}price",
      base: "decimal",
      facets: { minInclusive: "1", fractionDigits: 2 },
    });
  });

  it("tells of the text of an element that has attributes", () => {
    const money = xs.decimal({ name: "money", fractionDigits: 2 });
    const amount = z.object({ currency: xml.attribute(z.string()), value: xml.text(money) });
    const nil = amount.extend({ value: xml.text(z.null()) });
    const forms = [
      amount,
      xml.element("a", amount).optional(),
      z.union([amount, nil]),
      xml.derived({ A: amount }, { default: "A" }),
    ];
    for (const form of forms)
      expect(xs.describe(form)).toEqual({ name: "money", base: "decimal", facets: { fractionDigits: 2 } });
    expect(() => xs.describe(z.object({ value: money }))).toThrow("Expected a simple type");
  });

  it("keeps the patterns of each step apart", () => {
    expect(xs.describe(xs.string({ pattern: "a" })).facets).toEqual({ pattern: "a" });
    const twice = xs.restrict(xs.string({ pattern: "a" }), { pattern: ["b", "c"] });
    expect(xs.describe(twice).facets).toEqual({ pattern: [["a"], ["b", "c"]] });
  });

  it("names the built-in, the list or the union", () => {
    const schemas = [xs.NMTOKENS(), xs.list(xs.int()), xs.union([xs.int()]), z.int(), xs.long({ as: "number" })];
    expect(schemas.map((schema) => xs.describe(schema).base)).toEqual(["NMTOKENS", "list", "union", "integer", "long"]);
  });
});
