import { describe, expect, test } from "vitest";
import { json, xml, xs } from "xmlzod";
import * as z from "zod";
import { expectBinding, issuesOf, placesOf, refusal, root, write, XSI } from "../support/outcomes.js";

describe("builders are Zod schemas", () => {
  test("a builder leaves the schema that it is given as it was", () => {
    const shared = z.string();
    const schema = root({ a: xml.attribute(shared), b: xml.element("c", shared), d: shared });
    expect(write(schema, { a: "1", b: "2", d: "3" })).toBe('<r a="1"><c>2</c><d>3</d></r>');
  });

  test.each([
    ["optional", (s) => s.optional()],
    ["default", (s) => s.default("d")],
    ["prefault", (s) => s.prefault("d")],
    ["catch", (s) => s.catch("d")],
    ["readonly", (s) => s.readonly()],
    ["refine", (s) => s.refine((text) => text !== "")],
    ["min", (s) => s.min(1)],
    ["meta", (s) => s.meta({ title: "t" })],
    ["brand", (s) => s.brand("b")],
    ["pipe", (s) => s.pipe(z.string().min(1))],
    ["lazy", (s) => z.lazy(() => s)],
  ])("the binding survives %s, inside and outside", (_, wrap) => {
    const schema = root({ a: wrap(xml.attribute("x", z.string())), b: xml.attribute("y", wrap(z.string())) });
    expectBinding(schema, '<r x="1" y="2"/>', { a: "1", b: "2" });
  });

  test("the binding survives extend, pick, omit and partial", () => {
    const base = root({ a: xml.attribute(z.int()), b: z.string() }, { namespace: "urn:n" });
    expectBinding(base.extend({ c: z.boolean() }), '<r xmlns="urn:n" a="1"><b/><c>1</c></r>', { a: 1, b: "", c: true });
    expectBinding(base.pick({ a: true }), '<r xmlns="urn:n" a="1"/>', { a: 1 });
    expectBinding(base.omit({ a: true }), '<r xmlns="urn:n"><b>x</b></r>', { b: "x" });
    expectBinding(base.partial(), '<r xmlns="urn:n"/>', {});
    expect(placesOf(base.partial().required(), '<r xmlns="urn:n" a="1"/>')).toEqual(["required /r/b"]);
  });

  test("recursion works through getters and through z.lazy", () => {
    const byGetter = z.object({
      get kids() {
        return xml.element("n", byGetter.refine(Boolean)).array();
      },
    });
    const byLazy = z.lazy(() => z.object({ kids: xml.element("n", byLazy).array() }));
    const fresh = () => z.object({ kids: xml.element("n", z.lazy(fresh)).array() });
    for (const node of [byGetter, byLazy, fresh()]) {
      expectBinding(xml.element("n", node), "<n><n><n/></n></n>", { kids: [{ kids: [{ kids: [] }] }] });
    }
  });

  test("an element that is given to another takes the outer name", () => {
    const address = xml.element("address", z.object({ city: z.string() }), { namespace: "urn:a" });
    const schema = root({ to: xml.element("shipTo", address) });
    expectBinding(schema, '<r><shipTo xmlns="urn:a"><city>Rome</city></shipTo></r>', { to: { city: "Rome" } });
  });

  test("keys that every object inherits are ordinary names", () => {
    const schema = root({ constructor: z.string().optional(), toString: xml.attribute(z.string()).optional() });
    expect(write(schema, {})).toBe("<r/>");
    expect(xml.parse(schema, '<r toString="a"><constructor>b</constructor></r>')).toEqual({
      constructor: "b",
      toString: "a",
    });
  });
});

