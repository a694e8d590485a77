import { show } from "../../restrictions/messages.js";
import { asNode, describe, type Evaluation } from "../evaluate/context.js";
import { fail } from "../evaluate/errors.js";
import type { Convert } from "../evaluate/language.js";
import type { Parameter } from "../syntax/signature.js";
import { type Atomic, atomize, derivesFrom, isNumeric, isText } from "./types/atomic.js";
import { toNumber, typed } from "./types/casts.js";
import { allowsCount } from "./types/sequence-types.js";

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
  return (items, evaluation) => {
    let values: readonly unknown[] = items;
    if (type === "node") values = items.map(asNode);
    else if (type !== "item" && type !== "some") {
      values = atomize(items, evaluation).map((atomic) => convertAtomic(atomic, type, evaluation));
    }
    if (!allowsCount(allowed, values.length)) fail(`expected one item as an argument, found ${values.length}`);
    return occurrence === "*" ? values : (values[0] ?? (type === "text" ? "" : undefined));
  };
}
