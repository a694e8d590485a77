// A gigabyte of orders in and out, and of bank statements in, and the memory that it takes. Each job has a process of its own.
import assert from "node:assert/strict";
import { xml } from "xmlzod";
import { inNewProcess, now, peakMemory, printTable } from "./measure.js";
import { Feed, Order, orderText } from "./orders.js";
import { CAMT, camt, camtXsd, hasCamt } from "./statements.js";

const SIZE = Number(process.env.MB ?? 1000) * 1e6;
const PER_CHUNK = 120;
const batch = Buffer.from(Array.from({ length: PER_CHUNK }, (_, n) => orderText(n)).join(""));
const batches = Math.ceil(SIZE / batch.length);

async function* source() {
  yield Buffer.from("<feed>");
  for (let index = 0; index < batches; index++) yield Buffer.from(batch);
  yield Buffer.from("</feed>");
}

async function countBytes(stream) {
  let bytes = 0;
  for await (const chunk of stream) bytes += chunk.length;
  assert.ok(bytes > 0.95 * SIZE);
  return bytes;
}

const read = () => xml.stream(Order, source(), { path: "/feed/order" });

/** Each gives the bytes that it has dealt with. */
const JOBS = {
  async "`xml.stream`"() {
    let count = 0;
    for await (const _ of read()) count++;
    assert.equal(count, batches * PER_CHUNK);
    return batches * batch.length;
  },
  async "the same, keeping one order from each 64 KB"() {
    const kept = [];
    let count = 0;
    for await (const order of read()) if (count++ % PER_CHUNK === 0) kept.push(order);
    assert.equal(kept.length, batches);
    return batches * batch.length;
  },
  "`xml.toStream`"() {
    const { orders } = xml.parse(Feed, `<feed>${batch}</feed>`);
    async function* items() {
      for (let index = 0; index < batches; index++) yield* orders;
    }
    return countBytes(xml.toStream(Feed, { orders: items() }, { indent: 2 }));
  },
  "one into the other": () => countBytes(xml.toStream(Feed, { orders: read() }, { indent: 2 })),
};

const readStatements = (perStatement, read) => async () => {
  const { loadXsd } = await import("xmlzod/xsd");
  const { source, entries, bytes } = camt(SIZE, perStatement);
  let count = 0;
  for await (const _ of read(await loadXsd(camtXsd), source)) count++;
  assert.equal(count, entries);
  return bytes;
};
const entryIn = ({ shape }) =>
  xml.element(shape.bkToCstmrStmt.shape.stmt.element.shape.ntry.element, { namespace: CAMT });
const byPath = (set, source) =>
  xml.stream(entryIn(set.element("Document")), source, { path: "/Document/BkToCstmrStmt/Stmt/Ntry" });
const byKeys = (set, source) => xml.records(set.element("Document"), source, "bkToCstmrStmt.stmt.ntry");

const CAMT_JOBS = {
  "`xml.stream`, 1,000 entries in a statement": readStatements(1000, byPath),
  "`xml.records`, the same": readStatements(1000, byKeys),
  "`xml.records`, one entry in a statement": readStatements(1, byKeys),
};

const [job] = process.argv.slice(2);
if (job !== undefined) {
  const start = now();
  const bytes = await { ...JOBS, ...CAMT_JOBS }[job]();
  console.log(JSON.stringify([bytes / (now() - start) / 1000, peakMemory()]));
} else {
  for (const [what, jobs] of [["orders", JOBS], ...(hasCamt ? [["camt.053", CAMT_JOBS]] : [])]) {
    printTable(`${SIZE / 1e6} MB of ${what}`, [
      ["", "MB/s", "Peak RSS, MB"],
      ...Object.keys(jobs).map((name) => [name, ...inNewProcess(import.meta.url, [name]).map(Math.round)]),
    ]);
  }
}
