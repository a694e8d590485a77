import { expect, test } from "vitest";
import { xml, xs } from "xmlzod";
import * as z from "zod";
import { expectExact, exported } from "./judges.js";

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const root = (type, options = {}) => xml.element("r", type, options);
const r = (content) => `<r ${XSI}>${content}</r>`;
/** A document with an empty child for each letter. */
const children = (letters) => r([...letters].map((name) => `<${name}/>`).join(""));
const s = z.string();

test.each([
  ["an object takes any order", z.object({ a: s, b: s.optional() }), ["ab", "ba", "a"], ["b", "aa", "ac"]],
  ["an object of arrays takes any order", z.object({ a: s.array(), b: s.array() }), ["", "bab"], ["c"]],
  ["a sequence takes its own", xml.sequence({ a: s, b: s.array().min(1).max(2) }), ["ab", "abb"], ["ba", "a", "abbb"]],
  ["an optional array has none or enough", z.object({ a: s.array().min(2).optional() }), ["", "aa"], ["a"]],
  [
    "a choice takes one branch",
    z.object({ x: xml.choice({ a: s, b: s.array().max(2) }) }),
    ["a", "bb"],
    ["", "ab", "bbb"],
  ],
  ["a choice repeats", root(xml.choice({ a: s, b: s }).array().min(2)), ["ab", "bba"], ["a", "ac"]],
  [
    "a content model is kept",
    xml.sequence(
      { a: s.optional(), b: s.optional(), c: s.array().max(2), d: s },
      { content: { choice: ["a", { sequence: ["b", { field: "c", max: Infinity }] }] } },
    ),
    ["ad", "bccd"],
    ["abd", "bd", "bcccd", "a"],
  ],
  [
    "a content model orders branches",
    xml.sequence(
      { x: xml.choice({ a: s.max(0), b: s }).array() },
      { content: { sequence: ["x.a", { sequence: ["x.b", "x.a"], min: 0, max: 2 }] } },
    ),
    ["a", "ababa"],
    ["ab", "abababa"],
  ],
])("%s", (_, type, valid, invalid) => expectExact(root(type), valid.map(children), invalid.map(children)));

test("attributes are required, optional, defaulted or fixed", async () => {
  const shape = {
    a: xml.attribute(z.int()),
    b: xml.attribute(z.int().array()).optional(),
    c: xml.attribute(z.boolean().default(true)),
    d: xml.attribute(z.int().optional(), { fixed: 2 }),
  };
  const { text } = await expectExact(
    root(z.object(shape)),
    ['<r a="1"/>', '<r a="1" b="1 2" c="0" d="02"/>'],
    ["<r/>", '<r a="1" b="x"/>', '<r a="1" d="3"/>', '<r a="1" e=""/>'],
  );
  expect(text).toContain('name="c" type="xs:boolean" default="true"');
});

test("an empty element takes its default or fixed value", () => {
  const shape = { a: z.int().default(1), b: xml.element(z.int(), { default: 2 }), c: xml.element(s, { fixed: "x" }) };
  const invalid = [children("c"), r("<b/><c>y</c>")];
  return expectExact(root(z.object(shape)), [children("abc"), children("bc")], invalid);
});

test("text stands beside attributes, and can be optional or nil", () => {
  const a = z.object({ unit: xml.attribute(s), value: xml.text(z.int().nullable().optional()) });
  return expectExact(
    root(z.object({ a, b: z.int().nullable().optional() })),
    [r('<a unit="m">1</a>'), r('<a unit="m"/>'), r('<a unit="m" xsi:nil="true"/><b xsi:nil="true"/>')],
    [
      r("<a>1</a>"),
      r('<a unit="m">x</a>'),
      r('<a unit="m"/><b xsi:nil="true">1</b>'),
      '<r xsi:nil="true" $/>'.replace("$", XSI),
    ],
  );
});

test("a wrapper holds its items, and is required if they are", () => {
  const shape = {
    a: xml.element("i", z.int().array(), { wrapper: "a" }),
    b: xml.element("i", s.array().min(1), { wrapper: "b" }),
  };
  const invalid = [r(""), r("<b/>"), r("<a><i>x</i></a><b><i/></b>")];
  return expectExact(root(z.object(shape)), [r("<b><i/></b>"), r("<a/><b><i/><i/></b>")], invalid);
});

