import * as z from "zod";
import { cached } from "../text/cached.js";
import { toClark, XSD_NAMESPACE } from "../text/names.js";
import { ZodDecimal } from "../zod/decimal.js";
import { definitionOf } from "../zod/definition.js";
import { ZodDouble } from "../zod/double.js";
import type { Atomic, Range } from "./atomic.js";
import { binaryDatatype } from "./binary.js";
import { booleanDatatype } from "./boolean.js";
import { calendarDatatype } from "./calendar-datatypes.js";
import { formCheck, lengthCheck } from "./checks.js";
import { decimalDatatype } from "./decimal.js";
import { doubleDatatype } from "./double.js";
import { durationDatatype } from "./duration.js";
import { bigintDatatype, numberDatatype } from "./integer.js";
import { qnameDatatype } from "./qname.js";
import { type Form, stringDatatype } from "./string.js";
import { language, name, nameToken, ncName, uriReference } from "./string-forms.js";
import type { Constraints, TypeDefinition } from "./type-definition.js";
import type { WhiteSpace } from "./white-space.js";

/** How a family of types becomes a Zod schema. */
type Family = (xs: TypeDefinition, atomic: Atomic) => z.ZodType;

const asText: Family = (xs, atomic) => {
  const checks = atomic.whiteSpace === "preserve" ? [] : [formCheck(atomic)];
  return new z.ZodString({ type: "string", checks, ...{ xs } });
};
const asDecimal: Family = (xs, atomic) => new ZodDecimal({ type: "string", checks: [formCheck(atomic)], ...{ xs } });
const asNumber: Family = (xs, atomic) => new z.ZodNumber({ type: "number", checks: [formCheck(atomic)], ...{ xs } });
const asBigint: Family = (xs, atomic) => new z.ZodBigInt({ type: "bigint", checks: [formCheck(atomic)], ...{ xs } });
const asDouble: Family = (xs) => new ZodDouble({ type: "number", ...{ xs } });
const asBoolean: Family = (xs) => new z.ZodBoolean({ type: "boolean", ...{ xs } });
const asClass: Family = (xs, atomic) =>
  new z.ZodCustom({
    type: "custom",
    check: "custom",
    fn: () => true,
    checks: [formCheck(atomic, true)],
    ...{ xs, implied: true },
  });

type Row = readonly [base: string | undefined, family: Family, datatype: (local: never) => Atomic];

const text = (base: string | undefined, whiteSpace: WhiteSpace, form?: () => Form): Row => [
  base,
  asText,
  (local) => stringDatatype(local, whiteSpace, form?.()),
];
const wide = (base: string, ...range: Range): Row => [base, asBigint, (local) => bigintDatatype(local, range)];
const narrow = (base: string, ...range: Range): Row => [base, asNumber, (local) => numberDatatype(local, range)];

