import fc from "fast-check";
import { expect, test } from "vitest";
import { json, xml } from "xmlzod";
import * as z from "zod";
import { faultIn } from "../../../src/json/syntax/faults.js";

const Root = xml.element("r", z.object({ a: z.string(), b: z.object({ a: z.string() }).array() }));

test.each([
  ['{\n  "a": NaN\n}', 'expected a value, found "NaN"', 2, 8],
  ['// note\n{"a": ""}', 'expected a value, found "/"', 1, 1],
  ['{"a": "😀",\r\n}', 'expected a property name in double quotes, found "}"', 2, 1],
  ['{"a": "😀\n"}', 'a closing quote, found "\\n"', 1, 9],
  ['{"a": "C:\\data"}', 'a valid escape or a closing quote, found "\\\\"', 1, 10],
  ['{"a": 007}', 'expected a value, found "007"', 1, 7],
  ['{"b": [{}', 'expected "," or "]", found the end', 1, 10],
  ["{}\n{}", 'expected the end, found "{"', 2, 1],
  ['{"a": "x", "b": [{"a": ""}],\n "\\u0061" : "y"}', 'Expected only one property "a", found another', 2, 2],
])("%j is refused at its place", (text, message, line, column) => {
  expect(json.safeParse(Root, text).error.issues).toMatchObject([
    { message: expect.stringContaining(message), xml: { rule: "syntax", line, column } },
  ]);
});

test("a key may occur again in another object, and in a string", () => {
  const value = { a: '"a": "a":', b: [{ a: ":" }, { a: "\\" }] };
  expect(json.parse(Root, JSON.stringify(value))).toEqual(value);
});

test("a text has a syntax fault just where JSON.parse refuses it", () => {
  const edits = fc.tuple(
    fc.json({ maxDepth: 3 }),
    fc.nat(),
    fc.nat(1),
    fc.constantFrom("", ...'"\\,:[]{}0.e- \n\u00A0u'),
  );
  for (const [valid, place, cut, added] of fc.sample(edits, { seed: 3, numRuns: 3000 })) {
    const at = place % valid.length;
    const text = valid.slice(0, at) + added + valid.slice(at + cut);
    const fault = faultIn(text);
    if (fault === undefined) expect(() => JSON.parse(text), text).not.toThrow();
    else if (!fault.message.includes("only one")) expect(() => JSON.parse(text), text).toThrow();
  }
});
