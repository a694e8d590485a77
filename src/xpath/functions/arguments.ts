import { show } from "../../restrictions/messages.js";
import { asNode, describe, type Evaluation } from "../evaluate/context.js";
import { fail } from "../evaluate/errors.js";
import type { Convert } from "../evaluate/language.js";
import type { SequenceType } from "../syntax/expression.js";
import type { Parameter } from "../syntax/signature.js";
import { type Atomic, atomize, derivesFrom, isNumeric, isText, plainText } from "./types/atomic.js";
import { cast, toNumber, typed } from "./types/casts.js";
import { allowsCount, instanceTest } from "./types/sequence-types.js";

export const CODEPOINT_COLLATION = "http://www.w3.org/2005/xpath-functions/collation/codepoint";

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
  return type === "double" || type === "integer" ? toNumber(atomic) : atomic;
}

/** The function conversion rules: XPath 2.0 §3.1.5. */
export function argument({ type, occurrence }: Parameter): Convert<unknown> {
  const allowed = occurrence.replace("!", "?");
  if (occurrence === "*" && (type === "item" || type === "some")) return (items) => items;
  const takesText = occurrence !== "*" && (type === "text" || type === "string");
  return (items, evaluation) => {
    const text = takesText ? plainText(items, evaluation) : undefined;
    if (text !== undefined) return text;
    let values: readonly unknown[] = items;
    if (type === "node") values = items.map(asNode);
    else if (type !== "item" && type !== "some") {
      values = atomize(items, evaluation).map((atomic) => convertAtomic(atomic, type, evaluation));
    }
    if (!allowsCount(allowed, values.length)) fail(`expected one item as an argument, found ${values.length}`);
    return occurrence === "*" ? values : (values[0] ?? (type === "text" ? "" : undefined));
  };
}

/** The same rules for a type that a user has declared. `expected` is that type, for messages. */
export function conversion(type: SequenceType, expected: string): Convert {
  const fits = instanceTest(type);
  const { item } = type;
  const isAtomic = typeof item === "string" && derivesFrom(item, "anyAtomicType");
  const promote = (atomic: Atomic, { budget }: Evaluation): Atomic => {
    const converts =
      (atomic.type === "untypedAtomic" && item !== "anyAtomicType") ||
      (atomic.primitive === "anyURI" && item === "string") ||
      (isNumeric(atomic) && (item === "double" || (item === "float" && atomic.type !== "double")));
    return converts ? cast(atomic, item as string, budget) : atomic;
  };
  return (items, evaluation) => {
    const values = isAtomic ? atomize(items, evaluation).map((atomic) => promote(atomic, evaluation)) : items;
    if (fits(values, evaluation)) return values;
    return fail(`expected ${expected}, found ${values.length === 1 ? describe(values[0]) : `${values.length} items`}`);
  };
}
