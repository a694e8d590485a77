import fc from "fast-check";
import { expect, test } from "vitest";
import { xml, xs } from "xmlzod";
import * as z from "zod";
import { expectExact, exported } from "./judges.js";

const inRoot = (text) => `<r>${text}</r>`;
const UUID = "1f9df192-a621-4f54-8850-2c5373b7eac9";
const Code = xs.token({ name: "Code", pattern: "[A-Z]+", maxLength: 4 });

test.each([
  ["a string's lengths", z.string().min(2).max(3), ["ab", " a ", "😀😀"], ["a", "abcd", "😀"]],
  ["an exact length", z.string().length(2), ["ab"], ["a", "abc"]],
  ["lengths that exclude each other", z.string().min(3).max(2), [], ["ab", "abc"]],
  [
    "a prefix, an infix and a suffix",
    z.string().startsWith("a.").includes("|").endsWith("$"),
    ["a.\n|$"],
    ["ab|$", "a.$"],
  ],
  ["an enum", z.enum(["a b", "<&>"]), [" a  b ", "&lt;&amp;>"], ["a", ""]],
  ["literals of several types", z.literal([1, "one", true]), ["01", "one", "true"], ["2", "false"]],
  ["a union of literals", z.union([z.literal("a"), z.literal("b")]), ["a", "b"], ["c"]],
  ["a template literal", z.templateLiteral(["v", z.int()]), ["v12"], ["v", "12"]],
  ["a UUID", z.uuid(), [UUID, ` ${UUID} `], [UUID.slice(1), UUID.replace("4f54", "0f54")]],
  ["an e-mail address", z.email().max(12), ["a.b@c.org"], ["a@b", ".a@c.org", "abcdefgh@c.org"]],
  ["an ISO date", z.iso.date(), ["2024-02-29"], ["2023-02-29", "2024-01-01Z"]],
  ["an ISO time stamp", z.iso.datetime(), ["2024-05-17T09:30:00.5Z"], ["2024-05-17T09:30:00+02:00"]],
  ["an IPv4 address", z.ipv4(), ["10.0.0.255"], ["10.0.0.256"]],
  ["base64", z.base64(), ["", "YQ==", "YWJj"], ["YQ", "Y==="]],
  ["a safe integer", z.int(), ["-9007199254740991", "+7"], ["9007199254740992", "1.5", ""]],
  ["fractional bounds of an integer", z.int().gt(0.5).lt(3), ["1", "2"], ["0", "3"]],
  ["a 32-bit integer", z.int32(), ["2147483647"], ["2147483648"]],
  ["a bigint", z.bigint().min(5n), ["123456789012345678901"], ["4"]],
  ["a finite number", z.number().positive(), ["1e300", ".5"], ["0", "INF", "NaN"]],
  ["a boolean", z.boolean(), ["1", "false"], ["yes"]],
  ["a Date", z.date(), ["2024-05-17", "2024-05-17T09:30:00.1230Z", "2024-05-17T09:30:00.1234Z"], ["17 May"]],
  ["a decimal's facets", xs.decimal({ minInclusive: "0.01", fractionDigits: 2 }), ["0.010"], ["0", "1.001"]],
  ["Zod's bounds beside a built-in's", xs.unsignedByte().min(-5).max(9), ["0", "9"], ["-1", "10"]],
  ["Zod's lengths beside a facet", xs.string({ length: 2 }).max(5), ["ab"], ["abc"]],
  ["the patterns of two steps", xs.restrict(Code, { pattern: [".*X", "Y.*"] }), ["AX", "YA"], ["AA", "aX", "AAAAX"]],
  ["facets on a plain type", xs.restrict(z.enum(["ab", "c"]), { length: 2 }), ["ab"], ["c", "xy"]],
  ["an enumeration under a pattern", xs.restrict(xs.int({ pattern: "\\d{3}" }), { enumeration: [7] }), ["007"], ["7"]],
  ["a required offset", xs.date({ explicitTimezone: "required" }), ["2024-05-17-05:00"], ["2024-05-17"]],
  [
    "a prohibited offset",
    xs.dateTime({ explicitTimezone: "prohibited" }),
    ["2024-05-17T09:30:00"],
    ["2024-05-17T09:30:00-05:00"],
  ],
  ["a time stamp", xs.dateTimeStamp(), ["2024-05-17T09:30:00Z"], ["2024-05-17T09:30:00"]],
  ["a duration in days", xs.dayTimeDuration(), ["P1DT2M"], ["P1M"]],
  ["a duration in months", xs.yearMonthDuration(), ["P1Y2M"], ["PT2M"]],
  ["bytes", xs.hexBinary({ enumeration: [Uint8Array.of(10, 255)] }), ["0aFF"], ["0a"]],
  ["a list", xs.list(z.int().max(5), { minLength: 1 }).max(2), ["1 5"], ["", "6", "1 2 3"]],
  ["a union", xs.union([xs.int({ minInclusive: 0 }), xs.date(), z.literal("n/a")]), ["3", "2024-05-17", "n/a"], ["-3"]],
])("%s is exact", (_, type, valid, invalid) =>
  expectExact(xml.element("r", type), valid.map(inRoot), invalid.map(inRoot)),
);

