import { xml, xs } from "xmlzod";
import type * as z from "zod";
import { each } from "../list.js";
import { record, required, text } from "./fields.js";
import { Extent } from "./graphics.js";
import { PlantItem, TopPart } from "./items.js";
import { AngleUnit, AreaUnit, LengthUnit, MassUnit, PressureUnit, TemperatureUnit, VolumeUnit } from "./units.js";

const PlantInformation = record({
  schemaVersion: required(xs.string(), { fixed: "4.1.1" }),
  ...each("application, applicationVersion, originatingSystemVendor, originatingSystemVersion", text),
  originatingSystem: required(xs.string()),
  modelName: text,
  date: required(xs.date()),
  ...each("projectName, projectCode, projectDescription, companyName", text),
  time: required(xs.time()),
  is3D: required(xs.NMTOKEN(), { fixed: "no" }),
  units: required(LengthUnit),
  discipline: required(xs.string(), { fixed: "PID" }),
  unitsOfMeasure: record({
    area: required(AreaUnit).default("MetreSquared"),
    angle: required(AngleUnit).default("Degree-angle"),
    distance: required(LengthUnit).default("Millimetre"),
    temperature: required(TemperatureUnit).default("DegreeCelsius"),
    pressure: required(PressureUnit).default("Bar"),
    volume: required(VolumeUnit).default("MetreCubed"),
    weight: required(MassUnit).default("Kilogram"),
  }),
});

const RdlService = record({
  serviceAddress: required(xs.anyURI()),
  queryParameter: required(xs.string()).default("query"),
});

/** The XML name of a key: `itemId` is `ItemID`. */
export function xmlName(key: string): string {
  const pascal = key[0].toUpperCase() + key.slice(1);
  return pascal.replace(/(Id|Uri|Rdl)(?![a-z])/g, (initials) => initials.toUpperCase());
}

/** A document of Proteus XML 4.1.1, the format of DEXPI 1.3. */
export const PlantModel = xml.element(
  "PlantModel",
  record({
    plantInformation: PlantInformation,
    metaData: PlantItem.optional(),
    plantStructureItem: PlantItem.array(),
    rdlService: RdlService.array(),
    extent: Extent.optional(),
    items: TopPart.array(),
  }),
  { names: xmlName },
);
export type PlantModel = z.infer<typeof PlantModel>;
