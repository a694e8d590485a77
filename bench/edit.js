// xml.edit beside xml.parse of the same document: one change should cost a few parses, and a change to every item at most 25.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { xml } from "xmlzod";
import { CHANGES, DOCUMENTS } from "./edit-documents.js";
import { inNewProcess, peakMemory, printTable, race } from "./measure.js";

const EACH = "an attribute in each item";
const options = { limits: { inputSize: Infinity } };

/** Gives the times of both jobs once they are warm, or by how much one run of one job raises the peak memory. */
async function measure(what, name, changeName, file) {
  const document = DOCUMENTS[name];
  const [schema, change] = [await document.schema(), CHANGES[changeName] ?? document.change];
  const input = readFileSync(file, document.isBytes ? undefined : "utf8");
  const jobs = {
    parse: () => xml.parse(schema, input, options),
    edit: () => xml.edit(schema, input, change, options),
  };
  if (what !== "time") {
    const before = peakMemory();
    jobs[what]();
    return peakMemory() - before;
  }
  // The root's type is compiled only after 50 documents, and until then a parse of short items takes twice as long.
  for (let turn = 0; turn < 200; turn++) xml.parse(schema, document.text(30));
  const times = await race(jobs, input.length > 5e6 ? { rounds: 3, warmUp: 1 } : { rounds: 11, warmUp: 6 });
  const wanted = jobs.parse();
  change(wanted);
  assert.deepEqual(xml.parse(schema, jobs.edit(), options), wanted);
  return times;
}

function rowFor([name, change, count], file) {
  const text = DOCUMENTS[name].text(count);
  writeFileSync(file, text);
  // Each figure has a process of its own, for the sake of the peak memory.
  const [time, parse, edit] = ["time", "parse", "edit"].map((what) =>
    inNewProcess(import.meta.url, [what, name, change, file]),
  );
  return [
    change,
    `${name} (${(text.length / 1e6).toFixed(0)} MB)`,
    count,
    `${time.edit.toFixed(0)} ms`,
    `${(time.edit / time.parse).toFixed(1)}×`,
    `${edit.toFixed(0)} MB`,
    `${(edit / parse).toFixed(1)}×`,
  ];
}

if (process.argv.length > 2) console.log(JSON.stringify(await measure(...process.argv.slice(2))));
else {
  const cases = [
    ...Object.keys(DOCUMENTS).map((name) => [name, EACH, 20_000]),
    ["orders", EACH, 100_000],
    ...Object.keys(CHANGES).map((change) => ["orders", change, 20_000]),
  ];
  const folder = mkdtempSync(join(tmpdir(), "xmlzod-edit-"));
  const rows = cases.map((one) => rowFor(one, join(folder, "document.xml")));
  rmSync(folder, { recursive: true });
  printTable("xml.edit", [
    ["Change", "Document", "Items", "Time", "Over xml.parse", "Memory", "Over xml.parse"],
    ...rows,
  ]);
}
