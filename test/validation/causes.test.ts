import { describe, expect, test } from "vitest";
import { json, xml, xs } from "xmlzod";
import * as z from "zod";
import * as z3 from "zod/v3";

const root = (schema, options?) => xml.element("r", schema, options);
const messages = (schema, text, options?) => xml.safeParse(schema, text, options).error?.issues.map((i) => i.message);
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

describe.each([1, 100, 101, 300])("with %i bad values", (count) => {
  const bad = "<n>x</n>".repeat(count);
  const List = z.object({ n: z.int().array() });

  test.each([
    ["an object", z.object({ l: List.catch({ n: [7] }), z: z.int() }), `<l>${bad}</l>`, { l: { n: [7] } }],
    ["an array", z.object({ n: z.int().array().catch([7]), z: z.int() }), bad, { n: [7] }],
    ["an array of objects", z.object({ l: List.array().catch([]), z: z.int() }), `<l>${bad}</l><l/>`, { l: [] }],
    [
      "a record's array",
      z.object({ l: z.record(z.string(), z.int().array().catch([7])), z: z.int() }),
      `<l>${bad}<m>1</m></l>`,
      { l: { n: [7], m: [1] } },
    ],
    [
      "a member of a union",
      z.object({ l: z.union([z.object({ a: List.catch({ n: [7] }) }), z.int()]), z: z.int() }),
      `<l><a>${bad}</a></l>`,
      { l: { a: { n: [7] } } },
    ],
  ])("a catch on %s takes them all, and nothing beside them", async (_, schema, inside, value) => {
    const Root = root(schema);
    // Often enough for the type to be compiled.
    for (let turn = 0; turn < 60; turn++) xml.safeParse(Root, `<r>${inside.replace(bad, "<n>1</n>")}<z>1</z></r>`);
    expect(xml.parse(Root, `<r>${inside}<z>1</z></r>`)).toEqual({ ...value, z: 1 });
    expect(await xml.parseAsync(Root, `<r>${inside}<z>1</z></r>`)).toEqual({ ...value, z: 1 });
    expect(xml.safeParse(Root, `<r>${inside}<z>y</z></r>`).error?.issues.map(({ path }) => path)).toEqual([["z"]]);
  });

  test("a catch takes them in JSON, as in Zod", () => {
    const Shape = z.object({ l: List.catch({ n: [7] }) });
    const given = { l: { n: Array(count).fill("x") } };
    expect(json.decode(root(Shape), given)).toEqual(Shape.parse(given));
  });

  test("the member of a union that has the right shape is blamed", () => {
    const Value = root(z.union([z.string(), z.object({ other: z.int() }), z.object({ data: List })]));
    const path = ["data", "n", 0];
    expect(xml.safeParse(Value, `<r><data>${bad}</data></r>`).error?.issues[0]?.path).toEqual(path);
    const value = { data: { n: Array(count).fill("x") } };
    expect(json.safeParse(Value, JSON.stringify(value)).error?.issues[0]?.path).toEqual(path);
    expect(() => xml.stringify(Value, value)).toThrow(/data\.n\[0\]/);
  });

  test("references that lead nowhere come after the issue that hid their target", () => {
    const Linked = root(z.object({ ref: xs.IDREF().array(), item: z.object({ ID: xml.attribute(xs.ID()) }).array() }));
    const [first, second] = messages(Linked, `<r>${"<ref>a</ref>".repeat(count)}<note ID="a"/></r>`) ?? [];
    expect(first).toMatch(/Unexpected element <note>/);
    expect(second).toMatch(/the ID of an element/);
  });
});

test("a keyref comes after the bad key that it was meant for", () => {
  const Keyed = root(z.object({ ref: z.int(), i: z.object({ k: xml.attribute(z.int()) }).array() }), {
    key: { k: { selector: "i", fields: ["@k"] } },
    keyref: { kr: { refer: "k", selector: "ref", fields: ["."] } },
  });
  const { error } = xml.safeParse(Keyed, '<r><ref>1</ref><i k="1x"/></r>');
  expect(error?.issues.map((issue) => issue.xml.path)).toEqual(["/r/i[1]/@k", "/r/ref"]);
});

