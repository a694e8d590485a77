import { xml } from "xmlzod";
import * as z from "zod";
import type { Graph } from "./graph.js";
import type { Quantity } from "./model/quantity.js";

const Key = z.object({
  id: xml.attribute(z.string()),
  for: xml.attribute(z.enum(["node", "edge"])),
  name: xml.attribute("attr.name", z.string()),
  type: xml.attribute("attr.type", z.enum(["string", "double"])),
});

const Data = z.object({ key: xml.attribute(z.string()), value: xml.text(z.string()) });
const Node = z.object({ id: xml.attribute(z.string()), data: Data.array() });
const Edge = z.object({ source: xml.attribute(z.string()), target: xml.attribute(z.string()), data: Data.array() });

const NAMESPACE = "http://graphml.graphdrawing.org/xmlns";

/** As much of GraphML as a directed graph with attributes needs. An edge to nowhere cannot be written. */
export const GraphMl = xml.element(
  "graphml",
  z.object({
    keys: xml.element("key", Key).array(),
    graph: z.object({
      edgeDefault: xml.attribute("edgedefault", z.literal("directed")),
      nodes: xml.element("node", Node).array(),
      edges: xml.element("edge", Edge).array(),
    }),
  }),
  {
    namespace: NAMESPACE,
    namespaces: { g: NAMESPACE },
    key: { node: { selector: "g:graph/g:node", fields: ["@id"] } },
    keyref: {
      source: { selector: "g:graph/g:edge", fields: ["@source"], refer: "node" },
      target: { selector: "g:graph/g:edge", fields: ["@target"], refer: "node" },
    },
  },
);

function textOf(value: string | number | string[] | Quantity): string {
  if (typeof value !== "object") return String(value);
  return Array.isArray(value) ? value.join(" ") : `${value.value} ${value.unit}`;
}

/** A graph as GraphML, with a key for each property that occurs. */
export function toGraphMl(graph: Graph): string {
  const keys = new Map<string, z.infer<typeof Key>>();

  function dataOf(owner: "node" | "edge", properties: object): z.infer<typeof Data>[] {
    return Object.entries(properties).flatMap(([name, value]) => {
      if (value === undefined) return [];
      const id = `${owner}.${name}`;
      keys.set(id, { id, for: owner, name, type: typeof value === "number" ? "double" : "string" });
      return [{ key: id, value: textOf(value) }];
    });
  }

  const nodes = graph.nodes.map(({ id, attributes, ...rest }) => ({
    id,
    data: dataOf("node", { ...attributes, ...rest }),
  }));
  const edges = graph.edges.map(({ source, target, ...rest }) => ({ source, target, data: dataOf("edge", rest) }));
  return xml.stringify(
    GraphMl,
    { keys: [...keys.values()], graph: { edgeDefault: "directed", nodes, edges } },
    { indent: 2 },
  );
}
