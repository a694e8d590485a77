import type { Declaration, DerivedNode } from "../plan/node.js";
import type { Chosen } from "../validation/encode/encoded.js";
import { isBareNil } from "./bare-nil.js";
import type { Emitter } from "./emitter.js";

/** Writes one of the derived types, with the `xsi:type` that a reader needs to know which. */
export function emitDerived(
  emitter: Emitter,
  node: DerivedNode,
  { index, value, selected }: Chosen,
  declaration: Declaration,
  nullable: boolean,
): undefined {
  const start = emitter.issues.length;
  const variant = node.options[index];
  // With no type, a nil element would be read back as null, where the whole can be that.
  if (!(selected ?? variant === node.fallback) || (nullable && isBareNil(variant.node, value)))
    emitter.typeName = variant;
  emitter.content(variant.node, value, declaration);
  emitter.prefix(start, "value");
}
