import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { xml } from "xmlzod";
import * as z from "zod";
import { addPlace, addTransition, connect, label, setTokens } from "./net.js";
import { exportNet, importNet, loadNetSchema, type NetSchema, readSource, schemaLocationOf } from "./petriflow.js";

const USAGE = `Usage: npm run example:petriflow -- [--xsd <petriflow.schema.xsd>] [--repair] [--title <text>]
  [--tokens <place>=<count>]... [--out <file>] [<file or URL>...]`;
const XSD = new URL("../../../shared/data/real/petriflow/xsd/petriflow.schema.xsd", import.meta.url);

const DEMO = `<document>
  <id>leave</id>
  <initials>LVE</initials>
  <title>Leave request</title>
  <transition>
    <id>t1</id><x>180</x><y>100</y>
    <layout><offset>0</offset></layout>
    <label>Apply</label>
  </transition>
</document>`;

function explain(error: unknown, source?: string | Uint8Array): string {
  if (error instanceof z.ZodError) return xml.prettifyError(error, source);
  return error instanceof Error ? error.message : String(error);
}

function demo(schema: NetSchema): void {
  const { error } = xml.safeParse(schema, DEMO);
  console.log(`A net that is out of order:\n\n${explain(error, DEMO)}\n`);

  const net = importNet(schema, DEMO, { repair: true });
  const applied = addPlace(net, "Applied", 300, 100);
  connect(net, "t1", applied.id);
  connect(net, applied.id, addTransition(net, "Approve", 420, 100).id);
  console.log(`Repaired, and with a second step:\n\n${exportNet(schema, net)}`);
}

function isOutOfOrder(schema: NetSchema, source: Uint8Array): boolean {
  return !xml.safeParse(schema, source).success && xml.safeParse(schema, source, { order: "any" }).success;
}

function parseMarking(argument: string): [place: string, tokens: number] {
  const [, place, count] = /^(.+)=(\d+)$/.exec(argument) ?? [];
  if (!place) throw new Error(`Expected <place>=<count> after --tokens, found ${argument}`);
  return [place, Number(count)];
}

async function main(): Promise<void> {
  const { values, positionals: locations } = parseArgs({
    allowPositionals: true,
    options: {
      xsd: { type: "string" },
      repair: { type: "boolean" },
      title: { type: "string" },
      tokens: { type: "string", multiple: true },
      out: { type: "string" },
    },
  });
  const { xsd = fileURLToPath(XSD), repair, title, tokens = [], out } = values;
  const marking = tokens.map(parseMarking);
  if (out && locations.length !== 1) throw new Error("--out needs exactly one file or URL");
  if (!existsSync(xsd)) throw new Error(`The Petriflow schema is not at ${xsd}: give its path with --xsd`);

  const schema = await loadNetSchema(xsd);
  if (locations.length === 0) demo(schema);
  for (const location of locations) {
    let source: Uint8Array | undefined;
    try {
      source = await readSource(location);
      const net = importNet(schema, source, { repair });
      if (title !== undefined) net.title = label(title);
      for (const [place, count] of marking) setTokens(net, place, count);

      const text = exportNet(schema, net, schemaLocationOf(source));
      if (out) await writeFile(out, text);
      else process.stdout.write(text);
    } catch (error) {
      console.error(`${location}:\n${explain(error, source)}`);
      if (!repair && source && isOutOfOrder(schema, source)) console.error("--repair puts the elements in order.");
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
