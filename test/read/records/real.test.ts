import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { XmlSchemaError, xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import { dataPath, describeWithData, readCases } from "../../support/data.js";
import { seeded } from "../../text/mutations.js";
import { compare, damaged, effort } from "./parity.js";

/** The paths of keys to all the arrays of objects in a value. */
function pathsIn(value, path = [], found = new Set()) {
  if (Array.isArray(value) && typeof value[0] === "object") found.add(path.join("."));
  if (Array.isArray(value)) for (const item of value) pathsIn(item, path, found);
  else if (value?.constructor === Object && !("qname" in value))
    for (const [key, part] of Object.entries(value)) pathsIn(part, [...path, key], found);
  return found;
}

function family(name) {
  const industry = readCases("industry").find((each) => each.name === name);
  if (industry) return { folder: "industry", ...industry };
  const cases = readCases("real").filter(({ schema }) => schema.includes(name));
  return { folder: "real", schemas: [cases[0].schema], documents: cases.map(({ file }) => file) };
}

const FAMILIES = ["camt053", "pom", "xliff", "cda", "UBL-Invoice", "bpmn"];
const MORE = ["netex", "cii", "fhir", "opendrive18", "ipxact", "dexpi", "ndm", "cap", "uftp"];

describeWithData("xml.records on industry documents", () => {
  test.each(effort > 1 ? [...FAMILIES, ...MORE] : FAMILIES)(
    "agrees with xml.parse on %s and on damaged copies",
    async (name) => {
      const { folder, schemas, documents } = family(name);
      const { document } = await loadXsd(schemas.map((path) => dataPath(folder, path)));
      const texts = documents.map((path) => readFileSync(dataPath(folder, path), "utf8"));
      const random = seeded(name.length);
      const counts = { valid: 0, invalid: 0, malformed: 0, refused: 0 };
      const valid = texts.filter((text) => xml.safeParse(document, text).success);
      for (const text of valid.sort((a, b) => b.length - a.length).slice(effort > 1 ? -8 : -3)) {
        const paths = [...pathsIn(xml.parse(document, text))];
        for (let round = 0; paths.length > 0 && round < 8 * effort; round++) {
          const input = round % 8 === 0 ? text : damaged(random, text);
          try {
            counts[await compare(random, document, input, paths[random(paths.length)])]++;
          } catch (error) {
            // Mixed content, for one, has arrays that are no records.
            if (!(error instanceof XmlSchemaError)) throw error;
            counts.refused++;
          }
        }
      }
      expect(Math.min(counts.valid, counts.invalid), JSON.stringify(counts)).toBeGreaterThan(0);
    },
    60_000 * effort,
  );
});
