import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { XmlDocument, XsdValidator } from "libxml2-wasm";
import { xmlRegisterFsInputProviders } from "libxml2-wasm/lib/nodejs.mjs";
import { beforeAll, expect, it } from "vitest";
import { json, xml, xs } from "xmlzod";
import { loadXsd, type SchemaSet } from "xmlzod/xsd";
import * as z from "zod";
import { dataPath, describeWithData } from "../../../test/support/data.js";
import { Ndm } from "../ndm.js";
import { parseTree, stringifyTree } from "../tree.js";
import { Message, VERSIONS } from "./index.js";

const XSD = dataPath("real/ndm/xsd/ndmxml-4.0.0-master-4.0.xsd");
const KINDS = Object.keys(VERSIONS);

/** Values on both sides of every bound that the standards have. */
const TEXTS = [
  ..."0 1 2 -1 0.5 1.5 -1.5 90 91 -91 100 101 180 181 -181 360 -360 -361 -431 8849 9999 10000 3000000000".split(" "),
  ...["", "x", "1,2", "1,", "1 2 3", "1 2 3 4", "2025-001T00:00:00Z", "2025-01-01", "YES", "Yes", "other", "NONE"],
];

/** Numbers from 0 to 1, the same in each run. */
function seeded(seed) {
  const numbers = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: 10_007 });
  let index = 0;
  return () => numbers[index++ % numbers.length] / 10_000;
}

const pick = (items, random) => items[Math.floor(random() * items.length)];

/** A value of a schema that was loaded from the XSD, with as many of its optional parts as its choices allow. */
function invent(schema, random) {
  if (schema instanceof z.ZodLazy || schema instanceof z.ZodOptional) return invent(schema.unwrap(), random);
  if (schema instanceof z.ZodUnion) return invent(pick(schema.options, random), random);
  if (schema instanceof z.ZodLiteral) return schema.value;
  if (schema instanceof z.ZodArray) {
    const items = [invent(schema.element, random), invent(schema.element, random)];
    return [items, [...items, items[0]], [...items, ...items]].find((value) => schema.safeParse(value).success);
  }
  if (!(schema instanceof z.ZodObject)) {
    const { base, facets } = xs.describe(schema);
    if (base === "anySimpleType") return "";
    const fitting = ["1", "1,2", 0.5, -0.5, 1, 1n].find((value) => schema.safeParse(value).success);
    return facets.enumeration && base === "string" ? pick(facets.enumeration, random) : fitting;
  }
  const entries = Object.entries(schema.shape).map(([key, field]) => [key, invent(field, random)]);
  for (let share = 1; ; share = random()) {
    const kept = entries.filter(([key]) => !(schema.shape[key] instanceof z.ZodOptional) || random() < share);
    if (schema.safeParse(Object.fromEntries(kept)).success) return Object.fromEntries(kept);
  }
}

/** The ways to edit the child at `index`. */
const EDITS = [
  (children, index) => children.splice(index, 1),
  (children, index) => children.splice(index, 0, children[index]),
  (children, index) => children.splice(index + 1, 0, ...children.splice(index, 1)),
  (children, index) => delete children[index].attributes.units,
  (children, index, random) => (children[index].attributes.units = pick(["m", "km", "s", "d", "deg", "%"], random)),
  (children, index) => (children[index].text = children[index].text.toLowerCase()),
  ...Array(4).fill((children, index, random) => (children[index].text = pick(TEXTS, random))),
];

const placesIn = ({ children }) => children.flatMap((child, index) => [[children, index], ...placesIn(child)]);

describeWithData("the schemas, beside the official XSDs", () => {
  let official: SchemaSet;
  let libxml2: XsdValidator;

  beforeAll(async () => {
    official = await loadXsd(XSD, { keys: "preserve" });
    xmlRegisterFsInputProviders();
    libxml2 = XsdValidator.fromDoc(XmlDocument.fromBuffer(readFileSync(XSD), { url: XSD }));
  });

  function isValid(text) {
    const document = XmlDocument.fromString(text);
    try {
      libxml2.validate(document);
      return true;
    } catch {
      return false;
    } finally {
      document.dispose();
    }
  }

  function invented(kind, random) {
    const { header, body } = official.element(kind).shape;
    const { id, version } = VERSIONS[kind].at(-1).shape;
    const value = { id: id.value, version: version.value, header: invent(header, random), body: invent(body, random) };
    return xml.stringify(official.document, { kind, value });
  }

  function expectSameJson(text) {
    const written = json.stringify(official.document, xml.parse(official.document, text));
    expect(JSON.parse(json.stringify(Message, xml.parse(Message, text)))).toEqual(JSON.parse(written));
    expect(json.parse(Message, written)).toEqual(xml.parse(official.document, text));
  }

  it("give each sample libxml2's verdict, and the JSON that the loaded XSD gives it", () => {
    let valid = 0;
    for (const name of readdirSync(dataPath("real/ndm")).filter((name) => name.endsWith(".xml"))) {
      const text = readFileSync(dataPath("real/ndm", name), "utf8");
      expect(xml.safeParse(Message, text).success, name).toBe(isValid(text));
      if (!isValid(text)) continue;
      expectSameJson(text);
      valid++;
    }
    expect(valid).toBe(9);
  });

  it.each(KINDS)("give the same JSON for a full %s", (kind) => {
    const random = seeded(1);
    for (let run = 0; run < 20; run++) expectSameJson(invented(kind, random));
  });

  // An invented AEM's states are not of its declared type.
  it.each(KINDS.filter((kind) => kind !== "aem"))("take a full %s through KVN", (kind) => {
    const random = seeded(2);
    const ndm = new Ndm({ uncheckedRows: true });
    // KVN shows no units in rows, and has no place for a block that holds only comments.
    const leaves = (text) => text.replace(/ units=".*?"/g, "").match(/<(?!COMMENT)\w+( parameter="1")?>[^<\n]+/g);
    for (let run = 0; run < 10; run++) {
      const text = invented(kind, random);
      const back = ndm.convert(ndm.convert(text, "kvn"), "xml");
      expect(isValid(back)).toBe(true);
      expect(leaves(back)).toEqual(leaves(text));
      expect(back.split("<COMMENT>").length).toBe(text.split("<COMMENT>").length);
    }
  });

  it.each(KINDS)("give libxml2's verdict on seeded edits of a full %s", (kind) => {
    const random = seeded(3);
    const verdicts = new Set();
    for (let run = 0; run < 10; run++) {
      const original = invented(kind, random);
      for (let edit = 0; edit < 40; edit++) {
        const tree = parseTree(original);
        pick(EDITS, random)(...pick(placesIn(tree), random), random);
        const text = stringifyTree(tree, { indent: false });
        const verdict = isValid(text);
        expect(xml.safeParse(Message, text).success, text).toBe(verdict);
        verdicts.add(verdict);
      }
    }
    expect(verdicts.size).toBe(2);
  });
});
