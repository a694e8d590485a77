import { xml, xs } from "xmlzod";
import type * as z from "zod";
import { list } from "../list.js";

/** A complex type: its children come in key order, and an unknown attribute is an issue. */
export const record = <Shape extends z.core.$ZodLooseShape>(shape: Shape, name?: string) =>
  xml.sequence(shape, { strict: true, name });

/** An element with text, and no attributes. */
export const simple = <Type extends z.ZodType>(type: Type) => xml.element(type, { strict: true });

/** One of the words of a list. */
export const oneOf = <Text extends string>(words: Text) => xs.NMTOKEN({ enumeration: list(words) });

export const required = xml.attribute;
export const optional = <Type extends z.ZodType>(type: Type) => xml.attribute(type).optional();

export const text = optional(xs.string());
export const uri = optional(xs.anyURI());
export const double = required(xs.double());
export const count = required(xs.nonNegativeInteger());
export const flag = optional(xs.boolean());
export const share = xs.double({ minInclusive: 0, maxInclusive: 1 });
