import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { json, XmlSchemaError, xml, xs } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import * as z from "zod";
import { threshold } from "../../src/compile/profile.js";
import { direct } from "../../src/compile/values/walk.js";
import { Emitter } from "../../src/write/emitter.js";
import { documents } from "../support/arbitraries.js";
import { dataPath, describeWithData, readCases } from "../support/data.js";
import { refusal, root, write } from "../support/outcomes.js";
import { chooser, randomCase } from "../support/zod-cases.js";

// Writing and JSON, by the direct walks and by the interpreter alone. A type's first use is a loop, and the rest compiled.
threshold.uses = 1;

const runs = Number(process.env.XMLZOD_RUNS ?? 100);

function outcomeOf(action) {
  try {
    const value = action();
    return { value, keys: JSON.stringify(value, (_, part) => (typeof part === "bigint" ? `${part}` : part)) };
  } catch (error) {
    return error instanceof z.ZodError ? { issues: error.issues } : { thrown: `${error}` };
  }
}

function interpreted(action) {
  direct.enabled = false;
  try {
    return action();
  } finally {
    direct.enabled = true;
  }
}

function agreed(action, about) {
  const expected = interpreted(() => outcomeOf(action));
  const found = outcomeOf(action);
  if (!isDeepStrictEqual(found, expected)) expect(found, about).toStrictEqual(expected);
  return expected.value;
}

const WRITE_OPTIONS = [
  { indent: 2 },
  { prefixes: false, selfClose: false },
  { encoding: "US-ASCII", noNamespaceSchemaLocation: "a.xsd" },
  { namespaces: { pre: "urn:a", "": "urn:b" }, version: "1.1" },
];
const READ_OPTIONS = [{}, {}, { limits: { issues: 1 } }, { limits: { issues: 0, depth: 2, digits: 3 } }];
const JUNK = [undefined, undefined, null, "", " a ", "<&\0", "7", 7, -0, 1.5, 7n, true, [], [undefined], {}];

const isPlain = (value) => Array.isArray(value) || value?.constructor === Object;

/** A copy in which one part is dropped, repeated, replaced, added or made a cycle. */
function damaged(random, value, outer = []) {
  const keys = isPlain(value) ? Object.keys(value) : [];
  if (keys.length === 0 || (outer.length > 0 && random.below(6) === 0)) {
    if (Array.isArray(value) && value.length > 0) return random.pick([[...value, value[0]], value.toReversed(), []]);
    if (isPlain(value) && random.below(2)) return { ...value, extra: 1 };
    return outer.length > 0 && random.below(10) === 0 ? random.pick(outer) : random.pick(JUNK);
  }
  const copy = Array.isArray(value) ? [...value] : { ...value };
  const filled = keys.filter((key) => value[key]?.length !== 0);
  const key = random.pick(filled.length > 0 && random.below(5) ? filled : keys);
  copy[key] = damaged(random, value[key], [...outer, copy]);
  if (copy[key] === undefined && random.below(2)) delete copy[key];
  return copy;
}

function compare(schema, value, random, damages, about) {
  const form = agreed(() => json.encode(schema, value), about);
  for (let turn = 0; turn <= damages; turn++) {
    const spoil = (given) => (turn === 0 ? given : damaged(random, turn % 3 ? given : damaged(random, given)));
    const given = spoil(value);
    const options = turn === 0 ? undefined : random.pick(WRITE_OPTIONS);
    agreed(() => xml.stringify(schema, given, options), about);
    agreed(() => json.stringify(schema, given, { omitNull: turn % 2 === 1 }), about);
    const input = spoil(form ?? value);
    const limits = random.pick(READ_OPTIONS);
    agreed(() => json.decode(schema, input, limits), about);
  }
  const options = random.pick(WRITE_OPTIONS);
  agreed(() => xml.stringify(schema, value, options), about);
}

test("random Zod schemas", () => {
  for (let seed = 0; seed < 3 * runs; seed++) {
    const random = chooser(seed * 7919);
    const one = randomCase(random, 1 + random.below(3));
    const schema = root({ v: one.schema, w: z.object({ v: one.schema }).array() });
    for (let turn = 0; turn < 3; turn++) {
      const input = { v: one.sample(), w: [{ v: one.sample() }] };
      compare(schema, agreed(() => json.decode(schema, input), one.source) ?? input, random, 1, one.source);
    }
  }
});

test("builders nested in each other", () => {
  const property = fc.property(documents, fc.nat(), ({ schema, values }, seed) => {
    for (const value of values) compare(schema, value, chooser(seed), 6);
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
  compare(schema, value, chooser(1), 600);
  compare(schema, { ...value, pairs: [{ others: { id: "1" } }] }, chooser(1), 0);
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
  compare(schema, value, chooser(1), 600);

  const start = vi.spyOn(Emitter.prototype, "start");
  expect(write(schema, { item: [itemOf(1)] })).toBe(
    '<r><item id="i1" code="b" version="2"><price currency="&quot;€&quot;">1.50</price><word>7</word><note>a &lt; <em>b</em></note></item></r>',
  );
  expect(start).toHaveBeenCalledTimes(1);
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

/** Compares on the values of those documents that are valid, and gives their number. */
async function compareAll(folder, schemas, files, most) {
  const set = await loadXsd(schemas.map((path) => dataPath(folder, path))).catch((error) => {
    if (!(error instanceof XmlSchemaError)) throw error;
  });
  let count = 0;
  for (const file of set ? files : []) {
    const bytes = readFileSync(dataPath(folder, file));
    const { success, data } = xml.safeParse(set.document, bytes);
    if (!success) continue;
    compare(set.document, data, chooser(bytes.length), Math.min(most, Math.floor(30_000 / bytes.length)), file);
    count++;
  }
  return count;
}

describeWithData("the direct walks agree with the interpreter", () => {
  test("on the W3C XML Schema suite", { timeout: 600_000 }, async () => {
    let count = 0;
    for (const { schemas, instances } of readCases("xsd-suite")) {
      const files = instances.map(({ file }) => file);
      if (files.length > 0) count += await compareAll("xsd-suite", schemas, files, 2);
    }
    expect(count).toBeGreaterThan(1000);
  });

  test("on real documents", { timeout: 600_000 }, async () => {
    let count = 0;
    const real = readCases("real");
    for (const name of new Set(real.map(({ schema }) => schema))) {
      const files = real.filter(({ schema }) => schema === name).map(({ file }) => file);
      count += await compareAll("real", [name], files, 6);
    }
    expect(count).toBeGreaterThan(20);
  });

  test("on industry schemas", { timeout: 600_000 }, async () => {
    let count = 0;
    for (const family of readCases("industry"))
      count += await compareAll("industry", family.schemas, family.documents, 3);
    expect(count).toBeGreaterThan(20);
  });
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
