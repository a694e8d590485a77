import { expect, it } from "vitest";
import { draw } from "../draw.js";
import { conceptGraph, processGraph } from "../fold.js";
import { completeGraph, graphOf } from "../graph.js";
import { toGraphMl } from "../graphml.js";
import { readPlant } from "../model/read.js";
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

it("refuses a rule that joins what does not fit", () => {
  const rule = ({ open: [connector] }) => ({ connector, pattern: named("compressor") });
  expect(() => generate({ seed: 1, rule })).toThrow("compressor, which takes gas, to liquid");
});
