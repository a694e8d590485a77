import fc from "fast-check";
import { expect, test } from "vitest";
import { json, xml } from "xmlzod";
import { sample } from "xmlzod/sample";
import * as z from "zod";
import { root, write } from "../support/outcomes.js";

// Zod is the oracle. Each input is spelt as XML here, with no help from the writer.

const options = { seed: 25, numRuns: Number(process.env.XMLZOD_RUNS ?? 300) };
const small = z.int().max(7);
const FIELDS = [small, small.optional(), small.default(3), small.catch(0), small.refine((n) => n !== 5).optional()];
const field = fc.constantFrom(...FIELDS);
const number = fc.integer({ min: 0, max: 8 });
const some = (requiredKeys) => fc.record({ a: number, b: number, c: number }, { requiredKeys, noNullPrototype: true });
const elements = (item) =>
  Object.entries(item)
    .map(([key, n]) => `<${key}>${n}</${key}>`)
    .join("");
const pathsOf = ({ error }) => error?.issues.map(({ path }) => path.join(".")).sort();

const ENTRIES = [
  [{ key: "@k", value: "@v" }, (key, n) => `<e v="${n}" k="${key}"/>`],
  [{ key: "@k" }, (key, n) => `<e k="${key}">${n}</e>`],
  [{ key: "k", value: "v" }, (key, n) => `<e><v>${n}</v><k>${key}</k></e>`],
];

const groupCase = fc.tuple(field, field).map(([b, c]) => ({
  schema: xml.group(z.object({ a: small, b, c })).array(),
  input: fc.array(some(["a"]), { maxLength: 4 }),
  spell: (items) => items.map(elements),
}));

const entriesCase = fc
  .tuple(field, field, field, fc.constantFrom(...ENTRIES), fc.nat(2))
  .map(([a, b, c, [where, entry], kind]) => {
    const shapes = [z.object({ a, b, c }), z.record(z.string().regex(/[ab]/), a), z.record(z.enum(["a", "b", "c"]), b)];
    return {
      schema: xml.entries("e", shapes[kind], where),
      input: some([]),
      spell: (object) =>
        Object.entries(object)
          .map(([key, n]) => entry(key, n))
          .reverse(),
    };
  });

/** Two inputs for one schema, and a document for the first with another child among its parts. */
const cases = fc.oneof(groupCase, entriesCase).chain(({ schema, input, spell }) =>
  fc.tuple(input, input, fc.nat(3)).map(([first, second, at]) => ({
    schema: root({ all: schema, n: small }),
    input: { all: first, n: 1 },
    other: { all: second, n: 1 },
    text: `<r>${spell(first).toSpliced(at, 0, "<n>1</n>").join("\n")}</r>`,
  })),
);

test("reading XML or JSON gives Zod's value, or issues at Zod's paths", () => {
  const seen = new Set();
  fc.assert(
    fc.property(cases, ({ schema, input, text }) => {
      const expected = schema.safeParse(input);
      seen.add(expected.success);
      for (const found of [xml.safeParse(schema, text), json.safeParse(schema, JSON.stringify(input))]) {
        expect(found.data).toEqual(expected.data);
        expect(pathsOf(found), text).toEqual(pathsOf(expected));
      }
      if (expected.success) expect(xml.parse(schema, write(schema, expected.data))).toEqual(expected.data);
    }),
    options,
  );
  expect(seen.size).toBe(2);
});

test("an edit from any valid value to any other is read back as that", () => {
  let edits = 0;
  fc.assert(
    fc.property(cases, ({ schema, input, other, text }) => {
      const next = schema.safeParse(other).data;
      if (next === undefined || !schema.safeParse(input).success) return;
      edits++;
      expect(xml.parse(schema, xml.edit(schema, text, next))).toEqual(next);
      if (!Array.isArray(next.all)) return;
      const mix = (all) => [...next.all.slice(0, 1), ...all.toReversed()].slice(0, 3);
      const mixed = xml.edit(schema, text, (value) => void Object.assign(value, { all: mix(value.all) }));
      expect(xml.parse(schema, mixed).all).toEqual(mix(schema.parse(input).all));
    }),
    options,
  );
  expect(edits).toBeGreaterThan(options.numRuns / 10);
});

test("a sample is valid for Zod", () => {
  fc.assert(
    fc.property(
      cases,
      fc.nat(),
      ({ schema }, seed) => schema.safeParse(sample(schema, { seed, optional: "all" })).success,
    ),
    { ...options, numRuns: 60 },
  );
});
