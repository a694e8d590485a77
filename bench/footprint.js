// What the library costs beside parsing time: memory, start-up, the lack of `new Function`, and bundle size.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { geometricMean, inNewProcess, median, peakMemory, printTable, race } from "./measure.js";

/** Each gives a function from the text of the order feed to its orders. */
const READERS = {
  async xmlzod() {
    const [{ xml }, { Feed }] = await Promise.all([import("xmlzod"), import("./orders.js")]);
    return (text) => xml.parse(Feed, text).orders;
  },
  async "fast-xml-parser"() {
    const { XMLParser } = await import("fast-xml-parser");
    return (text) => new XMLParser({ ignoreAttributes: false }).parse(text).feed.order;
  },
  async "Zod alone"() {
    await import("zod");
  },
};

/** What is measured in a process of its own. */
const JOBS = {
  async read(reader, file, count) {
    const text = readFileSync(file, "utf8");
    const start = performance.now();
    const read = await READERS[reader]();
    if (read) assert.equal(read(text).length, Number(count));
    return { time: performance.now() - start, peak: peakMemory() };
  },
  async speed() {
    const [{ xml }, { workloads }] = await Promise.all([import("xmlzod"), import("./workloads.js")]);
    const times = [];
    for (const { schema, text } of await workloads()) {
      const value = xml.parse(schema, text);
      times.push(
        await race({
          parse: () => xml.parse(schema, text),
          stringify: () => xml.stringify(schema, value).charCodeAt(0),
        }),
      );
    }
    return times;
  },
};

async function compareReaders(folder) {
  const { feedText } = await import("./orders.js");
  const measure = (count, runs, figure) => {
    const file = join(folder, `${count}.xml`);
    writeFileSync(file, feedText(count));
    const once = (reader) => inNewProcess(import.meta.url, ["read", reader, file, String(count)])[figure];
    return Object.keys(READERS).map((reader) => median(Array.from({ length: runs }, () => once(reader))).toFixed(0));
  };
  printTable("In a new process", [
    ["", ...Object.keys(READERS)],
    ["From import to two orders read, ms", ...measure(2, 9, "time")],
    [`Peak RSS for a feed of ${(feedText(100_000).length / 1e6).toFixed(0)} MB, MB`, ...measure(100_000, 3, "peak")],
  ]);
}

function compareWithoutEval() {
  const usual = inNewProcess(import.meta.url, ["speed"]);
  const barred = inNewProcess(import.meta.url, ["speed"], ["--disallow-code-generation-from-strings"]);
  const ratio = (job) => `${geometricMean(usual.map((times, index) => times[job] / barred[index][job])).toFixed(2)}×`;
  printTable("Speed without new Function, over the usual speed (geometric mean)", [
    ["xml.parse", "xml.stringify"],
    [ratio("parse"), ratio("stringify")],
  ]);
}

const [job, ...args] = process.argv.slice(2);
if (job !== undefined) console.log(JSON.stringify(await JOBS[job](...args)));
else {
  const folder = mkdtempSync(join(tmpdir(), "xmlzod-bench-"));
  try {
    await compareReaders(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
  compareWithoutEval();
  await import("./bundle.js");
}
