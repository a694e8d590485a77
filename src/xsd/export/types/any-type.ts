import type { AnyTypeNode } from "../../../plan/node.js";
import { loseChecks } from "../checks.js";
import type { Export } from "../context.js";
import { ANY_TYPE, type Annotated, type Type } from "../model.js";
import { declareKnown } from "../wildcards.js";

export function anyTypeOf(node: AnyTypeNode, place: Annotated, context: Export): Type {
  loseChecks(node, place, context);
  declareKnown(node.wildcard, place.path, context);
  return ANY_TYPE;
}