test("qualified names in facets and fixed values keep their namespaces", () => {
  const kind = xml.attribute(xs.QName(), { fixed: "{urn:k}b" });
  const schema = xml.element("r", z.object({ kind, value: xml.text(xs.QName({ enumeration: ["{urn:q}a"] })) }));
  const document = (kind, value) => `<r xmlns:q="urn:q" xmlns:k="urn:k" kind="${kind}">${value}</r>`;
  return expectExact(schema, [document("k:b", "q:a")], [document("q:b", "q:a"), document("k:b", "k:a")]);
});

const TEXTS = fc.sample(fc.string({ unit: fc.constantFrom(..."abAB01-^$. \n]\\é٣K"), maxLength: 4 }), {
  seed: 5,
  numRuns: 300,
});

test.each([
  /a/,
  /^a|b$/,
  /^$|^(?:a|)b?$/,
  /(^a+$)|(^\d$)/,
  /^(?<x>a|b)+?0/,
  /^\d+$/,
  /^\w\s*\W*$/u,
  /^[a-b]+k?$/i,
  /^[k]$/iu,
  /^[\^$\]\\-]+$/,
  /^[--0\\-a]+$/,
  /^[^\s-]*$/,
  /^\$\.\^?/,
  /^.+$/,
  /^.{2}$/su,
  /^\p{Lu}[\p{Ll}\d-]*$/u,
  /^[^\p{L}.]+$/u,
  /^\x61\u0062{0,2}$/,
  /b/y,
])("the regex %s becomes a pattern that matches the same texts", (regex) => {
  const matches = (text) => new RegExp(regex).test(text);
  const [valid, invalid] = [true, false].map((wanted) => TEXTS.filter((text) => matches(text) === wanted).map(inRoot));
  expect(Math.min(valid.length, invalid.length)).toBeGreaterThan(0);
  return expectExact(xml.element("r", z.string().regex(regex)), valid, invalid);
});

test.each([
  ["a refinement", z.int().refine((n) => n !== 13, "unlucky"), /refinement "unlucky"/, "12"],
  ["a lookahead", z.string().regex(/^(?!x)\w+$/), /lookahead/, "a"],
  ["a backreference", z.string().regex(/(a)\1/), /backreference/, "aa"],
  ["counted code units", z.string().regex(/^.{2}$/), /no u flag/, "ab"],
  ["a URL", z.url(), /url format/, "https://example.org/a"],
  ["a multiple", z.int().multipleOf(5), /multipleOf\(5\)/, "10"],
  ["a check after a change", z.string().trim().max(1), /follows a change/, " a "],
  ["a codec", z.stringbool(), /codec/, "yes"],
  ["a catch", z.int().catch(0), /catch/, "x"],
  ["an RFC 822 date", xs.dateTime({ format: "rfc822" }), /rfc822/, "Tue, 10 Jun 2003 04:00:00 +0000"],
  ["an HTTP date", xs.dateTime({ format: "http" }), /http/, "Tue, 10 Jun 2003 04:00:00 GMT"],
  ["a date's layout", xs.date({ format: "%d %B %Y" }), /%d %B %Y/, "17 May 2024"],
  ["a default that is not valid", z.int().min(1).default(0), /default/, ""],
  ["a default that varies", z.number().default(Math.random), /default/, ""],
])("%s is reported and noted, and what was valid stays valid", async (_, type, message, valid) => {
  const { losses, text, agree } = await exported(xml.element("r", z.object({ a: type })));
  expect(losses).toEqual([{ path: "/r/a", message: expect.stringMatching(message) }]);
  expect(text).toMatch(/<xs:element name="a".*\s+<xs:annotation>\s+<xs:documentation>Not expressed in XSD: /);
  agree([`<r><a>${valid}</a></r>`], []);
});
