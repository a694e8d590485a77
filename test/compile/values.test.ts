import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { json, xml, xs } from "xmlzod";
import * as z from "zod";
import { threshold } from "../../src/compile/profile.js";
import { Emitter } from "../../src/write/emitter.js";
import { documents } from "../support/arbitraries.js";
import { refusal, root, write } from "../support/outcomes.js";
import { chooser, randomCase } from "../support/zod-cases.js";
import { agreed, compareValue, outcomeOf } from "./both-writers.js";

// Writing and JSON, by the direct walks and by the interpreter alone. A type's first use is a loop, and the rest compiled.
threshold.uses = 1;

const runs = Number(process.env.XMLZOD_RUNS ?? 100);

test("random Zod schemas", () => {
  for (let seed = 0; seed < 3 * runs; seed++) {
    const random = chooser(seed * 7919);
    const one = randomCase(random, 1 + random.below(3));
    const schema = root({ v: one.schema, w: z.object({ v: one.schema }).array() });
    for (let turn = 0; turn < 3; turn++) {
      const input = { v: one.sample(), w: [{ v: one.sample() }] };
      compareValue(schema, agreed(() => json.decode(schema, input), one.source) ?? input, random, 1, one.source);
    }
  }
});

test("builders nested in each other", () => {
  const property = fc.property(documents, fc.nat(), ({ schema, values }, seed) => {
    for (const value of values) compareValue(schema, value, chooser(seed), 6);
  });
  fc.assert(property, { seed: 17, numRuns: runs });
});

test("choices within choices, arrays as branches, and content models", () => {
  const branch = (kind, value) => ({ kind, value });
  const runs = xml.choice({ inner: xml.choice({ a: z.int(), b: z.int().array() }), run: z.int().array() });
  const pairs = xml.sequence(
    { x: z.int().array(), y: z.int().array(), others: xml.anyAttributes(), id: xml.attribute(z.int().optional()) },
    { content: { sequence: ["x", "y"], min: 0, max: Infinity } },
  );
  const schema = root({ c: runs.array(), pairs: pairs.array() });
  const value = {
    c: [branch("run", [1, 2]), branch("inner", branch("b", [3])), branch("inner", branch("a", 4))],
    pairs: [{ x: [1], y: [2], others: { "{urn:a}b": "c" } }, { x: [1, 3], y: [2, 4] }, { id: 1 }],
  };
  compareValue(schema, value, chooser(1), 600);
  compareValue(schema, { ...value, pairs: [{ others: { id: "1" } }] }, chooser(1), 0);
});

test("compiled code writes all but the root, with unions of texts, fixed values, choices, mixed content and keys", () => {
  const code = z.union([z.enum(["a", "b"]), xs.token({ pattern: "\\d+" })]);
  const item = z.object({
    id: xml.attribute(xs.ID()),
    code: xml.attribute(code.default("a")),
    version: xml.attribute("version", xs.int(), { fixed: 2 }),
    price: z.object({ currency: xml.attribute(z.string()), value: xml.text(xs.decimal()) }),
    one: xml.choice({ word: code, empty: z.object({}) }),
    note: z.object({ content: xml.mixed({ em: z.string() }) }),
  });
  const schema = root({ item: item.array() }, { key: { ids: { selector: "item", fields: ["@id", "price"] } } });
  const itemOf = (number) => ({
    id: `i${number}`,
    code: number % 2 ? "b" : "12",
    version: 2,
    price: { currency: '"€"', value: "1.50" },
    one: number % 2 ? { kind: "word", value: "7" } : { kind: "empty", value: {} },
    note: { content: ["a < ", { kind: "em", value: "b" }] },
  });
  const value = { item: [0, 1, 2, 3].map(itemOf) };
  compareValue(schema, value, chooser(1), 600);

  const start = vi.spyOn(Emitter.prototype, "start");
  expect(write(schema, { item: [itemOf(1)] })).toBe(
    '<r><item id="i1" code="b" version="2"><price currency="&quot;€&quot;">1.50</price><word>7</word><note>a &lt; <em>b</em></note></item></r>',
  );
  expect(start).toHaveBeenCalledTimes(1);
  start.mockRestore();
});

