import type * as z from "zod";
import { readSimple } from "../../restrictions/simple-schema.js";
import { type Expression, entriesOf, partsOf, type Shape } from "../description.js";
import { Runner } from "../run.js";
import { type Call, isTextual, optionOf, originOf, wrapped } from "./calls.js";

type Literal = string | number | bigint | boolean;

export interface Fixed {
  /** The fixed value; and `""`, for an element that is not filled in when it is empty. */
  readonly values: readonly Literal[];
  /** The key that has the value, if the element has attributes too. */
  readonly key: string | undefined;
}

/** Not `xs.decimal` or `xs.float`: their values keep the document's digits, so equal ones can differ. */
const singleValued = /^xs\.(boolean|double|int|short|byte|unsigned\w+|long|\w*[iI]nteger|QName|NOTATION)$/;

/** What a call of `xml.element` or `xml.attribute` allows, if it is fixed and a literal can spell it. */
export function fixedOf(call: Call): Fixed | undefined {
  const fixed = optionOf(call, "fixed");
  if (fixed?.kind !== "constant") return undefined;
  let [type, key]: [Expression, string | undefined] = [withoutNull(wrapped(call)), undefined];
  const origin = originOf(type) as Call;
  if (origin.callee === "xml.sequence") {
    const text = entriesOf(origin.args[0] as Shape).find(
      ({ value }) => (withoutNull(value) as Call).callee === "xml.text",
    );
    if (!text) return undefined;
    [type, key] = [wrapped(withoutNull(text.value) as Call), text.key];
  }
  const mayBeEmpty = call.callee === "xml.element" && optionOf(call, "implied") !== undefined;
  // A union that is in no declaration is the one that adds the empty text to a type.
  if (mayBeEmpty && type.kind === "call" && type.callee === "xs.union") type = partsOf(type.args[0])[1];
  // An element of that type could be compared by its `xsi:type`.
  const isUntyped = call.callee === "xml.attribute" && origin.callee === "xs.anySimpleType";
  if (!isUntyped && !isText(type) && !singleValued.test((originOf(type) as Call).callee)) return undefined;
  const value = readSimple(new Runner().evaluate(type) as z.ZodType, fixed.value);
  if (typeof value === "object" || (typeof value === "number" && !Number.isFinite(value))) return undefined;
  return { values: [...new Set([value as Literal, ...(mayBeEmpty ? [""] : [])])], key };
}

/** A fixed value rules out nil: Part 1 §3.3.4, clause 3.2.2. */
function withoutNull(expression: Expression): Expression {
  return expression.kind === "method" && expression.name === "nullable" ? expression.target : expression;
}

function isText(type: Expression): boolean {
  const origin = originOf(type) as Call;
  return origin.callee === "xs.union" ? partsOf(origin.args[0]).every(isText) : isTextual(origin);
}
