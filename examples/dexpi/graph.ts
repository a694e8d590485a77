import { attributeOf, type Item, isFigure, itemsOf } from "./plant.js";

/** Equipment, a piping component, an instrument, or the open end of a pipe. */
export interface GraphNode {
  id: string;
  /** The name of its element, or `"OpenEnd"`. */
  kind: string;
  class?: string;
  label?: string;
  x?: number;
  y?: number;
}

/** A pipe in its direction of flow, a signal, or the link from an actuator to its valve. */
export interface GraphEdge {
  source: string;
  target: string;
  kind: "pipe" | "signal" | "actuation";
  /** The id of the segment, signal or system that it comes from. */
  item?: string;
  sourceNozzle?: string;
  targetNozzle?: string;
  line?: string;
  fluid?: string;
  diameter?: string;
}

/** What is connected to what in a plant. */
export interface Graph {
  nodes: GraphNode[];
  edges: GraphEdge[];
}

interface Entry {
  kind: string;
  item: Item;
  parent?: Entry;
}

/** A node, and the nozzle through which it is reached. */
interface Stop {
  id: string;
  nozzle?: string;
}

/** What a pipe runs through or ends at, within a segment. */
const INLINE = new Set([
  "Equipment",
  "PipingComponent",
  "ProcessInstrument",
  "PipeOffPageConnector",
  "PipeConnectorSymbol",
  "PropertyBreak",
]);

const LABELS = ["TagName", "PipingComponentName", "PipingComponentNumber", "PositionNumber", "SubTagName"];

function labelOf(item: Item): string | undefined {
  const instrument = ["FunctionCategory", "Functions", "FunctionNumber"]
    .map((name) => attributeOf(item, `ProcessInstrumentation${name}`) ?? "")
    .join("");
  return item.tagName ?? (instrument || LABELS.map((name) => attributeOf(item, name)).find(Boolean));
}

function* entriesOf(item: Item, parent?: Entry): Generator<Entry> {
  for (const { kind, value } of itemsOf(item)) {
    if (kind === "ShapeCatalogue") continue;
    const entry = { kind, item: value, parent };
    yield entry;
    yield* entriesOf(value, entry);
  }
}

function associated(item: Item, type: string): string | undefined {
  return item.associations.find((association) => association.type === type)?.itemId;
}

/** The graph of a plant. Nozzles and chambers count as the equipment that they belong to. */
export function graphOf(plant: Item): Graph {
  const entries = [...entriesOf(plant)];
  const byId = new Map(entries.map((entry) => [entry.item.id, entry]));
  const nodes = new Map<string, GraphNode>();
  const edges: GraphEdge[] = [];

  function find(id: string, referrer: Item): Entry {
    const entry = byId.get(id);
    if (!entry) throw new Error(`${referrer.id} is connected to ${JSON.stringify(id)}, which is not in the plant`);
    return entry;
  }

  function stopAt({ kind, item, parent }: Entry): Stop {
    if (parent?.kind === "Equipment") return { ...stopAt(parent), ...(kind === "Nozzle" && { nozzle: item.id }) };
    const { id = "", componentClass, position } = item;
    nodes.set(id, { id, kind, class: componentClass, label: labelOf(item), ...position?.location });
    return { id };
  }

  function link(from: Stop, to: Stop, edge: Omit<GraphEdge, "source" | "target">): void {
    edges.push({ source: from.id, target: to.id, sourceNozzle: from.nozzle, targetNozzle: to.nozzle, ...edge });
  }

  /** What a segment passes, in order. It leaves out an end that names another segment. */
  function stopsOf(segment: Item): Stop[] {
    const course = segment.parts.filter(({ kind }) => kind === "CenterLine" || INLINE.has(kind));
    const inline = course.flatMap((part) => (isFigure(part) ? [] : [stopAt({ kind: part.kind, item: part.value })]));

    const end = (id: string | undefined, side: "start" | "end"): Stop[] => {
      if (id !== undefined) {
        const entry = find(id, segment);
        return entry.kind === "PipingNetworkSegment" ? [] : [stopAt(entry)];
      }
      if (inline.length > 0 && course.at(side === "start" ? 0 : -1)?.kind !== "CenterLine") return [];
      // No XML ID has a colon, so this is free.
      const open = `${segment.id}:${side}`;
      nodes.set(open, { id: open, kind: "OpenEnd" });
      return [{ id: open }];
    };
    const [start, finish] = [end(segment.connection?.from, "start"), end(segment.connection?.to, "end")];
    // A segment's connection may name its own first or last component.
    if (start[0]?.id === inline[0]?.id) start.pop();
    if (finish[0]?.id === inline.at(-1)?.id) finish.pop();
    const stops = [...start, ...inline, ...finish];
    return stops.length > 0 ? stops : [stopAt({ kind: "PipingNetworkSegment", item: segment })];
  }

  function addPipes({ item, parent }: Entry): void {
    const neighbour = (id: string | undefined): Stop[] => {
      const entry = id === undefined ? undefined : find(id, item);
      return entry?.kind === "PipingNetworkSegment" ? stopsOf(entry.item) : [];
    };
    const { from, to } = item.connection ?? {};
    const stops = [...neighbour(from).slice(-1), ...stopsOf(item), ...neighbour(to).slice(0, 1)];
    const inherited = (name: string): string | undefined =>
      attributeOf(item, name) ?? (parent && attributeOf(parent.item, name));
    for (let index = 1; index < stops.length; index++) {
      link(stops[index - 1], stops[index], {
        kind: "pipe",
        item: item.id,
        line: inherited("LineNumber"),
        fluid: inherited("FluidCode"),
        diameter: inherited("NominalDiameterRepresentation"),
      });
    }
  }

  function addSignal({ item }: Entry): void {
    const from = item.connection?.from ?? associated(item, "has logical start");
    const to = item.connection?.to ?? associated(item, "has logical end");
    if (from && to) link(stopAt(find(from, item)), stopAt(find(to, item)), { kind: "signal", item: item.id });
  }

  function addActuation({ item }: Entry): void {
    const components = itemsOf(item);
    const actuator = components.find(({ value }) => value.componentClass === "ControlledActuator");
    const valve = components.map(({ value }) => associated(value, "refers to")).find(Boolean);
    if (!actuator || !valve) return;
    const from = stopAt({ kind: actuator.kind, item: actuator.value });
    link(from, stopAt(find(valve, item)), { kind: "actuation", item: item.id });
  }

  for (const entry of entries) {
    if (INLINE.has(entry.kind) || entry.kind === "ProcessInstrumentationFunction") stopAt(entry);
    else if (entry.kind === "PipingNetworkSegment") addPipes(entry);
    else if (entry.kind === "InformationFlow") addSignal(entry);
    else if (entry.kind === "ActuatingSystem") addActuation(entry);
  }
  return { nodes: [...nodes.values()], edges };
}
