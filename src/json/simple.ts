import type { ValueConstraint } from "../builders/constant.js";
import type { AtomNode } from "../plan/node.js";
import { Invalid } from "../restrictions/datatype.js";
import { both } from "../restrictions/json-schema.js";
import { coerced } from "../validation/simple.js";
import { definitionOf, literalValues } from "../zod/definition.js";
import type { Decoder } from "./decoder.js";
import { keywordsOf } from "./keywords.js";
import type { JsonSchema } from "./schema.js";
import { plainJson } from "./syntax/plain.js";
import { exactNumber, Numeral } from "./syntax/text.js";

export function decodeAtom(decoder: Decoder, node: AtomNode, json: unknown): unknown {
  const { datatype } = node;
  const given = json instanceof Numeral ? numberOf(json, node) : json;
  let value = given instanceof Invalid ? given : datatype.fromJson(given, decoder.limits);
  if (value instanceof Invalid) {
    const { type, coerce } = definitionOf(node.core);
    const start = decoder.issues.length;
    // `z.preprocess` and `z.coerce` take anything.
    if (type === "transform") return decoder.refine(node, plainJson(decoder, json), start);
    if (coerce && !(given instanceof Invalid)) value = coerced(node, given) ?? value;
  }
  if (value instanceof Invalid) return decoder.refuse(node, decoder.lenient ? decoder.unconverted(json) : given, value);
  // A number for a type that is written as a string is accepted, and the reverse for a decimal that is a number.
  // But a union prefers the member that would write it.
  const isOtherType =
    typeof json === "string"
      ? typeof value === "number" && datatype.builtin === "decimal"
      : (typeof json === "number" || json instanceof Numeral) && typeof datatype.toJson(value) === "string";
  if (isOtherType) {
    decoder.ignored++;
    decoder.supplied++;
  }
  if (datatype.cuts?.(given as string)) decoder.ignored++;
  if (decoder.collecting) decoder.atoms.push({ datatype, value });
  return decoder.refine(node, value, decoder.issues.length);
}

function numberOf(numeral: Numeral, { datatype: { builtin } }: AtomNode): unknown {
  const { text } = numeral;
  if (builtin === "double" || builtin === "float") return Number(text);
  return builtin === "decimal" && !/e/i.test(text) ? text : exactNumber(numeral);
}

export function atomSchema(node: AtomNode, constant: ValueConstraint | undefined): JsonSchema {
  const { datatype } = node;
  if (definitionOf(node.core).type === "null") return { not: {} };
  const values = literalValues(node.core);
  if (values !== undefined) {
    const own = [...values].filter((value) => datatype.is(value));
    return own.length === 0 ? { not: {} } : { enum: own.map((value) => datatype.toJson(value)) };
  }
  const own = datatype.jsonSchema();
  // Other types have several spellings of one value, all of which JSON keeps.
  const fixed = constant?.fixed ? constant.valueIn(datatype) : undefined;
  if (
    fixed !== undefined &&
    !(fixed instanceof Invalid) &&
    (datatype.textual || typeof fixed === "boolean" || typeof fixed === "bigint" || own.type === "integer")
  ) {
    return constant?.implied ? { enum: [datatype.toJson(fixed), ""] } : { const: datatype.toJson(fixed) };
  }
  if (!Array.isArray(own.anyOf)) return both(own, keywordsOf(node, own.type));
  return {
    ...own,
    anyOf: own.anyOf.map((option) => (option.type === "number" ? both(option, keywordsOf(node, "number")) : option)),
  };
}