test("compiled code writes lists, and an xsi:type whose prefixes are declared", () => {
  const Base = z.object({ tags: xml.attribute(xs.list(z.enum(["a", "b"]), { maxLength: 2 }).optional()) });
  const types = {
    Base,
    Sized: Base.extend({ sizes: xs.list(z.int().min(1)) }),
    Text: Base.extend({ value: xml.text(z.string()) }),
  };
  const schema = root({ item: xml.derived(types, { default: "Base", typeNamespace: "urn:t" }).array() });
  const item = [
    { type: "Sized", value: { tags: ["a", "b"], sizes: [1, 2] } },
    { type: "Text", value: { value: "x" } },
    { type: "Base", value: { tags: ["b"] } },
  ];
  compareValue(schema, { item: [...item, ...item] }, chooser(1), 600);

  const start = vi.spyOn(Emitter.prototype, "start");
  const namespaces = { t: "urn:t", xsi: "http://www.w3.org/2001/XMLSchema-instance" };
  expect(write(schema, { item }, { namespaces })).toContain(
    '<item xsi:type="t:Sized" tags="a b"><sizes>1 2</sizes></item><item xsi:type="t:Text">x</item><item tags="b"/>',
  );
  expect(start.mock.calls.map(([{ local }]) => local)).toEqual(["r"]);
  start.mockRestore();
});

test("a large value is compiled as it is first written, and a small one is not", () => {
  const schema = root({ list: z.object({ item: z.object({ n: z.int() }).array() }) });
  const startsFor = (count) => {
    const start = vi.spyOn(Emitter.prototype, "start");
    const text = write(schema, { list: { item: Array.from({ length: count }, () => ({ n: 1 })) } });
    expect(text).toBe(`<r><list>${"<item><n>1</n></item>".repeat(count)}</list></r>`);
    const { length } = start.mock.calls;
    start.mockRestore();
    return length;
  };
  threshold.uses = 50;
  try {
    expect(startsFor(3)).toBe(5);
    expect(startsFor(1000)).toBeLessThan(60);
  } finally {
    threshold.uses = 1;
  }
});

test("a tag that compiled code takes back leaves no prefix behind", () => {
  const schema = root({
    k: z.object({ a: xml.attribute(z.string(), { namespace: "urn:c" }), rest: xml.anyAttributes() }),
  });
  const value = { k: { a: "1", rest: { "{http://www.w3.org/2000/xmlns/}k": "urn:c" } } };
  for (let turn = 0; turn < 10; turn++) expect(write(schema, value)).toBe('<r><k xmlns:k="urn:c" k:a="1"/></r>');
});

test("compiled code finds a cycle through branches as soon as the walk does", () => {
  let calls = 0;
  const Mixed = xml.mixed({ b: z.lazy(() => Mixed), i: z.string().refine(() => ++calls) });
  const schema = xml.element("p", Mixed);
  const nested = (depth) => [
    { kind: "i", value: "x" },
    ...(depth > 0 ? [{ kind: "b", value: nested(depth - 1) }] : []),
  ];
  const cyclic = nested(0);
  cyclic.push({ kind: "b", value: cyclic });
  const callsForCycle = () => {
    calls = 0;
    expect(refusal(() => write(schema, cyclic))[0].message).toContain("cycle");
    return calls;
  };
  const cold = callsForCycle();
  for (let turn = 0; turn < 10; turn++) write(schema, nested(3));
  expect(callsForCycle()).toBe(cold);
});

test("a union of strings takes its default if a member gives no value", () => {
  const member = z.string().overwrite((text) => text || undefined);
  expect(xml.parse(root({ k: z.union([member, z.enum(["a"])]).default("d") }), "<r><k/></r>")).toEqual({ k: "d" });
});

