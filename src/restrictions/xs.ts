import * as z from "zod";
import { definitionOf, type OfType, requireSchema } from "../zod/definition.js";
import { XmlSchemaError } from "../zod/schema-error.js";
import { requireZod } from "../zod/version.js";
import { builtinAsNumber, builtinSchema } from "./builtins.js";
import type {
  BooleanFacets,
  CalendarFacets,
  DecimalFacets,
  FacetsOf,
  Named,
  NumberFacets,
  OrderedFacets,
  SizedFacets,
  StringFacets,
  UnionFacets,
} from "./facets/options.js";
import { restrictSchema } from "./facets/restrict.js";
import { withJsonSchema } from "./to-json-schema.js";
import type { XmlDate, XmlDateTime, XmlDuration, XmlPeriod, XmlTime } from "./values.js";

// The schema types below are made of Zod's own, so that a user's declaration files can spell them out.

type Enumerated<E extends string> = string extends E
  ? z.ZodString
  : z._ZodString<z.core.$ZodStringInternals<E> & { output: E }>;

/** A schema of the string family, which an enumeration narrows to a literal union. */
type Textual = z.ZodType & { "~xs"?: never } & OfType<"string" | "enum">;

type Builder<F, S> = (facets?: F) => S;
type StringBuilder = <const E extends string = string>(facets?: StringFacets<E>) => Enumerated<E>;
type AnyBuilder = Builder<Named, z.ZodString & { "~xs": "any" }>;
type NameBuilder = Builder<SizedFacets<string>, z.ZodString & { "~xs": "QName" }>;
type NamesBuilder = Builder<SizedFacets<readonly string[]>, z.ZodArray<z.ZodString>>;
type DecimalBuilder = {
  (facets: DecimalFacets<number> & { as: "number" }): z.ZodNumber;
  (facets?: DecimalFacets<string> & { as?: "string" | undefined }): z.ZodString & { "~xs": "decimal" };
};
type DoubleBuilder = Builder<NumberFacets<number>, z.ZodNumber & { "~xs": "double" }>;
type IntBuilder = Builder<DecimalFacets<number>, z.ZodNumber>;
type CalendarBuilder<T> = Builder<CalendarFacets<T>, z.ZodCustom<T, T>>;
type DurationBuilder = Builder<OrderedFacets<XmlDuration>, z.ZodCustom<XmlDuration, XmlDuration>>;
type BinaryBuilder = Builder<SizedFacets<Uint8Array>, z.ZodCustom<Uint8Array, Uint8Array>>;
type WideBuilder = {
  (facets: DecimalFacets<number> & { as: "number" }): z.ZodNumber;
  (facets?: DecimalFacets<bigint> & { as?: "bigint" | undefined }): z.ZodBigInt;
};

/* @__NO_SIDE_EFFECTS__ */
function builder<B>(local: string): B {
  return ((options: { as?: unknown } = {}): z.ZodType => {
    requireZod();
    let base = builtinSchema(local) as z.ZodType;
    let facets: object = options;
    const { type } = definitionOf(base);
    if (type === "bigint" || local === "decimal") {
      const { as = type, ...rest } = options;
      if (as === "number") base = builtinAsNumber(local);
      else if (as !== type) throw new XmlSchemaError(`The option "as" of xs.${local} is "number" or "${type}"`);
      facets = rest;
    }
    // Done here, so that a bundle with no `xs` type has none of it. The copies below inherit it.
    for (const part of [base, definitionOf(base).element]) if (part !== undefined) withJsonSchema(part);
    const isBare = Object.values(facets).every((value) => value === undefined);
    // Each call gives a schema of its own, as Zod's do, since registries go by identity.
    return isBare ? z.clone(base, definitionOf(base)) : restrictSchema(base, facets);
  }) as B;
}

