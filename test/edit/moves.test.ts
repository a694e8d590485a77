import { describe, expect, test } from "vitest";
import { xml } from "xmlzod";
import * as z from "zod";
import { root } from "../support/outcomes.js";

const key = xml.attribute(z.string());
const Item = z.object({ k: key });
const Two = root({ a: z.object({ i: Item.array() }), b: z.object({ i: Item.array() }) });
const edit = (schema, source, change, options?) =>
  xml.edit(schema, source, (value) => void change(value), { unknownElements: "ignore", ...options });

describe("an item that moves to another array", () => {
  const source = '<r><a><i k="1"><u/></i></a><b/></r>';

  test("leaves nothing to the item that takes its place", () => {
    const change = ({ a, b }) => b.i.push(...a.i.splice(0, 1, { k: "2" }));
    expect(edit(Two, source, change)).toBe('<r><a><i k="2"/></a><b><i k="1"><u/></i></b></r>');
  });

  test("leaves nothing to a new item that wraps it", () => {
    const Group = z.object({
      k: key,
      get g() {
        return Group.array();
      },
    });
    const wrap = (value) => Object.assign(value, { g: [{ k: "w", g: value.g }] });
    expect(edit(root({ g: Group.array() }), '<r><g k="1"><!-- c --></g></r>', wrap)).toBe(
      '<r><g k="w"><g k="1"><!-- c --></g></g></r>',
    );
  });

  test("keeps what is inside it where the array has another type", () => {
    const schema = root({ a: Item.array(), b: Item.extend({ n: z.int().optional() }).array() });
    const change = ({ a, b }) => b.push(Object.assign(a.pop(), { n: 1 }));
    expect(edit(schema, '<r><a k="1"><u/></a></r>', change)).toBe('<r><b k="1"><u/><n>1</n></b></r>');
  });

  test("is an issue where the other type has another default", () => {
    const defaulted = (value) => z.object({ k: key.default(value) }).array();
    const schema = root({ a: defaulted("x"), b: defaulted("y") });
    expect(() => edit(schema, "<r><a/></r>", ({ a, b }) => b.push(a.pop()))).toThrow('with "y" here, not "x"');
  });

  test("keeps what is inside it between XPath fields", () => {
    const of = (use) => xml.xpath(`i[@use='${use}']`, Item.array());
    const schema = root({ a: of("a"), b: of("b"), n: xml.xpath("count(//u)", z.int()) });
    expect(edit(schema, '<r><i use="a" k="1"><u/></i></r>', ({ a, b }) => b.push(a.pop()))).toBe(
      '<r><i use="b" k="1"><u/></i></r>',
    );
  });
});

describe("items that the schema cannot tell apart", () => {
  const [u, w] = ['<i k="1"><u/></i>', '<i k="1"><w/></i>'];
  const source = `<r><a>${u}${w}</a><b/></r>`;

  test.each([
    ["in place", ({ a }) => a.i.reverse()],
    ["into a new array", ({ a }) => Object.assign(a, { i: a.i.toReversed() })],
  ])("are reordered %s", (_, change) => {
    expect(edit(Two, source, change)).toBe(`<r><a>${w}${u}</a><b/></r>`);
  });

  test("stay where they are when they are only copied", () => {
    expect(edit(Two, source, ({ a }) => Object.assign(a, { i: structuredClone(a.i) }))).toBe(source);
  });
});

describe("the values of an XPath to attributes", () => {
  const schema = root({ v: xml.xpath("i/@v", z.string().array()) });
  const source = '<r><i v="a" n="1"/><i v="b" n="2"/></r>';

  test.each([
    ["one before them goes", ({ v }) => v.shift(), '<r><i n="1"/><i v="b" n="2"/></r>'],
    ["one comes before them", ({ v }) => v.unshift("z"), '<r><i v="z"/><i v="a" n="1"/><i v="b" n="2"/></r>'],
    ["one comes after them", ({ v }) => v.push("z"), '<r><i v="a" n="1"/><i v="b" n="2"/><i v="z"/></r>'],
  ])("stay on their elements when %s", (_, change, expected) => {
    expect(edit(schema, source, change)).toBe(expected);
  });
});

describe.each([
  ["an entity", `<!DOCTYPE r [<!ENTITY e "<i>e</i>">]><r>`, "&e;", {}],
  [
    "an included file",
    '<r xmlns:xi="http://www.w3.org/2001/XInclude">',
    '<xi:include href="e"/>',
    { xinclude: true, resolve: () => "<i>e</i>" },
  ],
])("beside an item from %s", (_, start, foreign, options) => {
  const schema = xml.element("r", xml.sequence({ i: z.string().array(), j: z.string().optional() }));
  const document = (lines) => `${start}${lines.map((one) => `\n  ${one === "e" ? foreign : one}`).join("")}\n</r>`;
  const items = (values) => values.map((one) => (one === "e" ? one : `<i>${one}</i>`));

  test.each([
    ["e", "0e1"],
    ["ex", "0e1x2"],
    ["xe", "0x1e2"],
    ["xey", "x0e1y"],
  ])("%s can become %s", (old, next) => {
    expect(xml.edit(schema, document(items([...old])), { i: [...next] }, options)).toBe(document(items([...next])));
  });

  test("a later field goes after it", () => {
    expect(xml.edit(schema, document(["<i>x</i>", "e"]), { i: ["x", "e"], j: "j" }, options)).toBe(
      document(["<i>x</i>", "e", "<j>j</j>"]),
    );
  });
});

describe("with ignoreNamespaces", () => {
  const schema = root({ d: z.object({ k: z.string() }).array(), p: z.record(z.string(), z.string()).optional() });
  const change = (value) => Object.assign(value, { d: [...value.d, { k: "2" }], p: { x: "1" } });

  test.each([
    ['<r xmlns="urn:a"/>', '<r xmlns="urn:a"><d><k>2</k></d><p><x>1</x></p></r>'],
    ['<a:r xmlns:a="urn:a"/>', '<a:r xmlns:a="urn:a"><a:d><a:k>2</a:k></a:d><a:p><a:x>1</a:x></a:p></a:r>'],
  ])("a new element is in the namespace of %s", (source, expected) => {
    expect(edit(schema, source, change, { ignoreNamespaces: true })).toBe(expected);
  });

  test("a new item is in the namespace of its neighbours", () => {
    const source = '<r xmlns:b="urn:b"><b:i k="1"/></r>';
    expect(edit(root({ i: Item.array() }), source, ({ i }) => i.push({ k: "2" }), { ignoreNamespaces: true })).toBe(
      '<r xmlns:b="urn:b"><b:i k="1"/><b:i k="2"/></r>',
    );
  });
});
