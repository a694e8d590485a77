import { existsSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { parseArgs } from "node:util";
import { xml } from "xmlzod";
import * as z from "zod";
import { detectFormat, inUnits, Ndm } from "./ndm.js";

const USAGE = `Usage: npm run example:ndm -- [--to xml|kvn] [--out <file>] [--xsd <master.xsd>]
  [--single] [--convert-units] [--show-units] [--unchecked-rows] [<file>...]`;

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
  const { X } = ndm.readAs("opm", DEMO).body.segment.data.stateVector;
  console.log(`X is ${X.value} ${X.units}, or ${inUnits(X, "m").value} m.\n`);
  try {
    ndm.read(DEMO.replace("[km]", "[kg]"));
  } catch (error) {
    console.log(`With X in kilograms, the schema refuses it:\n\n${explain(error)}`);
  }
}

async function main(): Promise<void> {
  const { values, positionals: files } = parseArgs({
    allowPositionals: true,
    options: {
      xsd: { type: "string" },
      to: { type: "string" },
      out: { type: "string" },
      single: { type: "boolean" },
      "convert-units": { type: "boolean" },
      "show-units": { type: "boolean" },
      "unchecked-rows": { type: "boolean" },
    },
  });
  const { xsd, to, out } = values;
  if (to !== undefined && to !== "xml" && to !== "kvn") throw new Error(`Expected xml or kvn after --to, found ${to}`);
  if (out && (!to || files.length !== 1)) throw new Error("--out needs --to and exactly one file");
  if (xsd !== undefined && !existsSync(xsd)) throw new Error(`There is no schema at ${xsd}, named with --xsd`);

  const options = {
    single: values.single,
    convertUnits: values["convert-units"],
    showUnits: values["show-units"],
    uncheckedRows: values["unchecked-rows"],
    warn: console.error,
  };
  const ndm = xsd === undefined ? new Ndm(options) : await Ndm.load(xsd, options);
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
