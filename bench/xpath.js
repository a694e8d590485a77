// XPath arrays and assertions: ten times the items should take about ten times as long.
import assert from "node:assert/strict";
import { DOMParser } from "@xmldom/xmldom";
import { xml } from "xmlzod";
import { assert as asserted } from "xmlzod/assert";
import { select } from "xmlzod/dom";
import * as z from "zod";
import { median, printTable } from "./measure.js";

const SIZES = [10_000, 100_000];

function documentOf(count) {
  const items = Array.from({ length: count }, (_, n) => `<x id="i${n}" n="${n}"><v>${n}</v></x><y ref="i${n}"/>`);
  return `<r><list><title>T</title>${items.join("")}</list></r>`;
}

const each = (expression) => z.object({ it: xml.xpath(expression, z.string()) });

/** An expression that selects one node for each item, then the items' schema and the field's options. */
const CASES = {
  "a plain path": ["list/x/v"],
  "//x": ["//x"],
  "a union": ["list/x[@n mod 2 = 0] | list/x[@n mod 2 = 1]"],
  "a predicate": ["list/x[v >= 0]"],
  "a positional predicate": ["list/*[position() mod 2 = 0]"],
  "[1] and [last()] below each": ["//x/v[1][last()]"],
  attributes: ["list/x/@n"],
  parents: ["//v/.."],
  "all later siblings": ["list/*/following-sibling::x"],
  "a join": ["list/y[@ref = //x/@id]"],
  "id()": ["id(list/y/@ref)"],
  orderBy: ["list/x", z.string(), { orderBy: "-@n" }],
  "objects with v": ["list/x", each("v")],
  "objects with ../title": ["list/x", each("../title")],
  "objects with sum(/r/list/x)": ["list/x", each("sum(/r/list/x)")],
  "objects with ancestor::list/title": ["list/x", each("ancestor::list/title")],
  "objects with following-sibling::y[1]": ["list/x", each("following-sibling::y[1]/@ref")],
  "objects with preceding::title[1]": ["list/x", each("preceding::title[1]")],
  "objects with count(preceding-sibling::x)": ["list/x", each("count(preceding-sibling::x)")],
};

const TESTS = [
  "every $x in x satisfies $x/@n lt count(x)",
  "not(x/@id = x/v)",
  "every $y in y satisfies x[@id = $y/@ref]",
];

const Linked = z.object({
  x: z.object({ id: xml.attribute(z.string()), n: xml.attribute(z.int()), v: z.string() }).array(),
  y: z.object({ ref: xml.attribute(z.string()) }).array(),
});
const all = ({ list }) => ({ all: list.x });
const Plain = z.object({ title: z.string(), x: z.object({ v: z.string() }).array() });
const schemas = [
  ["no XPath, for comparison", xml.element("r", z.object({ list: Plain }).transform(all))],
  ...Object.entries(CASES).map(([name, [expression, item = z.string(), options]]) => [
    name,
    xml.element("r", z.object({ all: xml.xpath(expression, item.array(), options) })),
  ]),
  ...TESTS.map((test) => [
    `assert ${test}`,
    xml.element("r", z.object({ list: asserted(Linked, test) }).transform(all)),
  ]),
];
const read = (schema, text) => xml.parse(schema, text, { unknownElements: "ignore" });

const documents = SIZES.map(documentOf);
const rows = schemas.map(([name, schema]) => {
  // Each round reads as many items at either size, so that both pay for collecting their garbage.
  const round = (size, index) => {
    const runs = SIZES[1] / size;
    const start = performance.now();
    for (let run = 0; run < runs; run++) assert.equal(read(schema, documents[index]).all.length, size);
    return (performance.now() - start) / runs;
  };
  const rounds = Array.from({ length: 3 }, () => SIZES.map(round));
  const [few, many] = SIZES.map((_, index) => median(rounds.map((times) => times[index])));
  return [name, few.toFixed(0), many.toFixed(0), (many / few).toFixed(1)];
});
printTable("XPath arrays", [["Selection", "10,000 items, ms", "100,000 items, ms", "ratio"], ...rows]);

// The xpath package is quadratic, so it is given far fewer.
const selections = [500, 1000, 2000].map((size) => {
  const dom = new DOMParser().parseFromString(`<r>${"<x><v>1</v></x>".repeat(size)}</r>`, "text/xml");
  const start = performance.now();
  assert.equal(select(z.object({ v: z.int() }), dom, "/r/x").length, size);
  return [String(size), (performance.now() - start).toFixed(0)];
});
printTable("select, of xmlzod/dom", [["Siblings", "ms"], ...selections]);
