import type { Point } from "../geometry.js";
import { xmlName } from "../proteus/document.js";
import { type Elements, type Holder, type ItemKind, isItem, type Part, partsOf, valuesOf } from "../proteus/parts.js";
import type { AssociationType, GenericAttribute } from "../proteus/properties.js";
import {
  type AnyAttributes,
  type Attributes,
  attributesOf,
  type ClassAttributes,
  classOf,
  genericAttributesOf,
  setAttributes,
} from "./attributes.js";
import type { ClassName, ClassOf, KindOf } from "./classes.js";
import type { Plant } from "./plant.js";

/** Where a pipe or a signal can be attached. */
export interface ConnectionPoint {
  id: string;
  /** What a connection calls it. 0 is the item's own origin, so these start at 1. */
  index: number;
  type: "process" | "signal";
  at?: Point;
}

/** The points in a `ConnectionPoints` element. */
export function pointsOf({ node }: Elements["connectionPoints"]): ConnectionPoint[] {
  return node.slice(1).map(({ id, type, items }, index) => {
    const at = items.find((part) => part.kind === "position")?.value.location;
    return { id, index: index + 1, type: type === "signal" ? "signal" : "process", at };
  });
}

/** The items nearest below an element. The shapes in the catalogue only look like items. */
export function* itemsIn(holder: Holder): Generator<[part: Part<ItemKind>, holder: Holder]> {
  for (const part of partsOf(holder)) {
    if (isItem(part)) yield [part, holder];
    else if (part.kind === "drawing" || part.kind === "drawingBorder" || part.kind === "centerLine") {
      yield* itemsIn(part.value);
    }
  }
}

/** The plant, or an item in it. */
export abstract class Parent {
  abstract readonly plant: Plant;
  abstract readonly element: Holder;

  /** The items directly within this, in document order. */
  children(): AnyItem[];
  children<Kind extends ItemKind>(...kinds: Kind[]): ItemOf<Kind>[];
  children(...kinds: ItemKind[]): AnyItem[] {
    const parts = [...itemsIn(this.element)].filter(([{ kind }]) => kinds.length === 0 || kinds.includes(kind));
    return parts.flatMap(([{ value }]) => this.plant.byId.get(value.id) ?? []);
  }

  /** The items within this, at any depth. */
  descendants(): AnyItem[] {
    return this.children().flatMap((child) => [child, ...child.descendants()]);
  }
}

/** A typed view of an element. It has no data of its own, so whatever it does not know of is kept. */
export class Item<Kind extends ItemKind, Values = Attributes<Kind>> extends Parent {
  constructor(
    readonly plant: Plant,
    readonly kind: Kind,
    readonly element: Elements[Kind],
    readonly parent: AnyItem | undefined,
  ) {
    super();
  }

  get id(): string {
    return this.element.id;
  }

  /** Its class, if that is one of DEXPI's for this element. Any other is in `element.componentClass`. */
  get class(): ClassOf<Kind> | undefined {
    return classOf(this.kind, this.element) as ClassOf<Kind> | undefined;
  }

  /** What people call it: a tag, an instrument's letters and number, or a component's name or number. */
  get tag(): string | undefined {
    const instrument = ["FunctionCategory", "Functions", "FunctionNumber"]
      .map((name) => this.text(`ProcessInstrumentation${name}`) ?? "")
      .join("");
    const names = ["TagName", "PipingComponentName", "PipingComponentNumber", "PositionNumber", "SubTagName"];
    const { tagName }: { id: string; tagName?: string } = this.element;
    return tagName ?? (instrument || names.map((name) => this.text(name)).find(Boolean));
  }

  /** The attributes that DEXPI gives its class. Change them with `set`. */
  get attributes(): Values {
    return attributesOf(this.kind, this.element) as Values;
  }

  /** Every attribute as it was written, with custom ones and those in units that are not known. */
  get genericAttributes(): GenericAttribute[] {
    return genericAttributesOf(this.element);
  }

  get at(): Point | undefined {
    return valuesOf(this.element, "position")[0]?.location;
  }

  get points(): ConnectionPoint[] {
    return valuesOf(this.element, "connectionPoints").slice(0, 1).flatMap(pointsOf);
  }

  /** Sets attributes, and takes away those that are `undefined`. */
  set(attributes: Values): void {
    setAttributes(this.kind, this.element, attributes as AnyAttributes);
  }

  /** The text of a generic attribute, by its name without the suffix `AssignmentClass`. */
  text(name: string): string | undefined {
    return this.genericAttributes.find((each) => each.name === name || each.name === `${name}AssignmentClass`)?.value;
  }

  /** The items that this one names in associations of a type. */
  related(type: AssociationType): AnyItem[] {
    const named = valuesOf(this.element, "association").filter((association) => association.type === type);
    return named.flatMap(({ itemId = "" }) => this.plant.byId.get(itemId) ?? []);
  }

