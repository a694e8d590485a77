import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { xml } from "xmlzod";
import { folderResolver } from "xmlzod/node";
import { loadXsd } from "xmlzod/xsd";
import { generate } from "../../../src/xsd/generate.js";
import { dataPath, describeWithData } from "../../support/data.js";
import { editsOf } from "../edits.js";
import { moduleFolder } from "../modules.js";
import { throughJson } from "../schemas.js";
import { isValidByLibxml2 } from "./judges.js";

describeWithData("Reta Vortaro", () => {
  const folder = moduleFolder();
  const [dtd, sample] = [dataPath("dtd/dtd/vokoxml.dtd"), dataPath("dtd/samples/abak.xml")];
  const read = (schema) =>
    xml.parse(schema, readFileSync(sample), {
      loadDtd: true,
      baseUrl: pathToFileURL(sample).href,
      resolve: folderResolver(dataPath("dtd")),
    });

  test("the sample round-trips, loaded and generated, to XML that libxml2 finds valid", async () => {
    const generated = await folder.write("voko", await generate(dtd))();
    for (const { document } of [await loadXsd(dtd), generated]) {
      const back = throughJson(document, read(document));
      expect([isValidByLibxml2(back, dtd), xml.parse(document, back)]).toEqual([true, read(document)]);
      expect(back).toContain("Säulenplatte");
    }
    expect(folder.typeErrors()).toBe("");
  }, 60_000);

  test("seeded edits of it get libxml2's verdict", async () => {
    const { document } = await loadXsd(dtd);
    const verdicts = [...editsOf(xml.stringify(document, read(document)), 300, 16)].map(({ label, text }) => {
      const verdict = isValidByLibxml2(text, dtd);
      expect(xml.safeParse(document, text).success, label).toBe(verdict);
      return verdict;
    });
    expect(new Set(verdicts).size).toBe(2);
  }, 60_000);
});
