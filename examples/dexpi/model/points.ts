import { valuesOf } from "../proteus/parts.js";
import type { AnyItem, ConnectionPoint, Segment } from "./item.js";

export type Side = "in" | "out";

/** How many pipes meet at an item that does not say. */
export function portsOf(kind: string, name: string | undefined): number {
  if (kind === "nozzle" || kind === "pipeOffPageConnector" || name === "BlindFlange") return 1;
  if (kind === "pipingComponent" || kind === "propertyBreak") return name === "PipeTee" ? 3 : 2;
  return 0;
}

type Port = Pick<ConnectionPoint, "index" | "at">;

function portsAt(item: AnyItem): Port[] {
  const declared = item.points.filter(({ type }) => type === "process");
  if (declared.length > 0) return declared;
  return Array.from({ length: portsOf(item.kind, item.class) }, (_, index) => ({ index: index + 1 }));
}

/** The point by which an item's own segment comes in or goes out. */
export function mainPort(item: AnyItem, side: Side): Port | undefined {
  const [declared] = valuesOf(item.element, "connectionPoints");
  const named = side === "in" ? declared?.flowIn : declared?.flowOut;
  const ports = portsAt(item);
  return ports.find(({ index }) => BigInt(index) === named) ?? ports[side === "in" ? 0 : 1] ?? ports[0];
}

/** The points that have a pipe, each with the segment of that pipe. */
function takenAt(item: AnyItem): Map<number | undefined, Segment> {
  const taken = new Map<number | undefined, Segment>();
  const { parent, id } = item;
  if (parent?.kind === "pipingNetworkSegment") {
    const { course, source = item, target = item } = parent;
    if (course[0].value !== item.element || source !== item) taken.set(mainPort(item, "in")?.index, parent);
    if (course.at(-1)?.value !== item.element || target !== item) taken.set(mainPort(item, "out")?.index, parent);
  }
  const take = (segment: Segment, node: bigint | undefined, side: Side): void => {
    const unnamed = [mainPort(item, side), ...portsAt(item)].find((port) => !taken.has(port?.index));
    taken.set(node === undefined ? unnamed?.index : Number(node), segment);
  };
  for (const segment of item.plant.byId.values()) {
    if (segment.kind !== "pipingNetworkSegment" || segment === parent) continue;
    for (const { kind, value } of segment.element.items2) {
      if (kind !== "connection") continue;
      if (value.fromId === id) take(segment, value.fromNode, "out");
      if (value.toId === id) take(segment, value.toNode, "in");
    }
  }
  return taken;
}

/** A point that has no pipe yet: the one asked for, else the main one for that side, else a branch. */
export function freePort(item: AnyItem, side: Side, index?: number): Port {
  const taken = takenAt(item);
  const [main, opposite] = [mainPort(item, side), mainPort(item, side === "in" ? "out" : "in")];
  const ports = portsAt(item);
  const wanted =
    index === undefined
      ? [...(main ? [main] : []), ...ports.filter((port) => port.index !== opposite?.index)]
      : ports.filter((port) => port.index === index);
  if (wanted.length === 0) throw new Error(`${item} has no point ${index ?? "for a pipe"}`);
  const free = wanted.find((port) => !taken.has(port.index));
  if (!free) throw new Error(`${item} is already connected there, by ${taken.get(wanted[0].index)}`);
  return free;
}