/** Any text, kept as it is. */
export const anySimpleType: AnyBuilder = builder("anySimpleType");
/** Any single value, kept as its text. */
export const anyAtomicType: AnyBuilder = builder("anyAtomicType");
/** Text, with its white space kept. */
export const string: StringBuilder = builder("string");
/** Text in which each tab and line break is read as a space. */
export const normalizedString: StringBuilder = builder("normalizedString");
/** Text with its white space collapsed. */
export const token: StringBuilder = builder("token");
/** A language tag such as `en-GB`. */
export const language: StringBuilder = builder("language");
/** An XML name. */
export const Name: StringBuilder = builder("Name");
/** An XML name with no colon. */
export const NCName: StringBuilder = builder("NCName");
/** One or more of the characters of XML names. */
export const NMTOKEN: StringBuilder = builder("NMTOKEN");
/** A name that no other ID in the document has. */
export const ID: StringBuilder = builder("ID");
/** The name of an ID in the document. */
export const IDREF: StringBuilder = builder("IDREF");
/** The name of an unparsed entity. */
export const ENTITY: StringBuilder = builder("ENTITY");
/** A URI or IRI, absolute or relative. */
export const anyURI: StringBuilder = builder("anyURI");
/** A list of one or more NMTOKENs. */
export const NMTOKENS: NamesBuilder = builder("NMTOKENS");
/** A list of one or more IDREFs. */
export const IDREFS: NamesBuilder = builder("IDREFS");
/** A list of one or more ENTITYs. */
export const ENTITIES: NamesBuilder = builder("ENTITIES");
/** A qualified name, as `{uri}local`. */
export const QName: NameBuilder = builder("QName");
/** The name of a notation, as `{uri}local`. */
export const NOTATION: NameBuilder = builder("NOTATION");
/** `true` or `1`, `false` or `0`. */
export const boolean: Builder<BooleanFacets, z.ZodBoolean> = builder("boolean");
/** An exact decimal number, as a string that keeps its scale: `"2.50"`; or with `{ as: "number" }` a number. */
export const decimal: DecimalBuilder = builder("decimal");
/** A number, INF or NaN, kept as written and compared in 32 bits. */
export const float: DoubleBuilder = builder("float");
/** A 64-bit number, INF or NaN. */
export const double: DoubleBuilder = builder("double");
/** Any integer: a bigint, or with `{ as: "number" }` a number. */
export const integer: WideBuilder = builder("integer");
/** An integer of at most 0: a bigint, or with `as` a number. */
export const nonPositiveInteger: WideBuilder = builder("nonPositiveInteger");
/** An integer below 0: a bigint, or with `as` a number. */
export const negativeInteger: WideBuilder = builder("negativeInteger");
/** An integer of at least 0: a bigint, or with `as` a number. */
export const nonNegativeInteger: WideBuilder = builder("nonNegativeInteger");
/** An integer above 0: a bigint, or with `as` a number. */
export const positiveInteger: WideBuilder = builder("positiveInteger");
/** A signed 64-bit integer: a bigint, or with `as` a number. */
export const long: WideBuilder = builder("long");
/** An unsigned 64-bit integer: a bigint, or with `as` a number. */
export const unsignedLong: WideBuilder = builder("unsignedLong");
/** A signed 32-bit integer. */
export const int: IntBuilder = builder("int");
/** A signed 16-bit integer. */
export const short: IntBuilder = builder("short");
/** A signed 8-bit integer. */
export const byte: IntBuilder = builder("byte");
/** An unsigned 32-bit integer. */
export const unsignedInt: IntBuilder = builder("unsignedInt");
/** An unsigned 16-bit integer. */
export const unsignedShort: IntBuilder = builder("unsignedShort");
/** An unsigned 8-bit integer. */
export const unsignedByte: IntBuilder = builder("unsignedByte");
/** A day and a time: `2024-05-17T09:30:00`, with or without an offset. */
export const dateTime: CalendarBuilder<XmlDateTime> = builder("dateTime");
/** A day and a time with an offset: `2024-05-17T09:30:00Z`. */
export const dateTimeStamp: CalendarBuilder<XmlDateTime> = builder("dateTimeStamp");
/** A day: `2024-05-17`. */
export const date: CalendarBuilder<XmlDate> = builder("date");
/** A time of day: `09:30:00`. */
export const time: CalendarBuilder<XmlTime> = builder("time");
/** A year: `2024`. */
export const gYear: CalendarBuilder<XmlPeriod> = builder("gYear");
/** A month of a year: `2024-05`. */
export const gYearMonth: CalendarBuilder<XmlPeriod> = builder("gYearMonth");
/** A month of every year: `--05`. */
export const gMonth: CalendarBuilder<XmlPeriod> = builder("gMonth");
/** A day of every year: `--05-17`. */
export const gMonthDay: CalendarBuilder<XmlPeriod> = builder("gMonthDay");
/** A day of every month: `---17`. */
export const gDay: CalendarBuilder<XmlPeriod> = builder("gDay");
/** A length of time: `P1Y2M3DT4H`. */
export const duration: DurationBuilder = builder("duration");
/** A duration in years and months: `P1Y2M`. */
export const yearMonthDuration: DurationBuilder = builder("yearMonthDuration");
/** A duration in days and time: `P3DT4H`. */
export const dayTimeDuration: DurationBuilder = builder("dayTimeDuration");
/** Bytes, written in hexadecimal. */
export const hexBinary: BinaryBuilder = builder("hexBinary");
/** Bytes, written in base64. */
export const base64Binary: BinaryBuilder = builder("base64Binary");

/** Derives a type from `base`, which may be a plain Zod type. The base's checks stay, and facets can only tighten. */
export function restrict<S extends Textual, const E extends z.output<S> & string>(
  base: S,
  facets: StringFacets<E> & { enumeration: readonly E[] },
): Enumerated<E>;
export function restrict<S extends z.ZodType>(base: S, facets: FacetsOf<S>): S;
export function restrict(base: z.ZodType, facets: object): z.ZodType {
  requireSchema(base);
  return restrictSchema(base, facets);
}

/** Items in one text, with white space between them. */
export function list<S extends z.ZodType>(item: S, facets?: SizedFacets<readonly z.output<S>[]>): z.ZodArray<S> {
  requireSchema(item);
  if (definitionOf(item).type === "array") throw new XmlSchemaError("The items of a list cannot be lists");
  return restrictSchema(z.array(item), facets ?? {}) as z.ZodArray<S>;
}

/** A value of the first member that takes the text. */
export function union<const M extends readonly z.ZodType[]>(
  members: M,
  facets?: UnionFacets<z.output<M[number]>>,
): z.ZodUnion<M> {
  return restrictSchema(z.union(members), facets ?? {}) as z.ZodUnion<M>;
}
