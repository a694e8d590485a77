import { describe, expect, test } from "vitest";
import { json, xml, xs } from "xmlzod";
import { assert } from "xmlzod/assert";
import * as z from "zod";
import { root, XS, XSI } from "../support/outcomes.js";
import { expectCure, messageOf } from "./follow.js";

// Each document has a marker, an empty string and an array, which a careless option would lose.
const kept = { marker: z.object({}).optional(), blank: z.string().optional(), item: z.int().array() };
const KEPT = "<marker/><blank/><item>1</item><item>2</item>";
const survivors = { marker: {}, blank: "", item: [1, 2] };

const reading = (fields, content, attributes = "", prolog = "") => {
  const schema = xml.element("r", xml.sequence({ ...kept, ...fields }, { strict: true }), {
    namespaces: { n: "urn:n" },
  });
  return (options) => xml.parse(schema, `${prolog}<r ${XSI} ${XS} ${attributes}>${KEPT}${content}</r>`, options);
};
const a = z.int().optional();
const attribute = (name) => ({ a: xml.attribute(name, a) });
const Typed = xml.derived({ T: z.int() }, { typeNamespace: "urn:n" });
const typed = { a: { type: "T", value: 1 } };
const include = '<include xmlns="http://www.w3.org/2001/XInclude" href="a.xml"/>';

describe.each([
  [
    'set unknownElements: "ignore"',
    { unknownElements: "ignore" },
    [
      ["an element", reading({ a }, "<x><item>3</item></x><a>1</a>"), { a: 1 }],
      ["stray text", reading({ a }, "x<a>1</a>"), { a: 1 }],
      ["markup in a string", reading({ a: z.string() }, "<a>x<b>y</b></a>"), { a: "xy" }],
      ["an element beside a number", reading({ a }, "<a>1<b/></a>"), { a: 1 }],
      ["a key that a record lacks", reading({ a: z.record(z.enum(["k"]), a) }, "<a><k>1</k><l/></a>"), { a: { k: 1 } }],
      ["a namesake before the field's own", reading({ a }, '<x:a xmlns:x="urn:x">2</x:a><a>1</a>'), { a: 1 }],
      ["an extension beside an array", reading({}, '<x:item xmlns:x="urn:x">3</x:item>'), {}],
    ],
  ],
  [
    'set unknownAttributes: "ignore"',
    { unknownAttributes: "ignore" },
    [
      ["an attribute", reading(attribute("a"), "", 'a="1" x="2"'), { a: 1 }],
      ["a namesake beside the field's own", reading(attribute("a"), "", 'A="2" a="1"'), { a: 1 }],
      ["an xsi:type", reading({ a }, '<a xsi:type="xs:date">1</a>'), { a: 1 }],
    ],
  ],
  [
    'set order: "any"',
    { order: "any" },
    [["a child out of place", reading({ a, b: a }, "<b>2</b><a>1</a>"), { a: 1, b: 2 }]],
  ],
  [
    "set ignoreCase",
    { ignoreCase: true },
    [
      ["an element", reading({ a }, "<A>1</A>"), { a: 1 }],
      ["an item", reading({}, "<Item>3</Item>"), { item: [1, 2, 3] }],
      ["an attribute", reading(attribute("a"), "", 'A="1"'), { a: 1 }],
      ["an xsi:type", reading({ a: Typed }, '<a xmlns:n="urn:n" xsi:type="n:t">1</a>'), typed],
    ],
  ],
  [
    'set namespaceAliases: { "urn:o": "urn:n" }',
    { namespaceAliases: { "urn:o": "urn:n" } },
    [
      ["an element", reading({ a: xml.element("n:a", a) }, '<a xmlns="urn:o">1</a>'), { a: 1 }],
      ["an attribute", reading(attribute("n:a"), "", 'xmlns:o="urn:o" o:a="1"'), { a: 1 }],
      ["an xsi:type", reading({ a: Typed }, '<a xmlns:o="urn:o" xsi:type="o:T">1</a>'), typed],
      [
        "a record's entry",
        reading({ a: xml.element("n:a", z.record(z.string(), a)) }, '<a xmlns="urn:n"><k xmlns="urn:o">1</k></a>'),
        { a: { k: 1 } },
      ],
    ],
  ],
  [
    'set ignoreCase and namespaceAliases: { "urn:o": "" }',
    { ignoreCase: true, namespaceAliases: { "urn:o": "" } },
    [["an element", reading({ a }, '<A xmlns="urn:o">1</A>'), { a: 1 }]],
  ],
  [
    "set ignoreNamespaces",
    { ignoreNamespaces: true },
    [
      ["an element in a namespace that the schema uses", reading({ a: xml.element("n:a", a) }, "<a>1</a>"), { a: 1 }],
      ["an attribute in none, which no alias reaches", reading(attribute("n:a"), "", 'a="1"'), { a: 1 }],
    ],
  ],
  [
    'set emptyAsAbsent: "invalid"',
    { emptyAsAbsent: "invalid" },
    [
      ["an element", reading({ a }, "<a/>"), {}],
      ["an attribute", reading(attribute("a"), "", 'a=""'), {}],
      ["nil", reading({ a }, '<a xsi:nil="true"/>'), {}],
    ],
  ],
  ["set recover", { recover: true }, [["a bare &", reading({ a: z.string() }, "<a>x & y</a>"), { a: "x & y" }]]],
  [
    "set xinclude and resolve",
    { xinclude: true, resolve: () => "<a>1</a>" },
    [["an inclusion", reading({ a }, include), { a: 1 }]],
  ],
  [
    "the resolve option is not set",
    { resolve: () => "<a>1</a>" },
    [["an inclusion", (options) => reading({ a }, include)({ xinclude: true, ...options }), { a: 1 }]],
  ],
  [
    "the loadDtd and resolve options",
    { loadDtd: true, resolve: (url) => (url === "r.dtd" ? '<!ENTITY e "1">' : "1") },
    [
      ["an external DTD", reading({ a }, "<a>&e;</a>", "", '<!DOCTYPE r SYSTEM "r.dtd">'), { a: 1 }],
      ["an external entity", reading({ a }, "<a>&e;</a>", "", '<!DOCTYPE r [<!ENTITY e SYSTEM "e">]>'), { a: 1 }],
    ],
  ],
])("%s", (advice, options, cases) => {
  test.each(cases)("cures %s, and loses nothing", async (_, attempt, value) => {
    await expectCure(advice, attempt, options, { ...survivors, ...value });
    const passesOver = /unknown(Elements|Attributes)/;
    expect(passesOver.test(await messageOf(attempt))).toBe(passesOver.test(advice));
  });
});

