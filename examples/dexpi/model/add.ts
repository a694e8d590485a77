import { xs } from "xmlzod";
import { distance, type Point, placement } from "../geometry.js";
import { xmlName } from "../proteus/document.js";
import { attach, type ItemKind, type Part } from "../proteus/parts.js";
import { type AnyAttributes, type ClassAttributes, setAttributes } from "./attributes.js";
import { CLASSES, type ClassIn, type ClassName, PLACES } from "./classes.js";
import { centerLine, position } from "./figures.js";
import type { AnyItem, ItemOfClass, Segment } from "./item.js";
import type { Plant } from "./plant.js";
import { freePort, mainPort, portsOf } from "./points.js";

/** What a new item starts with. */
export interface NewItem<Values> {
  /** By default, its class and a number. */
  id?: string;
  attributes?: Values;
  /** The name of its shape in the catalogue. */
  shape?: string;
  at?: Point;
  /** Anticlockwise, in degrees. */
  angle?: number;
  /** Its connection points around its origin, the inlet first. By default it has as many as its class needs. */
  points?: Point[];
}

/** The list that an element has for what it can hold, beside `items`. */
function listOf(kind: ItemKind): object {
  if (kind.endsWith("System") && kind !== "pipingNetworkSystem") return { [`${kind}Component`]: [] };
  return kind in CLASSES || kind === "nozzle" || kind === "pipingComponent" ? { items2: [] } : {};
}

function connectionPoints(plant: Plant, kind: ItemKind, points: (Point | undefined)[]): Part<"connectionPoints"> {
  const type = portsOf(kind, undefined) > 0 || kind === "equipment" ? ("process" as const) : ("signal" as const);
  const origin = { id: plant.newId("Node"), items: [] };
  const rest = points.map((point) => ({
    id: plant.newId("Node"),
    type,
    items: point ? [{ kind: "position" as const, value: position(point) }] : [],
  }));
  return {
    kind: "connectionPoints",
    value: { numPoints: BigInt(rest.length + 1), node: [origin, ...rest], genericAttributes: [] },
  };
}

/** Puts a component into the pipe that it lies on, which is cut there; or else last in the segment. */
function insert(segment: Segment, part: Part<ItemKind>, at: Point | undefined, ports: Point[]): void {
  const parts: Part[] = segment.element.items2;
  for (const [index, { kind, value }] of parts.entries()) {
    if (kind !== "centerLine" || !at) continue;
    const path = value.coordinate;
    const detour = (end: number) =>
      distance(path[end - 1], at) + distance(at, path[end]) - distance(path[end - 1], path[end]);
    const cut = path.findIndex((_, end) => end > 0 && detour(end) < 1e-9);
    if (cut < 0) continue;
    const [inlet = at, outlet = inlet] = ports;
    parts.splice(index + 1, 0, part, centerLine([outlet, ...path.slice(cut)], value.presentation));
    value.coordinate = [...path.slice(0, cut), inlet];
    value.numPoints = BigInt(cut + 1);
    return;
  }

  const { source, target } = segment;
  const last = segment.children().find(({ element }) => element === segment.course.at(-1)?.value);
  if (last && target === last) {
    if (source === last) throw new Error(`${segment} starts and ends at ${last}, and has no room for more`);
    parts.splice(
      parts.findIndex(({ value }) => value === last.element),
      0,
      part,
    );
    return;
  }
  // Another segment may carry on from the last component.
  if (last && !target) freePort(last, "out", mainPort(last, "out")?.index);
  parts.push(part);
}

/** Adds an item of a class that its parent can hold: a tank takes a `Nozzle` or a `Chamber`, but no `Pump`. */
export function add<Kind extends ItemKind | "plant", Class extends ClassIn<Kind> & ClassName>(
  parent: { kind: Kind; plant: Plant },
  name: Class,
  options?: NewItem<ClassAttributes<Class>>,
): ItemOfClass<Class>;
export function add(holder: object, name: string, options: NewItem<AnyAttributes> = {}): object {
  const parent = holder as Plant | AnyItem;
  const { plant } = parent;
  const { attributes = {}, shape, at, angle, points } = options;
  plant.expect(parent);
  const place = PLACES.get(name);
  if (!place) throw new TypeError(`DEXPI has no class ${JSON.stringify(name)}`);
  if (place.parent !== parent.kind) {
    const home = place.parent === "plant" ? "the plant itself" : `<${xmlName(place.parent)}>`;
    throw new TypeError(
      `A ${name} cannot be in ${parent.kind === "plant" ? "the plant itself" : parent}: it belongs in ${home}`,
    );
  }
  const { kind } = place;
  if (kind === "metaData" && plant.element.metaData) throw new Error("The plant has its MetaData already");
  if (options.id !== undefined) {
    if (!xs.ID().safeParse(options.id).success) throw new TypeError(`${JSON.stringify(options.id)} is no XML ID`);
    if (plant.usedIds.has(options.id)) throw new Error(`The ID ${JSON.stringify(options.id)} is taken`);
  }
  if (points && !at) throw new TypeError("Connection points are placed around `at`, which is missing");

  const items: Part[] = at ? [{ kind: "position", value: position(at, angle) }] : [];
  const id = options.id ?? plant.newId(name);
  const value = { id, componentClass: name, ...(shape && { componentName: shape }), items, ...listOf(kind) };
  const part = { kind, value } as Part<ItemKind>;
  setAttributes(kind, part.value, attributes);

  const placed = at && points ? points.map(placement(position(at, angle))) : [];
  const ports = placed.length > 0 ? placed : Array.from({ length: portsOf(kind, name) }, () => at);
  plant.usedIds.add(id);
  if (ports.length > 0) items.push(connectionPoints(plant, kind, ports));

  if (parent.kind === "pipingNetworkSegment") insert(parent, part, at, placed);
  else if (part.kind === "metaData") plant.element.metaData = part.value;
  else attach(parent.element, part);
  return plant.register(part, parent.kind === "plant" ? undefined : parent);
}
