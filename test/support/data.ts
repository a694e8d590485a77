import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe } from "vitest";

const root = process.env.XMLZOD_DATA ?? fileURLToPath(new URL("../../../shared/data", import.meta.url));

export const hasData = existsSync(root);

/** A path in the folder of public test data, which is not part of the project. */
export const dataPath = (...parts) => join(root, ...parts);

export const readCases = (folder) => JSON.parse(readFileSync(dataPath(folder, "cases.json"), "utf8"));

/** The real documents, by the schemas that they need. UBL's types share one large library, so they are one family. */
export function realFamilies() {
  const cases = readCases("real");
  const familyOf = ({ schema }) => (schema.startsWith("ubl/") ? "ubl" : schema);
  return [...new Set(cases.map(familyOf))].map((name) => {
    const own = cases.filter((each) => familyOf(each) === name);
    return { name, schemas: [...new Set(own.map(({ schema }) => schema))], cases: own };
  });
}

/** A suite that needs the public test data, and is skipped, saying so, without it. */
export function describeWithData(name, body) {
  if (hasData) describe(name, body);
  else describe(name, (test) => test.skip("skipped: ../shared/data is absent", () => {}));
}
