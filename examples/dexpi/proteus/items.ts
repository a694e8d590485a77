import { xml, xs } from "xmlzod";
import { each, list } from "../list.js";
import { count, flag, oneOf, optional, record, required, simple, text, uri } from "./fields.js";
import { Coordinate, curves, Extent, Position, Presentation, surfaces, Text } from "./graphics.js";
import {
  Angle,
  Association,
  Code,
  designLimits,
  diameters,
  GenericAttributes,
  History,
  Identifier,
  Length,
  Mass,
  PersistentId,
  pipeProperties,
  Thickness,
} from "./properties.js";

// Proteus has two base types, annotations and plant items. The children of the base are in `items`, and those that a
// derived type adds are in `items2`: these are the keys that `loadXsd` gives, so both have the same JSON.

const id = required(xs.ID());
const index = optional(xs.positiveInteger());

const Node = record({
  id,
  name: text,
  type: optional(oneOf("unspecified, process, signal")),
  function: optional(oneOf("unspecified, primary, secondary, tap")),
  flow: optional(oneOf("unspecified, in, out, both")),
  items: xml
    .choice({
      position: Position,
      persistentId: PersistentId,
      ...diameters,
      ...each("endPreparation, rating, connectionType, weldType", Code),
      gasketGap: Length,
      scheduleThickness: Thickness,
      genericAttributes: GenericAttributes,
    })
    .array(),
});

const ConnectionPoints = record({
  numPoints: count,
  ...each("flowIn, flowOut", index),
  presentation: Presentation.optional(),
  extent: Extent.optional(),
  node: Node.array().min(1),
  genericAttributes: GenericAttributes.array(),
});

const Connection = record({ toId: text, toNode: index, fromId: text, fromNode: index });

const classified = {
  componentClass: text,
  componentClassUri: uri,
  componentName: text,
  componentType: optional(oneOf("Normal, Explicit, Parametric")),
  revision: text,
  revisionUri: uri,
  status: optional(oneOf("Current, Deleted, Modified, New")),
  statusUri: uri,
};

const commonParts = {
  presentation: Presentation,
  extent: Extent,
  persistentId: PersistentId,
  position: Position,
  scale: Coordinate,
  ...curves,
  connectionPoints: ConnectionPoints,
  text: Text,
  description: simple(xs.string()),
  genericAttributes: GenericAttributes,
  history: History,
  association: Association,
};

// TypeScript cannot infer a recursive getter beside a spread, hence `extend`.
export const Annotation = record({ id, ...classified }).extend({
  get items() {
    return xml.choice({ ...commonParts, label: Annotation, symbol: Annotation }).array();
  },
});

const ConnectorSymbol = Annotation.extend({
  crossPageConnection: record({
    ...each("drawingName, linkLabel", text),
    linkedPersistentId: PersistentId.optional(),
  }).optional(),
});

const itemParts = {
  ...commonParts,
  ...surfaces,
  ...each("label, symbol", Annotation),
  identifier: Identifier,
  weight: Mass,
  materialOfConstruction: Code,
  ...each("material, materialDescription, modelNumber, supplier, manufacturer", simple(xs.string())),
};

const item = {
  id,
  ...each("tagName, specification", text),
  specificationUri: uri,
  stockNumber: text,
  ...classified,
  items: xml.choice(itemParts).array(),
};

export const PlantItem = record(item);

const Component = PlantItem.extend({
  get component() {
    return Component.array();
  },
});

const CenterLine = record(
  {
    id: id.optional(),
    numPoints: count,
    presentation: Presentation.optional(),
    extent: Extent.optional(),
    coordinate: Coordinate.array(),
    persistentId: PersistentId.array(),
    genericAttributes: GenericAttributes.array(),
    symbol: Annotation.optional(),
  },
  "CenterLine",
);

const NozzleType = record({
  value: required(xs.token({ enumeration: list("Welded, Flanged, Elbow") })).default("Flanged"),
});
const Nozzle = PlantItem.extend({
  items2: xml.choice({ nozzleType: NozzleType, nominalDiameter: Length, rating: Code }).array(),
});

const equipmentParts = {
  discipline: simple(oneOf("Electrical, Mechanical, Process, HVAC, Telecomms")),
  ...designLimits,
  nozzle: Nozzle,
  component: Component,
};
const Equipment = PlantItem.extend({
  processArea: text,
  purpose: text,
  get items2() {
    return xml.choice({ ...equipmentParts, equipment: Equipment }).array();
  },
});

const inlineParts = { component: Component, ...diameters, operatorType: Code, wallThickness: Thickness };
const InstrumentComponent = PlantItem.extend({
  get items2() {
    return xml.choice({ ...inlineParts, instrumentComponent: InstrumentComponent }).array();
  },
});
const ProcessInstrument = PlantItem.extend({
  get items2() {
    return xml.choice({ ...inlineParts, processInstrument: ProcessInstrument }).array();
  },
});

const fittingParts = {
  ...inlineParts,
  ...each("largeDiameter, smallDiameter", Length),
  ...each("connectionType, rating", Code),
  fabricationCategory: simple(xs.string({ enumeration: list("Shop, Field") })),
};
const PipingComponent = record(item, "PipingComponent").extend({
  standard: text,
  standardUri: uri,
  get items2() {
    return xml.choice({ ...fittingParts, pipingComponent: PipingComponent }).array();
  },
});

