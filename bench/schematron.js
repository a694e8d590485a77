// The EN 16931 rules for UBL: beside saxon-js on the example invoices, and alone on loading and on long invoices.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { loadSchematron } from "xmlzod/xsd";
import { invoiceOf } from "./invoices.js";
import { inNewProcess, median, now, peakMemory, printTable, race } from "./measure.js";

const require = createRequire(import.meta.url);
const data = process.env.XMLZOD_DATA ?? fileURLToPath(new URL("../../shared/data", import.meta.url));
const folder = join(data, "schematron/en16931-ubl");
const load = () => loadSchematron(join(folder, "rules/EN16931-UBL-validation.sch"));

/** saxon-js takes half a minute to compile the rules' stylesheet, so the result is kept in the user's cache. */
function compiledForSaxon() {
  const stylesheet = join(folder, "EN16931-UBL-validation.xslt");
  const hash = createHash("sha256").update(readFileSync(stylesheet)).update(require("saxon-js/package.json").version);
  const cache = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "xmlzod-bench");
  const path = join(cache, `${hash.digest("hex").slice(0, 16)}.sef.json`);
  if (!existsSync(path)) {
    mkdirSync(cache, { recursive: true });
    execFileSync(process.execPath, [require.resolve("xslt3"), `-xsl:${stylesheet}`, `-export:${path}`, "-nogo"]);
  }
  return JSON.parse(readFileSync(path, "utf8"));
}

async function besideSaxon() {
  const [rules, saxon, stylesheetInternal] = [await load(), require("saxon-js"), compiledForSaxon()];
  const names = readdirSync(join(folder, "documents"));
  const invoices = names.map((name) => readFileSync(join(folder, "documents", name), "utf8"));
  const jobs = {
    "saxon-js": (sourceText) =>
      saxon.transform({ stylesheetInternal, sourceText, destination: "serialized" }).principalResult,
    "xmlzod, validate": (invoice) => rules.validate(invoice),
    "xmlzod, svrl": (invoice) => rules.svrl(invoice),
  };
  const failures = (report) => report.split("<svrl:failed-assert").length - 1;
  for (const invoice of invoices) assert.equal(rules.validate(invoice).length, failures(jobs["saxon-js"](invoice)));

  const times = await race(
    Object.fromEntries(Object.entries(jobs).map(([name, job]) => [name, () => invoices.map(job)])),
    {
      rounds: 5,
      warmUp: 3,
    },
  );
  printTable(`The ${invoices.length} example invoices, each from its text`, [
    ["", "ms for each", "times as fast"],
    ...Object.entries(times).map(([name, time]) => [
      name,
      (time / invoices.length).toFixed(2),
      (times["saxon-js"] / time).toFixed(0),
    ]),
  ]);
}

/** In a process of its own, so that the loading is cold and the memory is this invoice's. */
async function alone(lines) {
  const start = now();
  const rules = await load();
  const loading = now() - start;
  for (let turn = 0; turn < 5; turn++) rules.validate(invoiceOf(200));
  const invoice = invoiceOf(lines);
  const before = now();
  assert.deepEqual(rules.validate(invoice), []);
  return { loading, checking: now() - before, size: invoice.length / 1e6, memory: peakMemory() };
}

if (process.argv[2] !== undefined) console.log(JSON.stringify(await alone(Number(process.argv[2]))));
else if (!existsSync(folder)) console.log("Skipped: ../shared/data is absent");
else {
  await besideSaxon();
  const runs = [1000, 10_000, 100_000].map((lines) => ({ lines, ...inNewProcess(import.meta.url, [String(lines)]) }));
  printTable("One valid invoice, within the default limits", [
    ["lines", "MB", "ms", "peak MB"],
    ...runs.map(({ lines, size, checking, memory }) => [
      lines,
      size.toFixed(1),
      checking.toFixed(0),
      memory.toFixed(0),
    ]),
  ]);
  console.log(
    `\nLoading the rules from source, in a new process: ${median(runs.map(({ loading }) => loading)).toFixed(0)} ms`,
  );
}
