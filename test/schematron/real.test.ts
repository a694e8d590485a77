import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { invoiceOf } from "../../bench/invoices.js";
import { XmlSchemaError } from "../../src/index.js";
import { loadSchematron } from "../../src/xsd/index.js";
import { dataPath, describeWithData, readCases } from "../support/data.js";

const read = (...parts) => readFileSync(dataPath("schematron", ...parts));

/** As the expected findings spell a place. */
const localPath = (location) => location.replace(/\*\[local-name\(\)='(.*?)' and namespace-uri\(\)='.*?'\]/g, "$1");

describeWithData("published rule sets", () => {
  test.each(readCases("schematron"))(
    "$name finds what Saxon does",
    async ({ schema, expected }) => {
      const rules = await loadSchematron(dataPath("schematron", schema), { phase: "#ALL" });
      const cases = JSON.parse(read(expected).toString());
      expect(cases.length).toBeGreaterThan(3);
      for (const { file, findings } of cases) {
        const found = rules
          .validate(read(dirname(expected), file))
          .map(({ kind, id, flag, role, message, location }) => ({
            kind,
            id,
            flag,
            role,
            message,
            at: localPath(location),
          }));
        const collapsed = findings.map((each) => ({
          ...each,
          message: each.message.replace(/[ \t\r\n]+/g, " ").replace(/^ | $/g, ""),
        }));
        expect(found, file).toEqual(collapsed);
      }
    },
    60_000,
  );

  test("a valid invoice takes no steps beyond those that its lines allow", async () => {
    for (const { name, schema } of readCases("schematron").filter(({ name }) => name.endsWith("-ubl"))) {
      const rules = await loadSchematron(dataPath("schematron", schema));
      const findings = rules.validate(invoiceOf(500), { limits: { xpathSteps: 20_000 } });
      expect(findings.length, name).toBeLessThan(name === "en16931-ubl" ? 1 : 20);
    }
  }, 60_000);

  test("the conformance suite", async () => {
    const cases = readCases("schematron/conformance");
    const verdictOf = async ({ schema, document, phase }) => {
      try {
        const rules = await loadSchematron(dataPath("schematron/conformance", schema), { phase });
        return rules.validate(read("conformance", document)).length === 0 ? "valid" : "invalid";
      } catch (error) {
        if (error instanceof XmlSchemaError) return "error";
        throw error;
      }
    };
    expect(cases).toHaveLength(46);
    for (const each of cases) expect(await verdictOf(each), each.name).toBe(each.expect);
  });
});
