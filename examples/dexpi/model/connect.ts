import type { Point } from "../geometry.js";
import { list } from "../list.js";
import type { AssociationType } from "../proteus/properties.js";
import { add } from "./add.js";
import type { Attributes } from "./attributes.js";
import { centerLine, PEN, route, SIGNAL_PEN, type Terminal } from "./figures.js";
import { type AnyItem, embodiment, type ItemOf, type PipingSystem, type Segment, type Signal } from "./item.js";
import { freePort } from "./points.js";

const PIPE_ENDS = list("nozzle, pipingComponent, pipeOffPageConnector, propertyBreak");
const SENDERS = list("processInstrumentationFunction, processSignalGeneratingFunction, signalOffPageConnector");
const RECEIVERS = list(`processInstrumentationFunction, actuatingFunction, actuatingElectricalFunction,
  signalOffPageConnector`);

/** What a pipe can start or end at. Equipment is reached through its nozzles. */
export type PipeEnd = ItemOf<(typeof PIPE_ENDS)[number]>;

function expectKind(item: AnyItem, kinds: readonly string[], role: string): void {
  if (!kinds.includes(item.kind)) throw new TypeError(`${item} cannot be ${role}: expected one of ${kinds.join(", ")}`);
}

function expectEnds(from: AnyItem, to: AnyItem): void {
  from.plant.expect(from, to);
  if (from === to) throw new Error(`${from} cannot be connected to itself`);
  if (from.class?.startsWith("FlowOut")) throw new Error(`Nothing can come from ${from}`);
  if (to.class?.startsWith("FlowIn")) throw new Error(`Nothing can go to ${to}`);
}

/** The piping system that a component is in. */
export function systemOf({ parent }: AnyItem): PipingSystem | undefined {
  return parent?.parent?.kind === "pipingNetworkSystem" ? parent.parent : undefined;
}

export interface PipeOptions {
  /** By default, the system that an end is in, or else a new one. */
  system?: PipingSystem;
  attributes?: Attributes<"pipingNetworkSegment">;
  /** The index of a connection point. By default, one that is free. */
  fromPoint?: number;
  toPoint?: number;
  /** Gives the points of its line, ends included. By default it takes the shortest way with right angles. */
  route?: typeof route;
}

/** Lays a pipe, as a new segment. It is drawn if both ends have a position. */
export function connect(from: PipeEnd, to: PipeEnd, options: PipeOptions = {}): Segment {
  for (const end of [from, to]) expectKind(end, PIPE_ENDS, "the end of a pipe");
  expectEnds(from, to);
  const [start, end] = [freePort(from, "out", options.fromPoint), freePort(to, "in", options.toPoint)];
  if (options.system) from.plant.expect(options.system);
  const system = options.system ?? systemOf(from) ?? systemOf(to) ?? add(from.plant, "PipingNetworkSystem");
  const segment = add(system, "PipingNetworkSegment", { attributes: options.attributes });
  const connection = {
    ...{ toId: to.id, ...(to.points.length > 0 && { toNode: BigInt(end.index) }) },
    ...{ fromId: from.id, ...(from.points.length > 0 && { fromNode: BigInt(start.index) }) },
  };
  const path = (options.route ?? route)(
    { at: start.at ?? from.at, centre: from.at },
    { at: end.at ?? to.at, centre: to.at },
  );
  segment.element.items2.push(centerLine(path, PEN), { kind: "connection", value: connection });
  return segment;
}

function link(from: AnyItem, type: AssociationType, to: AnyItem): void {
  // First, since an information flow's associations must come before its line.
  if (!from.related(type).includes(to))
    from.element.items.unshift({ kind: "association", value: { type, itemId: to.id } });
}

/** Where a signal meets an item: at its nearest point for one, at the mouth of a nozzle, or else in the middle. */
function facing(item: AnyItem, other: Point | undefined): Terminal {
  const points = item.points.flatMap(({ at, type }) =>
    at && (type === "signal" || item.kind === "nozzle") ? [at] : [],
  );
  const away = ({ x, y }: Point): number => (other ? Math.hypot(x - other.x, y - other.y) : 0);
  return { at: points.sort((a, b) => away(a) - away(b))[0] ?? item.at, centre: item.at };
}

/** Adds a signal. Its line runs from a sensor's place and to an actuator, if those have been associated. */
export function connectSignal(from: ItemOf<(typeof SENDERS)[number]>, to: ItemOf<(typeof RECEIVERS)[number]>): Signal {
  expectKind(from, SENDERS, "the start of a signal");
  expectKind(to, RECEIVERS, "the end of a signal");
  expectEnds(from, to);
  const owner = from.kind === "processInstrumentationFunction" ? from : from.parent;
  if (owner?.kind !== "processInstrumentationFunction") throw new Error(`${from} is not part of an instrument`);
  const measured = from.kind === "processSignalGeneratingFunction";
  const signal = add(owner, measured ? "MeasuringLineFunction" : "SignalConveyingFunction");
  link(signal, "has logical end", to);
  link(signal, "has logical start", from);
  link(from, "is logical start of", signal);
  link(to, "is logical end of", signal);

  const [start, end] = [embodiment(from), embodiment(to)];
  const path = route(facing(start, end.at), facing(end, start.at));
  if (path.length > 0)
    signal.element.items.push(centerLine(path, measured ? { ...SIGNAL_PEN, lineType: "0" } : SIGNAL_PEN));
  signal.element.items.push({ kind: "connection", value: { toId: end.id, fromId: start.id } });
  return signal;
}

/** DEXPI's other references: the inverse of each, and what can be at its ends. */
const RELATIONS = {
  "is located in": {
    inverse: "is the location of",
    from: list("processSignalGeneratingFunction, actuatingFunction, nozzle, equipment"),
    to: list("equipment, nozzle, pipingComponent, pipingNetworkSegment"),
  },
  "is a part of": {
    inverse: "is a collection including",
    from: list("processInstrumentationFunction, equipment, pipingNetworkSystem, plantStructureItem"),
    to: list("instrumentationLoopFunction, plantStructureItem"),
  },
  fulfills: {
    inverse: "is fulfilled by",
    from: list("actuatingSystem, actuatingElectricalSystem, processSignalGeneratingSystem"),
    to: list("actuatingFunction, actuatingElectricalFunction, processSignalGeneratingFunction"),
  },
  "refers to": {
    inverse: "is referenced by",
    from: list("actuatingSystemComponent, processSignalGeneratingSystemComponent"),
    to: list("pipingComponent"),
  },
  "is a comment referring to": {
    inverse: "is referenced in comment",
    from: list("note"),
    to: list(`equipment, nozzle, pipingNetworkSystem, pipingNetworkSegment, pipingComponent, pipeOffPageConnector,
      propertyBreak, processInstrumentationFunction, instrumentationLoopFunction, actuatingSystem, plantStructureItem`),
  },
} as const;

type Relations = typeof RELATIONS;

/** Associates two items, in both directions: `associate(sensor, "is located in", nozzle)`. */
export function associate<Type extends keyof Relations>(
  from: ItemOf<Relations[Type]["from"][number]>,
  type: Type,
  to: ItemOf<Relations[Type]["to"][number]>,
): void;
export function associate(from: AnyItem, type: keyof Relations, to: AnyItem): void {
  expectKind(from, RELATIONS[type].from, `what ${type} something`);
  expectKind(to, RELATIONS[type].to, `what something ${type}`);
  from.plant.expect(from, to);
  link(from, type, to);
  link(to, RELATIONS[type].inverse, from);
}
