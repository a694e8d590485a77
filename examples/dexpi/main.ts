import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import { forEachFile, reportFailure, runProgram } from "../shared/program.js";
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
  --lax                      Warn, and pass over what is unknown or invalid, or breaks DEXPI's rules
  --xsd <proteus.xsd>        Check against this schema too`;

const DEMO = new URL("./transfer.xml", import.meta.url);
const FORMATS = ["json", "xml", "graphml", "svg"];
const GRAPHS = new Map([
  ["connections", graphOf],
  ["complete", completeGraph],
  ["process", processGraph],
  ["concept", conceptGraph],
]);

function summarize({ nodes, edges }: Graph, verdict: string): string {
  const names = new Map(nodes.map(({ id, label }) => [id, label ? `${id} (${label})` : id]));
  const lines = edges.map(({ kind, source, target }) => `  ${kind}: ${names.get(source)} → ${names.get(target)}`);
  return [`${verdict}, with ${nodes.length} nodes and ${edges.length} connections`, ...lines].join("\n");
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

type Options = ReturnType<typeof readArguments>;

/** A plant in the format that was asked for, or else as a summary. */
function convert(plant: Plant, { to, makeGraph, component, a3 }: Options, isValid: boolean): string {
  if (to === "json") return plant.toJson();
  if (to === "xml") return plant.toXml();
  if (to === "graphml") return toGraphMl(makeGraph(plant));
  if (to !== "svg") return summarize(makeGraph(plant), isValid ? "A valid plant" : "A plant that has faults");
  const { svg, warnings } = component === undefined ? draw(plant, { a3 }) : drawComponent(plant, component, { a3 });
  for (const warning of warnings) console.warn(warning);
  return svg;
}

/** Whether `--lax` would read a source. */
function isSalvageable(source: string | Uint8Array): boolean {
  try {
    return Boolean(readPlant(source, { lax: () => {} }));
  } catch {
    return false;
  }
}

await runProgram(USAGE, async () => {
  const options = readArguments();
  const { files, xsd, to, out, lax, generate: seed, size } = options;
  const official = xsd === undefined ? undefined : (await loadXsd(xsd)).element("PlantModel");

  async function work(source: string | Uint8Array, name: string): Promise<void> {
    let isValid = true;
    const warn = (warning: string): void => {
      isValid = false;
      console.warn(`${name}: ${warning}`);
    };
    let plant: Plant;
    try {
      // Any valid Proteus document can be exported, so DEXPI's own rules only fail a validation.
      plant = readPlant(source, lax ? { lax: warn } : { onBrokenRule: to ? warn : undefined });
    } catch (error) {
      reportFailure(name, error, source);
      if (breaksOnlyDexpi(error)) console.error("This is valid Proteus: --lax reads it all the same.");
      else if (!lax && isSalvageable(source))
        console.error("--lax reads it all the same, and says what it leaves out.");
      return;
    }
    if (official) {
      const text = isJson(source) ? plant.toXml() : source;
      const { error } = xml.safeParse(official, text);
      if (error) return reportFailure(name, error, text);
    }
    const output = `${convert(plant, options, isValid)}\n`;
    if (out) await writeFile(out, output);
    else process.stdout.write(output);
  }

  if (seed !== undefined) {
    const source = generate({ seed, size: size ? Number(size) : undefined }).toXml();
    return work(source, `seed ${seed}`).catch((error: unknown) => reportFailure(`seed ${seed}`, error));
  }
  await forEachFile(files.length > 0 ? files : [fileURLToPath(DEMO)], work);
  if (files.length === 0 && !to) {
    console.log("\nAdd --to json, --to graphml or --to svg to export this demo plant, or --help for more.");
  }
});
