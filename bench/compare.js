// This build against another, in one process: `node bench/compare.js <a built checkout> [workloads]`.
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { geometricMean, printTable, race } from "./measure.js";

const [other, ...names] = process.argv.slice(2);
if (other === undefined) throw new Error("Name the folder of a built checkout to compare with");

/** The jobs for each workload, with the library and the schemas of one checkout. */
async function jobsIn(folder) {
  const load = (path) => import(pathToFileURL(join(resolve(folder), path)));
  const [{ json, xml }, { workloads }] = await Promise.all([load("dist/index.js"), load("bench/workloads.js")]);
  return (await workloads(names)).map(({ name, text, spoilt, schema }) => {
    const value = xml.parse(schema, text);
    const jsonText = json.stringify(schema, value);
    const jobs = {
      "xml.parse": () => xml.parse(schema, text),
      "xml.stringify": () => xml.stringify(schema, value).charCodeAt(0),
      "json.parse": () => json.parse(schema, jsonText),
      "json.stringify": () => json.stringify(schema, value).charCodeAt(0),
      "one bad value": () => xml.safeParse(schema, spoilt).error.issues,
    };
    return { name, jobs };
  });
}

const theirs = await jobsIn(other);
// An older checkout may have fewer workloads.
const ours = (await jobsIn(join(import.meta.dirname, ".."))).filter(({ name }) =>
  theirs.some((each) => each.name === name),
);
const columns = Object.keys(ours[0].jobs);
const rows = [];
for (const [index, { name, jobs }] of ours.entries()) {
  const ratios = [];
  for (const job of columns) {
    const times = await race({ ours: jobs[job], theirs: theirs[index].jobs[job] });
    ratios.push(times.theirs / times.ours);
  }
  rows.push([name, ...ratios]);
}
rows.push(["Geometric mean", ...columns.map((_, at) => geometricMean(rows.map((row) => row[at + 1])))]);
printTable(`Our speed over that of ${other}`, [
  ["Workload", ...columns],
  ...rows.map(([name, ...ratios]) => [name, ...ratios.map((ratio) => `${ratio.toFixed(2)}×`)]),
]);
