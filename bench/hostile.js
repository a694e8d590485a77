// Hostile input: how cost grows below the limits, and how soon each limit is reached in a heap of 256 MB.
import assert from "node:assert/strict";
import { json, xml, xs } from "xmlzod";
import * as z from "zod";
import { inNewProcess, median, peakMemory, printTable } from "./measure.js";

const times = (count, text) => Array.from({ length: count }, (_, index) => text(index)).join("");
const root = (shape) => xml.element("r", z.object(shape));
const Numbers = root({ a: z.int().min(1).array() });
const Nest = z.object({ a: z.lazy(() => Nest.array()) });
const nested = (depth) => "<a>".repeat(depth) + "</a>".repeat(depth);
const attributes = (count) => times(count, (n) => ` a${n}="${n}"`);
const declarations = (count) => times(count, (n) => ` xmlns:p${n}="urn:${n}"`);

/** For a scale of 1 or 10: a schema, the root's content, and the number of issues. The trait in the name is what grows. */
const GROWING = {
  "wide: 100,000 children": (scale) => [Numbers, "<a>1</a>".repeat(100_000 * scale), 0],
  "deep: 2,000 chains of 50": (scale) => [xml.element("r", Nest), nested(50 * scale).repeat(2000), 0],
  "attributes: 1,000 elements with 100": (scale) => [
    root({ a: z.object({ all: xml.anyAttributes() }).array() }),
    `<a${attributes(100 * scale)}/>`.repeat(1000),
    0,
  ],
  "namespaces: 500 elements that declare and use 100": (scale) => [
    xml.any(),
    `<a${declarations(100 * scale)}>${times(100 * scale, (n) => `<p${n}:b/>`)}</a>`.repeat(500),
    0,
  ],
  "errors: 10,000, with `limits.issues` lifted": (scale) => [
    Numbers,
    "<a>0</a>".repeat(10_000 * scale),
    10_000 * scale,
  ],
};

const laughs = times(30, (n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`);
const reading = (schema, input) => () => xml.safeParse(schema, input).error;

/** Each makes its input, and gives a function that must end in a limit issue. */
const PAST = {
  "a million levels": () => reading(xml.any(), nested(1e6)),
  "300 MB": () => reading(xml.any(), Buffer.alloc(3e8, " ")),
  "a million attributes": () => reading(xml.any(), `<r${attributes(1e6)}/>`),
  "entities that grow tenfold, 30 times": () =>
    reading(xml.any(), `<!DOCTYPE r [<!ENTITY e0 "ha">${laughs}]><r>&e30;</r>`),
  "the same, with nothing in them": () => reading(xml.any(), `<!DOCTYPE r [<!ENTITY e0 "">${laughs}]><r>&e30;</r>`),
  "ten million digits": () => reading(xml.element("r", xs.integer()), `<r>${"9".repeat(1e7)}</r>`),
  "a million values that fail a check": () => reading(Numbers, `<r>${"<a>0</a>".repeat(1e6)}</r>`),
  "the same in a list": () =>
    reading(root({ a: xml.attribute(z.int().min(1).array()) }), `<r a="${"0 ".repeat(1e6)}"/>`),
  "the same in JSON": () => {
    const text = JSON.stringify({ a: Array(1e6).fill(0) });
    return () => json.safeParse(Numbers, text).error;
  },
  "a streamed record that never ends": () => {
    async function* source() {
      yield "<r><a>";
      for (;;) yield Buffer.alloc(65_536, "x");
    }
    return () =>
      xml
        .stream(z.string(), source(), { path: "/r/a" })
        .next()
        .catch((error) => error);
  },
};

const JOBS = {
  grow(name, scale) {
    const read = ([schema, text, expected]) => {
      const start = performance.now();
      const { error } = xml.safeParse(schema, text, { limits: { issues: Infinity } });
      assert.equal(error?.issues.length ?? 0, expected);
      return performance.now() - start;
    };
    const [schema, content, expected] = GROWING[name](Number(scale));
    const input = [schema, Buffer.from(`<r>${content}</r>`).toString(), expected];
    const before = peakMemory();
    read(input);
    return { memory: peakMemory() - before, time: median([1, 2, 3].map(() => read(input))) };
  },
  async past(name) {
    const attempt = PAST[name]();
    const start = performance.now();
    const { issues } = await attempt();
    assert.equal(issues.at(-1).xml.rule, "limit");
    return performance.now() - start;
  },
};

const [job, ...args] = process.argv.slice(2);
if (job !== undefined) console.log(JSON.stringify(await JOBS[job](...args)));
else {
  printTable("Growth", [
    ["At 1×", "ms at 1×", "ms at 10×", "MB at 1×", "MB at 10×"],
    ...Object.keys(GROWING).map((name) => {
      const [small, large] = ["1", "10"].map((scale) => inNewProcess(import.meta.url, ["grow", name, scale]));
      return [name, ...[small.time, large.time, small.memory, large.memory].map(Math.round)];
    }),
  ]);
  printTable("Past a limit, in a new process with a heap of 256 MB", [
    ["Input", "ms to the issue"],
    ...Object.keys(PAST).map((name) => [
      name,
      Math.round(inNewProcess(import.meta.url, ["past", name], ["--max-old-space-size=256"])),
    ]),
  ]);
}
