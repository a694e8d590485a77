import { $ZodAny } from "zod/v4/core";
import type { Range } from "./atomic.js";
import { booleanDatatype } from "./boolean.js";
import { Catalogue, type Row } from "./catalogue.js";
import { fieldsDatatype } from "./dates/datatypes.js";
import { decimalDatatype } from "./numbers/decimal.js";
import { doubleDatatype } from "./numbers/double.js";
import { bigintDatatype, numberDatatype } from "./numbers/integer.js";
import { language, name, nameToken, ncName } from "./strings/forms.js";
import { type Form, stringDatatype } from "./strings/string.js";
import type { WhiteSpace } from "./strings/white-space.js";

export const text = (base: string | undefined, whiteSpace: WhiteSpace, form?: () => Form): Row => [
  base,
  "text",
  (local) => stringDatatype(local, whiteSpace, form?.()),
];
const wide = (base: string, ...range: Range): Row => [base, "bigint", (local) => bigintDatatype(local, range)];
const narrow = (base: string, ...range: Range): Row => [base, "number", (local) => numberDatatype(local, range)];

/** The two types at the top of the hierarchy, and the strings. */
export function stringRows(): Record<string, Row> {
  return {
    anySimpleType: text(undefined, "preserve"),
    anyAtomicType: text("anySimpleType", "preserve"),
    string: text("anyAtomicType", "preserve"),
    normalizedString: text("string", "replace"),
    token: text("normalizedString", "collapse"),
    language: text("token", "collapse", language),
    NMTOKEN: text("token", "collapse", nameToken),
    Name: text("token", "collapse", name),
    NCName: text("Name", "collapse", ncName),
    ID: text("NCName", "collapse", ncName),
    IDREF: text("NCName", "collapse", ncName),
    ENTITY: text("NCName", "collapse", ncName),
  };
}

/** The boolean type, and the numbers. */
export function numberRows(): Record<string, Row> {
  const any = "anyAtomicType";
  return {
    boolean: [any, "boolean", booleanDatatype],
    float: [any, "double", doubleDatatype],
    double: [any, "double", doubleDatatype],
    decimal: [any, "decimal", decimalDatatype],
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
  };
}

/**
 * The built-in types that are akin to a plain Zod type, and so all that an `xsi:type` can put in its place. The others
 * come with the `xs` types and the wildcards, so that a program without those bundles none of the value classes.
 * Users never see these schemas, and only their datatypes read, so they need none of Zod's types.
 */
export const plainBuiltins: Catalogue = /* @__PURE__ */ new Catalogue(
  () => ({
    ...stringRows(),
    ...numberRows(),
    dateTime: ["anyAtomicType", "class", fieldsDatatype],
    dateTimeStamp: ["dateTime", "class", fieldsDatatype],
  }),
  (_family, xs) => new $ZodAny({ type: "any", ...{ xs } }),
);
