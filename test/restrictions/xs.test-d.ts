import { expectTypeOf } from "vitest";
import * as z from "zod";
import { XmlDate, XmlDateTime, type XmlDuration, type XmlPeriod } from "../../src/restrictions/values.js";
import * as xs from "../../src/xs.js";

const Everything = z.object({
  text: xs.string({ maxLength: 3 }),
  colour: xs.token({ enumeration: ["red", "green"] }),
  narrowed: xs.restrict(xs.token({ enumeration: ["red", "green"] }), { enumeration: ["red"] }),
  plain: xs.restrict(z.string(), { enumeration: ["a", "b"] }).optional(),
  kept: xs.restrict(xs.token({ enumeration: ["red"] }), { maxLength: 3 }),
  price: xs.decimal({ enumeration: ["1.0", 2] }),
  cheap: xs.restrict(xs.decimal().refine(Boolean), { enumeration: ["1.0"], fractionDigits: 2 }),
  rate: xs.decimal({ as: "number", format: (value) => value.toFixed(2) }).positive(),
  int: xs.int({ minInclusive: "1" }).max(5),
  long: xs.long({ maxInclusive: 5 }),
  safe: xs.long({ as: "number", format: (value) => value.toFixed() }),
  double: xs.double({ format: (value) => value.toFixed(2) }),
  flag: xs.boolean(),
  date: xs.date({ minInclusive: new XmlDate(2000, 1, 1), format: "%F" }),
  year: xs.gYear(),
  wait: xs.restrict(xs.duration(), { maxInclusive: "P1D" }),
  bytes: xs.restrict(xs.hexBinary(), { length: 2 }),
  names: xs.NMTOKENS({ maxLength: 2 }),
  list: xs.restrict(xs.list(z.int(), { enumeration: [[1], "2 3"] }), { length: 1 }),
  union: xs.restrict(xs.union([xs.int(), z.literal("many")]), { enumeration: [1, "many"] }),
});

interface Expected {
  text: string;
  colour: "red" | "green";
  narrowed: "red";
  plain?: "a" | "b" | undefined;
  kept: "red";
  price: string;
  cheap: string;
  rate: number;
  int: number;
  long: bigint;
  safe: number;
  double: number;
  flag: boolean;
  date: XmlDate;
  year: XmlPeriod;
  wait: XmlDuration;
  bytes: Uint8Array;
  names: string[];
  list: number[];
  union: number | "many";
}

expectTypeOf<z.output<typeof Everything>>().toEqualTypeOf<Expected>();
expectTypeOf<z.input<typeof Everything>>().toEqualTypeOf<Expected>();
const colour = xs.token({ enumeration: ["red"] }).min(1);
expectTypeOf(colour.parse("red")).toEqualTypeOf<"red">();
expectTypeOf(xs.describe(xs.int().optional()).facets.totalDigits).toEqualTypeOf<number | undefined>();

// A base that is only known at run time takes any facet.
xs.restrict(xs.int() as z.ZodType, { totalDigits: 1, length: 1, enumeration: ["1"] });

// @ts-expect-error a string has no digits
xs.string({ totalDigits: 1 });
// @ts-expect-error a decimal has no length
xs.decimal({ maxLength: 1 });
// @ts-expect-error a double has no digits
xs.double({ fractionDigits: 1 });
// @ts-expect-error a boolean has no enumeration
xs.boolean({ enumeration: [true] });
// @ts-expect-error a duration has no time zone
xs.duration({ explicitTimezone: "required" });
// @ts-expect-error an int is a number already
xs.int({ as: "number" });
// @ts-expect-error only strings can keep their white space
xs.int({ whiteSpace: "preserve" });
// @ts-expect-error a date's format is a layout
xs.date({ format: String });
// @ts-expect-error a dateTime is not a date
xs.date({ minInclusive: XmlDateTime.parse("2000-01-01T00:00:00") });
// @ts-expect-error a decimal has no length, even once refined
xs.restrict(xs.decimal().refine(Boolean), { maxLength: 1 });
// @ts-expect-error a string has no bounds
xs.restrict(z.string(), { minInclusive: "a" });
// @ts-expect-error a double has no digits
xs.restrict(xs.double(), { totalDigits: 1 });
// @ts-expect-error a list has no bounds
xs.list(xs.int(), { minInclusive: 1 });
// @ts-expect-error a union has no length
xs.restrict(xs.union([xs.string(), xs.token()]), { length: 1 });
// @ts-expect-error an object is not a simple type
xs.restrict(z.object({}), {});
// @ts-expect-error values are immutable
XmlDate.parse("2000-01-01").year = 1;

xs.double({ format: (value) => value.toFixed(2), lossy: true });
xs.restrict(z.date(), { format: "%F", lossy: true });
expectTypeOf(XmlDate.parse("2024-01-31").add("P1M")).toEqualTypeOf<XmlDate>();
// @ts-expect-error a duration has no format
xs.duration({ lossy: true });
