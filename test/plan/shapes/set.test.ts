import { expect, test } from "vitest";
import { json, xml, xs } from "xmlzod";
import * as z from "zod";
import { expectBinding, issuesOf, refusal, root, write } from "../../support/outcomes.js";

const Numbers = z.set(z.int());
const Root = root({ v: Numbers });

test.each([
  ["repeated elements", Numbers, "<r><v>2</v><v>1</v></r>", [2, 1]],
  ["none", Numbers, "<r/>", []],
  ["a list", xml.attribute(Numbers), '<r v="2 1"/>', [2, 1]],
  ["a wrapper", xml.element("i", Numbers, { wrapper: "w" }), "<r><w><i>2</i></w></r>", [2]],
  ["objects", z.set(z.object({ a: z.int() })), "<r><v><a>1</a></v><v><a>2</a></v></r>", [{ a: 1 }, { a: 2 }]],
  ["tuples", z.set(z.tuple([z.int(), z.string()])), "<r><v>1 a</v></r>", [[1, "a"]]],
])("a set is read and written as an array: %s", (_, v, document, items) => {
  expectBinding(root({ v }), document, { v: new Set(items) });
});

test("a set takes the matches of an XPath", () => {
  expect(xml.parse(root({ v: xml.xpath("a/@n", Numbers) }), '<r><a n="1"/><a n="2"/></r>').v).toEqual(new Set([1, 2]));
});

test.each([
  [z.int(), "1", "01"],
  [z.string().trim(), "a", " a"],
  [z.date(), "2024-05-17T00:00:00Z", "2024-05-17T02:00:00+02:00"],
  [xs.date(), "2024-05-17", "2024-05-17"],
  [z.object({ a: z.int() }), "<a>1</a>", "<a>1</a>"],
])("a repeated item is an issue where it stands: %#", (item, first, second) => {
  expect(issuesOf(root({ v: z.set(item) }), `<r><v>${first}</v>\n <v>${second}</v></r>`)).toMatchObject([
    { path: ["v", 1], xml: { path: "/r/v[2]", line: 2, column: 2 } },
  ]);
});

test("a repeated item is an issue in JSON and in writing too", () => {
  expect(json.safeParse(Root, '{"v":[1,1]}').error.issues).toMatchObject([{ path: ["v", 1] }]);
  const dates = new Set([new Date(0), new Date(0)]);
  expect(refusal(() => write(root({ v: z.set(z.date()) }), { v: dates }))).toMatchObject([{ path: ["v", 1] }]);
});

test("instances that hide their state are not taken for each other", () => {
  class Secret {
    #text;
    constructor(text) {
      this.#text = text;
    }
    reveal = () => this.#text;
  }
  const item = z.string().transform((text) => new Secret(text));
  expect(xml.parse(root({ v: z.set(item) }), "<r><v>a</v><v>b</v></r>").v.size).toBe(2);
});

test("its size is checked as Zod does, and is in the JSON Schema", () => {
  const Two = root({ v: Numbers.size(2) });
  const expected = [{ code: "too_small", origin: "set", minimum: 2, path: ["v"] }];
  expect(issuesOf(Two, "<r><v>1</v></r>")).toMatchObject(expected);
  expect(refusal(() => write(Two, { v: new Set([1]) }))).toMatchObject(expected);
  expect(json.schema(Two).properties.v).toMatchObject({ type: "array", uniqueItems: true, minItems: 2, maxItems: 2 });
});

test("a draft may leave a set out, but an array is no set", () => {
  expect(write(Root, {})).toBe("<r/>");
  expect(refusal(() => write(Root, { v: [1] }))).toMatchObject([{ code: "invalid_type", expected: "set" }]);
});

test("an edit adds and deletes items", () => {
  const edited = xml.edit(Root, "<r><v>01</v><v>02</v></r>", ({ v }) => {
    v.delete(1);
    v.add(3);
  });
  expect(edited).toBe("<r><v>02</v><v>3</v></r>");
});
