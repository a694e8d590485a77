import { readFileSync } from "node:fs";
import { test } from "vitest";
import { XmlSchemaError, xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import * as z from "zod";
import { dataPath, describeWithData, readCases } from "../support/data.js";
import { mutant, rearranged, seeded } from "../text/mutations.js";
import { inputFor, targets } from "../text/trials.js";
import { expectAgreement, forceCompilation } from "./both.js";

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
  for (let i = 0; i < 1500; i++) {
    expectAgreement(target.schema, inputFor(target, random), OPTIONS[i % OPTIONS.length]);
  }
});

/** A document, and then as many damaged copies as its size allows. */
function compare(schema, path, random, most) {
  const bytes = readFileSync(path);
  expectAgreement(schema, bytes);
  for (let i = 0; i < Math.min(most, Math.floor(60_000 / bytes.length)); i++) {
    const damaged = i % 3 === 2 ? mutant(random, bytes.toString()) : rearranged(random, bytes.toString());
    expectAgreement(schema, damaged, OPTIONS[random(OPTIONS.length)]);
  }
}

describeWithData("compiled code agrees with the binder", () => {
  test("on the W3C XML Schema suite", { timeout: 600_000 }, async () => {
    const random = seeded(1);
    for (const { schemas, instances } of readCases("xsd-suite")) {
      const set = await loadXsd(schemas.map((path) => dataPath("xsd-suite", path))).catch((error) => {
        if (!(error instanceof XmlSchemaError)) throw error;
      });
      for (const { file } of set ? instances : []) compare(set.document, dataPath("xsd-suite", file), random, 1);
    }
  });

  test("on the W3C XML suite", () => {
    for (const { file } of readCases("xml-conformance")) {
      const bytes = readFileSync(dataPath("xml-conformance", file));
      for (const schema of schemasFor(bytes.toString())) {
        for (const recover of [false, true]) expectAgreement(schema, bytes, { recover });
      }
    }
  });

  const real = readCases("real");
  const families = [
    ...[...new Set(real.map(({ schema }) => schema))].map((name) => ({
      name,
      folder: "real",
      schemas: [name],
      documents: real.filter(({ schema }) => schema === name).map(({ file }) => file),
    })),
    ...readCases("industry").map((family) => ({ ...family, folder: "industry" })),
  ];
  test.for(families)("on real documents: $name", { timeout: 600_000 }, async ({ folder, schemas, documents }) => {
    const { document } = await loadXsd(schemas.map((path) => dataPath(folder, path)));
    const random = seeded(2);
    for (const file of documents) compare(document, dataPath(folder, file), random, 6);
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
