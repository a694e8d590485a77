// How many samples libxml2 accepts, for each root that the real and industry data have a document of.
// Usage: npm run bench:samples [-- <part of a schema's path> [none|some|all]]
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { XmlBufferInputProvider, XmlDocument, xmlRegisterInputProvider } from "libxml2-wasm";
import { branchesOf } from "../src/builders/choice.js";
import { XmlSchemaError, xml } from "../src/index.js";
import { sample } from "../src/sample/index.js";
import { loadXsd } from "../src/xsd/load.js";
import { libxml2Validator } from "../test/xsd/libxml2.js";

const data = process.env.XMLZOD_DATA ?? fileURLToPath(new URL("../../shared/data", import.meta.url));
if (!existsSync(data)) {
  console.log("skipped: ../shared/data is absent");
  process.exit(0);
}
const casesOf = (folder: string) => JSON.parse(readFileSync(join(data, folder, "cases.json"), "utf8"));
const SEEDS = 10;
const MODES = (["none", "some", "all"] as const).filter((mode) => mode === (process.argv[3] ?? mode));

// XLIFF's schemas import the schema of the xml: namespace from places that the data lacks.
const xliff = join(data, "industry/xliff/xsd");
const places = ["http://www.w3.org/2001/xml.xsd", join(xliff, "informativeCopiesOf3rdPartySchemas/w3c/xml.xsd")];
const copy = readFileSync(join(xliff, "xml.xsd"));
xmlRegisterInputProvider(new XmlBufferInputProvider(Object.fromEntries(places.map((place) => [place, copy]))));

function rootOf(path: string): { uri: string; name: string } | undefined {
  try {
    const document = XmlDocument.fromBuffer(readFileSync(path));
    const { namespaceUri: uri, name } = document.root;
    document.dispose();
    return { uri, name: uri === "" ? name : `{${uri}}${name}` };
  } catch {
    return undefined;
  }
}

const rootsBySchema = new Map<string, Set<string>>();
function add(folder: string, schemas: string[], file: string): void {
  const root = rootOf(join(data, folder, file));
  const paths = schemas.map((schema) => join(data, folder, schema));
  const declares = (path: string): boolean => readFileSync(path, "utf8").includes(`targetNamespace="${root?.uri}"`);
  const path = paths.length === 1 ? paths[0] : paths.find(declares);
  if (root && path) rootsBySchema.set(path, (rootsBySchema.get(path) ?? new Set<string>()).add(root.name));
}
for (const { schema, file } of casesOf("real")) add("real", [schema], file);
for (const { schemas, documents } of casesOf("industry")) for (const file of documents) add("industry", schemas, file);

const totals: Record<string, Record<string, number>> = {};
for (const [path, roots] of rootsBySchema) {
  if (!path.includes(process.argv[2] ?? "")) continue;
  const set = await loadXsd(path);
  let validator: ReturnType<typeof libxml2Validator> | undefined;
  try {
    validator = libxml2Validator(path);
  } catch {
    console.log(`libxml2 cannot load ${path.slice(data.length)}`);
  }
  const declared = new Map(branchesOf(set.document, "kind"));
  for (const root of roots) {
    // A few documents are invalid for having a root that their schema lacks.
    if (!declared.has(root)) continue;
    const schema = set.element(root);
    const sizes = MODES.map((optional) => {
      totals[optional] ??= { accepted: 0, refused: 0, errors: 0, "not judged": 0 };
      let largest = 0;
      for (let seed = 0; seed < SEEDS; seed++) {
        try {
          const text = xml.stringify(schema, sample(schema, { seed, optional }));
          const verdict = validator === undefined ? "not judged" : validator.accepts(text) ? "accepted" : "refused";
          totals[optional][verdict]++;
          if (verdict === "refused") console.log(`  refused: seed ${seed}, ${optional}`);
          largest = Math.max(largest, text.length);
        } catch (error) {
          if (!(error instanceof XmlSchemaError)) throw error;
          totals[optional].errors++;
          console.log(`  error: seed ${seed}, ${optional}: ${error.message}`);
        }
      }
      return `${optional} ${(largest / 1000).toFixed(1)} kB`;
    });
    console.log(`${root.slice(-60).padEnd(62)}largest: ${sizes.join(", ")}`);
  }
  validator?.dispose();
}
console.table(totals);