test.each([
  ["urn:o", '<r xmlns="urn:o">'],
  ["", "<r>"],
])('a root in the namespace "%s" is advised an alias', (from, tag) => {
  const attempt = (options) => xml.parse(root(kept, { namespace: "urn:n" }), `${tag}${KEPT}</r>`, options);
  return expectCure(
    `set namespaceAliases: { "${from}": "urn:n" }`,
    attempt,
    { namespaceAliases: { [from]: "urn:n" } },
    survivors,
  );
});

test.each([
  ["an element that is meant for an attribute", reading(attribute("a"), "<a>1</a>")],
  ["the content of a nil element", reading({ a: z.object({ b: a }).nullable() }, '<a xsi:nil="true"><b>1</b></a>')],
  ["the attribute of a nil element", reading({ a: z.object(attribute("b")).nullable() }, '<a xsi:nil="true" b="1"/>')],
  [
    "the same where it may not be nil",
    reading({ a: z.object(attribute("b")).optional() }, '<a xsi:nil="true" b="1"/>'),
  ],
  ["a record's key in another case", reading({ a: z.partialRecord(z.enum(["key"]), a) }, "<a><Key>1</Key></a>")],
  ["a child that a union knows", reading({ a: z.union([z.string(), z.object({ b: a })]) }, "<a><b>x</b></a>")],
  [
    "a child that another object knows",
    reading({ a: z.union([z.object({}), z.object({ b: a, c: z.int(), d: z.int(), e: z.int() })]) }, "<a><b>1</b></a>"),
  ],
  [
    "the children of two members",
    reading({ a: z.union([z.object({ b: a }), z.object({ c: a })]) }, "<a><b>1</b><c>2</c></a>"),
  ],
  ["a union's invalid text", reading({ a: z.union([z.object({}), z.int()]) }, "<a>x</a>")],
  [
    "an attribute that another member knows",
    reading({ a: z.union([z.strictObject(attribute("b")), z.strictObject(attribute("c"))]) }, '<a b="1" c="2"/>'),
  ],
  [
    "the fields of a derived type",
    reading(
      { a: xml.derived({ A: z.strictObject({}), B: z.object({ b: a, ...attribute("c") }) }, { default: "A" }) },
      '<a c="1"><b>2</b></a>',
    ),
  ],
  [
    "an attribute that the schema has as an element",
    reading({ a: z.strictObject({ b: z.int().optional() }) }, '<a b="1"/>'),
  ],
  ["the wrapper of an array", reading({ a: z.int().array() }, "<all><a>1</a></all>")],
  ["a wrapper that begins with something else", reading({ a: z.int().array() }, "<all><n>1</n><a>1</a></all>")],
])("no option is advised that would lose %s", async (_, attempt) => {
  expect(await messageOf(attempt)).not.toMatch(/\bset \w/);
});