describe("values that are easy to get wrong", () => {
  const one = (schema) => xml.element("v", schema);

  test.each(["007", "0E68", "123456789012345678901234567890", "true", " a  b "])("%j stays that string", (text) => {
    expectBinding(one(z.string()), `<v>${text}</v>`, text);
  });

  test.each(["", " ", "0x1F", "1e3", "1,000", "1.0"])("%j is no integer", (text) => {
    for (const type of [z.int(), xs.int(), xs.long(), z.bigint()]) {
      expect(placesOf(one(type), `<v>${text}</v>`)).toEqual(["value /v"]);
    }
  });

  test("an integer past 2^53 is exact or an issue", () => {
    expectBinding(one(xs.long()), "<v>9007199254740993</v>", 9007199254740993n);
    expect(placesOf(one(z.int()), "<v>9007199254740993</v>")).toEqual(["value /v"]);
  });

  test("a double keeps INF, NaN and -0, and refuses Infinity", () => {
    expectBinding(one(xs.double()), "<v>INF</v>", Infinity);
    expectBinding(one(xs.double()), "<v>NaN</v>", Number.NaN);
    expectBinding(one(xs.double()), "<v>-0</v>", -0);
    expect(placesOf(one(xs.double()), "<v>Infinity</v>")).toEqual(["value /v"]);
  });

  test("falsy values and one-item arrays are written", () => {
    const schema = root({ n: z.int(), b: xml.attribute(z.boolean()), s: z.string(), a: z.int().array() });
    expectBinding(schema, '<r b="false"><n>0</n><s/><a>0</a></r>', { n: 0, b: false, s: "", a: [0] });
  });

  test("trailing zeros are no fraction digits", () => {
    expectBinding(one(xs.decimal({ fractionDigits: 2 })), "<v>2.3000</v>", "2.3000");
    const [issue] = issuesOf(one(xs.decimal({ fractionDigits: 2 })), "<v>2.301</v>");
    expect(issue.message).toBe('Expected at most 2 fraction digits, found "2.301"');
  });

  test("white space and markup in text, CDATA and attributes come back", () => {
    const schema = root({ a: xml.attribute(z.string()), t: z.string(), c: xml.element(z.string(), { cdata: true }) });
    const text = "\t\r\n\r ]]> <&>\"' \u0085\u2028😀";
    expect(xml.parse(schema, write(schema, { a: text, t: text, c: text }))).toEqual({ a: text, t: text, c: text });
    expect(write(schema, { a: "", t: "", c: "a<b" })).toBe('<r a=""><t/><c><![CDATA[a<b]]></c></r>');
  });

  test.each(["\u0001", "\ud800", "a\udc00", "\uffff", "\0"])("%j cannot be written", (text) => {
    const schema = root({ a: xml.attribute(z.string()), t: z.string(), c: xml.element(z.string(), { cdata: true }) });
    const issues = refusal(() => write(schema, { a: text, t: text, c: text }));
    expect(issues.map(({ path, xml }) => [path, xml.path])).toEqual([
      [["a"], "/r/@a"],
      [["t"], "/r/t"],
      [["c"], "/r/c"],
    ]);
  });

  test("enums, literals and formats collapse white space, and a regex does not", () => {
    const schema = root({
      e: z.enum(["a b"]),
      l: z.literal(7),
      u: z.email(),
      x: z.string().regex(/a/),
      m: z.literal([1, "x"]),
    });
    const document = "<r><e> a\n b </e><l> 07 </l><u> a@b.org\n</u><x> a </x><m>1</m></r>";
    expectBinding(schema, document, { e: "a b", l: 7, u: "a@b.org", x: " a ", m: 1 });
  });
});

