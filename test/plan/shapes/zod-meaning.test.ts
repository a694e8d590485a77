import { DOMParser } from "@xmldom/xmldom";
import { afterEach, expect, test } from "vitest";
import { xml } from "xmlzod";
import * as z from "zod";
import { threshold } from "../../../src/compile/profile.js";
import { expectAgreement, forceCompilation } from "../../compile/both.js";
import { root } from "../../support/outcomes.js";
import { chooser } from "../../support/zod-cases.js";

// Zod is the oracle: it is given the data that a document spells. Every item is a word, so the two say the same.

const { uses } = threshold;
afterEach(() => {
  threshold.uses = uses;
});

const WORDS = ["a", "b", "ab", "abc"];
const LEAVES = [z.string(), z.string().min(2), z.enum(["a", "b"]), z.string().refine((word) => word !== "b")];
const some = (random, make, most = 3) => Array.from({ length: random.below(most + 1) }, make);
const elements = (entries) => entries.map(([name, word]) => `<${name}>${word}</${name}>`).join("");

function leaf(random) {
  const schema = random.pick(LEAVES);
  return random.pick([schema, schema, schema.optional(), z.string().default("ab")]);
}

function sequenceCase(random, schema, toInput) {
  const words = some(random, () => random.pick(WORDS), 4);
  const isList = random.below(2) === 0;
  const document = isList ? `<r v="${words.join(" ")}"/>` : `<r>${elements(words.map((word) => ["v", word]))}</r>`;
  return { schema: root({ v: isList ? xml.attribute(schema) : schema }), document, input: toInput(words) };
}

function object(random, field) {
  const shape = Object.fromEntries(["p", "q"].filter(() => random.below(3)).map((key) => [key, field(random)]));
  const schema = random.below(2) ? z.object(shape) : z.object(shape).catchall(random.pick(LEAVES));
  return random.below(3) ? schema : schema.refine((value) => Object.keys(value).length !== 1);
}

function objectCase(random, schema) {
  const entries = ["q", "s", "p"].filter(() => random.below(4)).map((key) => [key, random.pick(WORDS)]);
  return {
    schema: xml.element("r", schema),
    document: `<r>${elements(entries)}</r>`,
    input: Object.fromEntries(entries),
  };
}

const plainLeaf = (random) => (random.below(2) ? random.pick(LEAVES) : random.pick(LEAVES).optional());

test.each([
  [
    "z.tuple",
    (random) => {
      const items = some(random, () => leaf(random));
      return sequenceCase(random, random.below(2) ? z.tuple(items) : z.tuple(items, random.pick(LEAVES)), (v) => ({
        v,
      }));
    },
  ],
  [
    "z.set",
    (random) => {
      const set = z.set(random.pick(LEAVES)).min(random.below(2)).max(3);
      // Repeated words are no set.
      return sequenceCase(random, set, (words) => ({ v: new Set(words).size < words.length ? words : new Set(words) }));
    },
  ],
  [".catchall()", (random) => objectCase(random, object(random, leaf))],
  [".and()", (random) => objectCase(random, object(random, plainLeaf).and(object(random, plainLeaf)))],
])("%s gives Zod's verdict and value, from text, compiled code, a DOM and a stream", async (_, make) => {
  forceCompilation();
  const random = chooser(25);
  const options = { unknownElements: "ignore" };
  const counts = { true: 0, false: 0 };
  for (let run = 0; run < 150; run++) {
    const { schema, document, input } = make(random);
    const { success, data } = schema.safeParse(input);
    counts[success]++;
    const { value, issues } = expectAgreement(schema, document, options);
    expect(issues.length === 0, document).toBe(success);
    const dom = new DOMParser().parseFromString(document, "text/xml");
    expect(xml.safeParse(schema, dom, options).data, document).toEqual(data);
    if (!success) continue;
    expect(value, document).toEqual(data);
    const records = [];
    for await (const record of xml.stream(schema, `<s>${document}</s>`, { ...options, path: "/s/r" }))
      records.push(record);
    expect(records, document).toEqual([data]);
    // An optional item before one with a default is undefined, which no element can be.
    if (Array.isArray(data.v) && data.v.includes(undefined)) continue;
    expect(xml.parse(schema, xml.stringify(schema, data)), document).toEqual(data);
    expect(xml.parse(schema, xml.edit(schema, document, data, options), options), document).toEqual(data);
  }
  expect(Math.min(counts.true, counts.false)).toBeGreaterThan(20);
});
