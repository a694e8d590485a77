import { existsSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { json, xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import * as z from "zod";
import { draw } from "./draw.js";
import { type Graph, graphOf } from "./graph.js";
import { toGraphMl } from "./graphml.js";
import { readPlant } from "./plant.js";

const USAGE =
  "Usage: npm run example:dexpi -- [--xsd <proteus.xsd>] [--to json|graphml|svg] [--out <file>] [<file>...]";
const XSD = new URL(
  "../../../shared/data/real/dexpi/xsd/ProteusPIDSchema 4.1.1 release candidate 1.xsd",
  import.meta.url,
);
const DEMO = new URL("./transfer.xml", import.meta.url);

function explain(error: unknown, source?: Uint8Array): string {
  if (error instanceof z.ZodError) return xml.prettifyError(error, source);
  return error instanceof Error ? error.message : String(error);
}

function summarize({ nodes, edges }: Graph): string {
  const names = new Map(nodes.map(({ id, label }) => [id, label ? `${id} (${label})` : id]));
  const lines = edges.map(({ kind, source, target }) => `  ${kind}: ${names.get(source)} → ${names.get(target)}`);
  return [`A valid plant, with ${nodes.length} nodes and ${edges.length} connections`, ...lines].join("\n");
}

/** Validates a document, and gives it in a format or else as a summary. */
function convert(schema: z.ZodType, source: Uint8Array, format?: string): string {
  const model = xml.parse(schema, source);
  if (format === "json") return json.stringify(schema, model, { indent: 2 });

  const plant = readPlant(source);
  if (format !== "svg") return (format === "graphml" ? toGraphMl : summarize)(graphOf(plant));
  const { svg, warnings } = draw(plant);
  for (const warning of warnings) console.warn(warning);
  return svg;
}

async function main(): Promise<void> {
  const { values, positionals: files } = parseArgs({
    allowPositionals: true,
    options: { xsd: { type: "string" }, to: { type: "string" }, out: { type: "string" } },
  });
  const { xsd = fileURLToPath(XSD), to, out } = values;
  if (to !== undefined && !["json", "graphml", "svg"].includes(to)) {
    throw new Error(`Expected json, graphml or svg after --to, found ${to}`);
  }
  if (out && files.length > 1) throw new Error("--out takes the output of one file");
  if (!existsSync(xsd)) throw new Error(`The Proteus schema is not at ${xsd}: give its path with --xsd`);

  const schema = (await loadXsd(xsd)).element("PlantModel");
  for (const file of files.length > 0 ? files : [fileURLToPath(DEMO)]) {
    let source: Uint8Array | undefined;
    try {
      source = await readFile(file);
      const text = `${convert(schema, source, to)}\n`;
      if (out) await writeFile(out, text);
      else process.stdout.write(text);
    } catch (error) {
      console.error(`${file}:\n${explain(error, source)}`);
      process.exitCode = 1;
    }
  }
  if (files.length === 0 && !to) console.log("\nAdd --to json, --to graphml or --to svg to export this demo plant.");
}

// npm runs scripts in the project's folder, but paths are meant from the user's.
process.chdir(process.env.INIT_CWD ?? ".");
await main().catch((error: unknown) => {
  console.error(`${explain(error)}\n${USAGE}`);
  process.exitCode = 2;
});