test.each([
  [
    '{ wrapper: "all" }',
    (own) => reading({ a: xml.element(z.int().array(), own) }, "<all><a>1</a></all>")(),
    { wrapper: "all" },
    [1],
  ],
  ["use xml.innerXml()", ({ a = z.string() }) => reading({ a }, "<a>x<b/></a>")(), { a: xml.innerXml() }, "x<b/>"],
  [
    "use z.record",
    ({ a = z.string() }) => reading({ a }, "<a><k>1</k></a>")(),
    { a: z.record(z.string(), a) },
    { k: 1 },
  ],
  [
    '{ namespace: "urn:o" }',
    (own) => xml.parse(root({ ...kept, a }, own), `<r xmlns="urn:o">${KEPT}<a>1</a></r>`),
    { namespace: "urn:o" },
    1,
  ],
  [
    "give its URI in the schema's namespaces",
    (own) => xml.parse(root({ ...kept, a: xml.anyAttributes() }, own), `<r p:b="1">${KEPT}</r>`, { recover: true }),
    { namespaces: { p: "urn:p" } },
    { "{urn:p}b": "1" },
  ],
])("the advice %s for the schema loses nothing", (advice, attempt, own, value) =>
  expectCure(advice, attempt, own, { ...survivors, a: value }),
);

const Text = xml.element("r", z.string());

test.each([
  ["bytes that are not UTF-8", (options) => xml.parse(Text, Buffer.from("<r>é</r>", "latin1"), options)],
  [
    "an unknown encoding",
    (options) => xml.parse(Text, Buffer.from('<?xml version="1.0" encoding="x"?><r>é</r>', "latin1"), options),
  ],
  [
    "a false declaration",
    (options) => xml.parse(Text, Buffer.from('<?xml version="1.0" encoding="UTF-16"?><r>é</r>', "latin1"), options),
  ],
  ["JSON that is not UTF-8", (options) => json.parse(Text, Buffer.from('"é"', "latin1"), options)],
])("the encoding option cures %s", (_, attempt) =>
  expectCure("with the encoding option", attempt, { encoding: "latin1" }, "é"),
);

describe("a limit that is raised lets all through", () => {
  const Tree = z.object({ t: z.lazy(() => Tree).optional() });
  const Nested = xml.element("t", Tree);
  const [deep, DEEP] = [{ t: { t: { t: {} } } }, "<t><t><t><t/></t></t></t>"];
  const Big = xml.element("r", z.bigint());
  const Pair = root({ a: xml.attribute(a), b: xml.attribute(a) });
  const Counted = xml.element("r", assert(z.object({ a: xs.int() }), "count(for $i in 1 to 100000 return $i) gt a"));

  test.each([
    ["depth", "reading", (options) => xml.parse(Nested, DEEP, options), deep],
    ["depth", "JSON", (options) => json.parse(Nested, JSON.stringify(deep), options), deep],
    ["inputSize", "reading", (options) => xml.parse(Text, "<r>a</r>", options), "a"],
    ["inputSize", "JSON", (options) => json.parse(Text, '"abc"', options), "abc"],
    ["recordSize", "a stream", async (options) => (await xml.messages(Text, "<r>a</r>", options).next()).value, "a"],
    ["attributes", "reading", (options) => xml.parse(Pair, '<r a="1" b="2"/>', options), { a: 1, b: 2 }],
    [
      "entityExpansion",
      "reading",
      (options) => xml.parse(Text, '<!DOCTYPE r [<!ENTITY e "abc">]><r>&e;</r>', options),
      "abc",
    ],
    ["digits", "reading", (options) => xml.parse(Big, "<r>12345678901234567890</r>", options), 12345678901234567890n],
    ["digits", "JSON", (options) => json.parse(Big, '"12345678901234567890"', options), 12345678901234567890n],
    ["xpathSteps", "reading", (options) => xml.parse(Counted, "<r><a>1</a></r>", options), { a: 1 }],
  ])("%s in %s", (name, _, attempt, value) =>
    expectCure(`limits.${name}`, ({ limit = 1 }) => attempt({ limits: { [name]: limit } }), { limit: Infinity }, value),
  );

  test("issues", () => {
    const messages = (issues) =>
      xml
        .safeParse(root(kept), "<r><item>x</item><item>y</item></r>", { limits: { issues } })
        .error.issues.map(({ message }) => message);
    expect(messages(1)[1]).toContain("limits.issues");
    expect(messages(2)).toEqual(['Expected an integer, found "x"', 'Expected an integer, found "y"']);
  });
});
