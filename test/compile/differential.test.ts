import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { XmlSchemaError, xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import * as z from "zod";
import { threshold } from "../../src/compile/profile.js";
import { dataPath, describeWithData, readCases, realFamilies } from "../support/data.js";
import { chooser } from "../support/zod-cases.js";
import { mutant, rearranged, seeded } from "../text/mutations.js";
import { inputFor, targets } from "../text/trials.js";
import { expectAgreement, forceCompilation } from "./both.js";
import { compareValue } from "./both-writers.js";

forceCompilation();

const OPTIONS = [
  {},
  { recover: true },
  { order: "any" },
  { unknownElements: "ignore", unknownAttributes: "ignore" },
  { limits: { issues: 1 } },
  { limits: { depth: 3, attributes: 2, digits: 3 } },
];

test.for(targets)("the fuzzer's documents for $name", (target) => {
  const random = seeded(17);
  let valid = 0;
  for (let i = 0; i < 1500; i++) {
    if (!expectAgreement(target.schema, inputFor(target, random), OPTIONS[i % OPTIONS.length]).strict) valid++;
  }
  expect(valid).toBeGreaterThan(10);
});

/** Reads a document, and then as many damaged copies as its size allows. */
function compareReading(schema, bytes, random, most) {
  expectAgreement(schema, bytes);
  for (let i = 0; i < Math.min(most, Math.floor(60_000 / bytes.length)); i++) {
    const damaged = i % 3 === 2 ? mutant(random, bytes.toString()) : rearranged(random, bytes.toString());
    expectAgreement(schema, damaged, OPTIONS[random(OPTIONS.length)]);
  }
}

/** Writes a document's value, and then as many damaged copies as its size allows. Says whether it has a value. */
function compareWriting(schema, bytes, most, file) {
  const { success, data } = xml.safeParse(schema, bytes);
  if (!success) return false;
  // A type's first use is then a loop, and the rest compiled.
  threshold.uses = 1;
  try {
    compareValue(schema, data, chooser(bytes.length), Math.min(most, Math.floor(30_000 / bytes.length)), file);
  } finally {
    forceCompilation();
  }
  return true;
}

describeWithData("compiled code agrees with the interpreter", () => {
  test("in reading and writing the W3C XML Schema suite", { timeout: 600_000 }, async () => {
    const cases = readCases("xsd-suite");
    const random = seeded(1);
    const counts = { read: 0, written: 0 };
    for (const { schemas, instances } of cases) {
      const set = await loadXsd(schemas.map((path) => dataPath("xsd-suite", path))).catch((error) => {
        if (!(error instanceof XmlSchemaError)) throw error;
      });
      for (const { file } of set ? instances : []) {
        const bytes = readFileSync(dataPath("xsd-suite", file));
        compareReading(set.document, bytes, random, 1);
        counts.read++;
        if (compareWriting(set.document, bytes, 2, file)) counts.written++;
      }
    }
    // A few schemas load only with options, or not at all: see ../xsd/suite-misses.ts.
    const instances = cases.flatMap(({ instances }) => instances);
    expect(counts.read).toBeGreaterThan(0.99 * instances.length);
    expect(counts.written).toBeGreaterThan(0.99 * instances.filter(({ valid }) => valid).length);
  });

  test("in reading the W3C XML suite", () => {
    let valid = 0;
    for (const { file } of readCases("xml-conformance")) {
      const bytes = readFileSync(dataPath("xml-conformance", file));
      for (const schema of schemasFor(bytes.toString())) {
        for (const recover of [false, true]) if (!expectAgreement(schema, bytes, { recover }).strict) valid++;
      }
    }
    expect(valid).toBeGreaterThan(500);
  });

  const families = [
    ...realFamilies().map(({ name, schemas, cases }) => {
      const valid = cases.filter((each) => each.valid).length;
      return { name, schemas, folder: "real", documents: cases.map(({ file }) => file), damages: 6, valid };
    }),
    // These have no labels, and at least a third of each family is valid.
    ...readCases("industry").map((family) => {
      return { ...family, folder: "industry", damages: 3, valid: family.documents.length / 3 };
    }),
  ];
  test.for(families)("in reading and writing real documents: $name", { timeout: 600_000 }, async (family) => {
    const { document } = await loadXsd(family.schemas.map((path) => dataPath(family.folder, path)));
    const random = seeded(2);
    let written = 0;
    for (const file of family.documents) {
      const bytes = readFileSync(dataPath(family.folder, file));
      compareReading(document, bytes, random, 6);
      if (compareWriting(document, bytes, family.damages, file)) written++;
    }
    expect(family.documents).not.toEqual([]);
    expect(written).toBeGreaterThanOrEqual(family.valid);
  });
});

/** Schemas that know a text's names, so that compiled code gets as far as any fault: one mixed, and one not. */
function schemasFor(text) {
  const names = (pattern) => [...new Set(Array.from(text.matchAll(pattern), ([, name]) => name))];
  const each = (list, make) => Object.fromEntries(list.map((name, index) => make(name, index)));
  const elements = ["doc", ...names(/<(?!doc\b)([a-z]\w*)/gi)];
  const attributes = each(names(/\s(?!xmlns)([a-z]\w*)=/gi), (name, index) => [
    `a${index}`,
    xml.attribute(name, z.string().optional()),
  ]);
  const children = (type) => each(elements, (name) => [name, xml.element(name, type)]);
  const Mixed = z.lazy(() => z.object({ ...attributes, content: xml.mixed(children(Mixed)) }));
  const Leaves = z.object({ ...attributes, content: xml.choice(children(z.string())).array() });
  return [Mixed, Leaves].map((type) => xml.choice(children(type)));
}
