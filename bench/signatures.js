// Verifying the EU's trusted lists, beside xml-crypto. Each starts from the text and a key in PEM.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { SignedXml } from "xml-crypto";
import { verifySignatures } from "xmlzod/signature";
import { geometricMean, median, printTable } from "./measure.js";

const ROUNDS = Number(process.env.ROUNDS ?? 5);
const data = process.env.XMLZOD_DATA ?? fileURLToPath(new URL("../../shared/data", import.meta.url));
const folder = join(data, "signatures");
assert(existsSync(folder), "This benchmark needs ../shared/data");
const read = (path) => readFileSync(join(folder, path), "utf8");

// xml-crypto must be handed the signature as a node of its own version of xmldom.
const { DOMParser } = createRequire(createRequire(import.meta.url).resolve("xml-crypto"))("@xmldom/xmldom");

const verifiers = {
  async xmlzod(text, key) {
    assert.equal((await verifySignatures(text, { keys: [key], allowSha1: true })).length, 1);
  },
  "xml-crypto"(text, key) {
    const document = new DOMParser().parseFromString(text, "text/xml");
    const signed = new SignedXml({ publicCert: key });
    signed.loadSignature(document.getElementsByTagNameNS("http://www.w3.org/2000/09/xmldsig#", "Signature")[0]);
    assert(signed.checkSignature(text));
  },
};

/** Processor time, which counts Web Crypto's threads too, in milliseconds. */
async function timeOf(job, runs) {
  const start = process.cpuUsage();
  for (let run = 0; run < runs; run++) await job();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000 / runs;
}

const ratios = [];
const rows = [];
for (const { file, key } of JSON.parse(read("cases.json")).filter(({ file }) => file.startsWith("eu-tl/"))) {
  const input = [read(file).replace(/^\ufeff/, ""), read(key)];
  const rounds = [];
  for (let round = 0; round <= ROUNDS; round++) {
    rounds.push([
      await timeOf(() => verifiers.xmlzod(...input), 10),
      await timeOf(() => verifiers["xml-crypto"](...input), 1),
    ]);
  }
  // The first round warms up.
  const [ours, theirs] = [0, 1].map((index) => median(rounds.slice(1).map((times) => times[index])));
  ratios.push(theirs / ours);
  const size = Math.round(Buffer.byteLength(input[0]) / 1000);
  rows.push([file, size, ours.toFixed(1), theirs.toFixed(0), (theirs / ours).toFixed(0)]);
}
printTable("Verifying", [["List", "kB", "xmlzod, ms", "xml-crypto, ms", "ratio"], ...rows]);
console.log(`\nGeometric mean of the ratios: ${geometricMean(ratios).toFixed(0)}`);
