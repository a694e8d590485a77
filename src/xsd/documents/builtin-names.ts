/** The built-in simple types that restrict each one: Part 2 §3, with those that XSD 1.1 adds. */
export const BUILTIN_HIERARCHY: Readonly<Record<string, string>> = {
  anySimpleType:
    "anyAtomicType string boolean decimal float double duration dateTime time date gYearMonth gYear gMonthDay gDay " +
    "gMonth hexBinary base64Binary anyURI QName NOTATION NMTOKENS IDREFS ENTITIES",
  string: "normalizedString",
  normalizedString: "token",
  token: "language NMTOKEN Name",
  Name: "NCName",
  NCName: "ID IDREF ENTITY",
  decimal: "integer",
  integer: "nonPositiveInteger long nonNegativeInteger",
  nonPositiveInteger: "negativeInteger",
  long: "int",
  int: "short",
  short: "byte",
  nonNegativeInteger: "unsignedLong positiveInteger",
  unsignedLong: "unsignedInt",
  unsignedInt: "unsignedShort",
  unsignedShort: "unsignedByte",
  duration: "yearMonthDuration dayTimeDuration",
  dateTime: "dateTimeStamp",
};

export const BUILTIN_NAMES: ReadonlySet<string> = new Set([
  "anyType",
  "anySimpleType",
  ...Object.values(BUILTIN_HIERARCHY).flatMap((names) => names.split(" ")),
]);

export const FACET_NAMES: readonly string[] = [
  "length",
  "minLength",
  "maxLength",
  "pattern",
  "enumeration",
  "whiteSpace",
  "minInclusive",
  "maxInclusive",
  "minExclusive",
  "maxExclusive",
  "totalDigits",
  "fractionDigits",
  "explicitTimezone",
];
