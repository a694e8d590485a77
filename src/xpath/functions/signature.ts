import { show } from "../../restrictions/messages.js";
import {
  asNode,
  atomize,
  type Context,
  describe,
  type Evaluation,
  type Item,
  type Sequence,
  textOf,
} from "../evaluate/context.js";
import { fail } from "../evaluate/errors.js";
import { Atomic, derivesFrom, isNumeric, isText } from "./types/atomic.js";
import { spell, toNumber, typed } from "./types/casts.js";
import type { Decimal } from "./types/decimal.js";
import { allowsCount } from "./types/sequence-types.js";

/** A string, a boolean, a number and a bigint stand for an `xs:string`, `xs:boolean`, `xs:double` and `xs:integer`. */
export type Result = Item | string | boolean | number | bigint;

/**
 * A function's parameters, and its body, which has the context as `this`.
 *
 * A parameter is a type, then `?` or `*` as in XPath, or `!` if an empty argument makes the result empty. After that,
 * `=` makes it optional, `=.` gives it the context item by default, and `...` repeats it. The body gets a `string` or a
 * `double` as JavaScript's, an `integer` as a number, and an array for `*`. A `text` is a string that is `""` if empty.
 */
export type Definition = readonly [
  parameters: string,
  body: (this: Context, ...args: never[]) => Result | readonly Result[] | undefined,
];

export type Library = Readonly<Record<string, Definition>>;

export interface Parameter {
  readonly type: string;
  readonly occurrence: string;
  readonly absence: string;
}

export const CODEPOINT_COLLATION = "http://www.w3.org/2005/xpath-functions/collation/codepoint";

export function parametersOf([parameters]: Definition): Parameter[] {
  return Array.from(parameters.matchAll(/(\w+)([?*!]?)(\S*)/g), ([, type, occurrence, absence]) => ({
    type,
    occurrence: type === "text" ? "?" : occurrence,
    absence,
  }));
}

export function stringOf(item: Item | undefined, evaluation: Evaluation): string {
  return item === undefined ? "" : item instanceof Atomic ? spell(item) : textOf(item, evaluation);
}

function convertAtomic(given: Atomic, type: string, { budget }: Evaluation): unknown {
  if (type === "anyAtomicType") return given;
  if (type === "string" || type === "text" || type === "collation") {
    if (!isText(given)) fail(`expected xs:string, found ${describe(given)}`);
    const isKnown = type !== "collation" || given.value === CODEPOINT_COLLATION;
    return isKnown ? given.value : fail(`the only collation is that of code points, not ${show(given.value)}`);
  }
  const atomic = typed(given, type === "numeric" ? "double" : type, budget);
  const fits = type === "numeric" || type === "double" ? isNumeric(atomic) : derivesFrom(atomic.type, type);
  if (!fits) fail(`expected ${type === "numeric" ? "a number" : `xs:${type}`}, found ${describe(atomic)}`);
  if (type === "double") return toNumber(atomic);
  return type === "integer" ? (atomic.value as Decimal).toNumber() : atomic;
}

/** The function conversion rules: XPath 2.0 §3.1.5. */
export function convert(items: Sequence, { type, occurrence }: Parameter, evaluation: Evaluation): unknown {
  let values: readonly unknown[] = items;
  if (type === "node") values = items.map(asNode);
  else if (type !== "item")
    values = atomize(items, evaluation).map((atomic) => convertAtomic(atomic, type, evaluation));
  if (!allowsCount(occurrence.replace("!", "?"), values.length)) {
    fail(`expected one item as an argument, found ${values.length}`);
  }
  return occurrence === "*" ? values : (values[0] ?? (type === "text" ? "" : undefined));
}
