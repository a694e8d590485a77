// xml.edit: one change should cost a few parses, and ten times the items about ten times the time and the memory.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { xml } from "xmlzod";
import { median, printTable } from "./measure.js";
import { Feed, feedText } from "./orders.js";

const CHANGES = {
  "one value": ({ orders }) => {
    orders[orders.length >> 1].customer.name = "Ada";
  },
  "the array reversed": ({ orders }) => void orders.reverse(),
  "every item changed": ({ orders }) => {
    for (const order of orders) order.customer.name = "Ada";
  },
};

/** In milliseconds. */
function timed(run) {
  const start = performance.now();
  run();
  return performance.now() - start;
}

function measure(name, count) {
  const text = feedText(count);
  const options = { limits: { inputSize: Infinity } };
  const rounds = Array.from({ length: count > 50_000 ? 1 : 11 }, () => [
    timed(() => xml.parse(Feed, text, options)),
    timed(() => assert.notEqual(xml.edit(Feed, text, CHANGES[name], options), text)),
  ]);
  const [parse, edit] = [0, 1].map((at) => median(rounds.map((round) => round[at])));
  return [
    `${(text.length / 1e6).toFixed(0)} MB`,
    `${edit.toFixed(0)} ms`,
    `${(edit / parse).toFixed(1)}×`,
    `${(process.resourceUsage().maxRSS / 1024).toFixed(0)} MB`,
  ];
}

// Each case has a process of its own, for the sake of its peak memory.
const [name, count] = process.argv.slice(2);
if (name !== undefined) console.log(JSON.stringify(measure(name, Number(count))));
else {
  const cases = [
    ["one value", 19_000],
    ...["the array reversed", "every item changed"].flatMap((one) => [
      [one, 10_000],
      [one, 100_000],
    ]),
  ];
  const rows = cases.map((args) => [
    ...args,
    ...JSON.parse(execFileSync(process.execPath, [process.argv[1], ...args])),
  ]);
  printTable("xml.edit", [["Change", "Items", "Size", "Time", "Over xml.parse", "Peak memory"], ...rows]);
}