describe("absent, empty and nil", () => {
  test("are three states", () => {
    const schema = root({ a: z.string().nullable().optional() });
    expectBinding(schema, "<r/>", {});
    expectBinding(schema, "<r><a/></r>", { a: "" });
    expectBinding(schema, `<r ${XSI}><a xsi:nil="true"/></r>`, { a: null });
    expectBinding(schema, `<r ${XSI}><a xsi:nil="false">x</a></r>`, { a: "x" });
  });

  test("nil needs a nullable type and no content", () => {
    expect(placesOf(root({ a: z.string() }), `<r ${XSI}><a xsi:nil="true"/></r>`)).toEqual(["value /r/a/@xsi:nil"]);
    const nullable = root({ a: z.string().nullable() });
    expect(placesOf(nullable, `<r ${XSI}><a xsi:nil="1">x</a></r>`)).toEqual(["unexpected /r/a"]);
    expect(placesOf(nullable, `<r ${XSI}><a xsi:nil="yes"/></r>`)).toEqual(["value /r/a/@xsi:nil"]);
  });

  test("a union with z.null is nullable", () => {
    expectBinding(root({ a: z.union([z.int(), z.null()]) }), `<r ${XSI}><a xsi:nil="true"/></r>`, { a: null });
  });

  test("a nullable text keeps its attributes, and a null does not drop them", () => {
    const document = `<r ${XSI} unit="m" xsi:nil="true"/>`;
    const unit = xml.attribute(z.string());
    expectBinding(root({ unit, value: xml.text(z.int().nullable()) }), document, { unit: "m", value: null });
    const whole = root({ unit, value: xml.text(z.int()) }).nullable();
    expect(placesOf(whole, document)).toEqual(["unexpected /r/@unit"]);
    expect(xml.parse(whole, document, { unknownAttributes: "ignore" })).toBeNull();
  });

  test(".default() fills an absent element, and an empty one that is no string", () => {
    const schema = root({ n: z.int().default(5), s: z.string().default("d"), e: z.enum(["x"]).default("x") });
    expectBinding(schema, "<r/>", { n: 5, s: "d", e: "x" });
    expectBinding(schema, "<r><n/><s/><e/></r>", { n: 5, s: "", e: "x" });
  });

  test("the default option fills an empty element, never an absent one", () => {
    const schema = root({
      n: xml.element(z.int(), { default: 5 }),
      s: xml.element(z.string(), { default: "d" }).optional(),
    });
    expectBinding(schema, "<r><n/><s/></r>", { n: 5, s: "d" });
    expect(placesOf(schema, "<r/>")).toEqual(["required /r/n"]);
    expect(refusal(() => write(schema, { n: 1, s: "" }))[0].message).toMatch(/read back as its default/);
  });

  test("an optional text that is no string may be empty", () => {
    expectBinding(root({ value: xml.text(z.int().optional()) }), "<r/>", {});
  });

  test("fixed compares values: in XML, in JSON, in Zod and in the writer", () => {
    const schema = root({ v: xml.attribute(xs.decimal(), { fixed: "1.0" }), n: xml.element(z.int(), { fixed: 2 }) });
    expectBinding(schema, '<r v="1.00"><n/></r>', { v: "1.00", n: 2 });
    expect(placesOf(schema, '<r v="1.1"><n>3</n></r>')).toEqual(["value /r/@v", "value /r/n"]);
    const wrong = { v: "1.1", n: 3 };
    expect(schema.safeParse(wrong).error.issues).toHaveLength(2);
    expect(refusal(() => write(schema, wrong))).toHaveLength(2);
    expect(refusal(() => json.decode(schema, wrong))).toHaveLength(2);
  });
});