  /** The item that one end of its `Connection` names. In a lax plant it may be missing, which leaves that end open. */
  protected connected(end: "fromId" | "toId"): AnyItem | undefined {
    const id = valuesOf(this.element, "connection")[0]?.[end];
    return id === undefined ? undefined : this.plant.byId.get(id);
  }

  override toString(): string {
    return `${this.element.componentClass ?? xmlName(this.kind)} ${JSON.stringify(this.id)}`;
  }
}

export class Equipment<Values = Attributes<"equipment">> extends Item<"equipment", Values> {
  get nozzles(): Item<"nozzle">[] {
    return this.children("nozzle");
  }
  /** Its chambers, impellers and the like. */
  get parts(): Equipment[] {
    return this.children("equipment");
  }
}

export class PipingSystem extends Item<"pipingNetworkSystem"> {
  get segments(): Segment[] {
    return this.children("pipingNetworkSegment");
  }
}

/** What a pipe runs through or ends at, within a segment. */
export const INLINE: ReadonlySet<Part["kind"]> = new Set([
  "equipment",
  "pipingComponent",
  "processInstrument",
  "pipeOffPageConnector",
  "pipeConnectorSymbol",
  "propertyBreak",
]);

export class Segment extends Item<"pipingNetworkSegment"> {
  /** Its valves and fittings, in the direction of flow. */
  get components(): Item<"pipingComponent">[] {
    return this.children("pipingComponent");
  }
  /** Its pipes and what they run through, in the direction of flow. */
  get course(): Part[] {
    return this.element.items2.filter(({ kind }) => kind === "centerLine" || INLINE.has(kind));
  }
  /** Where it starts, which may be its own first item. An open end has nothing. */
  get source(): AnyItem | undefined {
    return this.connected("fromId");
  }
  get target(): AnyItem | undefined {
    return this.connected("toId");
  }
}

export class Instrument extends Item<"processInstrumentationFunction"> {
  get sensors(): Item<"processSignalGeneratingFunction">[] {
    return this.children("processSignalGeneratingFunction");
  }
  get actuatingFunctions(): Item<"actuatingFunction">[] {
    return this.children("actuatingFunction");
  }
  get signals(): Signal[] {
    return this.children("informationFlow");
  }
}

export class Signal extends Item<"informationFlow"> {
  /** Where its line starts, or else the function that sends it. */
  get source(): AnyItem | undefined {
    return this.connected("fromId") ?? this.related("has logical start")[0];
  }
  get target(): AnyItem | undefined {
    return this.connected("toId") ?? this.related("has logical end")[0];
  }
}

export class ActuatingSystem extends Item<"actuatingSystem"> {
  get actuator(): Item<"actuatingSystemComponent"> | undefined {
    return this.children("actuatingSystemComponent").find((each) => each.class === "ControlledActuator");
  }
  /** The valve that it operates. */
  get valve(): AnyItem | undefined {
    return this.children().flatMap((each) => each.related("refers to"))[0];
  }
}

interface Views {
  equipment: Equipment;
  pipingNetworkSystem: PipingSystem;
  pipingNetworkSegment: Segment;
  processInstrumentationFunction: Instrument;
  informationFlow: Signal;
  actuatingSystem: ActuatingSystem;
}

/** The view of an element of one kind. */
export type ItemOf<Kind extends ItemKind> = Kind extends keyof Views ? Views[Kind] : Item<Kind>;
/** Any item. Its `kind` tells which. */
export type AnyItem = ItemOf<ItemKind>;
/** The view of an item whose class is known, with that class's attributes alone. */
export type ItemOfClass<Class extends ClassName> =
  KindOf<Class> extends "equipment"
    ? Equipment<ClassAttributes<Class>>
    : KindOf<Class> extends keyof Views
      ? Views[KindOf<Class>]
      : Item<KindOf<Class>, ClassAttributes<Class>>;

export function viewOf(plant: Plant, { kind, value }: Part<ItemKind>, parent: AnyItem | undefined): AnyItem {
  if (kind === "equipment") return new Equipment<Attributes<"equipment">>(plant, kind, value, parent);
  if (kind === "pipingNetworkSystem") return new PipingSystem(plant, kind, value, parent);
  if (kind === "pipingNetworkSegment") return new Segment(plant, kind, value, parent);
  if (kind === "processInstrumentationFunction") return new Instrument(plant, kind, value, parent);
  if (kind === "informationFlow") return new Signal(plant, kind, value, parent);
  if (kind === "actuatingSystem") return new ActuatingSystem(plant, kind, value, parent);
  return new Item(plant, kind, value, parent) as AnyItem;
}

/** What stands for a function in the plant: the place of a sensor, or the actuator of an actuating function. */
export function embodiment(item: AnyItem): AnyItem {
  if (item.kind === "processSignalGeneratingFunction") return item.related("is located in")[0] ?? item;
  const [system] = item.kind === "actuatingFunction" ? item.related("is fulfilled by") : [];
  return (system?.kind === "actuatingSystem" && (system.actuator ?? system.valve)) || item;
}
