import { each } from "../list.js";
import { detach, type Elements, type ItemKind, valuesOf } from "../proteus/parts.js";
import type { GenericAttribute } from "../proteus/properties.js";
import { type Dimension, dimensionOf, type Quantity } from "./quantity.js";

/** What DEXPI puts after the name of a text, and of a value from one of its lists. */
const SUFFIXES = { text: "AssignmentClass", choice: "Specialization" };

type Type = keyof typeof SUFFIXES | Dimension;

const insulated = {
  ...each("fluidCode, pipingClassCode, insulationType", "text"),
  insulationThickness: "length",
} as const;
const sized = {
  ...each(
    "nominalDiameterRepresentation, nominalDiameterNumericalValueRepresentation, nominalDiameterTypeRepresentation",
    "text",
  ),
  nominalDiameterStandard: "choice",
} as const;

/** DEXPI's attributes, by the element that has them. */
const TYPES = {
  equipment: {
    ...each(
      `tagName, tagNamePrefix, tagNameSequenceNumber, tagNameSuffix, subTagName, equipmentDescription,
      materialOfConstructionCode, tubeMaterialOfConstructionCode, nominalDiameterTypeRepresentation`,
      "text",
    ),
    ...each(
      `cylinderLength, designPressureHead, diameter, height, insideDiameter, length, nominalDiameter, plateHeight,
      plateWidth, tubeLength, width`,
      "length",
    ),
    ...each("lowerLimitDesignPressure, upperLimitDesignPressure, differentialPressure", "pressure"),
    ...each("lowerLimitDesignTemperature, upperLimitDesignTemperature", "temperature"),
    ...each("designHeatFlowRate, designShaftPower, designPower, nominalPower", "power"),
    designHeatTransferArea: "area",
    designMassFlowRate: "massFlow",
    designRotationalSpeed: "rotation",
    designVolumeFlowRate: "volumeFlow",
    nominalCapacityVolume: "volume",
  },
  nozzle: each("subTagName, nominalPressureRepresentation", "text"),
  pipingNetworkSystem: { ...insulated, ...sized, lineNumber: "text" },
  pipingNetworkSegment: {
    ...insulated,
    ...sized,
    segmentNumber: "text",
    operatingTemperature: "temperature",
    ...each("primarySecondaryPipingNetworkSegment, flowDirection, slope", "choice"),
  },
  pipingComponent: {
    ...insulated,
    ...each("pipingComponentName, pipingComponentNumber, positionNumber", "text"),
    ...each("setPressureHigh, setPressureLow", "pressure"),
  },
  processInstrumentationFunction: {
    ...each(
      `processInstrumentationFunctionCategory, processInstrumentationFunctions,
      processInstrumentationFunctionNumber, processInstrumentationFunctionModifier, deviceInformation`,
      "text",
    ),
    location: "choice",
  },
  processSignalGeneratingFunction: each("processSignalGeneratingFunctionNumber, sensorType", "text"),
  informationFlow: { signalConveyingType: "choice" },
  actuatingFunction: { actuatingFunctionNumber: "text" },
  actuatingSystem: { actuatingSystemNumber: "text" },
  actuatingSystemComponent: {
    ...each("subTagName, deviceTypeName, failActionRepresentation", "text"),
    failAction: "choice",
  },
  instrumentationLoopFunction: { instrumentationLoopFunctionNumber: "text" },
  metaData: each("drawingName, drawingNumber, revisionNumber, sheetNumber, projectName, projectNumber", "text"),
} as const satisfies Partial<Record<ItemKind, Record<string, Type>>>;

type Value<Of> = Of extends Dimension ? Quantity<Of> : string;
type Values<Types> = { readonly [Key in keyof Types]?: Value<Types[Key]> };

/** The attributes of any element. */
export type AnyAttributes = Readonly<Record<string, string | Quantity | undefined>>;

/** The attributes that an element can have. */
export type Attributes<Kind> = Kind extends keyof typeof TYPES ? Values<(typeof TYPES)[Kind]> : Record<string, never>;

type Element = Elements[ItemKind];

const SET = "DexpiAttributes";
const NUMBER = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i;

const isText = (type: Type): type is keyof typeof SUFFIXES => type in SUFFIXES;
const typesOf = (kind: ItemKind) =>
  new Map(Object.entries((TYPES as Record<string, Record<string, Type>>)[kind] ?? {}));

