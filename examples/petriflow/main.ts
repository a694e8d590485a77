import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { parseArgs } from "node:util";
import { xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import * as z from "zod";
import { addPlace, addTransition, connect, setTokens } from "./net.js";
import { editNet, exportNet, importNet, readSource, repairNet, schemaLocationOf } from "./petriflow.js";
import { Net } from "./schema.js";

const USAGE = `Usage: npm run example:petriflow -- [--xsd <petriflow.schema.xsd>] [--repair] [--title <text>]
  [--tokens <place>=<count>]... [--format] [--out <file>] [<file or URL>...]`;

const DEMO = `<document>
  <id>leave</id>
  <initials>LVE</initials>
  <title>Leave request</title>
  <!-- The employee starts a case. -->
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

function demo(): void {
  const { error } = xml.safeParse(Net, DEMO);
  console.log(`A net that is out of order:\n\n${explain(error, DEMO)}\n`);

  const edited = editNet(repairNet(DEMO), (net) => {
    const applied = addPlace(net, "Applied", 300, 100);
    connect(net, "t1", applied.id);
    connect(net, applied.id, addTransition(net, "Approve", 420, 100).id);
  });
  console.log(`Repaired, and with a second step:\n\n${edited}`);
}

function isOutOfOrder(source: Uint8Array): boolean {
  return !xml.safeParse(Net, source).success && xml.safeParse(Net, source, { order: "any" }).success;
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
      format: { type: "boolean" },
      out: { type: "string" },
    },
  });
  const { xsd, repair, title, tokens = [], format, out } = values;
  const marking = tokens.map(parseMarking);
  if (out && locations.length !== 1) throw new Error("--out needs exactly one file or URL");
  if (xsd !== undefined && !existsSync(xsd))
    throw new Error(`The Petriflow schema is not at ${xsd}: give its path with --xsd`);

  const official = xsd === undefined ? undefined : (await loadXsd(xsd)).element("document");
  if (locations.length === 0) demo();
  for (const location of locations) {
    let source: Uint8Array | undefined;
    try {
      source = await readSource(location);
      const edited = editNet(repair ? repairNet(source) : source, (net) => {
        if (title !== undefined) net.title.value.value = title;
        for (const [place, count] of marking) setTokens(net, place, count);
      });
      const result = format ? exportNet(importNet(edited), schemaLocationOf(edited)) : edited;
      const breach = official && xml.safeParse(official, result).error;
      if (breach) throw new Error(`The result breaks ${xsd}:\n${explain(breach, result)}`);
      if (out) await writeFile(out, result);
      else process.stdout.write(result);
    } catch (error) {
      console.error(`${location}:\n${explain(error, source)}`);
      if (!repair && source && isOutOfOrder(source)) console.error("--repair puts the elements in order.");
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
