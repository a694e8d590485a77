import { existsSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { parseArgs } from "node:util";
import { explain } from "../shared/explain.js";
import { forEachFile, runProgram } from "../shared/program.js";
import { detectFormat, inUnits, Ndm } from "./ndm.js";

const USAGE = `Usage: npm run example:ndm -- [options] [<file>...]

Validates each navigation data message, in XML or KVN, and names its type. With no file, it runs a demo.

  --to xml|kvn        Convert it
  --out <file>        Write the result there, and not to stdout
  --single            Take a combined file as the one message that it holds
  --convert-units     Convert a quantity in compatible units to the standard's
  --show-units        Give every quantity its units
  --unchecked-rows    Take the rows of an OCM or an ACM as text
  --xsd <master.xsd>  Check against this NDM/XML schema too`;

async function demo(ndm: Ndm): Promise<void> {
  const orbit = await readFile(new URL("fixtures/orbit.kvn", import.meta.url), "utf8");
  const asXml = ndm.convert(orbit, "xml");
  console.log(`An OPM, from KVN to XML:\n\n${asXml}\nAnd back:\n\n${ndm.convert(asXml, "kvn")}`);
  const { X } = ndm.readAs("opm", orbit).body.segment.data.stateVector;
  console.log(`X is ${X.value} ${X.units}, or ${inUnits(X, "m").value} m.\n`);
  try {
    ndm.read(orbit.replace("[km]", "[kg]"));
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
  if (files.length === 0) await demo(ndm);
  await forEachFile(files, async (source, file) => {
    if (!to) {
      console.log(`${file}: a valid ${ndm.read(source).kind.toUpperCase()} in ${detectFormat(source).toUpperCase()}`);
    } else if (out) await writeFile(out, ndm.convert(source, to));
    else process.stdout.write(ndm.convert(source, to));
  });
}

await runProgram(USAGE, main);
