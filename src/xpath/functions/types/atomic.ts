import { builtinSchema, builtinType } from "../../../restrictions/builtins.js";
import type { Datatype } from "../../../restrictions/datatype.js";
import { type Calendrical, XmlDateTime } from "../../../restrictions/date-time.js";
import { measure, type XmlDuration } from "../../../restrictions/duration.js";
import { cached } from "../../../text/cached.js";
import { fromClark, type Name } from "../../../text/names.js";
import { isDate } from "../../../text/realm.js";
import { Decimal } from "./decimal.js";

export interface Duration {
  readonly months: bigint;
  readonly seconds: Decimal;
}

export interface QName extends Name {
  readonly prefix: string;
}

/** Decimals and integers are a `Decimal`, floats and doubles a number. */
export type Value = string | boolean | number | Decimal | Calendrical | Duration | QName | Uint8Array;

const lineages = /* @__PURE__ */ new Map<string, readonly string[]>();

/** A built-in type and those that it derives from, from `anyType` down, by local name. Empty if there is none. */
export function lineageOf(type: string): readonly string[] {
  const known = lineages.get(type);
  if (known !== undefined) return known;
  if (type === "anyType") return [type];
  if (type !== "untyped" && type !== "untypedAtomic" && builtinSchema(type) === undefined) return [];
  const base =
    type === "untyped" ? undefined : type === "untypedAtomic" ? "anyAtomicType" : builtinType(type).base?.builtin;
  return cached(lineages, type, () => [...lineageOf(base ?? "anyType"), type]);
}

export function derivesFrom(type: string, base: string): boolean {
  return lineageOf(type).includes(base);
}

export function primitiveOf(type: string): string {
  return lineageOf(type)[3] as string;
}

/** An atomic value. Its type is the nearest built-in one, as those are all that a test can name: XSD 1.1 §3.13.6.2. */
export class Atomic<T extends Value = Value> {
  readonly primitive: string;

  constructor(
    readonly type: string,
    readonly value: T,
  ) {
    this.primitive = primitiveOf(type);
  }
}

export const string = (value: string): Atomic<string> => new Atomic("string", value);
export const untyped = (value: string): Atomic<string> => new Atomic("untypedAtomic", value);
export const boolean = (value: boolean): Atomic<boolean> => new Atomic("boolean", value);
export const integer = (value: number | bigint): Atomic<Decimal> => new Atomic("integer", Decimal.of(value));

export function isNumeric(atomic: Atomic): atomic is Atomic<number | Decimal> {
  return typeof atomic.value === "number" || atomic.value instanceof Decimal;
}

/** Whether it is a string, a URI or untyped. */
export function isText(atomic: Atomic): atomic is Atomic<string> {
  return typeof atomic.value === "string";
}

/** XPath's form of a value that one of our datatypes has. A qualified name takes its prefix from `text`. */
export function atomicOf({ builtin }: Datatype, value: unknown, text = ""): Atomic {
  switch (primitiveOf(builtin)) {
    case undefined:
      return untyped(value as string);
    case "decimal":
      return new Atomic(builtin, Decimal.of(value as string | number | bigint));
    case "float":
      return new Atomic(builtin, Math.fround(value as number));
    case "duration": {
      const scale = (value as XmlDuration).fraction.length;
      const { months, ticks } = measure(value as XmlDuration, scale);
      return new Atomic(builtin, { months, seconds: new Decimal(ticks, scale) });
    }
    case "QName":
    case "NOTATION":
      return new Atomic(builtin, { ...fromClark(value as string), prefix: /^\s*([^\s:]+):/.exec(text)?.[1] ?? "" });
    default:
      return new Atomic(builtin, isDate(value) ? XmlDateTime.fromDate(value) : (value as Value));
  }
}
