import { describe, expect, test } from "vitest";
import { json, xml } from "xmlzod";
import * as z from "zod";
import { expectBinding, issuesOf, placesOf, refusal, root, write } from "../../support/outcomes.js";

const shape = { id: xml.attribute(z.int().optional()), names: xml.element("name", z.string().array()) };

describe(".catchall()", () => {
  const Counts = xml.element("r", z.object(shape).catchall(z.int()));

  test("takes the other children by their local names", () => {
    expectBinding(Counts, "<r><a>1</a><name>n</name><b>2</b></r>", { names: ["n"], a: 1, b: 2 });
    const Lists = xml.element("r", xml.sequence({ n: z.int() }).catchall(z.int().array()));
    expectBinding(Lists, "<r><a>1</a><n>0</n><a>2</a></r>", { n: 0, a: [1, 2] });
  });

  test("gives an extra's issue its path and its place", () => {
    expect(issuesOf(Counts, "<r>\n <a>x</a></r>")).toMatchObject([
      { path: ["a"], xml: { path: "/r/a", line: 2, column: 2 } },
    ]);
    expect(refusal(() => write(Counts, { a: "x" }))).toMatchObject([{ path: ["a"], xml: { path: "/r/a" } }]);
  });

  test.each([
    ["a repeated child", "<a>1</a><a>2</a>", "/r/a[2]"],
    ["a child in another namespace", '<a xmlns="urn:x">1</a>', "/r/a"],
    ["a child with a field's key", "<id>1</id>", "/r/id"],
  ])("refuses %s", (_, children, path) => {
    expect(placesOf(Counts, `<r>${children}</r>`)).toEqual([`unexpected ${path}`]);
  });

  test.each(["no name", "name"])("the key %j is an issue only in XML", (key) => {
    const value = { names: [], [key]: 1 };
    expect(refusal(() => write(Counts, value))).toMatchObject([{ path: [key] }]);
    expect(json.parse(Counts, json.stringify(Counts, value))).toEqual(value);
  });

  test("works in the values of xml.entries, and is refused in a group", () => {
    const values = z.record(z.string(), z.object({}).catchall(z.int()));
    const Entries = root({ v: xml.entries("e", values, { key: "key" }) });
    expectBinding(Entries, "<r><e><key>k</key><a>1</a></e></r>", { v: { k: { a: 1 } } });
    expect(() => xml.parse(root({ v: xml.group(z.looseObject({ a: z.int() })) }), "<r/>")).toThrow(/xml\.group/);
  });

  test("shows the extras to a refinement", () => {
    const Sum = xml.element(
      "r",
      z
        .object(shape)
        .catchall(z.int())
        .refine(({ a, names }) => a === names.length),
    );
    expect([write(Sum, { a: 0 }), issuesOf(Sum, "<r><a>0</a></r>")]).toEqual(["<r><a>0</a></r>", []]);
  });

  test("an edit changes, adds and deletes extras", () => {
    const edited = xml.edit(Counts, "<r><a>01</a><name>n</name><b>02</b><c>03</c></r>", (value) => {
      Object.assign(value, { b: 5, d: 4, names: ["n", "m"] });
      delete value.a;
    });
    expect(edited).toBe("<r><name>n</name><name>m</name><b>5</b><c>03</c><d>4</d></r>");
  });

  test("an edit can change a union's member to and from one that has extras", () => {
    const tagged = (k) => z.object({ k: xml.attribute(z.literal(k)) });
    const Either = xml.element("r", z.discriminatedUnion("k", [tagged("x").catchall(z.int()), tagged("y")]));
    expect(xml.parse(Either, xml.edit(Either, '<r k="x"><a>1</a></r>', { k: "y" }))).toEqual({ k: "y" });
    expect(xml.edit(Either, '<r k="y"/>', { k: "x", a: 1 })).toBe('<r k="x"><a>1</a></r>');
  });
});

describe("z.looseObject", () => {
  const Loose = xml.element("r", z.looseObject(shape));
  const any = (qname, text, attributes = {}) => ({ qname, text, tail: "", attributes, namespaces: {}, children: [] });

  test("keeps the other children as they stand, in an array if they repeat", () => {
    const document = '<r><a n="1">x</a><name>n</name><p:b xmlns:p="urn:p">1</p:b><b>2</b></r>';
    const value = { names: ["n"], a: any("a", "x", { n: "1" }), b: [any("{urn:p}b", "1"), any("b", "2")] };
    expectBinding(Loose, document, value);
  });

  test("writes a string, a number or a boolean as text, in the element's namespace", () => {
    const Spaced = xml.element("r", z.looseObject({}), { namespace: "urn:r" });
    const written = write(Spaced, { a: "<", b: [1, true], c: undefined });
    expect(written).toBe('<r xmlns="urn:r"><a>&lt;</a><b>1</b><b>true</b></r>');
  });

  test.each([[null], [{ n: 1 }], [[[1]]], [[]], [any("other", "")]])("the extra %j is an issue only in XML", (a) => {
    expect(refusal(() => write(Loose, { a }))).toMatchObject([{ path: ["a"] }]);
    expect(json.parse(Loose, json.stringify(Loose, { a }))).toEqual({ names: [], a });
  });

  test("beside a text, it has no extras", () => {
    const Price = xml.element("r", z.looseObject({ amount: xml.text(z.int()) }));
    expectBinding(Price, "<r>1</r>", { amount: 1 });
    expect(refusal(() => write(Price, { amount: 1, a: 1 }))).toMatchObject([{ path: ["a"] }]);
  });

  test("an edit changes extras in place", () => {
    const edited = xml.edit(Loose, "<r><a n='1'>x</a><b>1</b><c>1</c><c>2</c></r>", (value) => {
      value.a.text = "y";
      value.b = [value.b, 2];
      value.c.pop();
      value.d = true;
    });
    expect(edited).toBe("<r><a n='1'>y</a><b>1</b><b>2</b><c>1</c><d>true</d></r>");
  });
});