/** What a segment can hold, and the catalogue can have a shape for. */
const inSegments = {
  equipment: Equipment,
  pipingComponent: PipingComponent,
  processInstrument: ProcessInstrument,
  component: Component,
  pipeOffPageConnector: Annotation.extend({ pipeOffPageConnectorReference: Annotation.optional() }),
  pipeConnectorSymbol: ConnectorSymbol,
  ...each("propertyBreak, pipeFlowArrow, pipeSlopeSymbol, insulationSymbol", Annotation),
};

const PipingNetworkSegment = PlantItem.extend({
  dualFlow: flag,
  items2: xml
    .choice({
      ...pipeProperties,
      ...inSegments,
      connection: Connection,
      centerLine: CenterLine,
      instrumentConnection: PlantItem,
      inclination: Angle,
    })
    .array(),
});

// A symbol may be among the base's children or among the added ones, so here they are one list.
const flowParts = {
  connection: Connection,
  centerLine: CenterLine,
  component: Component,
  signalConnectorSymbol: ConnectorSymbol,
  symbol: Annotation,
};
const anyOf = (parts: object) => ({
  choice: Object.keys(parts).map((kind) => `items.${kind}` as const),
  min: 0,
  max: Infinity,
});
const InformationFlow = xml.sequence(
  { ...item, items: xml.choice({ ...itemParts, ...flowParts }).array() },
  { strict: true, content: { sequence: [anyOf(itemParts), anyOf(flowParts)] } },
);

const SignalOffPageConnector = Annotation.extend({ signalOffPageConnectorReference: Annotation.optional() });

const functionParts = xml.choice({
  ...each("actuatingFunction, actuatingElectricalFunction, processSignalGeneratingFunction", PlantItem),
  informationFlow: InformationFlow,
  signalOffPageConnector: SignalOffPageConnector,
});

/** The instrumentation that can be at the top of a plant, and in its catalogue. */
const instrumentation = {
  instrumentComponent: InstrumentComponent,
  instrumentationLoopFunction: PlantItem,
  processInstrumentationFunction: PlantItem.extend({ items2: functionParts.array() }),
  processSignalGeneratingSystem: PlantItem.extend({ processSignalGeneratingSystemComponent: PlantItem.array() }),
  actuatingSystem: PlantItem.extend({ actuatingSystemComponent: PlantItem.array() }),
  actuatingElectricalSystem: PlantItem.extend({ actuatingElectricalSystemComponent: PlantItem.array() }),
  signalConnectorSymbol: ConnectorSymbol,
};

const figures = { ...curves, ...surfaces, text: Text };
const borderParts = { ...figures, label: Annotation, genericAttributes: GenericAttributes };

const DrawingBorder = record({
  ...each("name, size", text),
  sizeUri: uri,
  presentation: Presentation.optional(),
  extent: Extent.optional(),
  items: xml.choice(borderParts).array(),
});

const Drawing = record({
  name: required(xs.string()),
  type: required(xs.string(), { fixed: "PID" }),
  revision: text,
  revisionUri: uri,
  ...each("title, size", text),
  sizeUri: uri,
  orientation: optional(xs.string({ enumeration: list("Portrait, Landscape") })),
  presentation: Presentation,
  extent: Extent.optional(),
  items: xml
    .choice({
      ...borderParts,
      component: Component,
      drawingBorder: DrawingBorder,
      ...each("symbol, insulationSymbol, scopeBubble, propertyBreak, pipeFlowArrow, pipeSlopeSymbol", Annotation),
    })
    .array(),
});

const ShapeCatalogue = record({
  name: required(xs.string()),
  ...each("version, units", text),
  date: optional(xs.date()),
  items: xml
    .choice({
      ...inSegments,
      ...instrumentation,
      nozzle: Nozzle,
      signalOffPageConnector: SignalOffPageConnector,
      ...each("symbol, scopeBubble, label, note", Annotation),
      ...each(
        `actuatingFunction, actuatingSystemComponent, actuatingElectricalSystemComponent,
        processSignalGeneratingFunction, processSignalGeneratingSystemComponent`,
        PlantItem,
      ),
    })
    .array(),
});

/** A child of the plant itself. */
export const TopPart = xml.choice({
  ...figures,
  ...instrumentation,
  presentation: Presentation,
  shapeCatalogue: ShapeCatalogue,
  drawing: Drawing,
  // The first candidate of 4.1.1 has no notes. Operators add them to it, here and in the catalogue, as 4.2 does.
  note: Annotation,
  plantArea: PlantItem.extend({ name: text, component: Component.array() }),
  equipment: Equipment,
  processInstrument: ProcessInstrument,
  informationFlow: InformationFlow,
  instrumentLoop: PlantItem.extend({
    items2: xml.choice({ signalConnectorSymbol: ConnectorSymbol, informationFlow: InformationFlow }).array(),
  }),
  pipingNetworkSystem: PlantItem.extend({
    items2: xml.choice({ ...pipeProperties, pipingNetworkSegment: PipingNetworkSegment }).array(),
  }),
});
