import { deepStrictEqual } from "node:assert";
import { expect, test } from "vitest";
import { xml } from "xmlzod";
import * as z from "zod";

const Item = z.object({ n: xml.attribute(z.int().default(1)), tag: z.string().array() });
const listOf = (item) => xml.element("r", z.object({ item: item.array() }));
const whole = { n: 1, tag: [] };
const element = { text: "", tail: "", attributes: {}, namespaces: {}, children: [] };

test.each([
  ["an object", Item, {}, whole],
  [
    "nested objects",
    z.object({ a: Item, b: Item.array(), c: Item.optional() }),
    { a: {}, b: [{}] },
    { a: whole, b: [whole] },
  ],
  ["a wrapper", z.object({ a: xml.element("b", Item.array(), { wrapper: "a" }) }), { a: [{}] }, { a: [whole] }],
  ["an absent wrapper", z.object({ a: xml.element("b", Item.array(), { wrapper: "a" }) }), {}, { a: [] }],
  ["a choice", xml.choice({ a: Item, b: z.int() }), { kind: "a", value: {} }, { kind: "a", value: whole }],
  ["a derived type", xml.derived({ A: Item }), { type: "A", value: {} }, { type: "A", value: whole }],
  ["a group", xml.group(Item.omit({ n: true }).extend({ id: z.int() })), { id: 1 }, { id: 1, tag: [] }],
  ["a record", z.record(z.string(), Item), { a: {} }, { a: whole }],
  ["a tuple", z.object({ a: z.tuple([z.int(), Item]) }), { a: [1, {}] }, { a: [1, whole] }],
  ["a set", z.object({ a: z.set(z.int()) }), {}, { a: new Set() }],
  [
    "a discriminated union",
    z.discriminatedUnion("k", [
      z.object({ k: xml.attribute(z.literal("a")) }),
      Item.extend({ k: xml.attribute(z.literal("b")) }),
    ]),
    { k: "b" },
    { k: "b", ...whole },
  ],
  ["a union", z.union([z.object({ a: z.int() }), Item.extend({ b: z.int() })]), { b: 1 }, { b: 1, ...whole }],
  [
    "a wildcard",
    xml.any(),
    { qname: "a", children: [{ qname: "b" }] },
    { qname: "a", ...element, children: [{ qname: "b", ...element }] },
  ],
])("a draft of %s is whole once it has been added", (_, item, draft, expected) => {
  const List = listOf(item);
  const edited = xml.edit(List, "<r/>", (list) => {
    expect(list.item.push(structuredClone(draft))).toBe(1);
    expect(list.item.unshift(structuredClone(draft))).toBe(2);
    expect(list.item.splice(1, 0, structuredClone(draft))).toEqual([]);
    // Node's own comparison also tells a plain array from any other.
    deepStrictEqual(list.item, [expected, expected, expected]);
  });
  expect(xml.parse(List, edited).item).toEqual([expected, expected, expected]);
});

test("a draft is the item, so a later change to it counts", () => {
  const edited = xml.edit(listOf(Item), "<r/>", ({ item }) => {
    const draft = {};
    item.push(draft);
    draft.n = 2;
  });
  expect(edited).toBe('<r><item n="2"/></r>');
});

test("the value is plain data, and its arrays are prepared only for a function that adds to them", () => {
  const List = listOf(Item);
  const source = "<r><item/></r>";
  const inspect = (list) => {
    deepStrictEqual(list, xml.parse(List, source));
    deepStrictEqual(structuredClone(list), list);
    return Object.getOwnPropertyNames(list.item);
  };
  xml.edit(List, source, (list) => void expect(inspect(list)).toEqual(["0", "length"]));
  xml.edit(List, source, (list) => {
    inspect(list);
    list.item.push({});
  });
});

test("a draft is filled in by a bound function, and written in full if another function adds it", () => {
  const add = ({ item }) => item[item.push({}) - 1];
  const addTag = ({ item }) => void item[item.push({}) - 1].tag.push("a");
  expect(xml.edit(listOf(Item), "<r/>", addTag.bind(null))).toBe('<r><item n="1"><tag>a</tag></item></r>');
  expect(xml.edit(listOf(Item), "<r/>", (list) => void add(list))).toBe('<r><item n="1"/></r>');
});

test("a frozen draft is written, and a wrong or endless one is an issue", () => {
  const Tree = z.object({
    get child() {
      return Tree.optional();
    },
  });
  const push = (item, draft) => () => xml.edit(listOf(item), "<r/>", (list) => void list.item.push(draft));
  const endless = {};
  endless.child = endless;
  expect(push(Item, Object.freeze({}))()).toBe('<r><item n="1"/></r>');
  for (const draft of [{ tag: 1 }, { n: "x" }, null, 7]) expect(push(Item, draft)).toThrow(z.ZodError);
  expect(push(Tree, endless)).toThrow(z.ZodError);
});
