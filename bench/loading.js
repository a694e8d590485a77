// What a very large schema costs at first: NeTEx, loaded in a new process.
import { xml } from "xmlzod";
import { inNewProcess, printTable } from "./measure.js";
import { libxml2 } from "./peers.js";
import { workloads } from "./workloads.js";

/** Each gives the schema's path, unless the real documents are absent. */
const LOADERS = {
  async xmlzod() {
    const [netex] = await workloads(["NeTEx"]);
    if (netex !== undefined) xml.parse(netex.schema, netex.text);
    return netex?.xsd.path;
  },
  libxml2(path) {
    libxml2({ path });
    return path;
  },
};

const [loader, given] = process.argv.slice(2);
if (loader !== undefined) {
  const start = performance.now();
  const path = await LOADERS[loader](given);
  console.log(JSON.stringify({ path, seconds: (performance.now() - start) / 1000 }));
} else {
  const ours = inNewProcess(import.meta.url, ["xmlzod"]);
  if (ours.path !== undefined) {
    const theirs = inNewProcess(import.meta.url, ["libxml2", ours.path]);
    printTable("NeTEx, in seconds", [
      ["xmlzod loads it and reads a document", "libxml2-wasm loads it", "xmlzod over libxml2-wasm"],
      [ours.seconds.toFixed(1), theirs.seconds.toFixed(1), `${(ours.seconds / theirs.seconds).toFixed(2)}×`],
    ]);
  }
}
