// Speed against the peers, all in one process. `node bench/speed.js UBL Sabre` runs just those workloads.
import assert from "node:assert/strict";
import { DOMParser } from "@xmldom/xmldom";
import { XMLBuilder, XMLParser } from "fast-xml-parser";
import { json, xml } from "xmlzod";
import * as z from "zod";
import { geometricMean, printTable, race } from "./measure.js";
import { feedText, Order } from "./orders.js";
import { libxml2, saxes, shapeOf } from "./peers.js";
import { workloads } from "./workloads.js";

const parser = new XMLParser({ ignoreAttributes: false });
const builder = new XMLBuilder({ ignoreAttributes: false, suppressBooleanAttributes: false });
const countElements = (text) => saxes([Buffer.from(text)]);
/** A writer may give a rope of many pieces, which the first use of the text pays to join. */
const joined = (text) => text.charCodeAt(0);

async function measure({ name, text, spoilt, schema, xsd }) {
  const value = xml.parse(schema, text);
  const tree = parser.parse(text);
  const validate = libxml2(xsd);
  const dom = new DOMParser().parseFromString(text, "text/xml");
  const jsonText = json.stringify(schema, value);
  const compiled = z.compile(shapeOf([JSON.parse(jsonText)]), { strict: true });

  // Each contender must have done its job.
  const written = xml.stringify(schema, value);
  validate?.(written);
  assert.equal(countElements(written), countElements(text) + (name === "Orders" ? 1000 : 0));
  assert.equal(countElements(builder.build(tree)), countElements(text));
  assert.deepEqual(xml.parse(schema, dom), value);
  assert.deepEqual(compiled.parse(JSON.parse(jsonText)), json.encode(schema, value));
  if (validate) assert.throws(() => validate(spoilt));
  assert.equal(xml.safeParse(schema, spoilt).error.issues.length, 1);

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
  });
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

const count = 4000;
const bytes = Buffer.from(feedText(count));
const chunks = Array.from({ length: Math.ceil(bytes.length / 65_536) }, (_, index) =>
  bytes.subarray(index * 65_536, (index + 1) * 65_536),
);
const streamed = await race({
  async stream() {
    let records = 0;
    for await (const _ of xml.stream(Order, chunks, { path: "/feed/order" })) records++;
    assert.equal(records, count);
  },
  saxes: () => assert.ok(saxes(chunks) > count),
});
printTable("Streaming the orders in chunks of 64 KiB, MB/s", [
  ["xml.stream", "saxes", "over it"],
  [
    ...Object.values(streamed).map((time) => (bytes.length / time / 1000).toFixed(0)),
    `${(streamed.saxes / streamed.stream).toFixed(2)}×`,
  ],
]);