test("mixed content nests without end", () => {
  const Text = xml.mixed({ b: z.lazy(() => Text), n: z.int() });
  return expectExact(root(Text), [r("x<b>y<b><n>1</n></b></b>z")], [r("<b><n>x</n></b>"), r("<i/>")]);
});

test("a recursive type is named after its id, and names follow the style", async () => {
  const Node = z
    .object({
      get childNode() {
        return Node.array();
      },
    })
    .meta({ id: "Tree" });
  const valid = [r("<child-node><child-node/></child-node>")];
  const { text } = await expectExact(root(Node, { names: "kebab" }), valid, [r("<childNode/>")]);
  expect(text).toContain('<xs:complexType name="Tree">');
});

test("each namespace has a file, and a name can have two types in it", async () => {
  const inB = { namespace: "urn:b" };
  const schema = root(
    xml.sequence({
      lang: xml.attribute(xs.language().optional(), { namespace: "http://www.w3.org/XML/1998/namespace" }),
      n: xml.attribute(z.int().optional(), inB),
      x: xml.element(z.int(), inB),
      plain: xml.element(xml.sequence({ n: xml.attribute(z.boolean(), inB), x: xml.element(z.boolean(), inB) }), {
        namespace: "",
      }),
    }),
    { namespace: "urn:a" },
  );
  const good =
    '<a:r xmlns:a="urn:a" xmlns:b="urn:b" xml:lang="en" b:n="7"><b:x>5</b:x><plain b:n="true"><b:x>false</b:x></plain></a:r>';
  const edits = [
    ["5", "true"],
    ["false", "5"],
    ["true", "7"],
    ['"7"', '"true"'],
    ["plain", "a:plain"],
  ];
  const { files } = await expectExact(
    schema,
    [good],
    edits.map(([from, to]) => good.replaceAll(from, to)),
  );
  expect(Object.keys(files)).toEqual(["r.xsd", "b.xsd", "xml.xsd"]);
});

test("a root choice declares each root", () => {
  const schema = xml.choice({ a: z.int(), b: xml.element(s, { namespace: "urn:b" }) });
  return expectExact(schema, ["<a>1</a>", '<b xmlns="urn:b"/>'], ["<a/>", "<b/>"]);
});

test("wildcards keep their namespaces, and validate what they know", () => {
  const known = [xml.element("n", z.int(), { namespace: "urn:k" })];
  const shape = {
    a: s,
    rest: xml.any({ namespace: "##other", known }).array(),
    more: xml.anyAttributes({ namespace: ["##local", "urn:k"] }),
  };
  const document = (attribute, content) =>
    `<r xmlns="urn:r" xmlns:k="urn:k" xmlns:o="urn:o" ${attribute}><a/>${content}</r>`;
  return expectExact(
    root(xml.sequence(shape), { namespace: "urn:r" }),
    [document('x="" k:y=""', "<k:n>1</k:n><o:z/>")],
    [document('o:x=""', ""), document("", "<k:n>x</k:n>"), document("", "<z/>")],
  );
});

const Shape = z.object({ id: xml.attribute(z.int()), name: s });
const Circle = Shape.extend({ unit: xml.attribute(s) });
const Square = xml.sequence({ side: z.int() });

test("derived types get an abstract base", () =>
  expectExact(
    root(z.object({ a: xml.derived({ Circle, Square }), b: Square.optional() })),
    [r('<a xsi:type="Square"><side>1</side></a>'), r('<a xsi:type="Circle" id="1" unit=""><name/></a>')],
    [r("<a/>"), r('<a xsi:type="Circle"><side>1</side></a>'), r('<a xsi:type="Oval"/>')],
  ));

test("derived types extend the default one", () =>
  expectExact(
    root(z.object({ a: xml.derived({ Shape, Circle }, { default: "Shape" }), b: Shape.optional() })),
    [r('<a id="1"><name/></a>'), r('<a xsi:type="Circle" id="1" unit=""><name/></a>')],
    [r('<a id="1" unit=""><name/></a>'), r('<a id="1"><name/></a><b xsi:type="Circle" id="1" unit=""><name/></b>')],
  ));

