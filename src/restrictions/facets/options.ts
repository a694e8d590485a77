import type * as z from "zod";
import type { OfType } from "../../zod/definition.js";
import type { WhiteSpace } from "../strings/white-space.js";
import type { XmlDate, XmlDateTime, XmlDuration, XmlPeriod, XmlTime } from "../values.js";

/** What every simple type takes. */
export interface Named {
  /** The type's own name. */
  name?: string | undefined;
}

/** The facets of every type that has any. */
export interface PatternFacets extends Named {
  /** A pattern in XSD's dialect that the whole text must match; or several, of which it must match one. */
  pattern?: string | readonly string[] | undefined;
}

/** The facets of `xs.boolean`. */
export interface BooleanFacets extends PatternFacets {
  whiteSpace?: "collapse" | undefined;
}

/** The facets of a union. */
export interface UnionFacets<T> extends PatternFacets {
  /** The only values allowed, each as a value or in its lexical form. */
  enumeration?: readonly (T | string)[] | undefined;
}

/** Lengths count code points, bytes or list items. */
interface Lengths {
  length?: number | undefined;
  minLength?: number | undefined;
  maxLength?: number | undefined;
}

/** The facets of the string family. */
export interface StringFacets<E extends string = string> extends PatternFacets, Lengths {
  /** The only values allowed. */
  enumeration?: readonly E[] | undefined;
  whiteSpace?: WhiteSpace | undefined;
}

/** The facets of the binary types, qualified names and lists. */
export interface SizedFacets<T> extends UnionFacets<T>, BooleanFacets, Lengths {}

/** The facets of the ordered types. A bound is a value or its lexical form. */
export interface OrderedFacets<T> extends UnionFacets<T>, BooleanFacets {
  minInclusive?: T | string | undefined;
  minExclusive?: T | string | undefined;
  maxInclusive?: T | string | undefined;
  maxExclusive?: T | string | undefined;
}

/** What every type that has a `format` takes. */
interface Lossy {
  /** Lets `format` cut or round digits as it writes, though never drop an offset or a century. */
  lossy?: boolean | undefined;
}

/** The facets of `xs.float` and `xs.double`, and of any type of number whose values are `T`. */
export interface NumberFacets<T> extends OrderedFacets<number | bigint>, Lossy {
  /** Writes a value. What it gives must read back as the same number, unless `lossy` is set. */
  format?: ((value: T) => string) | undefined;
}

/** The facets of `xs.decimal` and the integer types. */
export interface DecimalFacets<T> extends NumberFacets<T> {
  totalDigits?: number | undefined;
  fractionDigits?: number | undefined;
}

/** The facets of the date and time types. */
export interface CalendarFacets<T> extends OrderedFacets<T>, Lossy {
  explicitTimezone?: "required" | "prohibited" | "optional" | undefined;
  /** The form in place of XSD's: a strftime layout such as `"%d %B %Y"`, `"rfc822"` as in RSS, or `"http"`. */
  format?: string | undefined;
}

/** Every facet, for a base whose type is only known at run time. */
export interface Facets extends Lengths, Lossy, Omit<OrderedFacets<unknown>, "whiteSpace"> {
  whiteSpace?: WhiteSpace | undefined;
  totalDigits?: number | undefined;
  fractionDigits?: number | undefined;
  explicitTimezone?: "required" | "prohibited" | "optional" | undefined;
  format?: string | ((value: never) => string) | undefined;
}

/**
 * The facets that apply to a schema. Zod's types cannot tell a decimal from a string or a double from an int, so
 * those schemas have a `"~xs"` key, which exists only as a type.
 */
export type FacetsOf<S, T = z.output<S>> = unknown extends T
  ? Facets
  : S extends OfType<"union">
    ? UnionFacets<T>
    : S extends { "~xs": infer Primitive }
      ? {
          any: Named;
          decimal: DecimalFacets<string>;
          double: NumberFacets<number>;
          QName: SizedFacets<string>;
        }[Primitive & ("any" | "decimal" | "double" | "QName")]
      : [T] extends [string]
        ? StringFacets
        : [T] extends [number | bigint]
          ? DecimalFacets<T>
          : [T] extends [boolean]
            ? BooleanFacets
            : [T] extends [XmlDuration]
              ? OrderedFacets<T>
              : [T] extends [Date | XmlDate | XmlTime | XmlDateTime | XmlPeriod]
                ? CalendarFacets<T>
                : [T] extends [Uint8Array | unknown[]]
                  ? SizedFacets<T>
                  : never;
