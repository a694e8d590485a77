import type { Bounds } from "../../builders/content/model.js";
import type { Field, Node } from "../../plan/node.js";
import { checksOf, lengthsOf, loseCheck, loseChecks } from "./checks.js";
import type { Export } from "./context.js";
import type { Annotated } from "./model.js";

/** How often a field occurs: from `min` to `max` times, or else not at all if it is `omissible`. */
export interface Count extends Bounds {
  readonly omissible: boolean;
}

export function countOf({ node, type: own }: Field, type: Node, place: Annotated, context: Export): Count {
  const omissible = own.absence === "omitted" || own.absence === "computed";
  if (node.kind === "repeat") return { ...boundsOf(type, place, context), omissible };
  // The length of mixed content counts its texts too.
  if (node.kind === "mixed" || type !== own) loseChecks(type, place, context);
  if (node.kind === "mixed") return { min: 0, max: Infinity, omissible };
  // An absent wrapper is an empty array, which must pass the array's checks.
  const needsItems = own.absence === "empty" && lengthsOf(checksOf(own, place, context)).min > 0;
  return { min: 1, max: 1, omissible: own.absence !== "required" && !needsItems };
}

export function boundsOf(array: Node, place: Annotated, context: Export): Bounds {
  const { min, max, others } = lengthsOf(checksOf(array, place, context));
  for (const check of others) loseCheck(check, place, context);
  if (min <= max) return { min, max };
  context.lose(place, `No number of items is both at least ${min} and at most ${max}`);
  return { min, max: min };
}