/** XSD 1.1's hierarchy of built-in atomic types. */
function atomicRows(): Map<string, Row> {
  const any = "anyAtomicType";
  const calendar: Row = [any, asClass, calendarDatatype];
  return new Map(
    Object.entries<Row>({
      anySimpleType: text(undefined, "preserve"),
      anyAtomicType: text("anySimpleType", "preserve"),
      string: text(any, "preserve"),
      normalizedString: text("string", "replace"),
      token: text("normalizedString", "collapse"),
      language: text("token", "collapse", language),
      NMTOKEN: text("token", "collapse", nameToken),
      Name: text("token", "collapse", name),
      NCName: text("Name", "collapse", ncName),
      ID: text("NCName", "collapse", ncName),
      IDREF: text("NCName", "collapse", ncName),
      ENTITY: text("NCName", "collapse", ncName),
      anyURI: text(any, "collapse", uriReference),
      QName: [any, asText, qnameDatatype],
      NOTATION: [any, asText, qnameDatatype],
      boolean: [any, asBoolean, booleanDatatype],
      float: [any, asDouble, doubleDatatype],
      double: [any, asDouble, doubleDatatype],
      decimal: [any, asDecimal, decimalDatatype],
      integer: wide("decimal", undefined, undefined),
      nonPositiveInteger: wide("integer", undefined, 0n),
      negativeInteger: wide("nonPositiveInteger", undefined, -1n),
      nonNegativeInteger: wide("integer", 0n, undefined),
      positiveInteger: wide("nonNegativeInteger", 1n, undefined),
      long: wide("integer", -(2n ** 63n), 2n ** 63n - 1n),
      int: narrow("long", -(2n ** 31n), 2n ** 31n - 1n),
      short: narrow("int", -32768n, 32767n),
      byte: narrow("short", -128n, 127n),
      unsignedLong: wide("nonNegativeInteger", 0n, 2n ** 64n - 1n),
      unsignedInt: narrow("unsignedLong", 0n, 2n ** 32n - 1n),
      unsignedShort: narrow("unsignedInt", 0n, 65535n),
      unsignedByte: narrow("unsignedShort", 0n, 255n),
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
    }),
  );
}

/** The built-in list types, each with the type of its items. */
export const listItems: Readonly<Record<string, string>> = { NMTOKENS: "NMTOKEN", IDREFS: "IDREF", ENTITIES: "ENTITY" };

let rows: Map<string, Row> | undefined;
const schemas = /* @__PURE__ */ new Map<string, z.ZodType>();

function define(local: string, base: string | undefined, atomic: Atomic | undefined): TypeDefinition {
  const constraints: Constraints = { whiteSpace: atomic?.whiteSpace ?? "collapse" };
  if (atomic === undefined) constraints.minLength = 1;
  if (local === "dateTimeStamp") constraints.explicitTimezone = "required";
  if (atomic?.range !== undefined) {
    const [min, max] = atomic.range.map((value) => (value === undefined ? value : { value, inclusive: true }));
    Object.assign(constraints, { fractionDigits: 0, min, max });
  }
  return {
    name: toClark(XSD_NAMESPACE, local),
    base: base === undefined ? undefined : builtinType(base),
    facets: {},
    datatype: atomic,
    spelling: undefined,
    builtin: local,
    atomic,
    constraints,
  };
}

function make(local: string, row: Row | undefined): z.ZodType {
  if (row === undefined) {
    const element = builtinSchema(listItems[local]) as z.ZodType;
    const xs = define(local, "anySimpleType", undefined);
    return new z.ZodArray({ type: "array", element, checks: [lengthCheck("minLength", 1)], ...{ xs } });
  }
  const [base, family, datatype] = row;
  const atomic = datatype(local as never);
  return family(define(local, base, atomic), atomic);
}

/** The schema, with no facets, of the built-in simple type that has this local name. It is made once. */
export function builtinSchema(local: string): z.ZodType | undefined {
  rows ??= atomicRows();
  return rows.has(local) || Object.hasOwn(listItems, local)
    ? cached(schemas, local, () => make(local, rows?.get(local)))
    : undefined;
}

/** The local names of the built-in simple types. */
export function builtinNames(): string[] {
  rows ??= atomicRows();
  return [...rows.keys(), ...Object.keys(listItems)];
}

/** The definition of a built-in type. */
export function builtinType(local: string): TypeDefinition {
  return definitionOf(builtinSchema(local) as z.ZodType).xs as TypeDefinition;
}

const numberSchemas = /* @__PURE__ */ new Map<string, z.ZodType>();

/** One of the integer types whose values are bigints, with numbers in their place. */
export function builtinAsNumber(local: string): z.ZodType {
  return cached(numberSchemas, local, () => {
    const type = builtinType(local);
    const atomic = numberDatatype(local, type.atomic?.range as Range, true);
    return asNumber({ ...type, datatype: atomic, atomic }, atomic);
  });
}
