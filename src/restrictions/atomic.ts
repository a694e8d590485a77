import type { Limits } from "../text/limits.js";
import type { Datatype, ReadScope } from "./datatype.js";
import { refuse } from "./messages.js";
import type { WhiteSpace } from "./strings/white-space.js";

/** The result of comparing two values; `undefined` where XSD leaves them unordered. */
export type Order = -1 | 0 | 1 | undefined;

/** The least and the greatest value of a built-in integer type; `undefined` where it has no end. */
export type Range = readonly [min: bigint | undefined, max: bigint | undefined];

/** A datatype, with what facets need to know about it. */
export interface Atomic<T = unknown> extends Datatype<T> {
  /** What a message calls a value: "an integer". */
  readonly expected: string;
  readonly whiteSpace: WhiteSpace;
  /** Set on the integer types. */
  readonly range: Range | undefined;
  /** Set on the ordered types. */
  compare?(a: T, b: T): Order;
}

/** What sets one datatype apart. Left out, a member does what suits a type whose JSON is its lexical form. */
export interface Mapping<T> extends Pick<Atomic<T>, Stated>, Partial<Omit<Atomic<T>, Stated | Derived>> {
  is(value: unknown): boolean;
  /** What equal values share, and no others of the primitive type. */
  canonical?(value: T): string;
}

type Stated = "builtin" | "expected" | "parse" | "jsonSchema";
type Derived = "is" | "key" | "spellings";

/** Completes a mapping. All datatypes come from one object literal, so that reading a member is monomorphic. */
export function atomic<T>(mapping: Mapping<T>): Atomic<T> {
  const { builtin, primitive = builtin, expected, is, parse, canonical = String } = mapping;
  return {
    builtin,
    primitive,
    expected,
    whiteSpace: mapping.whiteSpace ?? "collapse",
    textual: mapping.textual ?? false,
    range: mapping.range,
    is: is as Atomic<T>["is"],
    parse,
    fromDigits: mapping.fromDigits,
    cuts: mapping.cuts,
    format: mapping.format ?? textOf,
    spellings: undefined,
    key: (value) => `${primitive} ${canonical(value)}`,
    compare: mapping.compare,
    toJson: mapping.toJson ?? String,
    fromJson:
      mapping.fromJson ??
      ((json, limits) => (typeof json === "string" ? parse(json, outside(limits)) : refuse(expected, json))),
    jsonSchema: mapping.jsonSchema,
  };
}

function textOf(value: unknown): string {
  return typeof value === "string" ? value : String(value);
}

/** The scope of a text that stands in no document. */
export function outside(limits: Limits): ReadScope {
  return { limits, lookup: () => undefined };
}

/** Orders numbers and bigints, in any mix. NaN is unordered. */
export function compareNumbers(a: number | bigint, b: number | bigint): Order {
  return a < b ? -1 : a > b ? 1 : a <= b ? 0 : undefined;
}
