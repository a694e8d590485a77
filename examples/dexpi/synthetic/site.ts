import { bearing, distance, midpoint, type Point } from "../geometry.js";
import { add } from "../model/add.js";
import type { ClassAttributes } from "../model/attributes.js";
import type { ClassIn, ClassOf } from "../model/classes.js";
import { associate, connect, type PipeEnd, type PipeOptions } from "../model/connect.js";
import { caption, position } from "../model/figures.js";
import type { AnyItem, Equipment, Instrument, Item, ItemOfClass, PipingSystem } from "../model/item.js";
import type { Plant } from "../model/plant.js";
import { attach, type Part, valuesOf } from "../proteus/parts.js";
import { FLUIDS, type Fluid } from "./fluids.js";

/** Numbers from 0 up to 1, which depend only on a seed. */
export type Random = () => number;

/** In millimetres: the height of small print, and the shortest run of pipe that gets an arrow. */
const SMALL_PRINT = 2.3;
const LONG_RUN = 20;

/** A piping system with the next line number. */
export function addLine(plant: Plant, fluid: Fluid): PipingSystem {
  const { code, diameter } = FLUIDS[fluid];
  const lineNumber = String(1001 + plant.element.items.filter(({ kind }) => kind === "pipingNetworkSystem").length);
  const attributes = { lineNumber, fluidCode: code, nominalDiameterRepresentation: `DN${diameter}` };
  return add(plant, "PipingNetworkSystem", { attributes });
}

/**
 * Where a pattern is built. It has 25 mm to each side of its origin, 36 above and 24 below, and its flow runs from left
 * to right. Utilities may come from as far as 60 mm to the left, if they keep 14 mm above or below the origin.
 */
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

  /** The same site with its origin elsewhere, and with a new line if a fluid is given. */
  shifted(x: number, y: number, fluid?: Fluid): Site {
    const line = fluid ? addLine(this.plant, fluid) : this.line;
    return new Site(this.plant, this.at(x, y), line, this.number, this.random);
  }

  label(item: AnyItem, string: string, x: number, y: number, height?: number): void {
    const value = { id: this.plant.newId("Label"), items: [caption(string, this.at(x, y), height)] };
    item.element.items.push({ kind: "label", value });
    this.plant.register({ kind: "label", value }, item);
  }

  /** Equipment at the origin. Its tag is so far `below` that, or else at an x and a y. */
  equipment<Class extends ClassIn<"plant"> & ClassOf<"equipment">>(
    name: Class,
    prefix: string,
    shape: string,
    below: number | [number, number],
    attributes: ClassAttributes<Class>,
  ): Equipment {
    const tagName = `${prefix}${this.number}`;
    const item = add(this.plant, name, { shape, at: this.origin, attributes: { tagName, ...attributes } }) as Equipment;
    const [x, y] = typeof below === "number" ? [0, -below] : below;
    this.label(item, tagName, x, y, 3.2);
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
  ): ItemOfClass<Class> {
    const options = { shape, at: this.at(x, 0), points: points.map(([x, y]) => ({ x, y })) };
    return add(add(this.line, "PipingNetworkSegment"), name, options);
  }

  /** An off-page connector that says what it carries. Its pipe is at the origin, and flows right unless it is turned. */
  connector(side: "in" | "out", description: string, angle: 0 | 180 = 0): Item<"pipeOffPageConnector"> {
    const [name, shape] =
      side === "in"
        ? (["FlowInPipeOffPageConnector", "incoming"] as const)
        : (["FlowOutPipeOffPageConnector", "outgoing"] as const);
    const words = `${side === "in" ? "From" : "To"} PID-${this.some(1000, 4999, "").value}`;
    const attributes = { pipeConnectorDescription: `${description}, ${words[0].toLowerCase()}${words.slice(1)}` };
    const options = { shape, at: this.origin, angle, points: [{ x: 0, y: 0 }], attributes };
    const item = add(add(this.line, "PipingNetworkSegment"), name, options);
    const middle = side === "in" ? -13 : 11;
    this.label(item, `${description}\n${words}`, angle === 0 ? middle : -middle, 0, SMALL_PRINT);
    return item;
  }

  /** A pipe of the line, with an arrow on each long run, and the line's number above the longest that is level. */
  pipe(from: PipeEnd, to: PipeEnd, route?: PipeOptions["route"]): void {
    const segment = connect(from, to, { system: this.line, route });
    const [{ coordinate }] = valuesOf(segment.element, "centerLine");
    const runs = coordinate
      .slice(1)
      .map((end, index) => ({ start: coordinate[index], end, length: distance(coordinate[index], end) }))
      .filter(({ length }) => length >= LONG_RUN);
    for (const { start, end } of runs) {
      const items = [{ kind: "position" as const, value: position(midpoint(start, end), bearing(start, end)) }];
      const value = { id: this.plant.newId("PipeFlowArrow"), componentName: "flowArrow", items };
      const arrow: Part<"pipeFlowArrow"> = { kind: "pipeFlowArrow", value };
      attach(segment.element, arrow);
      this.plant.register(arrow, segment);
    }

    const [longest] = runs.filter(({ start, end }) => start.y === end.y).sort((a, b) => b.length - a.length);
    if (!longest) return;
    const { x, y } = midpoint(longest.start, longest.end);
    const { nominalDiameterRepresentation, fluidCode, lineNumber } = this.line.attributes;
    const words = `${nominalDiameterRepresentation}-${fluidCode}-${lineNumber}`;
    this.label(segment, words, x - this.origin.x, y - this.origin.y + 2.8, SMALL_PRINT);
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
