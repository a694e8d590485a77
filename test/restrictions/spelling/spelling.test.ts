import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { json, XmlDateTime, XmlDuration, XmlTime, xml, xs } from "xmlzod";
import * as z from "zod";
import { keyOf } from "../../../src/restrictions/simple-schema.js";
import { builders } from "../simple-types.js";

const write = (type, value) => xml.stringify(xml.element("v", type), value, { declaration: false }).slice(3, -4);
const read = (type, text) => xml.parse(xml.element("v", type), `<v>${text}</v>`);
const jsDate = (pattern) => xs.restrict(z.date(), { pattern });
const money = xs.decimal({ pattern: "\\d+\\.\\d{2}" });
const noon = XmlDateTime.parse("2024-05-07T12:00:00Z");

function issuesOf(run) {
  try {
    run();
  } catch (error) {
    if (error.issues === undefined) throw error;
    return error.issues;
  }
  return [];
}

describe("a value under a pattern", () => {
  it.each([
    [money, "10.2", "10.20"],
    [money, "10", "10.00"],
    [money, "10.2000", "10.20"],
    [money, "-0", "0.00"],
    [xs.decimal({ pattern: "\\d+" }), "10.0", "10"],
    [xs.decimal({ pattern: "\\+\\.\\d{3}" }), "0.5", "+.500"],
    [xs.decimal({ pattern: ".{5}" }), "1.5", "001.5"],
    [xs.integer({ pattern: "\\d{70}" }), 7n, "7".padStart(70, "0")],
    [xs.int({ pattern: "-\\d+" }), 0, "-0"],
    [xs.double({ pattern: "\\.\\d{4}e[+-]\\d{3}" }), 12.5, ".1250e+002"],
    [xs.double({ pattern: "\\d+E-2" }), 12.5, "1250E-2"],
    [xs.double({ pattern: "\\d+\\.\\d{9}" }), 12.5, "12.500000000"],
    [xs.double({ pattern: "-\\d\\.\\dE\\d" }), -0, "-0.0E0"],
    [xs.float({ pattern: "[+-].*" }), Infinity, "+INF"],
    [xs.dateTime({ pattern: ".*\\.\\d{3}Z" }), noon, "2024-05-07T12:00:00.000Z"],
    [xs.dateTime({ pattern: ".*\\.\\d{7}\\+.*" }), noon, "2024-05-07T12:00:00.0000000+00:00"],
    [xs.dateTime({ pattern: "[^.]*" }), XmlDateTime.parse("2024-05-07T12:00:00.000"), "2024-05-07T12:00:00"],
    [xs.dateTime({ pattern: ".*T24.*" }), XmlDateTime.parse("2024-03-01T00:00:00Z"), "2024-02-29T24:00:00Z"],
    [xs.time({ pattern: "24.*" }), XmlTime.parse("00:00:00"), "24:00:00"],
    [xs.time({ pattern: ".*\\.\\d\\d" }), XmlTime.parse("09:30:00.5"), "09:30:00.50"],
    [jsDate(".*\\.\\d{6}Z"), noon.toDate(), "2024-05-07T12:00:00.000000Z"],
    [jsDate(".{19}\\+05:30"), noon.toDate(), "2024-05-07T17:30:00+05:30"],
    [jsDate(".{10}"), new Date("2024-05-07"), "2024-05-07"],
    [xs.duration({ pattern: "P\\d+DT\\d{3}H\\d+\\.\\dS" }), XmlDuration.parse("PT5H"), "P0DT005H0.0S"],
    [xs.duration({ pattern: "PT\\d+M" }), XmlDuration.parse("P1DT1H"), "PT1500M"],
    [xs.duration({ pattern: "PT\\d+H[0-5]\\dM" }), XmlDuration.parse("PT90M"), "PT1H30M"],
    [xs.yearMonthDuration({ pattern: "-P\\d+M" }), XmlDuration.parse("-P1Y1M"), "-P13M"],
    [xs.hexBinary({ pattern: "([A-F][a-f])+" }), Uint8Array.of(0xab, 0xcd), "AbCd"],
    [xs.base64Binary({ pattern: "\\S{4}( \\S{4})*" }), new TextEncoder().encode("foobar"), "Zm9v YmFy"],
    [xs.restrict(money, { pattern: ".{7}" }), "1.5", "0001.50"],
    [xs.decimal({ pattern: ["\\d{2}", "\\d\\.\\d{3}"] }), "1.5", "1.500"],
    [xs.list(money), ["1", "2.5"], "1.00 2.50"],
    [xs.list(xs.boolean(), { pattern: "true [01] false [01]" }), [true, true, false, false], "true 1 false 0"],
    [xs.list(money, { pattern: ".{5} \\d{3}.*" }), ["1", "2.5"], "01.00 002.50"],
    [xs.list(xs.boolean(), { pattern: "true 1 1|1 true 0" }), [true, true, false], "1 true 0"],
    [xs.union([xs.boolean(), money]), "10.2", "10.20"],
    [xs.union([xs.date(), xs.decimal()], { pattern: ".*\\.\\d{3}" }), "10.2", "10.200"],
    [xs.union([xs.list(xs.int()), xs.date()], { pattern: "\\d{2} \\d{3}" }), [1, 2], "01 002"],
    [xs.list(xs.union([xs.boolean(), xs.int()]), { pattern: "\\d+ \\d{3}" }), [true, 1], "1 001"],
    [xs.list(xs.union([xs.int(), xs.double()]), { pattern: "\\d\\.\\d" }), [1], "1.0"],
  ])("is written as the pattern asks, and every format takes it (%#)", (type, value, text) => {
    expect(write(type, value)).toBe(text);
    expect(keyOf(type)(read(type, text))).toBe(keyOf(type)(value));
    expect(z.encode(type, type.parse(value))).toEqual(value);
    expect(json.parse(type, json.stringify(type, value))).toEqual(value);
  });

  it.each([
    [money, "10.205", '"10.205"'],
    [money, "-1", '"-1"'],
    [xs.int({ pattern: "\\d{3}" }), 1234, "1234"],
    [xs.restrict(money, { pattern: ".{4}" }), "10", '"10"'],
    [xs.double({ pattern: "\\d\\.\\dE\\d" }), 1.25, "1.25"],
    [xs.boolean({ pattern: "true|1" }), false, "false"],
    [xs.dateTime({ pattern: ".*Z" }), XmlDateTime.parse("2024-05-07T12:00:00+02:00"), '"2024-05-07T12:00:00+02:00"'],
    [jsDate("[^.]*"), new Date(1), '"1970-01-01T00:00:00.001Z"'],
    [xs.duration({ pattern: "P\\d+D" }), XmlDuration.parse("P1M"), '"P1M"'],
    [xs.list(xs.int(), { pattern: "\\d \\d" }), [1, 22], "[1,22]"],
    [xs.union([xs.boolean(), xs.int()], { pattern: "\\d" }), 22, "22"],
  ])(
    "is refused by XML where it has no spelling, and kept by JSON, which spells it its own way (%#)",
    (type, value, text) => {
      const schema = xml.element("r", z.object({ v: type }));
      expect(issuesOf(() => xml.stringify(schema, { v: value }))).toMatchObject([
        { path: ["v"], message: expect.stringContaining("matches the pattern") },
      ]);
      expect(json.parse(schema, `{"v":${text}}`)).toEqual({ v: value });
    },
  );

  it("may be absent or nil", () => {
    const schema = z.object({ a: money.nullable(), b: xs.list(money, { pattern: ".+" }).optional() });
    expect(json.parse(schema, json.stringify(schema, { a: null }))).toEqual({ a: null });
  });

  it("is written whenever a text of that shape was read", () => {
    const numeral = "[+-]?0{0,3}\\d{1,4}\\.\\d{0,3}0{0,3}";
    const texts = {
      decimal: numeral,
      integer: "[+-]?0{0,4}\\d{1,20}",
      double: `${numeral}([eE][+-]?0?\\d{1,2})?`,
      boolean: "true|false|0|1",
      dateTime: "20\\d\\d-0[1-9]-1\\dT(24:00:00(\\.0{1,3})?|1\\d:00:00(\\.\\d{1,9})?)(Z|[+-]0[01]:00)?",
      duration: "-?P(\\d{1,3}Y)?(0?\\dM)?(00?D)?T(\\dH)?(\\d{1,3}M)?0?\\d(\\.\\d0?)?S",
      hexBinary: "([0-9a-fA-F]{2}){1,5}",
    };
    for (const [name, source] of Object.entries(texts)) {
      const words = fc.array(fc.stringMatching(new RegExp(`^(${source})$`)), { minLength: 1, maxLength: 4 });
      const property = fc.property(words, (items) => {
        const text = items.join(" ");
        const type = xs.list(builders[name](), { pattern: text.replace(/[.+]/g, "\\$&") });
        expect(write(type, json.decode(type, json.encode(type, read(type, text))))).toBe(text);
      });
      fc.assert(property, { seed: 1, numRuns: 100 });
    }
  });

  it("is found in a long list, and given up where the choices multiply", () => {
    const items = Array.from({ length: 20_000 }, (_, at) => at % 100);
    const padded = items.map((item) => String(item).padStart(3, "0")).join(" ");
    expect(write(xs.list(xs.int(), { pattern: "\\d{3}( \\d{3})*" }), items)).toBe(padded);
    const hopeless = xs.list(xs.double(), { pattern: ".{0,5000}x" });
    expect(issuesOf(() => write(hopeless, items.slice(0, 200)))).toHaveLength(1);
  });
});