test("the user's functions run once for each value, whatever goes wrong after them", () => {
  const calls = [];
  const noted = (value) => calls.push(value) > 0;
  const Item = z.object({
    code: z.codec(z.string(), z.int(), { decode: Number, encode: (value) => noted(value) && `${value}` }),
    name: z.string().refine(noted),
    size: z.int(),
    ref: xs.IDREF().optional(),
  });
  const schema = root({ item: Item.array() });
  const items = [1, 2].map((code) => ({ code, name: "same", size: 1 }));
  for (const last of [{}, { size: 1.5 }, { ref: "nowhere" }, { name: "\0" }]) {
    for (const writer of [xml, json]) {
      calls.length = 0;
      outcomeOf(() => writer.stringify(schema, { item: [...items, { code: 3, name: "last", size: 1, ...last }] }));
      expect(calls).toEqual([1, "same", 2, "same", 3, last.name ?? "last"]);
    }
  }
});

test("what the user's function throws is thrown on, after one call", () => {
  let calls = 0;
  const fail = () => {
    throw new SyntaxError(`call ${++calls}`);
  };
  expect(() => write(root({ a: z.string().refine(fail) }), { a: "" })).toThrow("call 1");
  expect(calls).toBe(1);
});

test("defaults are made in the order of the keys, though attributes are written first", () => {
  let count = 0;
  const next = z.int().default(() => ++count);
  const schema = root({ a: next, b: xml.attribute(next) });
  write(schema, {});
  count = 0;
  expect(write(schema, {})).toBe('<r b="2"><a>1</a></r>');
});

test("keys are data in the source", () => {
  const keys = ['"];throw 1;//', "\\", "\u2028`", "__proto__", "constructor"];
  for (const key of keys) {
    const schema = root({ item: z.object({ [key]: xml.element("a", z.int()) }).array() });
    const value = { item: [1, 2, 3].map((number) => ({ [key]: number })) };
    expect(write(schema, value)).toBe("<r><item><a>1</a></item><item><a>2</a></item><item><a>3</a></item></r>");
    expect(JSON.stringify(json.parse(schema, json.stringify(schema, value)))).toBe(JSON.stringify(value));
  }
});

test("JSON text keeps its digits and refuses a repeated key, wherever they stand", () => {
  const schema = z.object({ s: z.string().optional(), a: xs.decimal().array(), b: xs.decimal().optional() });
  const spaces = fc.constantFrom("", " ", "\n\t");
  const decimals = fc.stringMatching(/^-?(0|[1-9]\d{0,17})(\.0{0,7}\d{1,9})?$/);
  const strings = fc.string({ unit: fc.constantFrom(...'":\\ [1.0,t') });
  const property = fc.property(spaces, strings, fc.array(decimals), decimals, (_, s, a, b) => {
    const rest = `"a"${_}:${_}[${_}${a.join(`${_},${_}`)}${_}],"b"${_}:${_}${b}}`;
    expect(json.parse(schema, `{"s":${JSON.stringify(s)},${rest}`)).toEqual({ s, a, b });
    const twice = `{"s":${JSON.stringify(s)},"b"${_}:${_}null,${rest}`;
    expect(refusal(() => json.parse(schema, twice))[0].message).toContain("only one property");
  });
  fc.assert(property, { seed: 17, numRuns: 2000 });
});

test("a character is escaped alike wherever it stands, in a short text or a long one", () => {
  const schema = root({ a: xml.attribute(z.string()), b: z.string() });
  const written = (text) => write(schema, { a: text, b: text }, { declaration: true, version: "1.1" });
  for (let code = 1; code < 0xa2; code++) {
    const character = String.fromCharCode(code);
    for (const before of [0, 1, 2, 3, 60, 61, 62, 63]) {
      for (const after of [0, 70]) {
        const text = "~".repeat(before) + character + "~".repeat(after);
        expect(xml.parse(schema, written(text))).toEqual({ a: text, b: text });
        if (code !== 126) expect(written(text).replaceAll("~", "")).toBe(written(character));
      }
    }
  }
});