test("families of types nest, and each type keeps its content", () => {
  const [Dot, Line, Text] = ["dot", "line", "text"].map((name) => z.object({ [name]: s }));
  const shape = {
    a: xml.derived({ Shape, Circle }).optional(),
    b: xml.derived({ Shape, Circle }, { default: "Shape" }).optional(),
    c: xml.derived({ Shape, Circle, Dot }).optional(),
    d: xml.derived({ Shape, Circle, Dot, Line, Text }).optional(),
  };
  return expectExact(
    root(z.object(shape)),
    [r('<b id="1"><name/></b>'), r('<a xsi:type="Shape" id="1"><name/></a><d xsi:type="Line"><line/></d>')],
    [r("<b/>"), r('<d xsi:type="Shape"/>'), r('<c xsi:type="Line"><line/></c>')],
  );
});

test("keys and references to them hold, in each place that has them", () => {
  const list = xml.element(
    xml.sequence({ item: z.object({ id: xml.attribute(z.int()) }).array(), ref: z.int().array() }),
    {
      key: { id: { selector: "t:item", fields: ["@id"] } },
      keyref: { ref: { refer: "id", selector: ".//t:ref", fields: ["."] } },
      namespaces: { t: "urn:t" },
    },
  );
  const document = (b) => `<r xmlns="urn:t"><a><item id="2"/></a><b>${b}</b></r>`;
  return expectExact(
    root(z.object({ a: list, b: list }), { namespace: "urn:t" }),
    [document('<item id="1"/><ref>01</ref>')],
    [document('<item id="1"/><item id="01"/>'), document('<item id="1"/><ref>2</ref>')],
  );
});

test("descriptions become documentation, and stay text", async () => {
  const schema = root(z.object({ a: xml.attribute(s.describe("</xs:a> & ]]> \u0000")) }).describe("The root."));
  const { text } = await expectExact(schema, ['<r a=""/>'], []);
  expect(text).toContain("<xs:documentation>The root.</xs:documentation>");
  expect(text).toContain("&lt;/xs:a&gt; &amp; ]]&gt; \uFFFD");
});

test.each([
  ["a free order with an array", z.object({ a: s, b: s.array() }), "/r", /any order/, "abb", "b"],
  ["a refinement of an object", z.object({ a: s }).refine(() => true), "/r", /refinement/, "a", ""],
  ["a default of a string", z.object({ a: s.default("x") }), "/r/a", /absent element has the value "x"/, "", "b"],
  ["an XPath field", z.object({ a: xml.xpath("count(//b)", z.int()) }), "/r", /XPath field "a"/, "bb"],
  ["a union of objects", z.union([z.object({ a: s }), z.object({ b: s })]), "/r", /union/, "b"],
  ["a wildcard beside its rival", xml.sequence({ a: s.optional(), x: xml.any().array() }), "/r/*", /ambiguous/, "a"],
  [
    "an ambiguous content model",
    xml.sequence({ a: s, b: s.optional() }, { content: { choice: [{ sequence: ["a", "b"] }, "a"] } }),
    "/r",
    /ambiguous/,
    "ab",
    "c",
  ],
  [
    "types with no common base",
    xml.derived({ Empty: z.object({ a: s }), Square }, { default: "Empty" }),
    "/r",
    /no common base/,
    "a",
  ],
])("%s is reported, and the XSD still compiles", async (_, type, path, message, valid, invalid) => {
  const { losses, text, agree } = await exported(root(type));
  expect(losses).toEqual([{ path, message: expect.stringMatching(message) }]);
  expect(text).toContain(`Not expressed in XSD: ${losses[0].message}`);
  agree([children(valid)], invalid === undefined ? [] : [children(invalid)]);
});

test("an object, or its attributes on a nil element, is one nillable type", async () => {
  const id = xml.attribute(z.int());
  const plain = xml.sequence({ id, a: s });
  const nil = (attributes) => xml.sequence({ ...attributes, value: xml.text(z.null()) });
  await expectExact(
    root(z.union([plain, nil({ id })])),
    ['<r id="1"><a/></r>', `<r ${XSI} id="1" xsi:nil="true"/>`],
    ['<r id="1"/>', '<r id="x"><a/></r>', `<r ${XSI} xsi:nil="true"/>`, `<r ${XSI} id="1" xsi:nil="true"><a/></r>`],
  );
  const { losses } = await exported(root(z.union([plain, nil({ id: xml.attribute(z.boolean()) })])));
  expect(losses).toEqual([{ path: "/r", message: expect.stringContaining("The content is not checked") }]);
});
