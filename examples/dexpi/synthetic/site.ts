import type { Point } from "../geometry.js";
import { add } from "../model/add.js";
import type { Attributes } from "../model/attributes.js";
import type { ClassIn, ClassOf, KindOf } from "../model/classes.js";
import { associate } from "../model/connect.js";
import { position } from "../model/figures.js";
import type { AnyItem, Equipment, Instrument, Item, ItemOf, PipingSystem } from "../model/item.js";
import type { Plant } from "../model/plant.js";

/** Numbers from 0 up to 1, which depend only on a seed. */
export type Random = () => number;

/** Where a pattern is built. It has 25 mm to each side of its origin, and its flow runs from left to right. */
export class Site {
  constructor(
    readonly plant: Plant,
    readonly origin: Point,
    /** The piping system that leads here. */
    readonly line: PipingSystem,
    /** A number that no other site has, for tags. */
    readonly number: number,
    readonly random: Random,
  ) {}

  at(x: number, y: number): Point {
    return { x: this.origin.x + x, y: this.origin.y + y };
  }

  /** A whole number between two others, with a unit. */
  some<const Unit>(least: number, most: number, unit: Unit): { value: number; unit: Unit } {
    return { value: least + Math.floor(this.random() * (most - least + 1)), unit };
  }

  label(item: AnyItem, string: string, x: number, y: number): void {
    const items = [{ kind: "position" as const, value: position(this.at(x, y)) }];
    const style = { font: "Arial", justification: "CenterCenter", width: 0, height: 2.8 } as const;
    const text = { string, ...style, dependantAttributeContents: "ValueAndUnits" as const, items };
    const label = { id: this.plant.newId("Label"), items: [{ kind: "text" as const, value: text }] };
    item.element.items.push({ kind: "label", value: label });
    this.plant.register({ kind: "label", value: label }, item);
  }

  /** Equipment at the origin, with its tag `below` that. */
  equipment(
    name: ClassIn<"plant"> & ClassOf<"equipment">,
    prefix: string,
    shape: string,
    below: number,
    attributes: Attributes<"equipment">,
  ): Equipment {
    const tagName = `${prefix}${this.number}`;
    const item = add(this.plant, name, { shape, at: this.origin, attributes: { tagName, ...attributes } });
    this.label(item, tagName, 0, -below);
    return item;
  }

  /** A nozzle in the wall of some equipment, which points right unless it is turned. */
  nozzle(equipment: Equipment, x: number, y: number, angle = x < 0 ? 180 : 0): Item<"nozzle"> {
    const attributes = { subTagName: `N${equipment.nozzles.length + 1}` };
    return add(equipment, "Nozzle", {
      shape: "nozzle",
      at: this.at(x, y),
      angle,
      points: [{ x: 2, y: 0 }],
      attributes,
    });
  }

  /** A component on the line, in a segment of its own. Its points are given as pairs of x and y. */
  component<Class extends ClassIn<"pipingNetworkSegment">>(
    name: Class,
    shape: string,
    x: number,
    points: [number, number][],
  ): ItemOf<KindOf<Class>> {
    const options = { shape, at: this.at(x, 0), points: points.map(([x, y]) => ({ x, y })) };
    return add(add(this.line, "PipingNetworkSegment"), name, options);
  }

  /** An instrument such as `FIC`, in a loop of its own. */
  instrument(letters: string, x: number, y: number): Instrument {
    const number = String(this.number);
    const item = add(this.plant, "ProcessInstrumentationFunction", {
      shape: "instrument",
      at: this.at(x, y),
      points: [
        { x: -5, y: 0 },
        { x: 5, y: 0 },
        { x: 0, y: -5 },
      ],
      attributes: {
        processInstrumentationFunctionCategory: letters[0],
        processInstrumentationFunctions: letters.slice(1),
        processInstrumentationFunctionNumber: number,
      },
    });
    this.label(item, `${letters}\n${number}`, x, y);
    const loop = add(this.plant, "InstrumentationLoopFunction", {
      attributes: { instrumentationLoopFunctionNumber: number },
    });
    associate(item, "is a part of", loop);
    return item;
  }
}