describe("arrays", () => {
  test("an absent array is empty, unless it is optional", () => {
    const schema = root({ a: z.int().array(), b: z.int().array().optional(), c: z.int().array().default([]) });
    expectBinding(schema, "<r/>", { a: [], c: [] });
    expect(write(schema, { b: [] })).toBe("<r/>");
  });

  test("bounds are checked, and point at the first item too many", () => {
    const schema = root({ a: z.int().array().min(1).max(2) });
    expect(placesOf(schema, "<r/>")).toEqual(["required /r/a"]);
    expect(issuesOf(schema, "<r><a>1</a><a>2</a>\n<a>3</a></r>")).toMatchObject([
      { code: "too_big", path: ["a"], xml: { rule: "unexpected", path: "/r/a[3]", line: 2 } },
    ]);
    expect(refusal(() => write(schema, {}))).toMatchObject([{ code: "too_small", path: ["a"] }]);
  });

  test.each([
    ["inside", () => xml.element("item", z.int().array(), { wrapper: "items" })],
    ["outside", () => xml.element("item", z.int(), { wrapper: "items" }).array()],
    ["nested", () => xml.element("items", xml.element("item", z.int()).array())],
  ])("a wrapper, with the array %s, tells absent from empty from nil", (_, list) => {
    expectBinding(root({ list: list() }), "<r><items><item>1</item></items></r>", { list: [1] });
    expectBinding(root({ list: list() }), "<r/>", { list: [] });
    const schema = root({ list: list().nullable().optional() });
    expectBinding(schema, "<r/>", {});
    expectBinding(schema, "<r><items/></r>", { list: [] });
    expectBinding(schema, `<r ${XSI}><items xsi:nil="true"/></r>`, { list: null });
    expectBinding(root({ list: list().default([7]) }), "<r/>", { list: [7] });
    expect(issuesOf(schema, "<r><items><item>1</item><item>x</item></items></r>")).toMatchObject([
      { path: ["list", 1], xml: { path: "/r/items/item[2]" } },
    ]);
  });

  test("in an attribute or a text, an array is a list", () => {
    const schema = root({ a: xml.attribute(z.int().array()), t: xml.text(z.string().array()) });
    expectBinding(schema, '<r a=" 1  2 ">x\ny</r>', { a: [1, 2], t: ["x", "y"] });
    expectBinding(schema, "<r/>", { a: [], t: [] });
    expect(issuesOf(schema, '<r a="1 x"/>')).toMatchObject([{ path: ["a", 1], xml: { path: "/r/@a" } }]);
    expect(refusal(() => write(schema, { t: ["a b"] }))[0].message).toMatch(/one word/);
  });

  test("an xs.list is one element, and an array of arrays is a list in each", () => {
    const schema = root({ a: xs.list(xs.int()), b: z.int().array().array() });
    expectBinding(schema, "<r><a>1 2</a><b>3 4</b><b/></r>", { a: [1, 2], b: [[3, 4], []] });
    expect(placesOf(schema, "<r/>")).toEqual(["required /r/a"]);
  });
});

describe("names and namespaces", () => {
  test("children inherit a namespace, attributes do not, and prefixes do not matter", () => {
    const schema = root(
      {
        a: xml.attribute(z.string()),
        b: xml.attribute(z.string(), { namespace: "urn:b" }),
        c: z.string(),
        d: xml.element(z.object({ e: z.string(), f: xml.element(z.string(), { namespace: "urn:n" }) }), {
          namespace: "",
        }),
      },
      { namespace: "urn:n" },
    );
    const document = '<p:r xmlns:p="urn:n" xmlns:q="urn:b" a="1" q:b="2"><c xmlns="urn:n"/><d><e/><p:f/></d></p:r>';
    expectBinding(schema, document, { a: "1", b: "2", c: "", d: { e: "", f: "" } });
  });

  test("a QName is resolved where it stands, and gets its prefix when written", () => {
    const schema = root({ a: xml.attribute(xs.QName()), q: xs.QName().array() }, { namespace: "urn:n" });
    const document =
      '<r xmlns="urn:n" xmlns:p="urn:1" a="p:x"><q xmlns:p="urn:2">p:y</q><q>z</q><n:q xmlns:n="urn:n" xmlns="">w</n:q></r>';
    expectBinding(schema, document, { a: "{urn:1}x", q: ["{urn:2}y", "{urn:n}z", "w"] });
    expectBinding(schema, '<n:r xmlns:n="urn:n" a="x"/>', { a: "x", q: [] });
  });

  test.each([
    ["kebab", "first-name", "xml-id"],
    ["snake", "first_name", "xml_id"],
    ["pascal", "FirstName", "XmlID"],
    ["camel", "firstName", "xmlID"],
    [(key) => key.toUpperCase(), "FIRSTNAME", "XMLID"],
  ])("names: %s", (names, element, attribute) => {
    const schema = root(
      { own: xml.element("own", z.object({ firstName: z.string(), xmlID: xml.attribute(z.int()) })) },
      { names },
    );
    expect(write(schema, { own: { firstName: "a", xmlID: 1 } })).toBe(
      `<r><own ${attribute}="1"><${element}>a</${element}></own></r>`,
    );
  });
});
