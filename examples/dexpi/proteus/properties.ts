import { xml, xs } from "xmlzod";
import type * as z from "zod";
import { each, list } from "../list.js";
import { count, oneOf, optional, record, required, simple, text, uri } from "./fields.js";
import { AngleUnit, LengthUnit, MassUnit, PressureUnit, TemperatureUnit } from "./units.js";

// What Proteus can say about an item, apart from how it is drawn.

const GenericAttribute = record({
  name: required(xs.string()),
  ...each("value, defaultValue", text),
  units: optional(xs.anySimpleType()),
  format: optional(oneOf("string, byte, short, integer, long, ulong, float, double, anyURI")),
  ...each("attributeUri, valueUri, unitsUri", uri),
  ...each("language, type", text),
  typeUri: uri,
});
export type GenericAttribute = z.infer<typeof GenericAttribute>;

export const GenericAttributes = xml.sequence(
  { number: count, set: text, content: xml.mixed({ genericAttribute: GenericAttribute }) },
  { strict: true, content: { field: "content", max: Infinity } },
);

/** The ways to name another item. */
export const itemReference = {
  itemId: optional(xs.IDREF()),
  ...each("tagName, name", text),
  itemUri: uri,
  ...each("persistentIdIdentifier, persistentIdContext", text),
};

/** Which part of an attribute a text shows. */
export const dependantAttributeContents = required(
  xs.string({ enumeration: list("Value, Units, ValueAndUnits") }),
).default("ValueAndUnits");

const AssociationType = xs.token({
  enumeration: list(`is about, is a subject of, is associated with, is a boundary of, refers to, is referenced by,
    is referenced in, describes, is described in, indirectly describes, is indirectly described in, defines,
    is defined in, is defined by, contains, is contained in, indirectly defines, is indirectly defined in,
    is connected to, is logically connected to, has logical start, is logical start of, has logical end,
    is logical end of, is involved with role in, is an activity with role involving, is fulfilled by, fulfills,
    is a part of, is an assembly including, is a component of, is a composition including, is an element of,
    is a collection including, is identified by, is an identifier for, is a template including,
    is a component of template, is a template that refers to, is a reference in template, is classified as,
    is incidentally classified as, has dataset, is a dataset of, is a comment referring to, is referenced in comment,
    has document, is a document for, is the location of, is located in, is upstream of, is downstream of,
    is the responsibility of`),
});
export type AssociationType = z.infer<typeof AssociationType>;

export const Association = record({ type: required(AssociationType), ...itemReference }, "Association");
export const PersistentId = record({ identifier: required(xs.string()), context: text }, "PersistentID");

export const Identifier = record({
  purpose: text,
  identifierElement: record({
    name: required(xs.string()),
    value: text,
    itemId: optional(xs.IDREF()),
    dependantAttribute: text,
    dependantAttributeContents,
  })
    .array()
    .min(1),
});

const Transaction = record({
  type: optional(
    xs.token({ enumeration: list("to approve, to check, to copy, to create, to modify, to request, to release") }),
  ),
  date: optional(xs.date()),
  time: optional(xs.time()),
  ...each("companyName, person", text),
  remark: simple(xs.string()).array(),
  genericAttributes: GenericAttributes.array(),
});
export const History = record({ numTransactions: count.optional(), transaction: Transaction.array().min(1) });

const measure = <Value extends z.ZodType, Unit extends z.ZodType>(name: string, value: Value, unit: Unit) =>
  record({ value: optional(value), units: optional(unit), valueUri: uri, unitsUri: uri }, name);

export const Angle = measure("AngleDouble", xs.double(), AngleUnit);
export const Length = measure("LengthDouble", xs.double(), LengthUnit);
export const Mass = measure("MassDouble", xs.double(), MassUnit);
export const Pressure = measure("PressureDouble", xs.double(), PressureUnit);
export const Temperature = measure("TemperatureDouble", xs.double(), TemperatureUnit);
export const Thickness = measure("LengthString", xs.string(), LengthUnit);
export const Code = measure("String", xs.string(), xs.anySimpleType());

export const diameters = each("nominalDiameter, insideDiameter, outsideDiameter", Length);

export const designLimits = {
  ...each("minimumDesignPressure, maximumDesignPressure, lowerLimitDesignPressure, upperLimitDesignPressure", Pressure),
  ...each(
    "minimumDesignTemperature, maximumDesignTemperature, lowerLimitDesignTemperature, upperLimitDesignTemperature",
    Temperature,
  ),
};

/** What a piping system and a segment have in common. */
export const pipeProperties = {
  ...diameters,
  ...each("startDiameter, endDiameter", Length),
  ...designLimits,
  ...each(
    `normalDesignPressure, nominalDesignPressure, normalOperatingPressure, minimumOperatingPressure,
    maximumOperatingPressure, lowerLimitOperatingPressure, upperLimitOperatingPressure, testPressure`,
    Pressure,
  ),
  ...each(
    `normalDesignTemperature, nominalDesignTemperature, normalOperatingTemperature, minimumOperatingTemperature,
    maximumOperatingTemperature, lowerLimitOperatingTemperature, upperLimitOperatingTemperature`,
    Temperature,
  ),
  wallThickness: Thickness,
};
