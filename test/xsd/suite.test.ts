import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { XmlSchemaError, xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import { dataPath, describeWithData, readCases } from "../support/data.js";
import { throughJson } from "./schemas.js";
import { needingOptions, refusedSchemas, unequalRoundTrips, wrongVerdicts } from "./suite-misses.js";

/** Runs cases, and gives what went wrong: schemas by the case's id, and documents by their file. */
async function run(cases) {
  const outcome = { refused: [], wrong: [], unequal: [], documents: 0, right: 0, trips: 0 };
  for (const { id, version, schemas, instances } of cases) {
    const { load, read, more = [] } = needingOptions.find((each) => each.cases.includes(id)) ?? {};
    const paths = [...schemas, ...more].map((path) => dataPath("xsd-suite", path));
    outcome.documents += instances.length;
    const set = await loadXsd(paths, { xsdVersion: version, ...load }).catch((error) => {
      if (!(error instanceof XmlSchemaError)) throw error;
      outcome.refused.push(id);
    });
    for (const { file, valid } of set ? instances : []) {
      const { success, data } = xml.safeParse(set.document, readFileSync(dataPath("xsd-suite", file)), read);
      if (success === valid) outcome.right++;
      else outcome.wrong.push(file);
      if (!success || !valid) continue;
      outcome.trips++;
      if (!comesBackEqual(set.document, data, read)) outcome.unequal.push(file);
    }
  }
  return outcome;
}

function comesBackEqual(document, value, options) {
  try {
    return isDeepStrictEqual(xml.parse(document, throughJson(document, value), options), value);
  } catch (error) {
    if (error.issues === undefined) throw error;
    return false;
  }
}

/** The known misses among some cases, so that a new miss and a mended one both fail the test. */
function known(misses, cases) {
  const names = new Set(cases.flatMap(({ id, instances }) => [id, ...instances.map(({ file }) => file)]));
  return Object.values(misses)
    .flat()
    .filter((name) => names.has(name))
    .sort();
}

describeWithData("the W3C XML Schema test suite", () => {
  const all = readCases("xsd-suite");
  const groups = {
    "version 1.0, NIST": all.filter(({ version, id }) => version === "1.0" && id.startsWith("nist/")),
    "version 1.0, the others": all.filter(({ version, id }) => version === "1.0" && !id.startsWith("nist/")),
    "version 1.1": all.filter(({ version }) => version === "1.1"),
  };

  test.for(Object.keys(groups))("%s: only the known misses", { timeout: 600_000 }, async (name, { annotate }) => {
    const cases = groups[name];
    const { refused, wrong, unequal, documents, right, trips } = await run(cases);
    await annotate(`${right} of ${documents} verdicts; ${trips - unequal.length} of ${trips} round trips`);
    expect(trips).toBeGreaterThan(documents / 3);
    expect(refused.sort()).toEqual(known(refusedSchemas, cases));
    expect([...new Set(wrong)].sort()).toEqual(known(wrongVerdicts, cases));
    expect([...new Set(unequal)].sort()).toEqual(known(unequalRoundTrips, cases));
  });
});
