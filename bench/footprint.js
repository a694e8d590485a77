// What the library costs beside parsing time: memory, start-up, the lack of `new Function`, and bundle size.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { geometricMean, inNewProcess, median, now, peakMemory, printTable, race } from "./measure.js";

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
  /** The same checks on the same orders, but as JSON. */
  async "Zod and JSON"() {
    const z = await import("zod");
    const Line = z.object({
      sku: z.string().regex(/^\d{3}-[A-Z]{2}$/),
      quantity: z.int().min(1),
      price: z.string().regex(/^\d+\.\d{1,2}$/),
      note: z.string().optional(),
    });
    const Order = z.object({
      id: z.uuid(),
      status: z.enum(["open", "paid", "shipped"]),
      placed: z.iso.datetime({ offset: true }),
      customer: z.object({ name: z.string().min(1).max(80), email: z.email(), vip: z.boolean().default(false) }),
      lines: Line.array().min(1),
      payment: z.discriminatedUnion("kind", [
        z.object({ kind: z.literal("card"), value: z.object({ last4: z.string().length(4) }) }),
        z.object({ kind: z.literal("iban"), value: z.string() }),
      ]),
    });
    return (text) => z.object({ orders: Order.array() }).parse(JSON.parse(text)).orders;
  },
  async "importing Zod"() {
    await import("zod");
  },
};

/** What is measured in a process of its own. */
async function readOnce(reader, file, count) {
  const text = readFileSync(file, "utf8");
  const start = now();
  const read = await READERS[reader]();
  if (read) assert.equal(read(text).length, Number(count));
  return { time: now() - start, peak: peakMemory() };
}

async function compareReaders(folder) {
  const [{ json, xml }, { Feed, feedText }] = await Promise.all([import("xmlzod"), import("./orders.js")]);
  const readers = Object.keys(READERS);
  /** The readers take turns, so that a slow spell of the machine falls on all of them. */
  const measure = (count, rounds, figure) => {
    const text = feedText(count);
    const fileOf = (reader) => join(folder, reader.includes("JSON") ? "feed.json" : "feed.xml");
    writeFileSync(fileOf("XML"), text);
    writeFileSync(fileOf("JSON"), json.stringify(Feed, xml.parse(Feed, text)));
    const once = (reader) => inNewProcess(import.meta.url, [reader, fileOf(reader), String(count)])[figure];
    const figures = Array.from({ length: rounds }, () => readers.map(once));
    const medians = readers.map((_, index) => median(figures.map((round) => round[index])).toFixed(0));
    const over = (index) => `${median(figures.map((round) => round[0] / round.at(index))).toFixed(2)}×`;
    return [...medians, over(-2), over(-1)];
  };
  printTable("In a new process", [
    ["", ...readers, "xmlzod over Zod and JSON", "over importing Zod"],
    ["From import to two orders read, ms", ...measure(2, 21, "time")],
    [`Peak RSS for a feed of ${(feedText(100_000).length / 1e6).toFixed(0)} MB, MB`, ...measure(100_000, 3, "peak")],
  ]);
}

/** Zod's `jitless` has the same effect as a policy that forbids eval, and lets the two take turns in one process. */
async function compareWithoutEval() {
  const [z, { xml }, { workloads }] = await Promise.all([import("zod"), import("xmlzod"), import("./workloads.js")]);
  const warmedUp = async (jitless) => {
    // Loading again gives new schemas, which keep what was compiled for them. The inline schema would be shared.
    const loaded = (await workloads()).filter(({ xsd }) => xsd.path !== undefined);
    const configured = (job) => () => {
      z.config({ jitless });
      return job();
    };
    return loaded.map(({ schema, text }) => {
      const parse = configured(() => xml.parse(schema, text));
      const value = parse();
      return [parse, configured(() => xml.stringify(schema, value).charCodeAt(0))];
    });
  };
  const [barred, usual] = [await warmedUp(true), await warmedUp(false)];
  if (usual.length === 0) return;
  const ratio = async (job) => {
    const ratios = [];
    for (const [index, jobs] of usual.entries()) {
      const times = await race({ usual: jobs[job], barred: barred[index][job] });
      ratios.push(times.usual / times.barred);
    }
    return `${geometricMean(ratios).toFixed(2)}×`;
  };
  printTable("Speed without new Function, over the usual speed (geometric mean of the real documents)", [
    ["xml.parse", "xml.stringify"],
    [await ratio(0), await ratio(1)],
  ]);
}

const args = process.argv.slice(2);
if (args.length > 0) console.log(JSON.stringify(await readOnce(...args)));
else {
  const folder = mkdtempSync(join(tmpdir(), "xmlzod-bench-"));
  try {
    await compareReaders(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
  await compareWithoutEval();
  await import("./bundle.js");
}