function keyOf({ name }: GenericAttribute): string {
  const bare = name.replace(/(AssignmentClass|Specialization)$|[()]/g, "");
  return bare.charAt(0).toLowerCase() + bare.slice(1);
}

function nameOf(key: string, type: Type): string {
  if (key === "nominalCapacityVolume") return "NominalCapacity(Volume)";
  return key[0].toUpperCase() + key.slice(1) + (isText(type) ? SUFFIXES[type] : "");
}

const entriesOf = ({ content }: Elements["genericAttributes"]): GenericAttribute[] =>
  content.flatMap((part) => (typeof part === "string" ? [] : [part.value]));

/** All of an element's generic attributes, as they were written. */
export const genericAttributesOf = (element: Element): GenericAttribute[] =>
  valuesOf(element, "genericAttributes").flatMap(entriesOf);

/** Those that DEXPI defines, with their types. */
export function attributesOf(kind: ItemKind, element: Element): AnyAttributes {
  const types = typesOf(kind);
  const values: Record<string, string | Quantity> = {};
  for (const attribute of genericAttributesOf(element)) {
    const { value, units } = attribute;
    const key = keyOf(attribute);
    const type = types.get(key);
    if (!type || value === undefined) continue;
    if (isText(type)) values[key] ??= value;
    else if (dimensionOf(units) === type && NUMBER.test(value)) {
      values[key] ??= { value: Number(value), unit: units } as Quantity;
    }
  }
  return values;
}

/** The quantities that are no numbers, or that measure the wrong thing. A unit that is not known may be right. */
export function* wrongQuantities(kind: ItemKind, element: Element): Generator<[GenericAttribute, message: string]> {
  const sets = valuesOf(element, "genericAttributes").filter(({ set }) => set === SET);
  for (const attribute of sets.flatMap(entriesOf)) {
    const { name, value, units } = attribute;
    const type = typesOf(kind).get(keyOf(attribute));
    if (!type || isText(type) || !value) continue;
    if (!NUMBER.test(value)) yield [attribute, `Expected a number for ${name}, found ${JSON.stringify(value)}`];
    else if ((dimensionOf(units) ?? type) !== type) {
      yield [attribute, `Expected a unit of ${type} for ${name}, found ${units}`];
    }
  }
}

/** The generic attribute for a value. Throws if the element cannot have it. */
function encode(kind: ItemKind, key: string, value: string | Quantity | undefined): GenericAttribute | undefined {
  const type = typesOf(kind).get(key);
  if (!type) throw new TypeError(`There is no attribute ${key} for ${kind}`);
  if (value === undefined) return undefined;
  const name = nameOf(key, type);
  if (isText(type) && typeof value === "string") return { name, value, format: type === "text" ? "string" : "anyURI" };
  if (typeof value !== "string" && dimensionOf(value.unit) === type && Number.isFinite(value.value)) {
    return { name, value: String(value.value), units: value.unit, format: "double" };
  }
  throw new TypeError(
    `Expected ${isText(type) ? "text" : `a quantity of ${type}`} for ${key}, found ${JSON.stringify(value)}`,
  );
}

/** Sets attributes, and takes away those that are `undefined`. If one is wrong, none is changed. */
export function setAttributes(kind: ItemKind, element: Element, values: AnyAttributes): void {
  const changes = Object.entries(values).map(([key, value]) => [key, encode(kind, key, value)] as const);
  for (const [key, next] of changes) {
    const sets = valuesOf(element, "genericAttributes");
    const old = genericAttributesOf(element).find((attribute) => keyOf(attribute) === key);
    if (old && next) {
      // These URIs name the old value and the old unit.
      if (old.value !== next.value) delete old.valueUri;
      if (old.units !== next.units) delete old.unitsUri;
      Object.assign(old, next, { name: old.name });
      continue;
    }
    let set = sets.find((each) => (old ? entriesOf(each).includes(old) : each.set === SET));
    if (next) {
      if (!set) {
        set = { number: 0n, set: SET, content: [] };
        element.items.unshift({ kind: "genericAttributes", value: set });
      }
      set.content.push({ kind: "genericAttribute", value: next });
    } else if (old && set) detach(set, old);
    else continue;
    set.number = BigInt(entriesOf(set).length);
    if (set.number === 0n) detach(element, set);
  }
}
