import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { parseArgs } from "node:util";
import { type XmlIssue, xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import { explain, explainIssues } from "../shared/explain.js";
import { reportFailure, runProgram } from "../shared/program.js";
import { type Changes, editLax, faultsOf, formatLax } from "./lax.js";
import { addPlace, addTransition, connect, setTokens } from "./net.js";
import { editNet, exportNet, importNet, readSource, repairNet, schemaLocationOf } from "./petriflow.js";
import { Net } from "./schema.js";

const USAGE = `Usage: npm run example:petriflow -- [options] [<file or URL>...]

Validates each Petriflow net, and prints it with the changes that were asked for. With no file, it runs a demo.

  --title <text>            Change the title
  --tokens <place>=<count>  Change the tokens of a place (repeatable)
  --repair                  Put the elements in the standard's order
  --format                  Write the net afresh, indented and without its comments
  --lax                     Open any well-formed net, and only warn of its faults
  --xsd <file>              Check the result against this petriflow.schema.xsd too
  --out <file>              Write there, and not to stdout`;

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

function warn(heading: string, faults: XmlIssue[], source: string | Uint8Array): void {
  if (faults.length > 0) console.error(`${heading}:\n${explainIssues(faults, source).replace(/^✖/gm, "Warning:")}`);
}

/** The flag that would open a net which was refused, if there is one. */
function cureFor(source: Uint8Array, repair: boolean | undefined): string | undefined {
  try {
    if (faultsOf(source, { repair }).length === 0) return undefined;
  } catch {
    // It is not well-formed, or is no net.
    return undefined;
  }
  const isOutOfOrder = faultsOf(source, { repair: true }).length === 0;
  return isOutOfOrder ? "--repair puts the elements in order." : "--lax opens it all the same, with warnings.";
}

/** A valid net with the changes made, through its typed value. */
function changeValid(source: Uint8Array, { repair, title, marking = [] }: Changes, format: boolean) {
  const edited = editNet(repair ? repairNet(source) : source, (net) => {
    if (title !== undefined) net.title.value.value = title;
    for (const [place, count] of marking) setTokens(net, place, count);
  });
  return format ? exportNet(importNet(edited), schemaLocationOf(edited)) : edited;
}

function changeFaulty(source: Uint8Array, changes: Changes, format: boolean) {
  const edited = editLax(source, changes);
  return format ? formatLax(edited) : edited;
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
      lax: { type: "boolean" },
      out: { type: "string" },
    },
  });
  const { xsd, repair, title, tokens = [], format = false, lax, out } = values;
  const changes = { repair, title, marking: tokens.map(parseMarking) };
  if (out && locations.length !== 1) throw new Error("--out needs exactly one file or URL");
  if (xsd !== undefined && !existsSync(xsd))
    throw new Error(`The Petriflow schema is not at ${xsd}: give its path with --xsd`);

  const official = xsd === undefined ? undefined : (await loadXsd(xsd)).element("document");
  if (locations.length === 0) demo();
  for (const location of locations) {
    let source: Uint8Array | undefined;
    try {
      source = await readSource(location);
      const faults = lax ? faultsOf(source, { repair }) : [];
      warn(location, faults, source);
      const result = (faults.length > 0 ? changeFaulty : changeValid)(source, changes, format);
      const breaches = official ? xml.parseLenient(official, result, { limits: { issues: Infinity } }).issues : [];
      if (lax) warn(`The result breaks ${xsd}`, breaches, result);
      else if (breaches.length > 0) throw new Error(`The result breaks ${xsd}:\n${explainIssues(breaches, result)}`);
      if (out) await writeFile(out, result);
      else process.stdout.write(result);
    } catch (error) {
      reportFailure(location, error, source);
      const cure = !lax && source && cureFor(source, repair);
      if (cure) console.error(cure);
    }
  }
}

await runProgram(USAGE, main);
