import { expect, it } from "vitest";
import { draw } from "../draw.js";
import { conceptGraph, processGraph } from "../fold.js";
import { completeGraph, graphOf } from "../graph.js";
import { toGraphMl } from "../graphml.js";
import { readPlant } from "../model/read.js";
import { select } from "../samples.js";
import { generate } from "./generate.js";
import { PATTERNS } from "./patterns.js";

const named = (name) => PATTERNS.find((pattern) => pattern.name === name);

it("gives the same plant for the same seed, and another for another", () => {
  expect(generate({ seed: 1 }).toXml()).toBe(generate({ seed: 1 }).toXml());
  expect(generate({ seed: 1 }).toXml()).not.toBe(generate({ seed: 2 }).toXml());
});

it.each([0, 1, 2, 3, 5, 8, 13, 21, 34])("joins %d patterns into a valid plant, in one piece, that draws", (size) => {
  const plant = readPlant(generate({ seed: size, size }).toXml());
  expect(draw(plant).warnings).toEqual([]);
  for (const graph of [graphOf, completeGraph, processGraph, conceptGraph].map((make) => make(plant))) {
    expect(toGraphMl(graph)).not.toContain("OpenEnd");
  }
  const { nodes, edges } = graphOf(plant);
  const reached = new Set([nodes[0].id]);
  for (const id of reached) {
    for (const { source, target } of edges) if (id === source || id === target) reached.add(source).add(target);
  }
  expect(reached.size).toBe(nodes.length);
});

it("follows another rule, until that stops", () => {
  const recipe = ["tank", "pump", "heater"].map(named);
  const rule = ({ open: [connector] }) => {
    const pattern = recipe[connector.upstream.length];
    return pattern && { connector, pattern };
  };
  expect(generate({ seed: 1, rule }).equipment.map(({ tag }) => tag)).toEqual(["T101", "P102", "H103"]);
});

/** A plant with every pattern in it. */
function showcase() {
  const recipe = ["flow control", "heater", "flash drum", "compressor", "condenser", "tank", "pump", "branch"].map(
    named,
  );
  return generate({
    seed: 1,
    rule: ({ open: [connector] }) => ({ connector, pattern: recipe[connector.upstream.length] }),
  });
}

it("puts the check valve of a compressor or a pump on its discharge side", () => {
  const { nodes, edges } = graphOf(showcase());
  const classOf = (id) => nodes.find((node) => node.id === id).class;
  const before = edges.filter(({ target }) => classOf(target) === "SwingCheckValve");
  expect(before.map(({ source }) => classOf(source))).toEqual(["CentrifugalCompressor", "CentrifugalPump"]);
});

it("pipes a utility to and from each exchanger", () => {
  const plant = showcase();
  const { edges } = graphOf(plant);
  const fluids = (id, end) =>
    edges
      .filter((edge) => edge.kind === "pipe" && edge[end] === id)
      .map(({ fluid }) => fluid)
      .sort();
  const sides = plant
    .find({ class: "TubularHeatExchanger" })
    .map(({ id }) => [fluids(id, "target"), fluids(id, "source")].join(" → "));
  expect(sides).toEqual(["LS,PL → PL,SC", "CW,PG → CR,PL"]);
});

it("numbers each line and gives it an arrow, labels each connector, and has a title block", () => {
  const text = showcase().toXml();
  const numbers = select(text, "//*[@Name = 'LineNumberAssignmentClass']/@Value");
  expect(new Set(numbers).size).toBe(select(text, "//PipingNetworkSystem").length);
  const shown = select(text, "//PipingNetworkSegment[PipeFlowArrow]/Label/Text/@String");
  expect(new Set(shown.map((label) => label.split("-")[2]))).toEqual(new Set(numbers));
  const connectors = select(text, "//PipeOffPageConnector").map(() => expect.stringMatching(/\n(From|To) PID-\d+$/));
  expect(select(text, "//PipeOffPageConnector/Label/Text/@String")).toEqual(connectors);
  const [drawingNumber] = select(text, "//MetaData//*[@Name = 'DrawingNumberAssignmentClass']/@Value");
  expect(select(text, "//DrawingBorder/Text/@String")).toContain(drawingNumber);
});

const box = (xs, ys, name) => ({ name, x: [Math.min(...xs), Math.max(...xs)], y: [Math.min(...ys), Math.max(...ys)] });
const meet = (a, b) => ["x", "y"].every((axis) => a[axis][0] < b[axis][1] && b[axis][0] < a[axis][1]);
const clashes = (some, others) =>
  some.flatMap((a) => others.filter((b) => a !== b && meet(a, b)).map((b) => [a.name, b.name]));
const runsOf = (points, name) =>
  points.slice(1).map((end, at) => box([points[at].x, end.x], [points[at].y, end.y], name));

it.each([
  [1, 4],
  [2, 8],
  [3, 12],
  [4, 20],
  [5, 34],
])("keeps labels, pipes and equipment apart for seed %d, size %d", (seed, size) => {
  const plant = generate({ seed, size });
  const { svg } = draw(plant);
  const texts = [
    ...svg.matchAll(/translate\((.*?),(.*?)\).* y="(.*?)".*font-size="(.*?)" text-anchor="(.*?)">(.*?)</g),
  ];
  const labels = texts.map(([, x, y, down, height, anchor, words]) => {
    const width = 0.6 * height * words.length;
    const left = anchor === "middle" ? x - width / 2 : Number(x);
    return box([left, left + width], [-y - down, -y - down + 0.75 * height], words);
  });
  expect(labels).toHaveLength(select(svg, "//s:text").length);
  const strokes = select(svg, "//s:path[contains(@d, 'L')]/@d").flatMap((d) =>
    runsOf(
      [...d.matchAll(/([-\d.]+),([-\d.]+)/g)].map(([, x, y]) => ({ x: Number(x), y: -y })),
      d,
    ),
  );
  expect(clashes(labels, [...labels, ...strokes])).toEqual([]);

  const pipes = plant
    .find({ kind: "pipingNetworkSegment" })
    .flatMap(({ id, course }) => course.flatMap(({ value }) => runsOf(value.coordinate ?? [], id)));
  const bodies = plant.equipment.map(({ at, nozzles, tag }) => {
    const corners = nozzles.flatMap((nozzle) => [
      nozzle.at,
      { x: 2 * at.x - nozzle.at.x, y: at.y - 6 },
      { x: at.x, y: at.y + 6 },
    ]);
    return box(
      corners.map(({ x }) => x),
      corners.map(({ y }) => y),
      tag,
    );
  });
  expect(clashes(pipes, [...pipes, ...bodies])).toEqual([]);

  const [, , width, height] = select(svg, "/*/@viewBox")[0].split(" ").map(Number);
  // Within the frame, and above the title block.
  expect(pipes.filter(({ x, y }) => x[0] < 10 || x[1] > width - 10 || y[0] < 40 || y[1] > height - 10)).toEqual([]);
});

it("refuses a rule that joins what does not fit", () => {
  const rule = ({ open: [connector] }) => ({ connector, pattern: named("compressor") });
  expect(() => generate({ seed: 1, rule })).toThrow("compressor, which takes gas, to liquid");
});
