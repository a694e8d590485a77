import { builtinSchema, builtinType } from "../../../restrictions/builtins.js";
import type { Datatype } from "../../../restrictions/datatype.js";
import { type Calendrical, XmlDateTime } from "../../../restrictions/dates/date-time.js";
import { measure, type XmlDuration } from "../../../restrictions/dates/duration.js";
import { cached } from "../../../text/cached.js";
import { fromClark, type Name } from "../../../text/names.js";
import { isBytes, isDate } from "../../../text/realm.js";
import { atMostOne, type Evaluation, type Item, isNode, type Sequence } from "../../evaluate/context.js";
import type { XPathNode } from "../../evaluate/nodes.js";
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

  /** The effective boolean value, if its type has one. */
  get truth(): boolean | undefined {
    const { value } = this;
    if (value instanceof Decimal) return value.units !== 0n;
    return typeof value === "object" ? undefined : Boolean(value);
  }

  /** The position that it selects as a predicate, if it is a number. A fraction, however small, selects none. */
  get position(): number | undefined {
    const { value } = this;
    if (value instanceof Decimal) return value.rounded("floor").compare(value) === 0 ? value.toNumber() : Number.NaN;
    return typeof value === "number" ? value : undefined;
  }
}

export const untyped = (value: string): Atomic<string> => new Atomic("untypedAtomic", value);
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

export function boxed(item: Exclude<Item, XPathNode>): Atomic {
  if (typeof item === "object") return item;
  return new Atomic(typeof item === "number" ? "double" : typeof item, item);
}

const SMALL = 2n ** 64n;

/** The steps that it takes to go through a value. */
export function weightOf({ value }: Atomic): number {
  if (typeof value === "string") return 1 + (value.length >> 2);
  if (typeof value !== "object") return 1;
  if (!(value instanceof Decimal)) return isBytes(value) ? 1 + (value.length >> 2) : 8;
  return 1 + value.scale + (value.units < SMALL && value.units > -SMALL ? 0 : value.units.toString(16).length);
}

/** XPath 2.0 §2.4.2. Whatever works on values gets them here, and so this is where their size is paid for. */
export function atomize(items: Sequence, evaluation: Evaluation): Atomic[] {
  const atomics: Atomic[] = [];
  for (const item of items) {
    const values = isNode(item)
      ? (evaluation.annotationOf?.(item)?.value?.() ?? [untyped(evaluation.textOf(item))])
      : [boxed(item)];
    for (const value of values) {
      evaluation.budget.spend(weightOf(value));
      atomics.push(value);
    }
  }
  return atomics;
}

/** The one value that an operand has, if it has any. */
export function operand(items: Sequence, evaluation: Evaluation): Atomic | undefined {
  return atMostOne(atomize(items, evaluation));
}

/** The text of a single string or untyped node, which is what most operands are. It spares making an `Atomic` of it. */
export function plainText(items: Sequence, evaluation: Evaluation): string | undefined {
  const item = items.length === 1 ? items[0] : undefined;
  const text = isNode(item) && evaluation.annotationOf === undefined ? evaluation.textOf(item) : item;
  if (typeof text !== "string") return undefined;
  evaluation.budget.spend(1 + (text.length >> 2));
  return text;
}
