// Source that checks a simple value. It finds the encoder, the emitter or the decoder in `run`.
import { pureConditions } from "../checks.js";
import type { Source } from "../source.js";
import type { PreparedNode } from "./prepared-node.js";

/** `PreparedNode.passes`, written out as conditions. */
export function passing(source: Source, { type, field, check }: PreparedNode, value: string): string[] {
  if (type.kind === "atom" && !field?.fixed) return pureConditions(source, type, value);
  return check === undefined ? [] : [source.call(check, value, "run")];
}

/** `PreparedNode.isValid`, written out. */
export function validity(source: Source, simple: PreparedNode, value: string): string {
  return [`${value} != null`, source.call(simple.datatype.is, value), ...passing(source, simple, value)].join(" && ");
}
