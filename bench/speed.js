// Speed against the peers, all in one process. `node bench/speed.js UBL Sabre` runs just those workloads.
import assert from "node:assert/strict";
import { DOMParser } from "@xmldom/xmldom";
import { XMLBuilder, XMLParser } from "fast-xml-parser";
import { json, xml } from "xmlzod";
import * as z from "zod";
import { geometricMean, printTable, race } from "./measure.js";
import { libxml2, saxes, shapeOf } from "./peers.js";
import { workloads } from "./workloads.js";

const parser = new XMLParser({ ignoreAttributes: false });
const builder = new XMLBuilder({ ignoreAttributes: false, suppressBooleanAttributes: false });
const countElements = (text) => saxes([Buffer.from(text)]);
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

async function measure(workload) {
  const { name, text, spoilt, schema, xsd } = workload;
  const feed = feedOf(workload);
  const value = xml.parse(schema, text);
  const tree = parser.parse(text);
  const validate = libxml2(xsd);
  const dom = new DOMParser().parseFromString(text, "text/xml");
  const jsonText = json.stringify(schema, value);
  const compiled = z.compile(shapeOf([JSON.parse(jsonText)]), { strict: true });

  // Each contender must have done its job.
  const written = xml.stringify(schema, value);
  validate?.(written);
  // Each order gains its default `vip`.
  assert.equal(countElements(written), countElements(text) + (name === "Orders" ? 1000 : 0));
  assert.equal(countElements(builder.build(tree)), countElements(text));
  assert.deepEqual(xml.parse(schema, dom), value);
  assert.deepEqual(compiled.parse(JSON.parse(jsonText)), json.encode(schema, value));
  if (validate) assert.throws(() => validate(spoilt));
  assert.equal(xml.safeParse(schema, spoilt).error.issues.length, 1);
  const records = [];
  await feed.read((record) => records.push(record));
  assert.deepEqual(records, value.orders ?? Array(feed.copies).fill(value));
  assert.ok(saxes(feed.chunks) >= feed.copies * countElements(text));

  const times = await race({
    parse: () => xml.parse(schema, text),
    parser: () => parser.parse(text),
    ...(validate && { libxml2: () => validate(text) }),
    json: () => compiled.parse(JSON.parse(jsonText)),
    stringify: () => joined(xml.stringify(schema, value)),
    builder: () => joined(builder.build(tree)),
    walk: () => xml.parse(schema, dom),
    xmldom: () => new DOMParser().parseFromString(text, "text/xml"),
    spoilt: () => xml.safeParse(schema, spoilt).error.issues[0].xml.line,
    stream: () => feed.read(() => {}),
    saxes: () => saxes(feed.chunks),
  });
  times.stream /= feed.copies;
  times.saxes /= feed.copies;
  return { name, size: Buffer.byteLength(text), ...times };
}

const results = [];
for (const workload of await workloads(process.argv.slice(2))) results.push(await measure(workload));

/** A table whose columns are speeds, given by a job's name, and ratios, given by a function. */
function report(title, columns) {
  const speed = (result, job) => (job in result ? (result.size / result[job] / 1000).toFixed(0) : "n/a");
  const ratio = (number) => (Number.isNaN(number) ? "n/a" : `${number.toFixed(2)}×`);
  const cells = (cell) => Object.values(columns).map(cell);
  printTable(title, [
    ["Workload", ...Object.keys(columns)],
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

report("Reading: MB/s of the source, and our speed over each peer's", {
  "xml.parse": "parse",
  "fast-xml-parser": "parser",
  "over it": (result) => result.parser / result.parse,
  "libxml2-wasm": "libxml2",
  "over it ": (result) => result.libxml2 / result.parse,
  "JSON + Zod": "json",
  "over it  ": (result) => result.json / result.parse,
});
report("Writing, a ready DOM, and one bad value", {
  "xml.stringify": "stringify",
  "fast-xml-parser": "builder",
  "over it": (result) => result.builder / result.stringify,
  "DOM time over xmldom's parse": (result) => result.walk / result.xmldom,
  "bad time over valid": (result) => result.spoilt / result.parse,
});

report("Streaming, in chunks of 64 KiB", {
  "xml.stream": "stream",
  saxes: "saxes",
  "over it": (result) => result.saxes / result.stream,
});
