import { readFileSync } from "node:fs";
import { XmlDocument, XsdValidator } from "libxml2-wasm";
import { describe, expect, it } from "vitest";
import { json, xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import { dataPath, describeWithData } from "../../test/support/data.js";
import { editsOf } from "../../test/xsd/edits.js";
import { repairNet } from "./petriflow.js";
import { Net, StandardNet } from "./schema.js";

const XSD = dataPath("real/petriflow/xsd/petriflow.schema.xsd");
const sample = (name) => repairNet(readFileSync(dataPath("real/petriflow", name), "utf8"));

function isValid(validator, text) {
  const document = XmlDocument.fromString(text);
  try {
    validator.validate(document);
    return true;
  } catch {
    return false;
  } finally {
    document.dispose();
  }
}

describeWithData("the schema, against the official XSD", () => {
  describe.each([
    ["expenses.xml", () => readFileSync(new URL("expenses.xml", import.meta.url), "utf8"), 600],
    ["order-approval.xml", sample, 200],
    ["simple-petri-net.xml", sample, 200],
  ])("%s", (name, load, edits) => {
    it("gets libxml2's verdict on seeded edits", () => {
      const validator = XsdValidator.fromDoc(XmlDocument.fromBuffer(readFileSync(XSD)));
      const verdicts = new Set();
      for (const { label, text } of [{ label: name, text: load(name) }, ...editsOf(load(name), edits, 18)]) {
        const verdict = isValid(validator, text);
        expect(xml.safeParse(StandardNet, text).success, label).toBe(verdict);
        verdicts.add(verdict);
      }
      expect(verdicts.size).toBe(2);
    });

    it("has the value and the JSON that the loaded XSD gives", async () => {
      const loaded = (await loadXsd(XSD)).element("document");
      const value = xml.parse(loaded, load(name));
      expect(xml.parse(Net, load(name))).toEqual(value);
      expect(json.stringify(Net, value)).toBe(json.stringify(loaded, value));
      expect(json.parse(Net, json.stringify(loaded, value))).toEqual(value);
    });
  });
});
