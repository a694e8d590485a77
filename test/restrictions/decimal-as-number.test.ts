import fc from "fast-check";
import { expect, test } from "vitest";
import { json, xml, xs } from "xmlzod";
import * as z from "zod";
import { expectBinding, issuesOf, refusal, root, write, XS, XSI } from "../support/outcomes.js";
import { expectExact } from "../xsd/export/judges.js";

const amount = (facets?) => xs.decimal({ as: "number", ...facets });
const R = (facets?) => xml.element("r", amount(facets));
const inRoot = (text) => `<r>${text}</r>`;

test.each([
  ["9.90", 9.9, "9.9"],
  [" +007.50 ", 7.5, "7.5"],
  ["-0.0", 0, "0"],
  [".0000001", 1e-7, "0.0000001"],
  ["1000000000000000000000", 1e21, "1000000000000000000000"],
  ["0.30000000000000004000", 0.1 + 0.2, "0.30000000000000004"],
])("%s is %d", (text, value, written) => {
  expectBinding(R(), inRoot(text), value);
  expect(write(R(), value)).toBe(inRoot(written));
});

test.each(["9007199254740993", "0.1234567890123456789", `1${"0".repeat(309)}`, `0.${"0".repeat(330)}1`])(
  "a value that a number cannot give back is an issue, in XML and JSON (%#)",
  (text) => {
    expect(issuesOf(R(), inRoot(text))[0].message).toMatch(/a number holds exactly/);
    for (const given of [text, `"${text}"`]) expect(json.safeParse(R(), given).success).toBe(false);
  },
);

test("only decimals are read, and only finite numbers written", () => {
  for (const text of ["1e3", "INF", "NaN", ""]) expect(issuesOf(R(), inRoot(text))).toHaveLength(1);
  for (const value of [Infinity, NaN, "1"]) expect(refusal(() => write(R(), value))).toHaveLength(1);
  expect(write(R(), -0)).toBe("<r>0</r>");
  expect(() => xs.decimal({ as: "bigint" })).toThrow('is "number" or "string"');
  expect(xml.parse(xml.element("r", xs.decimal({ as: "string" })), "<r>9.90</r>")).toBe("9.90");
});

test("any finite number comes back, also once the type is compiled", () => {
  const schema = root({ a: z.object({ b: xml.attribute(amount()), c: amount() }).array() });
  const numbers = fc.sample(fc.double({ noNaN: true, noDefaultInfinity: true }), { seed: 3, numRuns: 300 });
  const value = { a: numbers.map((number) => ({ b: number + 0, c: number + 0 })) };
  expect(write(schema, value)).not.toMatch(/e/i);
  expectBinding(schema, write(schema, value), value);
});

test("digits are counted as they are written, and nothing is rounded", () => {
  const takes = (facets, value) => amount(facets).safeParse(value).success;
  expect([9.99, 1e-7, 0.1 + 0.2].map((value) => takes({ fractionDigits: 2 }, value))).toEqual([true, false, false]);
  expect([12345, 1e21].map((value) => takes({ totalDigits: 5 }, value))).toEqual([true, false]);
});

test("a pattern or a format decides the spelling, but never an exponent", () => {
  expect(write(R({ pattern: "\\d+\\.\\d{2}" }), 9.9)).toBe("<r>9.90</r>");
  expect(write(R({ format: (value) => value.toFixed(2), lossy: true }), 0.1 + 0.2)).toBe("<r>0.30</r>");
  expect(refusal(() => write(R({ pattern: "1E2" }), 100))).toHaveLength(1);
  expect(refusal(() => write(R({ format: String }), 1e-7))).toHaveLength(1);
});

test("JSON has a number, and the string of a plain decimal is read too", () => {
  expect(json.stringify(R(), 9.9)).toBe("9.9");
  expect(json.parse(R(), '"9.90"')).toBe(9.9);
  const either = xml.element("r", z.union([amount(), z.string()]));
  for (const value of [5, "5"]) expect(json.parse(either, json.stringify(either, value))).toBe(value);
  const bounded = amount({ minExclusive: "0.5" }).max(9);
  const expected = { type: "number", exclusiveMinimum: 0.5, maximum: 9 };
  expect(json.schema(bounded)).toMatchObject(expected);
  expect(z.toJSONSchema(bounded)).toMatchObject(expected);
  expect(json.schema(amount({ enumeration: ["1.50", 0] }))).toMatchObject({ type: "number", enum: [1.5, 0] });
});

test("an edit keeps the spelling of what it leaves", () => {
  const edited = xml.edit(root({ a: amount(), b: amount() }), "<r><a>9.90</a><b>1.00</b></r>", (r) => {
    r.b = 1e-7;
  });
  expect(edited).toBe("<r><a>9.90</a><b>0.0000001</b></r>");
});

test("it is a decimal to keys and to xsi:type", () => {
  const unique = { u: { selector: "*", fields: ["."] } };
  const schema = root({ a: amount(), b: xs.decimal() }, { unique });
  expect(issuesOf(schema, "<r><a>1.5</a><b>1.50</b></r>")[0].xml.rule).toBe("identity");
  expect(xml.parse(R(), `<r ${XSI} ${XS} xsi:type="xs:long">5</r>`)).toBe(5);
});

test.each([
  [amount({ fractionDigits: 2, minInclusive: 1e-2 }), ["9.90", "0.01"], ["0", "1.001", "1e2"]],
  [amount().gt(1e-7).max(1e21), ["0.000001", "1000000000000000000000"], ["0.0000001", "2000000000000000000000"]],
  [amount({ fractionDigits: 2 }).min(0.001), ["0.01"], ["0"]],
  [amount({ enumeration: [1e-7, "2.50"] }), ["0.00000010", "2.5"], ["2"]],
])("libxml2 agrees with it by the XSD of toXsd (%#)", (type, valid, invalid) =>
  expectExact(xml.element("r", type), valid.map(inRoot), invalid.map(inRoot)),
);
