import { existsSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import * as z from "zod";
import { draw, drawComponent } from "./draw.js";
import { conceptGraph, processGraph } from "./fold.js";
import { completeGraph, type Graph, graphOf } from "./graph.js";
import { toGraphMl } from "./graphml.js";
import type { Plant } from "./model/plant.js";
import { breaksOnlyDexpi, isJson, readPlant } from "./model/read.js";
import { generate } from "./synthetic/generate.js";

const USAGE = `Usage: npm run example:dexpi -- [options] [<file>...]

  --to json|xml|graphml|svg  Export the plant. Without this, validate it and list its connections
  --out <file>               Write to a file, and not to stdout
  --graph <name>             connections (the default), complete, process or concept
  --a3                       Fit the SVG to a sheet of A3
  --component <id or tag>    Draw one item, with its connection points
  --generate <seed>          Make up a plant, in place of reading one
  --size <number>            How many patterns it has (8)
  --lax                      Only warn where valid Proteus breaks DEXPI's rules, as an export does
  --xsd <proteus.xsd>        Check against this schema too`;

const DEMO = new URL("./transfer.xml", import.meta.url);
const FORMATS = ["json", "xml", "graphml", "svg"];
const GRAPHS = new Map([
  ["connections", graphOf],
  ["complete", completeGraph],
  ["process", processGraph],
  ["concept", conceptGraph],
]);

function explain(error: unknown, source?: string | Uint8Array): string {
  if (error instanceof z.ZodError) return xml.prettifyError(error, source);
  return error instanceof Error ? error.message : String(error);
}

function summarize({ nodes, edges }: Graph): string {
  const names = new Map(nodes.map(({ id, label }) => [id, label ? `${id} (${label})` : id]));
  const lines = edges.map(({ kind, source, target }) => `  ${kind}: ${names.get(source)} → ${names.get(target)}`);
  return [`A valid plant, with ${nodes.length} nodes and ${edges.length} connections`, ...lines].join("\n");
}

function readArguments() {
  const [string, boolean] = [{ type: "string" }, { type: "boolean" }] as const;
  const { values, positionals: files } = parseArgs({
    allowPositionals: true,
    options: {
      xsd: string,
      to: string,
      out: string,
      graph: string,
      a3: boolean,
      component: string,
      generate: string,
      size: string,
      lax: boolean,
      help: boolean,
    },
  });
  const { xsd, to, out, graph = "connections", a3, component, generate: seed, size } = values;
  if (to !== undefined && !FORMATS.includes(to)) {
    throw new Error(`Expected json, xml, graphml or svg after --to, found ${to}`);
  }
  const makeGraph = GRAPHS.get(graph);
  if (!makeGraph) throw new Error(`Expected one of ${[...GRAPHS.keys()].join(", ")} after --graph, found ${graph}`);
  if (values.graph && to && to !== "graphml") throw new Error(`--graph does not go with --to ${to}`);
  if ((a3 || component !== undefined) && to !== "svg") throw new Error("--a3 and --component need --to svg");
  if (seed !== undefined && files.length > 0) throw new Error("--generate takes no files");
  if (size !== undefined && seed === undefined) throw new Error("--size needs --generate");
  if (size !== undefined && !/^\d+$/.test(size)) throw new Error(`Expected a whole number after --size, found ${size}`);
  if (out && files.length > 1) throw new Error("--out takes the output of one file");
  if (xsd !== undefined && !existsSync(xsd)) {
    throw new Error(`The Proteus schema is not at ${xsd}: give its path with --xsd, or leave that out`);
  }
  return { ...values, files, makeGraph };
}

/** A plant in the format that was asked for, or else as a summary. */
function convert(plant: Plant, { to, makeGraph, component, a3 }: ReturnType<typeof readArguments>): string {
  if (to === "json") return plant.toJson();
  if (to === "xml") return plant.toXml();
  if (to !== "svg") return (to === "graphml" ? toGraphMl : summarize)(makeGraph(plant));
  const { svg, warnings } = component === undefined ? draw(plant, { a3 }) : drawComponent(plant, component, { a3 });
  for (const warning of warnings) console.warn(warning);
  return svg;
}

async function main(): Promise<void> {
  const options = readArguments();
  const { files, xsd, to, out, generate: seed, size } = options;
  if (options.help) return console.log(USAGE);
  const official = xsd === undefined ? undefined : (await loadXsd(xsd)).element("PlantModel");

  const isDemo = files.length === 0 && seed === undefined;
  for (const name of files.length > 0 ? files : [isDemo ? fileURLToPath(DEMO) : `seed ${seed}`]) {
    let source: string | Uint8Array | undefined;
    try {
      source =
        seed === undefined ? await readFile(name) : generate({ seed, size: size ? Number(size) : undefined }).toXml();
      // Any valid Proteus document can be exported, so DEXPI's own rules only fail a validation.
      const lax = to || options.lax ? (warning: string) => console.warn(`${name}: ${warning}`) : undefined;
      const plant = readPlant(source, { lax });
      if (official) {
        if (isJson(source)) source = plant.toXml();
        xml.parse(official, source);
      }
      const text = `${convert(plant, options)}\n`;
      if (out) await writeFile(out, text);
      else process.stdout.write(text);
    } catch (error) {
      console.error(`${name}:\n${explain(error, source)}`);
      if (breaksOnlyDexpi(error)) console.error("This is valid Proteus: --lax reads it all the same.");
      process.exitCode = 1;
    }
  }
  if (isDemo && !to)
    console.log("\nAdd --to json, --to graphml or --to svg to export this demo plant, or --help for more.");
}

// npm runs scripts in the project's folder, but paths are meant from the user's.
process.chdir(process.env.INIT_CWD ?? ".");
await main().catch((error: unknown) => {
  console.error(`${explain(error)}\n${USAGE}`);
  process.exitCode = 2;
});
