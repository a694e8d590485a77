import { readFileSync } from "node:fs";
import { afterAll, describe, expect, test } from "vitest";
import { xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import * as z from "zod";
import { dataPath, describeWithData, readCases, realFamilies } from "../support/data.js";
import { chooser, randomCase } from "../support/zod-cases.js";
import { libxml2Validator } from "../xsd/libxml2.js";

// The writer is the oracle for which values are valid and how they read back, and libxml2 for the documents.

const ROUNDS = Number(process.env.XMLZOD_EDIT_ROUNDS ?? 3);

const declaring = (text, encoding) =>
  `<?xml version="1.0" encoding="${encoding}"?>${text.replace(/^<\?xml[^>]*>/, "")}`;
const FORMS = [
  (text) => text,
  (text) => text.replace(/\r?\n/g, "\r\n"),
  (text) => text.replace(/^( {2})+(?=<)/gm, (all) => "\t".repeat(all.length / 2)),
  (text) => text.replace(/>\s*\n\s*</g, "><"),
  (text) => Buffer.from(`\ufeff${declaring(text, "UTF-8")}`),
  (text) => Buffer.from(`\ufeff${declaring(text, "UTF-16")}`, "utf16le"),
  (text) =>
    Buffer.from(`${declaring(text, "windows-1252").replace(/[^\0-\x7f\xa0-\xff]/gu, "?")}<!--\x80-->`, "latin1"),
];

function textOf(source) {
  if (typeof source === "string") return source;
  const bytes = Buffer.from(source);
  const label =
    bytes[0] === 0xff
      ? "utf-16le"
      : bytes[0] === 0xfe
        ? "utf-16be"
        : /^<\?xml[^>]*encoding=["'](.*?)["']/.exec(bytes.toString("latin1", 0, 99))?.[1];
  return new TextDecoder(label).decode(bytes);
}

const isContainer = (value) => Array.isArray(value) || value?.constructor === Object;
const cloned = (value) =>
  Array.isArray(value)
    ? value.map(cloned)
    : isContainer(value)
      ? Object.fromEntries(Object.entries(value).map(([key, part]) => [key, cloned(part)]))
      : value;

/** Every part of a value, as its holder and its key. */
function partsOf(value, all = []) {
  for (const key of Object.keys(value)) {
    if (/^(kind|type|qname|namespaces|tail)$/.test(key)) continue;
    all.push([value, key]);
    if (isContainer(value[key])) partsOf(value[key], all);
  }
  return all;
}

const isList =
  (least) =>
  ([holder, key]) =>
    Array.isArray(holder[key]) && holder[key].length >= least;
const CHANGES = {
  value: [
    ([holder, key]) =>
      ["number", "boolean", "bigint"].includes(typeof holder[key]) ||
      (typeof holder[key] === "string" && holder[key].trim() !== ""),
    (holder, key, random) => {
      const old = holder[key];
      if (typeof old === "string") holder[key] = random.pick([`${old}1`, `${old}<é&`, old.slice(1)]);
      else holder[key] = typeof old === "boolean" ? !old : old + (typeof old === "bigint" ? 1n : 1);
    },
  ],
  insertion: [
    isList(1),
    (holder, key, { below, pick }) => holder[key].splice(below(holder[key].length + 1), 0, cloned(pick(holder[key]))),
  ],
  removal: [
    ([holder]) => !Array.isArray(holder),
    (holder, key, { below }) =>
      Array.isArray(holder[key]) ? holder[key].splice(below(holder[key].length), 1) : delete holder[key],
  ],
  move: [
    isList(2),
    (holder, key, { below }) =>
      holder[key].splice(below(holder[key].length), 0, ...holder[key].splice(below(holder[key].length), 1)),
  ],
};

/** A seeded change of some kinds, which does the same to any equal value. */
const changeOf = (kinds, seed) => (value) => {
  const random = chooser(seed);
  for (const kind of kinds) {
    const [fits, make] = CHANGES[kind];
    const parts = partsOf(value).filter(fits);
    if (parts.length > 0) make(...random.pick(parts), random);
  }
};

function attempt(run) {
  try {
    return { result: run() };
  } catch (error) {
    if (error instanceof z.ZodError) return { error };
    throw error;
  }
}

/** What is left of two texts without what they begin and end with. */
function difference(a, b) {
  let [head, tail] = [0, 0];
  while (head < Math.min(a.length, b.length) && a[head] === b[head]) head++;
  while (head + tail < Math.min(a.length, b.length) && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  return [a.slice(head, a.length - tail), b.slice(head, b.length - tail)];
}

/** libxml2 refuses DEXPI's ambiguous content models and OpenDRIVE's XSD 1.1, and does not find what XLIFF imports. */
const WITHOUT_ORACLE = /dexpi|opendrive|xliff/;

function oracleFor(path) {
  try {
    return libxml2Validator(path);
  } catch {
    return undefined;
  }
}

describeWithData("the laws of editing, on real documents", () => {
  const families = [
    ...realFamilies()
      .map(({ name, cases }) => {
        const valid = cases.filter((each) => each.valid);
        return {
          name,
          own: valid.map(({ file, schema }) => ({ file: dataPath("real", file), schemas: [dataPath("real", schema)] })),
        };
      })
      .filter(({ own }) => own.length > 0),
    ...readCases("industry").map(({ name, schemas, documents }) => {
      const paths = schemas.map((path) => dataPath("industry", path));
      return { name, own: documents.map((file) => ({ file: dataPath("industry", file), schemas: paths })) };
    }),
  ];

  describe.each(families)("$name", ({ name, own }) => {
    const oracles = new Map();
    const accepts = ({ schemas }, text) =>
      schemas.some((path) => {
        if (!oracles.has(path)) oracles.set(path, oracleFor(path));
        return oracles.get(path)?.accepts(declaring(text, "UTF-8"));
      });
    afterAll(() => {
      for (const oracle of oracles.values()) oracle?.dispose();
    });

    test("hold", { timeout: 400_000 }, async () => {
      const { document: schema } = await loadXsd([...new Set(own.flatMap(({ schemas }) => schemas))]);
      const valid = own.filter(({ file }) => xml.safeParse(schema, readFileSync(file)).success);
      expect(valid.length).toBeGreaterThan(0);
      const counts = { compared: 0, edited: 0, judged: 0 };
      for (const [index, each] of valid.entries()) {
        const bytes = readFileSync(each.file);
        expect(xml.edit(schema, bytes, xml.parse(schema, bytes)), each.file).toBe(bytes);
        for (let round = 0; round < ROUNDS; round++) {
          const seed = (name.length + index) * 1000 + round;
          const { pick } = chooser(seed);
          const source = FORMS[(seed + round) % FORMS.length](textOf(bytes));
          const kinds =
            round % 3 === 0 ? ["value"] : Array.from({ length: round % 3 }, () => pick(Object.keys(CHANGES)));
          const label = `${each.file}: ${kinds}, seed ${seed}`;
          const value = xml.safeParse(schema, source).data;
          if (value === undefined) continue;
          changeOf(kinds, seed)(value);
          const written = attempt(() => xml.parse(schema, xml.stringify(schema, value)));
          const edited = attempt(() => xml.edit(schema, source, changeOf(kinds, seed)));
          expect(edited.error?.message, label).toEqual(written.error && expect.any(String));
          counts.compared++;
          if (written.error) continue;
          counts.edited++;

          expect(xml.parse(schema, edited.result), label).toEqual(written.result);
          const [before, after] = [textOf(source), textOf(edited.result)];
          if (accepts(each, after)) counts.judged++;
          else expect(accepts(each, before), label).toBeFalsy();
          // The old text has no tag, and the new one has at most those of one element that was absent or empty.
          if (round % 3 === 0) {
            const [removed, added] = difference(before, after);
            expect(removed, label).not.toMatch(/<[^!]/);
            expect(added.split("<").length, label).toBeLessThanOrEqual(3);
          }
        }
      }
      expect(counts.compared).toBeGreaterThan((valid.length * ROUNDS) / 2);
      expect(counts.edited).toBeGreaterThan(0);
      if (!WITHOUT_ORACLE.test(name)) expect(counts.judged).toBeGreaterThan(0);
    });
  });
});

test("on random schemas, an edit from one value to another reads as the other does when it is written", () => {
  let checked = 0;
  for (let seed = 1; seed <= ROUNDS * 500; seed++) {
    const random = chooser(Math.imul(seed, 2654435761) >>> 0);
    const one = randomCase(random, 1 + random.below(3));
    if (/transform|preprocess|\.and\(|tuple|loose|unknown/.test(one.source)) continue;
    const schema = xml.element("r", z.object({ v: one.schema }));
    const [from, to] = [0, 1].map(() => {
      try {
        return xml.stringify(schema, schema.parse({ v: one.sample() }), { indent: seed % 2 });
      } catch {
        return undefined;
      }
    });
    const value = from && to && xml.safeParse(schema, from).success && xml.safeParse(schema, to).data;
    if (!value) continue;
    const label = `${one.source}: ${from} to ${to}`;
    const { result, error } = attempt(() => xml.edit(schema, from, value));
    expect(error?.message, label).toBeUndefined();
    expect(xml.parse(schema, result), label).toEqual(value);
    checked++;
  }
  expect(checked).toBeGreaterThan(ROUNDS * 50);
});