test.each([[["v", "@a|@b"]], [["@a|@b", "v"]]])("a field of %j that selects two nodes is an issue", (fields) => {
  const attribute = xml.attribute(z.int());
  const item = z.object({ a: attribute, b: attribute, v: z.int().optional() });
  const Unique = root(z.object({ i: item.array() }), { unique: { k: { selector: "i", fields } } });
  expect(messages(Unique, '<r><i a="1" b="2"/></r>')).toEqual([
    expect.stringMatching(/one value at "@a\|@b", found 2/),
  ]);
});

test("an issue behind a codec is printed with its key", () => {
  const Settings = z.codec(z.string(), z.object({ version: z.int() }), { decode: JSON.parse, encode: JSON.stringify });
  const { error } = xml.safeParse(root(z.object({ s: Settings })), '<r><s>{"version":"b"}</s></r>');
  expect(error?.message).toContain("at s.version (/r/s, line 1, column 4)");
});

test.each([
  ["anyType", xs.anyType({ types: {} })],
  ["a strict wildcard", xml.any({ processContents: "strict" })],
  ["a string", z.string()],
])("an undeclared prefix in the xsi:type of %s is named", (_, a) => {
  const text = `<r ${XSI}><a xsi:type="xs:string">b</a></r>`;
  expect(messages(root(z.strictObject({ a })), text)?.[0]).toMatch(/The prefix "xs" is not declared/);
});

test("a wildcard's issues are in plain words", () => {
  const Open = root(z.object({ w: xml.any() }));
  expect(messages(Open, "<r><a/><b/></r>")?.[0]).toMatch(/^Expected only one element in/);
  const { error } = json.safeParse(Open, '{"w":{"text":"a"}}');
  expect(error?.issues).toMatchObject([{ path: ["w", "qname"], xml: { path: "/r" } }]);
  expect(error?.message).toMatch(/a qname .* found none/);
});

test.each([
  [() => root(z3.object({ a: z3.string() })), /Zod 3/],
  [() => xml.parse(z3.string(), "<r/>"), /Zod 3/],
  [() => root({ a: z.string() }), /wrap a shape/],
  [() => xml.stringify(root(z.object({ a: z.int() }).array()), []), /give each item an element/],
  [() => xml.parse(root(z.string(), { namespace: ["urn:a", "urn:b"] }), "<r/>"), /not one string/],
  [() => xml.parse(root(xs.dateTime({ format: "rfc822" })), "<r>Seg, 24 Sep 2018 19:42 -0300</r>"), /in English/],
])("a mistake is named (%#)", (run, message) => {
  expect(run).toThrow(message);
});

describe("JSON that is nested too deeply names the limit", () => {
  const nest = (open, core, close) => open.repeat(20_000) + core + close.repeat(20_000);
  const Plain = z.lazy(() => z.object({ n: Plain.optional(), x: xs.decimal().optional() }));
  const Either = z.lazy(() => z.union([z.int(), z.object({ n: Either })]));
  test.each([
    ["with a number whose digits are kept", root(Plain), nest('{"n":', '{"x":1.50}', "}")],
    ["in a union", root(Either), nest('{"n":', "1", "}")],
    ["in a wildcard", xml.any(), nest('{"qname":"a","children":[', '{"qname":"a"}', "]}")],
  ])("%s", (_, schema, text) => {
    expect(json.safeParse(schema, text).error?.issues[0]?.message).toMatch(/limits\.depth/);
  });
});

test("the caret stands under its column, far into a line that has wide characters", () => {
  const text = `<r><a>${"😀x".repeat(200)}</a><b>y</b><a>${"😀".repeat(200)}</a></r>`;
  const { error } = xml.safeParse(root(z.object({ a: z.string().array(), b: z.int() })), text);
  const [line, caret] = xml.prettifyError(error, text).split("\n").slice(2);
  expect(line).toBe(`  1 | …${"😀x".repeat(28)}</a><b>y</b><a>${"😀".repeat(49)}…`);
  expect([...line].slice(caret.indexOf("^")).join("")).toMatch(/^<b>/);
});
