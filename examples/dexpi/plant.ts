import { xml } from "xmlzod";
import * as z from "zod";

// A typed view of the parts of Proteus XML that the graph and the picture need. The XSD checks the whole.

const number = xml.attribute(z.number());
const text = xml.attribute(z.string().optional());
const named = (name: string) => xml.attribute(name, z.string().optional());

const Point = z.object({ x: number, y: number });
const Position = z.object({ location: Point, axis: z.object({ z: number }), reference: Point });
const Extent = z.object({ min: Point, max: Point });

const Presentation = z.object({
  r: number.default(0),
  g: number.default(0),
  b: number.default(0),
  lineType: text,
  lineWeight: text,
});

const Styled = z.object({ presentation: Presentation.optional(), filled: text });
const Points = Styled.extend({ points: xml.element("Coordinate", Point).array() });
const Circle = Styled.extend({ position: Position, radius: number });
const Ellipse = Styled.extend({ position: Position, primaryAxis: number, secondaryAxis: number });

const Text = z.object({
  string: text,
  lines: xml.element("String", z.object({ value: text, content: xml.text(z.string()) })).array(),
  font: text,
  height: number,
  justification: xml.attribute(z.string()).default("LeftBottom"),
  textAngle: number.default(0),
  presentation: Presentation.optional(),
  position: Position.optional(),
});

const figures = {
  Line: Points,
  PolyLine: Points,
  CenterLine: Points,
  Shape: Points,
  Circle,
  Ellipse,
  TrimmedCurve: z.object({ startAngle: number, endAngle: number, curve: xml.choice({ Circle, Ellipse }) }),
  Text,
  BsplineCurve: z.object({}),
  BsplineSurface: z.object({}),
  CurveBoundedSurface: z.object({}),
  Plane: z.object({}),
};

/** The elements that can hold figures and one another. */
const ITEMS =
  `ActuatingElectricalFunction ActuatingElectricalSystem ActuatingElectricalSystemComponent ActuatingFunction
  ActuatingSystem ActuatingSystemComponent Component CompositeCurve Drawing DrawingBorder Equipment InformationFlow
  InstrumentComponent InstrumentConnection InstrumentLoop InstrumentationLoopFunction InsulationSymbol Label MetaData
  Nozzle PipeConnectorSymbol PipeFlowArrow PipeOffPageConnector PipeOffPageConnectorReference PipeSlopeSymbol
  PipingComponent PipingNetworkSegment PipingNetworkSystem PlantArea PlantStructureItem ProcessInstrument
  ProcessInstrumentationFunction ProcessSignalGeneratingFunction ProcessSignalGeneratingSystem
  ProcessSignalGeneratingSystemComponent PropertyBreak ScopeBubble ShapeCatalogue SignalConnectorSymbol
  SignalOffPageConnector SignalOffPageConnectorReference Symbol`.split(/\s+/);

const Properties = z.object({
  id: named("ID"),
  tagName: text,
  componentClass: text,
  componentName: text,
  extent: Extent.optional(),
  position: Position.optional(),
  scale: Point.optional(),
  connection: z.object({ from: named("FromID"), to: named("ToID") }).optional(),
  associations: xml.element("Association", z.object({ type: text, itemId: named("ItemID") })).array(),
  genericAttributes: z.object({ genericAttribute: z.object({ name: text, value: text }).array() }).array(),
});

const Figure = xml.choice(figures);

const Item: z.ZodType<Item> = Properties.extend({
  get parts(): z.ZodType<Part[]> {
    return xml.choice({ ...figures, ...Object.fromEntries(ITEMS.map((name) => [name, Item])) }).array();
  },
});

const PlantModel = xml.element("PlantModel", Item, { names: "pascal" });

/** A point in the drawing's units, with y upwards. */
export type Point = z.infer<typeof Point>;
/** Where something is, how it is turned and whether it is mirrored. */
export type Position = z.infer<typeof Position>;
/** Colour and line style. */
export type Presentation = z.infer<typeof Presentation>;
/** A curve, a surface or a text. */
export type Figure = z.infer<typeof Figure>;
/** A child element, whose `kind` is its name. */
export type Part = Figure | { kind: string; value: Item };

/** The plant, or anything in it that has parts. */
export interface Item extends z.infer<typeof Properties> {
  parts: Part[];
}

/** Reads the view from a Proteus document. */
export function readPlant(source: string | Uint8Array): Item {
  return xml.parse(PlantModel, source, { unknownElements: "ignore" });
}

/** Tells figures from items. */
export function isFigure(part: Part): part is Figure {
  return Object.hasOwn(figures, part.kind);
}

/** The children of an item that are items themselves. */
export function itemsOf({ parts }: Item): { kind: string; value: Item }[] {
  return parts.flatMap((part) => (isFigure(part) ? [] : [part]));
}

/** The value of a generic attribute, by its DEXPI name without the suffix `AssignmentClass`. */
export function attributeOf(item: Item, name: string): string | undefined {
  const all = item.genericAttributes.flatMap((set) => set.genericAttribute);
  return all.find((each) => each.name === name || each.name === `${name}AssignmentClass`)?.value;
}
