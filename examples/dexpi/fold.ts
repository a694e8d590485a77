import { type Graph, GraphBuilder, type Link, linksOf, nodeOf, nozzleOf, ownerOf, type Stop } from "./graph.js";
import { type AnyItem, embodiment } from "./model/item.js";
import type { Plant } from "./model/plant.js";
import { isItem } from "./proteus/parts.js";

// The two coarser graphs. In both, an actuator is folded into the signal that drives it.

const isInstrument = ({ kind }: AnyItem): boolean =>
  kind === "processInstrumentationFunction" || kind === "processInstrument" || kind === "signalOffPageConnector";

const isMain = (item: AnyItem): boolean => isInstrument(item) || (item.kind === "equipment" && ownerOf(item) === item);

/** What a signal reaches in the end: an instrument, equipment or piping. */
function reached(end: AnyItem): AnyItem {
  const item = embodiment(end);
  const { parent } = item;
  if (parent?.kind === "actuatingSystem") return parent.valve ?? item;
  return parent?.kind === "processInstrumentationFunction" && !isInstrument(item) ? parent : item;
}

/** Adds each signal. `standIns` gives the nodes for an end that is in the piping. */
function addSignals(plant: Plant, builder: GraphBuilder, standIns: (item: AnyItem, side: 0 | 1) => Stop[]): void {
  for (const { id, source, target } of plant.find({ kind: "informationFlow" })) {
    if (!source || !target) continue;
    const ends = [reached(source), reached(target)];
    const kind = embodiment(target).parent?.kind === "actuatingSystem" ? "actuation" : "signal";
    const at = ends.find((end) => !isMain(ownerOf(end)))?.id;
    const nodes = (side: 0 | 1) => (isMain(ownerOf(ends[side])) ? [ownerOf(ends[side])] : standIns(ends[side], side));
    const edge = { sourceNozzle: nozzleOf(ends[0]), targetNozzle: nozzleOf(ends[1]), kind, item: id, at } as const;
    for (const from of nodes(0)) for (const to of nodes(1)) if (from !== to) builder.edge(from, to, edge);
  }
}

/** The process: equipment with its nozzles, segments with their components, and instruments. */
export function processGraph(plant: Plant): Graph {
  const builder = new GraphBuilder((item) => {
    const inside = item.kind === "pipingNetworkSegment" ? item.course : [];
    const through = inside.flatMap((part) =>
      isItem(part) && !isMain(plant.get(part.value.id)) ? [part.value.id] : [],
    );
    return { ...nodeOf(item), attributes: item.attributes, ...(through.length > 0 && { through }) };
  });
  const fold = (item: AnyItem): AnyItem => {
    const owner = ownerOf(item);
    return !isMain(owner) && owner.parent?.kind === "pipingNetworkSegment" ? owner.parent : owner;
  };

  for (const item of plant.descendants()) {
    if (isMain(item)) builder.node(item);
    if (item.kind !== "pipingNetworkSegment") continue;
    builder.node(item);
    for (const [from, to, edge] of linksOf(item)) {
      // An open end is part of the segment that it is named after.
      const [source, target] = [from, to].map((stop) =>
        typeof stop === "string" ? plant.get(stop.split(":")[0]) : fold(stop),
      );
      if (source !== item) builder.edge(source, item, { sourceNozzle: nozzleOf(from), ...edge });
      if (target !== item) builder.edge(item, target, { targetNozzle: nozzleOf(to), ...edge });
    }
  }
  addSignals(plant, builder, (item) => [fold(item)]);
  return builder.graph;
}

/**
 * The concept: equipment and instruments, with an edge for each way that the flow can take from one to the next. A
 * pipe needs two ends, so off-page connectors and open ends are nodes too.
 */
export function conceptGraph(plant: Plant): Graph {
  const builder = new GraphBuilder();
  const isNode = (stop: Stop): boolean =>
    typeof stop === "string" ||
    isMain(ownerOf(stop)) ||
    ["pipeOffPageConnector", "pipeConnectorSymbol"].includes(stop.kind);

  const pipes = plant.find({ kind: "pipingNetworkSegment" }).flatMap(linksOf);
  const [leaving, entering] = [0, 1].map((side) => {
    const index = new Map<Link[number], Link[]>();
    for (const pipe of pipes) index.set(pipe[side], [...(index.get(pipe[side]) ?? []), pipe]);
    return index;
  });

  /** The shortest run of pipes to each node that some pipes lead to, at their start (0) or at their end (1). */
  function runs(first: Link[], side: 0 | 1): Link[][] {
    const found = new Map<Stop, Link[]>(first.map((pipe) => [pipe[side], [pipe]]));
    for (const [stop, run] of found) {
      if (isNode(stop)) continue;
      for (const pipe of (side === 1 ? leaving : entering).get(stop) ?? []) {
        if (!found.has(pipe[side])) found.set(pipe[side], [...run, pipe]);
      }
    }
    return [...found].flatMap(([stop, run]) => (isNode(stop) ? [run] : []));
  }

  for (const item of plant.descendants()) if (isMain(item)) builder.node(item);
  for (const first of pipes.filter(([from]) => isNode(from))) {
    for (const run of runs([first], 1)) {
      const [from, , { kind, line, fluid, diameter }] = first;
      const stops = run.map((pipe) => pipe[1]);
      const to = stops[stops.length - 1];
      const through = stops.slice(0, -1).map((stop) => (typeof stop === "string" ? stop : stop.id));
      const segments = [...new Set(run.flatMap(([, , { item }]) => item ?? []))];
      const nozzles = { sourceNozzle: nozzleOf(from), targetNozzle: nozzleOf(to) };
      builder.edge(ownerOf(from), ownerOf(to), { ...nozzles, kind, line, fluid, diameter, segments, through });
    }
  }

  // A sensor on a pipe measures what comes from upstream, and a valve acts on what lies downstream.
  addSignals(plant, builder, (item, side) => {
    const nearest = (way: 0 | 1): Stop[] => {
      const own =
        item.kind === "pipingNetworkSegment" ? pipes.filter(([, , edge]) => edge.item === item.id) : undefined;
      const [run] = runs(own ?? (way === 1 ? leaving : entering).get(item) ?? [], way);
      return run ? [ownerOf(run[run.length - 1][way])] : [];
    };
    const candidates = [...nearest(side), ...nearest(side === 0 ? 1 : 0)];
    return [candidates.find((stop) => typeof stop !== "string" && isMain(stop)) ?? candidates[0] ?? item];
  });
  return builder.graph;
}
