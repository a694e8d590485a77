import * as z from "zod";
import { cached } from "../text/cached.js";
import { ZodDecimal } from "../zod/decimal.js";
import { ZodDouble } from "../zod/double.js";
import type { Atomic, Range } from "./atomic.js";
import { binaryDatatype } from "./binary.js";
import { Catalogue, type Family, type Row } from "./catalogue.js";
import { calendarDatatype } from "./dates/datatypes.js";
import { durationDatatype } from "./dates/duration.js";
import { formCheck, lengthCheck } from "./facets/checks.js";
import { decimalAsNumber } from "./numbers/decimal.js";
import { numberDatatype } from "./numbers/integer.js";
import { numberRows, stringRows, text } from "./plain-builtins.js";
import { qnameDatatype } from "./qname.js";
import { uriReference } from "./strings/forms.js";
import type { TypeDefinition } from "./type-definition.js";

/** The built-in list types, each with the type of its items. */
export const listItems: Readonly<Record<string, string>> = { NMTOKENS: "NMTOKEN", IDREFS: "IDREF", ENTITIES: "ENTITY" };

function schemaOf(family: Family, xs: TypeDefinition): z.ZodType {
  const atomic = xs.atomic as Atomic;
  const own = { xs };
  switch (family) {
    case "text":
      return new z.ZodString({
        type: "string",
        checks: atomic.whiteSpace === "preserve" ? [] : [formCheck(atomic)],
        ...own,
      });
    case "decimal":
      return new ZodDecimal({ type: "string", checks: [formCheck(atomic)], ...own });
    case "number":
      return new z.ZodNumber({ type: "number", checks: [formCheck(atomic)], ...own });
    case "bigint":
      return new z.ZodBigInt({ type: "bigint", checks: [formCheck(atomic)], ...own });
    case "double":
      return new ZodDouble({ type: "number", ...own });
    case "boolean":
      return new z.ZodBoolean({ type: "boolean", ...own });
    case "class": {
      const checks = [formCheck(atomic, true)];
      return new z.ZodCustom({ type: "custom", check: "custom", fn: () => true, checks, ...{ xs, implied: true } });
    }
    case "list": {
      const element = builtinSchema(listItems[xs.builtin as string]) as z.ZodType;
      return new z.ZodArray({ type: "array", element, checks: [lengthCheck("minLength", 1)], ...own });
    }
  }
}

/** XSD 1.1's hierarchy of built-in simple types. */
export const builtins: Catalogue<z.ZodType> = /* @__PURE__ */ new Catalogue(() => {
  const any = "anyAtomicType";
  const calendar: Row = [any, "class", calendarDatatype];
  return {
    ...stringRows(),
    anyURI: text(any, "collapse", uriReference),
    QName: [any, "text", qnameDatatype],
    NOTATION: [any, "text", qnameDatatype],
    ...numberRows(),
    dateTime: calendar,
    dateTimeStamp: ["dateTime", "class", calendarDatatype],
    date: calendar,
    time: calendar,
    gYear: calendar,
    gYearMonth: calendar,
    gMonth: calendar,
    gMonthDay: calendar,
    gDay: calendar,
    duration: [any, "class", durationDatatype],
    yearMonthDuration: ["duration", "class", durationDatatype],
    dayTimeDuration: ["duration", "class", durationDatatype],
    hexBinary: [any, "class", binaryDatatype],
    base64Binary: [any, "class", binaryDatatype],
    ...Object.fromEntries(Object.keys(listItems).map((local): [string, Row] => [local, ["anySimpleType", "list"]])),
  };
}, schemaOf);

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
    return schemaOf("number", { ...type, datatype: atomic, atomic });
  });
}
