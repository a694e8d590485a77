import { json, XmlDate, XmlTime, xml } from "xmlzod";
import { PlantModel, xmlName } from "../proteus/document.js";
import { descend, type Holder, type ItemKind, type Part } from "../proteus/parts.js";
import type { ClassName } from "./classes.js";
import {
  type ActuatingSystem,
  type AnyItem,
  type Equipment,
  type Instrument,
  type Item,
  type ItemOf,
  type ItemOfClass,
  itemsIn,
  Parent,
  type PipingSystem,
  viewOf,
} from "./item.js";

/** The IDs in and below an element: those of items, of connection points and of pipes. */
export function idsIn(holder: Holder): string[] {
  return [holder, ...[...descend(holder)].map(([{ value }]) => value)].flatMap((value) => {
    if (typeof value === "string") return [];
    if ("node" in value) return value.node.map(({ id }) => id);
    return "id" in value && value.id ? [value.id] : [];
  });
}

/** A plant after DEXPI 1.3: a typed view of a Proteus document, which its functions change in place. */
export class Plant extends Parent {
  readonly kind = "plant";
  readonly plant: Plant = this;
  readonly byId = new Map<string, AnyItem>();
  /** Every ID that is or was in use, so that none comes to mean something else. */
  readonly usedIds: Set<string>;
  private readonly counts = new Map<string, number>();

  constructor(readonly element: PlantModel) {
    super();
    this.usedIds = new Set(idsIn(element));
    for (const [part] of itemsIn(element)) this.register(part, undefined);
  }

  /** A plant with nothing in it, drawn in millimetres. */
  static create(now = new Date()): Plant {
    const plantInformation = {
      ...{ schemaVersion: "4.1.1", application: "Dexpi", applicationVersion: "1.3", originatingSystem: "xmlzod" },
      ...{ date: XmlDate.fromDate(now), time: XmlTime.fromDate(now), is3D: "no", units: "mm", discipline: "PID" },
      unitsOfMeasure: {},
    };
    return new Plant(PlantModel.parse({ plantInformation, plantStructureItem: [], rdlService: [], items: [] }));
  }

  get equipment(): Equipment[] {
    return this.children("equipment");
  }
  get pipingSystems(): PipingSystem[] {
    return this.children("pipingNetworkSystem");
  }
  get instruments(): Instrument[] {
    return this.children("processInstrumentationFunction");
  }
  get loops(): Item<"instrumentationLoopFunction">[] {
    return this.children("instrumentationLoopFunction");
  }
  get actuatingSystems(): ActuatingSystem[] {
    return this.children("actuatingSystem");
  }
  get notes(): Item<"note">[] {
    return this.children("note");
  }

  /** The item with an ID. Throws if there is none, or if it is not of the kind. */
  get<Kind extends ItemKind = ItemKind>(id: string, kind?: Kind): ItemOf<Kind> {
    const item = this.byId.get(id);
    if (!item) throw new Error(`There is no item ${JSON.stringify(id)} in the plant`);
    if (kind && item.kind !== kind) throw new Error(`Expected <${xmlName(kind)}>, found ${item}`);
    return item as ItemOf<Kind>;
  }

  /** The items, at any depth, that have all that is asked for. */
  find<Class extends ClassName>(query: { class: Class; tag?: string }): ItemOfClass<Class>[];
  find<Kind extends ItemKind = ItemKind>(query: { kind?: Kind; tag?: string }): ItemOf<Kind>[];
  find(query: { class?: ClassName; kind?: ItemKind; tag?: string }): AnyItem[] {
    const keys = (["kind", "class", "tag"] as const).filter((key) => query[key] !== undefined);
    return this.descendants().filter((item) => keys.every((key) => item[key] === query[key]));
  }

  toXml(): string {
    return xml.stringify(PlantModel, this.element, { indent: 2 });
  }

  toJson(): string {
    return json.stringify(PlantModel, this.element, { indent: 2 });
  }

  /** An ID such as `Tank-2`, which nothing has had. */
  newId(prefix: string): string {
    let count = this.counts.get(prefix) ?? 1;
    while (this.usedIds.has(`${prefix}-${count}`)) count++;
    this.counts.set(prefix, count);
    this.usedIds.add(`${prefix}-${count}`);
    return `${prefix}-${count}`;
  }

  /** Makes the views of an element that is in the document, and of those within it. */
  register(part: Part<ItemKind>, parent: AnyItem | undefined): AnyItem {
    const item = viewOf(this, part, parent);
    this.byId.set(item.id, item);
    this.usedIds.add(item.id);
    for (const [child] of itemsIn(part.value)) this.register(child, item);
    return item;
  }

  /** Throws unless the items are in this plant, and have not been removed. */
  expect(...items: (AnyItem | Plant)[]): void {
    for (const item of items) {
      if (item.kind !== "plant" && this.byId.get(item.id) !== item) throw new Error(`${item} is not in this plant`);
    }
  }
}
