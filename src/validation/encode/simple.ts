import type { AtomNode } from "../../plan/node.js";
import { definitionOf } from "../../zod/definition.js";
import { runSchema, SYNC } from "../../zod/effects.js";
import { coerced } from "../simple.js";
import type { Encoder } from "./encoder.js";

export function encodeAtom(encoder: Encoder, node: AtomNode, value: unknown): unknown {
  if (!node.datatype.is(value)) return refuseAtom(encoder, node, value);
  if (encoder.collecting) encoder.atoms.push({ datatype: node.datatype, value });
  return value;
}

/** Zod has the words for what is wrong with a value that the datatype does not have. */
function refuseAtom(encoder: Encoder, node: AtomNode, value: unknown): unknown {
  if (value === undefined) return encoder.mistyped("a value", value);
  const converted = definitionOf(node.core).coerce ? coerced(node, value) : undefined;
  if (converted !== undefined) return encodeAtom(encoder, node, converted);
  const result = runSchema(node.core, { value, issues: [] }, { ...SYNC });
  if (result instanceof Promise || result.issues.length === 0)
    return encoder.mistyped(`a value of xs:${node.datatype.builtin}`, value);
  for (const issue of result.issues) Object.assign(issue, { continue: undefined });
  encoder.adopt(result.issues, node, value);
  return undefined;
}
