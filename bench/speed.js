// Speed against the peers, all in one process. `node bench/speed.js UBL Sabre` runs just those workloads, and
// `node bench/speed.js UBL parse txml` just those contenders, the first against the others.
import assert from "node:assert/strict";
import { DOMParser } from "@xmldom/xmldom";
import { XMLBuilder, XMLParser } from "fast-xml-parser";
import { parse as txml } from "txml/txml";
import { json, xml } from "xmlzod";
import * as z from "zod";
import { geometricMean, printTable, race } from "./measure.js";
import { libxml2, saxes, shapeOf } from "./peers.js";
import { WORKLOADS, workloads } from "./workloads.js";

const parser = new XMLParser({ ignoreAttributes: false });
const builder = new XMLBuilder({ ignoreAttributes: false, suppressBooleanAttributes: false });
const countElements = (text) => saxes([Buffer.from(text)]);
const countNodes = (nodes) =>
  nodes.reduce((sum, { tagName = "?", children }) => (tagName[0] === "?" ? sum : sum + 1 + countNodes(children)), 0);
/** A writer may give a rope of many pieces, which the first use of the text pays to join. */
const joined = (text) => text.charCodeAt(0);

/** A feed of some 500 KB whose records are copies of a document, unless the document is a feed itself. */
function feedOf({ text, schema, record }) {
  const copies = record ? 1 : Math.ceil(500_000 / text.length);
  const bytes = Buffer.from(record ? text : `<feed>${text.replace(/^\s*<\?xml.*?\?>/, "").repeat(copies)}</feed>`);
  const chunks = [];
  for (let start = 0; start < bytes.length; start += 65_536) chunks.push(bytes.subarray(start, start + 65_536));
  const read = async (take) => {
    for await (const value of xml.stream(record ?? schema, chunks, { path: "/feed/*" })) take(value);
  };
  return { chunks, copies, read };
}

/** Each makes a job for a workload, once it has seen that the job does what it should. */
const CONTENDERS = {
  parse:
    ({ schema, text }) =>
    () =>
      xml.parse(schema, text),
  parser:
    ({ text }) =>
    () =>
      parser.parse(text),
  txml({ text }) {
    assert.equal(countNodes(txml(text)), countElements(text));
    return () => txml(text);
  },
  libxml2({ schema, text, spoilt, xsd, value }) {
    const validate = libxml2(xsd);
    if (validate === undefined) return undefined;
    validate(xml.stringify(schema, value));
    assert.throws(() => validate(spoilt));
    return () => validate(text);
  },
  zod({ schema, value }) {
    const text = json.stringify(schema, value);
    const compiled = z.compile(shapeOf([JSON.parse(text)]), { strict: true });
    assert.deepEqual(compiled.parse(JSON.parse(text)), json.encode(schema, value));
    return () => compiled.parse(JSON.parse(text));
  },
  json({ schema, value }) {
    const text = json.stringify(schema, value);
    assert.deepEqual(json.parse(schema, text), value);
    return () => json.parse(schema, text);
  },
  stringify({ name, schema, text, value }) {
    // Each order gains its default `vip`.
    assert.equal(countElements(xml.stringify(schema, value)), countElements(text) + (name === "Orders" ? 1000 : 0));
    return () => joined(xml.stringify(schema, value));
  },
  builder({ text }) {
    const tree = parser.parse(text);
    assert.equal(countElements(builder.build(tree)), countElements(text));
    return () => joined(builder.build(tree));
  },
  walk({ schema, text, value }) {
    const dom = new DOMParser().parseFromString(text, "text/xml");
    assert.deepEqual(xml.parse(schema, dom), value);
    return () => xml.parse(schema, dom);
  },
  xmldom:
    ({ text }) =>
    () =>
      new DOMParser().parseFromString(text, "text/xml"),
  spoilt({ schema, spoilt }) {
    assert.equal(xml.safeParse(schema, spoilt).error.issues.length, 1);
    return () => xml.safeParse(schema, spoilt).error.issues[0].xml.line;
  },
  async stream({ feed, value }) {
    const records = [];
    await feed.read((record) => records.push(record));
    assert.deepEqual(records, value.orders ?? Array(feed.copies).fill(value));
    return () => feed.read(() => {});
  },
  saxes({ feed, text }) {
    assert.ok(saxes(feed.chunks) >= feed.copies * countElements(text));
    return () => saxes(feed.chunks);
  },
};

async function measure(workload, contenders) {
  const { name, text, schema } = workload;
  const given = { ...workload, feed: feedOf(workload), value: xml.parse(schema, text) };
  const jobs = {};
  for (const contender of contenders) {
    const job = await CONTENDERS[contender](given);
    if (job !== undefined) jobs[contender] = job;
  }
  const times = await race(jobs);
  for (const job of ["stream", "saxes"]) if (job in times) times[job] /= given.feed.copies;
  return { name, size: Buffer.byteLength(text), ...times };
}

const words = process.argv.slice(2);
const named = words.filter((word) => Object.hasOwn(CONTENDERS, word));
const unknown = words.find((word) => !named.includes(word) && !WORKLOADS.includes(word));
if (unknown) throw new Error(`"${unknown}" is none of ${[...WORKLOADS, ...Object.keys(CONTENDERS)].join(", ")}`);

const results = [];
for (const workload of await workloads(words.filter((word) => !named.includes(word)))) {
  results.push(await measure(workload, named.length > 0 ? named : Object.keys(CONTENDERS)));
}

/** A table whose columns are speeds, given by a job's name, and ratios, given by a function. */
function report(title, columns) {
  const speed = (result, job) => (job in result ? (result.size / result[job] / 1000).toFixed(0) : "n/a");
  const ratio = (number) => (Number.isNaN(number) ? "n/a" : `${number.toFixed(2)}×`);
  const cells = (cell) => columns.map(([, column]) => cell(column));
  printTable(title, [
    ["Workload", ...columns.map(([heading]) => heading)],
    ...results.map((result) => [
      `${result.name} (${Math.round(result.size / 1000)} KB)`,
      ...cells((column) => (typeof column === "string" ? speed(result, column) : ratio(column(result)))),
    ]),
    [
      "Geometric mean",
      ...cells((column) =>
        typeof column === "string" ? "" : ratio(geometricMean(results.map(column).filter(Boolean))),
      ),
    ],
  ]);
}

/** Columns for one of our jobs, and for each peer with our speed over its own. */
function against(title, ours, peers) {
  const columns = Object.entries(peers).flatMap(([name, peer]) => [
    [name, peer],
    ["over it", (result) => result[peer] / result[ours]],
  ]);
  return [[title, ours], ...columns];
}

if (named.length > 0) {
  const [ours, ...peers] = named;
  report("MB/s of the source", against(ours, ours, Object.fromEntries(peers.map((peer) => [peer, peer]))));
} else {
  const readers = { "fast-xml-parser": "parser", "libxml2-wasm": "libxml2", txml: "txml", "JSON + Zod": "zod" };
  report("Reading: MB/s of the source, and our speed over each peer's", against("xml.parse", "parse", readers));
  report("Reading the JSON form", against("json.parse", "json", { "JSON + Zod": "zod" }));
  report("Writing, a ready DOM, and one bad value", [
    ...against("xml.stringify", "stringify", { "fast-xml-parser": "builder" }),
    ["DOM time over xmldom's parse", (result) => result.walk / result.xmldom],
    ["bad time over valid", (result) => result.spoilt / result.parse],
  ]);
  report("Streaming, in chunks of 64 KiB", against("xml.stream", "stream", { saxes: "saxes" }));
}
