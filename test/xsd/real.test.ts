import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import { generate } from "../../src/xsd/generate.js";
import { dataPath, describeWithData, realFamilies } from "../support/data.js";
import { editsOf, lostBetween } from "./edits.js";
import { libxml2Validator } from "./libxml2.js";
import { moduleFolder } from "./modules.js";
import { throughJson } from "./schemas.js";

const EDITS_PER_FAMILY = Number(process.env.XMLZOD_EDITS ?? 40);

describeWithData("industry schemas", () => {
  const folder = moduleFolder();

  describe.each(realFamilies())("$name", ({ name: family, schemas, cases: own }) => {
    const paths = schemas.map((schema) => dataPath("real", schema));
    const valid = own.filter((each) => each.valid);
    const bytesOf = ({ file }) => readFileSync(dataPath("real", file));
    const validators = new Map();
    const libxml2 = ({ schema }) => {
      if (!validators.has(schema)) validators.set(schema, libxml2Validator(dataPath("real", schema)));
      return validators.get(schema);
    };
    // DEXPI has ambiguous content models, for which this build of libxml2 refuses it.
    const hasOracle = !family.startsWith("dexpi/");
    let document = null;
    beforeAll(async () => {
      ({ document } = await loadXsd(paths));
    });
    afterAll(() => {
      for (const validator of validators.values()) validator.dispose();
    });

    test("every document gets libxml2's verdict", () => {
      const verdicts = own.map((each) => [each.file, xml.safeParse(document, bytesOf(each)).success]);
      expect(verdicts).toEqual(own.map(({ file, valid }) => [file, valid]));
    });

    test.skipIf(valid.length === 0)("valid documents come back whole from JSON, and libxml2 accepts them", () => {
      for (const each of valid) {
        const value = xml.parse(document, bytesOf(each));
        const written = throughJson(document, value);
        expect(xml.parse(document, written), each.file).toEqual(value);
        if (hasOracle) expect(libxml2(each).accepts(written), each.file).toBe(true);
        expect(lostBetween(bytesOf(each).toString(), written), each.file).toEqual([]);
      }
    });

    test.skipIf(valid.length === 0 || !hasOracle)("edited documents get libxml2's verdict", () => {
      const size = valid.reduce((sum, each) => sum + bytesOf(each).length, 0) / valid.length;
      const count = Math.ceil(EDITS_PER_FAMILY / valid.length / Math.max(1, size / 100_000));
      let judged = 0;
      const disagreements = valid.flatMap((each, index) =>
        [...editsOf(bytesOf(each).toString(), count, index + 1)].flatMap(({ label, text }) => {
          const issues = xml.safeParse(document, text).error?.issues ?? [];
          // libxml2 does not check that an IDREF has its ID, and passes over any character that is not base64.
          const isBeyondLibxml2 = issues.some(({ message }) => /^Expected (the ID of an element|base64)/.test(message));
          if (!isBeyondLibxml2) judged++;
          const agree = isBeyondLibxml2 || (issues.length === 0) === libxml2(each).accepts(text);
          return agree ? [] : [`${each.file}: ${label}: ${issues[0]?.message ?? "accepted"}`];
        }),
      );
      expect(disagreements).toEqual([]);
      expect(judged).toBeGreaterThan((count * valid.length) / 2);
    });

    test("generated code gives the values and the issues that the loaded schema does", async () => {
      const generated = await folder.write(family.replace(/\W/g, "-"), await generate(paths))();
      for (const each of own) {
        const [actual, expected] = [generated.document, document].map((type) => xml.safeParse(type, bytesOf(each)));
        expect(actual.data, each.file).toEqual(expected.data);
        expect(actual.error?.issues, each.file).toEqual(expected.error?.issues);
      }
    });
  });

  test("all the generated code passes tsc --strict", () => {
    expect(folder.typeErrors()).toBe("");
  });
});