describe("a union", () => {
  it("prefers a member that keeps the scale", () => {
    expect(write(z.union([money, xs.decimal()]), "10.2")).toBe("10.2");
    expect(write(z.union([xs.boolean(), money, xs.decimal()]), "10.2")).toBe("10.2");
  });

  it("changes no scale only to get past an earlier member", () => {
    const union = z.union([xs.double({ pattern: ".*[^0]" }), xs.decimal()]);
    expect(write(union, "1.5")).toMatch(/xsi:type="xs:decimal">1\.5$/);
  });

  it("pads a number until an earlier member lets it be", () => {
    expect(write(z.union([xs.token({ maxLength: 5 }), z.int()]), 7)).toBe("000007");
    expect(write(z.union([xs.token({ pattern: "\\d+" }), z.int()]), 7)).toBe("+7");
  });

  it("of objects has its fields spelt as their patterns ask", () => {
    const type = z.union([z.object({ note: z.string() }), z.object({ price: money })]);
    expect(write(type, { price: "10.2" })).toBe("<price>10.20</price>");
  });
});

describe("a number for xs.decimal", () => {
  const schema = xml.element("r", z.object({ v: xs.decimal({ fractionDigits: 2 }) }));
  const value = { v: 10.2 };
  const runs = [
    () => xml.stringify(schema, value),
    () => json.stringify(schema, value),
    () => schema.parse(value),
    () => z.compile(schema).parse(value),
  ];

  it.each(runs)("is told what to pass, and why (%#)", (run) => {
    const message =
      'Expected a decimal in a string such as "10.2", as a number can lose digits and trailing zeros, found 10.2';
    expect(issuesOf(run)).toMatchObject([{ code: "invalid_type", expected: "string", path: ["v"], message }]);
  });

  it("gets the user's message, or the locale's, where there is one", () => {
    expect(schema.safeParse(value, { error: () => "mine" }).error.issues[0].message).toBe("mine");
    try {
      z.config({ customError: () => "ours" });
      expect(runs.map((run) => issuesOf(run)[0].message)).toEqual(runs.map(() => "ours"));
      z.config({ customError: undefined, ...z.locales.de() });
      for (const run of runs) expect(issuesOf(run)[0].message).toMatch(/^Ungültige Eingabe/);
    } finally {
      z.config({ customError: undefined, ...z.locales.en() });
    }
  });
});
