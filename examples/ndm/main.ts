import { existsSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { xml } from "xmlzod";
import * as z from "zod";
import { detectFormat, Ndm } from "./ndm.js";

const USAGE = "Usage: npm run example:ndm -- [--xsd <master.xsd>] [--to xml|kvn] [--out <file>] [<file>...]";
const XSD = new URL("../../../shared/data/real/ndm/xsd/ndmxml-4.0.0-master-4.0.xsd", import.meta.url);

const DEMO = `CCSDS_OPM_VERS = 3.0
CREATION_DATE = 2025-03-01T12:00:00
ORIGINATOR = EXAMPLE
OBJECT_NAME = KESTREL 2
OBJECT_ID = 2025-900A
CENTER_NAME = EARTH
REF_FRAME = EME2000
TIME_SYSTEM = UTC
COMMENT After the second burn
EPOCH = 2025-03-01T11:30:00.000
X = 6878.137 [km]
Y = 0.0 [km]
Z = 0.0 [km]
X_DOT = 0.0 [km/s]
Y_DOT = 4.7320 [km/s]
Z_DOT = 5.9632 [km/s]
`;

function explain(error: unknown, source?: Uint8Array): string {
  if (error instanceof z.ZodError) return xml.prettifyError(error, source);
  return error instanceof Error ? error.message : String(error);
}

function demo(ndm: Ndm): void {
  const asXml = ndm.convert(DEMO, "xml");
  console.log(`An OPM, from KVN to XML:\n\n${asXml}\nAnd back:\n\n${ndm.convert(asXml, "kvn")}`);
  try {
    ndm.read(DEMO.replace("6878.137 [km]", "6878137 [m]"));
  } catch (error) {
    console.log(`With X in metres, the schema refuses it:\n\n${explain(error)}`);
  }
}

async function main(): Promise<void> {
  const { values, positionals: files } = parseArgs({
    allowPositionals: true,
    options: { xsd: { type: "string" }, to: { type: "string" }, out: { type: "string" } },
  });
  const { xsd = fileURLToPath(XSD), to, out } = values;
  if (to !== undefined && to !== "xml" && to !== "kvn") throw new Error(`Expected xml or kvn after --to, found ${to}`);
  if (out && (!to || files.length !== 1)) throw new Error("--out needs --to and exactly one file");
  if (!existsSync(xsd)) throw new Error(`The NDM/XML master schema is not at ${xsd}: give its path with --xsd`);

  const ndm = await Ndm.load(xsd);
  if (files.length === 0) demo(ndm);
  for (const file of files) {
    let source: Uint8Array | undefined;
    try {
      source = await readFile(file);
      if (!to)
        console.log(`${file}: a valid ${ndm.read(source).kind.toUpperCase()} in ${detectFormat(source).toUpperCase()}`);
      else if (out) await writeFile(out, ndm.convert(source, to));
      else process.stdout.write(ndm.convert(source, to));
    } catch (error) {
      console.error(`${file}:\n${explain(error, source)}`);
      process.exitCode = 1;
    }
  }
}

// npm runs scripts in the project's folder, but paths are meant from the user's.
process.chdir(process.env.INIT_CWD ?? ".");
await main().catch((error: unknown) => {
  console.error(`${explain(error)}\n${USAGE}`);
  process.exitCode = 2;
});
