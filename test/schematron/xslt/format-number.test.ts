import { expect, test } from "vitest";
import { evaluate, XPATH_1 } from "../rules.js";

// By XSLT 2.0 §16.4.
test.each([
  ["12345.6", "#,###.00", "12,345.60"],
  ["12345678.9", "#,##0.00", "12,345,678.90"],
  ["123456789", "#,##,##0", "1234,56,789"],
  ["123.9", "0000", "0124"],
  ["0.14", "00%", "14%"],
  ["0.0125", "0.0‰", "12.5‰"],
  ["-6", "000", "-006"],
  ["-6", "0;(0)", "(6)"],
  ["2.5", "0", "2"],
  ["0.125", "0.00", "0.12"],
  ["0.5", "#.00", ".50"],
  ["0", "#", "0"],
  ["1.5", "EUR 0.0##", "EUR 1.5"],
  ["0.12345", "0.00,000", "0.12,345"],
  ["number('x')", "0%", "NaN"],
  ["number('-1') div 0", "0", "-Infinity"],
])("format-number(%s, '%s') is %s", (value, picture, expected) => {
  for (const options of [{}, XPATH_1])
    expect(evaluate(`format-number(${value}, '${picture}')`, "", "<r/>", options)).toBe(expected);
});

test("a decimal keeps all its digits, and nothing is NaN", () => {
  expect(evaluate("format-number(12345678901234567890.125, '0.00'), format-number((), '0')")).toBe(
    "12345678901234567890.12 NaN",
  );
});

test.each(["", "x", "0#", "#.#0", "0.0.0", "0;0;0", "0%%", "0,.0", "0 0"])(
  "the picture '%s' is an error",
  (picture) => {
    expect(() => evaluate(`format-number(1, '${picture}')`)).toThrow(/is no picture|more than two parts/);
  },
);
