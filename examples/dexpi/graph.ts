import type { AnyAttributes } from "./model/attributes.js";
import { type AnyItem, INLINE, type Segment } from "./model/item.js";
import type { Plant } from "./model/plant.js";
import { xmlName } from "./proteus/document.js";
import { valuesOf } from "./proteus/parts.js";

/** An item, or the open end of a pipe. */
export interface GraphNode {
  id: string;
  /** The name of its element, or `"OpenEnd"`. */
  kind: string;
  class?: string;
  label?: string;
  x?: number;
  y?: number;
  attributes?: AnyAttributes;
  /** The ids of the components that are folded into a segment. */
  through?: string[];
}

/** A pipe in its direction of flow, a signal, the link from an actuator to its valve, or a reference. */
export interface GraphEdge {
  source: string;
  target: string;
  kind: "pipe" | "signal" | "actuation" | "contains" | "association";
  /** The id of the segment, signal or system that it comes from. */
  item?: string;
  sourceNozzle?: string;
  targetNozzle?: string;
  line?: string;
  fluid?: string;
  diameter?: string;
  /** The type of an association. */
  type?: string;
  /** The ids of the segments, and of the components, that are folded into a pipe. */
  segments?: string[];
  through?: string[];
  /** The id of the component that a signal measures or operates, where that is no node. */
  at?: string;
}

/** What is connected to what in a plant. */
export interface Graph {
  nodes: GraphNode[];
  edges: GraphEdge[];
}

export function nodeOf({ id, kind, element, tag, at }: AnyItem): GraphNode {
  return { id, kind: xmlName(kind), class: element.componentClass, label: tag, x: at?.x, y: at?.y };
}

/** An item, or the id of an open end. */
export type Stop = AnyItem | string;

const inlineOf = (segment: Segment): AnyItem[] => segment.children().filter(({ kind }) => INLINE.has(kind));

/** What a segment passes, in order. It leaves out an end that names another segment. */
function stopsOf(segment: Segment): Stop[] {
  const inline = inlineOf(segment);
  const end = (item: AnyItem | undefined, side: "start" | "end"): Stop[] => {
    const index = side === "start" ? 0 : -1;
    // A segment's connection may name its own first or last component.
    if (item) return item.kind === "pipingNetworkSegment" || ownerOf(item) === inline.at(index) ? [] : [item];
    // No XML ID has a colon, so this is free.
    return inline.length > 0 && segment.course.at(index)?.kind !== "centerLine" ? [] : [`${segment.id}:${side}`];
  };
  const stops = [...end(segment.source, "start"), ...inline, ...end(segment.target, "end")];
  return stops.length > 0 ? stops : [segment];
}

/** The equipment that a nozzle or a chamber belongs to, or else the item itself. */
export function ownerOf(item: AnyItem): AnyItem;
export function ownerOf(stop: Stop): Stop;
export function ownerOf(stop: Stop): Stop {
  return typeof stop !== "string" && stop.parent?.kind === "equipment" ? ownerOf(stop.parent) : stop;
}

export const nozzleOf = (stop: Stop): string | undefined =>
  typeof stop !== "string" && stop.kind === "nozzle" ? stop.id : undefined;

export type Link = [from: Stop, to: Stop, edge: Omit<GraphEdge, "source" | "target">];

/** The pipes, signals and actuations that an item stands for. */
export function linksOf(item: AnyItem): Link[] {
  if (item.kind === "informationFlow") {
    const { source, target } = item;
    return source && target ? [[source, target, { kind: "signal", item: item.id }]] : [];
  }
  if (item.kind === "actuatingSystem") {
    const { actuator, valve } = item;
    return actuator && valve ? [[actuator, valve, { kind: "actuation", item: item.id }]] : [];
  }
  if (item.kind !== "pipingNetworkSegment") return [];
  const beyond = (end: AnyItem | undefined): Stop[] => (end?.kind === "pipingNetworkSegment" ? stopsOf(end) : []);
  const stops = [...beyond(item.source).slice(-1), ...stopsOf(item), ...beyond(item.target).slice(0, 1)];
  const [line, fluid, diameter] = ["LineNumber", "FluidCode", "NominalDiameterRepresentation"].map(
    (name) => item.text(name) ?? item.parent?.text(name),
  );
  return stops
    .slice(1)
    .map((stop, index) => [stops[index], stop, { kind: "pipe", item: item.id, line, fluid, diameter }]);
}

/** Collects nodes, each once, and the edges between them. */
export class GraphBuilder {
  private readonly nodes = new Map<string, GraphNode>();
  private readonly edges: GraphEdge[] = [];

  constructor(
    private readonly describe: (item: AnyItem) => GraphNode = (item) => ({
      ...nodeOf(item),
      attributes: item.attributes,
    }),
  ) {}

  node(stop: Stop): string {
    const id = typeof stop === "string" ? stop : stop.id;
    if (!this.nodes.has(id))
      this.nodes.set(id, typeof stop === "string" ? { id, kind: "OpenEnd" } : this.describe(stop));
    return id;
  }

  edge(...[from, to, edge]: Link): void {
    this.edges.push({ source: this.node(from), target: this.node(to), ...edge });
  }

  get graph(): Graph {
    return { nodes: [...this.nodes.values()], edges: this.edges };
  }
}

/** Equipment, piping components and instruments, and their connections. Nozzles count as their equipment. */
export function graphOf(plant: Plant): Graph {
  const builder = new GraphBuilder(nodeOf);
  for (const item of plant.descendants()) {
    if (INLINE.has(item.kind) || item.kind === "processInstrumentationFunction") builder.node(ownerOf(item));
    if (item.kind === "pipingNetworkSegment") for (const each of inlineOf(item)) builder.node(each);
    for (const [from, to, edge] of linksOf(item)) {
      builder.edge(ownerOf(from), ownerOf(to), { sourceNozzle: nozzleOf(from), targetNozzle: nozzleOf(to), ...edge });
    }
  }
  return builder.graph;
}

/** Every item, with what it contains, what it refers to and what it is connected to. */
export function completeGraph(plant: Plant): Graph {
  const builder = new GraphBuilder();
  const items = plant.descendants();
  for (const item of items) builder.node(item);
  for (const item of items) {
    if (item.parent) builder.edge(item.parent, item, { kind: "contains" });
    for (const { type, itemId = "" } of valuesOf(item.element, "association")) {
      const other = plant.byId.get(itemId);
      if (other) builder.edge(item, other, { kind: "association", type });
    }
    for (const link of linksOf(item)) builder.edge(...link);
  }
  return builder.graph;
}
