import * as z from "zod";
import { cached } from "../text/cached.js";
import type { Range } from "./atomic.js";
import { binaryDatatype } from "./binary.js";
import { Catalogue, type Row } from "./catalogue.js";
import { calendarDatatype } from "./dates/datatypes.js";
import { durationDatatype } from "./dates/duration.js";
import { lengthCheck } from "./facets/checks.js";
import { decimalAsNumber } from "./numbers/decimal.js";
import { numberDatatype } from "./numbers/integer.js";
import { asClass, asNumber, asText, numberRows, stringRows, text } from "./plain-builtins.js";
import { qnameDatatype } from "./qname.js";
import { uriReference } from "./strings/forms.js";
import type { TypeDefinition } from "./type-definition.js";

/** The built-in list types, each with the type of its items. */
export const listItems: Readonly<Record<string, string>> = { NMTOKENS: "NMTOKEN", IDREFS: "IDREF", ENTITIES: "ENTITY" };

const list = (item: string): Row => [
  "anySimpleType",
  (xs: TypeDefinition) =>
    new z.ZodArray({
      type: "array",
      element: builtinSchema(item) as z.ZodType,
      checks: [lengthCheck("minLength", 1)],
      ...{ xs },
    }),
];

/** XSD 1.1's hierarchy of built-in simple types. */
export const builtins: Catalogue = /* @__PURE__ */ new Catalogue(() => {
  const any = "anyAtomicType";
  const calendar: Row = [any, asClass, calendarDatatype];
  return {
    ...stringRows(),
    anyURI: text(any, "collapse", uriReference),
    QName: [any, asText, qnameDatatype],
    NOTATION: [any, asText, qnameDatatype],
    ...numberRows(),
    dateTime: calendar,
    dateTimeStamp: ["dateTime", asClass, calendarDatatype],
    date: calendar,
    time: calendar,
    gYear: calendar,
    gYearMonth: calendar,
    gMonth: calendar,
    gMonthDay: calendar,
    gDay: calendar,
    duration: [any, asClass, durationDatatype],
    yearMonthDuration: ["duration", asClass, durationDatatype],
    dayTimeDuration: ["duration", asClass, durationDatatype],
    hexBinary: [any, asClass, binaryDatatype],
    base64Binary: [any, asClass, binaryDatatype],
    ...Object.fromEntries(Object.entries(listItems).map(([local, item]) => [local, list(item)])),
  };
});

/** The schema, with no facets, of the built-in simple type that has this local name. It is made once. */
export function builtinSchema(local: string): z.ZodType | undefined {
  return builtins.schema(local);
}

/** The local names of the built-in simple types. */
export function builtinNames(): string[] {
  return [...builtins.rows.keys()];
}

/** The definition of a built-in type. */
export function builtinType(local: string): TypeDefinition {
  return builtins.type(local);
}

const numberSchemas = /* @__PURE__ */ new Map<string, z.ZodType>();

/** `decimal`, or one of the integer types whose values are bigints, with numbers as its values. */
export function builtinAsNumber(local: string): z.ZodType {
  return cached(numberSchemas, local, () => {
    const type = builtinType(local);
    const atomic = local === "decimal" ? decimalAsNumber() : numberDatatype(local, type.atomic?.range as Range, true);
    return asNumber({ ...type, datatype: atomic, atomic }, atomic);
  });
}
