import { describe, expect, test } from "vitest";
import { XmlDate, xml, xs } from "xmlzod";
import * as z from "zod";
import { expectBinding, issuesOf, placesOf, refusal, root, write } from "../support/outcomes.js";

const document = `<r>
  <person id="7"><name>Ann <b>B.</b></name><born>1990-01-02</born></person>
  <phone type="home">1</phone><phone type="work">2</phone>
  <pet age="10"><name>Rex</name><toy/></pet><pet age="9"><name>Tom</name></pet>
</r>`;
const field = (expression, schema, options?) =>
  xml.parse(root({ it: xml.xpath(expression, schema, options) }), document).it;

describe("reading", () => {
  test.each([
    ["person/@id", z.int(), 7],
    ["/r/person/name", z.string(), "Ann B."],
    ["person/name/text()", z.string(), "Ann "],
    ["//born", xs.date(), XmlDate.parse("1990-01-02")],
    ["phone[@type='work']", z.int(), 2],
    ["phone", z.int().array(), [1, 2]],
    ["count(pet) * 2", z.int(), 4],
    ["boolean(pet/toy)", z.boolean(), true],
    ["concat(pet[1]/name, '/', pet[2]/name)", z.string(), "Rex/Tom"],
    ["fax", z.string().default("none"), "none"],
    ["fax", z.string().optional(), undefined],
    ["fax", z.string().array(), []],
  ])("%s", (expression, schema, expected) => {
    expect(field(expression, schema)).toEqual(expected);
  });

  const pet = z.object({
    name: xml.xpath("name", z.string()),
    age: xml.attribute(z.int()),
    owner: xml.xpath("../person/@id", z.int()),
  });

  test("nested objects read from the selected element, and may look outside it", () => {
    expect(field("pet[last()]", pet)).toEqual({ name: "Tom", age: 9, owner: 7 });
  });

  test.each(["age", "@age"])("orderBy %s sorts numbers as numbers", (orderBy) => {
    expect(field("pet", pet.array(), { orderBy }).map(({ name }) => name)).toEqual(["Tom", "Rex"]);
  });

  test("prefixes are the schema's, not the document's", () => {
    const schema = root({ it: xml.xpath("p:a/@p:b", z.int(), { namespaces: { p: "urn:p" } }) });
    expectBinding(schema, '<r xmlns:q="urn:p"><q:a q:b="1"/></r>', { it: 1 });
  });

  test("issues point at what was selected", () => {
    const schema = root({
      ages: xml.xpath("pet/@age", z.int().min(10).array()),
      one: xml.xpath("phone", z.int()),
      no: xml.xpath("fax", z.int()),
    });
    expect(issuesOf(schema, document).map(({ path, xml }) => [path, xml.rule, xml.path, xml.line])).toEqual([
      [["ages", 1], "value", "/r/pet[2]/@age", 4],
      [["one"], "unexpected", "/r/phone[2]", 3],
      [["no"], "required", "/r", 1],
    ]);
  });

  test("only an object that has XPath fields passes over other children", () => {
    const schema = root({ a: z.object({ n: xml.xpath("n", z.int()) }) });
    expect(placesOf(schema, "<r><a><n>1</n><x/></a><y/></r>")).toEqual(["unexpected /r/y"]);
  });
});

describe("writing", () => {
  test("plain paths share their elements", () => {
    const schema = root({
      id: xml.xpath("/r/a/b/@id", z.int()),
      text: xml.xpath("./a/b", z.string()),
      home: xml.xpath("a/phone[@type='home']", z.string()),
      tags: xml.xpath("a/tag/@name", z.string().array()),
      part: xml.xpath("part[@k='v']", z.object({ k: xml.attribute(z.string()), n: z.int() })),
      none: xml.xpath("x/y", z.string().optional()),
    });
    const value = { id: 1, text: "t", home: "5", tags: ["x", "y"], part: { k: "v", n: 2 } };
    const expected =
      '<r><a><b id="1">t</b><phone type="home">5</phone><tag name="x"/><tag name="y"/></a><part k="v"><n>2</n></part></r>';
    expect(write(schema, value)).toBe(expected);
    expectBinding(schema, expected, value);
    expect(refusal(() => write(schema, { ...value, part: { k: "w", n: 2 } }))).toMatchObject([{ path: ["part", "k"] }]);
  });

  test.each(["count(a)", "//a", "a[1]", "../a", "a|b", "/other/a"])(
    "%s is an error that names the field",
    (expression) => {
      expect(() => write(root({ it: xml.xpath(expression, z.int()) }), { it: 1 })).toThrow(
        /field "it" cannot be written/,
      );
    },
  );

  test("two fields cannot write one place", () => {
    expect(() => write(root({ a: z.int(), b: xml.xpath("a", z.int()) }), { a: 1, b: 2 })).toThrow(/same place/);
  });
});

describe("paths that overlap", () => {
  test("arrays share their elements item by item", () => {
    const schema = root({ keys: xml.xpath("x/@k", z.string().array()), texts: xml.xpath("x", z.string().array()) });
    expect(write(schema, { keys: ["a", "b"], texts: ["1", "2"] })).toBe('<r><x k="a">1</x><x k="b">2</x></r>');
    expect(refusal(() => write(schema, { keys: ["a", "b"], texts: ["1"] }))[0].path).toEqual(["texts"]);
  });

  test("a field may not select what another has written", () => {
    const schema = root({ all: xml.xpath("tel", z.string().array()), work: xml.xpath("tel[@t='work']", z.string()) });
    expect(refusal(() => write(schema, { all: ["1", "2"], work: "2" }))[0].path).toEqual(["all"]);
  });
});
