import { markupIn, type TypeNode } from "../../../plan/node.js";
import type { Export } from "../context.js";
import { ANY_TYPE, type Annotated, type Element, type Type } from "../model.js";
import { anyTypeOf } from "./any-type.js";
import { derivedTypeOf } from "./derived.js";
import { objectTypeOf } from "./object.js";
import { recordTypeOf } from "./record.js";
import { markupTypeOf, simpleTypeOf } from "./simple.js";
import { unionTypeOf } from "./union.js";

/** The XSD type of a node. What it cannot say is reported at `place`. `holder` is the element whose whole content it is. */
export function typeOf(node: TypeNode, place: Annotated, context: Export, holder?: Element): Type {
  switch (node.kind) {
    case "atom":
    case "list":
    case "union":
      return markupIn(node) ? markupTypeOf(node, place, context) : simpleTypeOf(node, place, context);
    case "object":
    case "children":
      return objectTypeOf(node, place, context);
    case "record":
      return recordTypeOf(node, place, context);
    case "complexUnion":
      return unionTypeOf(node, place, context);
    case "derived":
      return derivedTypeOf(node, place, context, holder);
    case "anyType":
      return anyTypeOf(node, place, context);
    case "json":
      context.lose(place, "The content is not checked: it has no XML form");
      return ANY_TYPE;
  }
}
