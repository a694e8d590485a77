import { describe, expect, test } from "vitest";
import { json, xml } from "xmlzod";
import * as z from "zod";
import { expectBinding, issuesOf, placesOf, refusal, root, write } from "../../support/outcomes.js";

const Pair = z.tuple([z.string(), z.int()]);
const Named = z.tuple([xml.element("x", z.int()), xml.element("y", z.boolean()), xml.element("x", z.string())]);

test.each([
  ["repeated elements", Pair, "<r><v>7</v><v>7</v></r>", ["7", 7]],
  ["a list in an attribute", xml.attribute(Pair), '<r v="7 7"/>', ["7", 7]],
  ["a list in the text", xml.text(Pair), "<r>7 7</r>", ["7", 7]],
  ["a wrapper", xml.element("i", Pair, { wrapper: "w" }), "<r><w><i>7</i><i>7</i></w></r>", ["7", 7]],
  ["named items", Named, "<r><x>1</x><y>1</y><x>1</x></r>", [1, true, "1"]],
  ["named items in an element", xml.element("p", Named), "<r><p><x>1</x><y>1</y><x>1</x></p></r>", [1, true, "1"]],
  ["a rest", z.tuple([z.string()], z.int()), "<r><v>1</v><v>2</v><v>3</v></r>", ["1", 2, 3]],
  ["an optional item", z.tuple([z.int(), z.int().optional()]), "<r><v>1</v></r>", [1]],
  ["an item's default", z.tuple([z.int(), z.int().default(5)]), "<r><v>1</v></r>", [1, 5]],
  ["the tuple's default", Pair.default(["a", 1]), "<r/>", ["a", 1]],
  ["no items", z.tuple([]), "<r/>", []],
  ["an object", z.tuple([z.int(), z.object({ a: z.int() })]), "<r><v>1</v><v><a>2</a></v></r>", [1, { a: 2 }]],
  ["lists in an array", Pair.array(), "<r><v>a 1</v></r>", [["a", 1]]],
  ["a record's values", z.record(z.string(), Pair), "<r><v><k>7</k><k>7</k></v></r>", { k: ["7", 7] }],
  ["a branch", xml.choice({ p: Pair }), "<r><p>7</p><p>7</p></r>", { kind: "p", value: ["7", 7] }],
])("a tuple has a type for each position: %s", (_, v, document, value) => {
  expectBinding(root({ v }), document, { v: value });
});

describe("issues", () => {
  const Root = root({ v: Pair });

  test("an item's has its index and its place", () => {
    expect(issuesOf(Root, "<r>\n<v>a</v>\n <v>b</v></r>")).toMatchObject([
      { path: ["v", 1], xml: { path: "/r/v[2]", line: 3, column: 2 } },
    ]);
    expect(issuesOf(root({ v: xml.attribute(Pair) }), '<r v="a b"/>')).toMatchObject([
      { path: ["v", 1], xml: { path: "/r/@v" } },
    ]);
  });

  test.each([[[]], [["a"]], [["a", 1, "b"]]])("the wrong length of %j is the issue that Zod has", (items) => {
    const [{ code, origin }] = Pair.safeParse(items).error.issues;
    const expected = [{ code, origin, path: ["v"] }];
    expect(issuesOf(Root, `<r>${items.map((item) => `<v>${item}</v>`).join("")}</r>`)).toMatchObject(expected);
    expect(issuesOf(root({ v: xml.attribute(Pair) }), `<r v="${items.join(" ")}"/>`)).toMatchObject(expected);
    expect(refusal(() => write(Root, { v: items }))).toMatchObject(expected);
  });

  test("an item too many is shown where it stands", () => {
    expect(placesOf(Root, "<r><v>a</v><v>1</v><v>b</v></r>")).toEqual(["unexpected /r/v[3]"]);
  });

  test("a named item must be at its position", () => {
    const [issue] = issuesOf(root({ v: Named }), "<r><y>1</y><x>1</x><x>1</x></r>");
    expect(issue).toMatchObject({ path: ["v", 0], message: "Expected <x> as item 1, found <y>" });
  });

  test("emptyAsAbsent moves no item to another position", () => {
    const Numbers = root({ v: z.tuple([z.int(), z.int().optional()]) });
    expect(placesOf(Numbers, "<r><v/><v>2</v></r>", { emptyAsAbsent: true })).toEqual(["value /r/v[1]"]);
  });
});

test("a content model counts the items of a tuple and of a set", () => {
  const twice = (field) => ({ field, min: 2, max: 2 });
  const fields = xml.sequence({ s: z.set(z.int()), v: Pair }, { content: { sequence: [twice("s"), twice("v")] } });
  const value = { s: new Set([1, 2]), v: ["a", 1] };
  expectBinding(xml.element("r", fields), "<r><s>1</s><s>2</s><v>a</v><v>1</v></r>", value);
  expect([value, { ...value, s: new Set([1]) }].map((one) => fields.safeParse(one).success)).toEqual([true, false]);
});

test("only the last items may be undefined in writing", () => {
  const Root = root({ v: z.tuple([z.int().optional(), z.int().optional()]) });
  expect(write(Root, { v: [1, undefined] })).toBe("<r><v>1</v></r>");
  expect(refusal(() => write(Root, { v: [undefined, 1] }))).toMatchObject([{ path: ["v", 0] }]);
});

test("an edit changes one item, and keeps the spelling of the others", () => {
  const Root = root({ at: xml.attribute(z.tuple([z.int(), z.string()])), v: z.tuple([z.int(), z.string()], z.int()) });
  const edited = xml.edit(Root, '<r at="01  a"><v>01</v><!-- c --><v>a</v></r>', ({ at, v }) => {
    at[1] = v[1] = "b";
    v.push(3);
  });
  expect(edited).toBe('<r at="01  b"><v>01</v><!-- c --><v>b</v><v>3</v></r>');
  expect(refusal(() => xml.edit(Root, edited, ({ v }) => void v.shift()))).not.toEqual([]);
});

test("JSON keeps taking what XML could not hold around a tuple", () => {
  const Points = z.record(z.string(), Pair);
  expect(json.parse(Points, '{"no name":["a",1]}')).toEqual({ "no name": ["a", 1] });
});

test.each([
  ["a choice as an item", z.tuple([xml.choice({ a: z.int() })]), /tuple with a choice/],
  ["an object in a list", xml.attribute(z.tuple([z.object({}), z.int()])), /cannot hold/],
])("%s is a schema error", (_, v, message) => {
  expect(() => xml.parse(root({ v }), "<r/>")).toThrow(message);
});
