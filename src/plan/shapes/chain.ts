import { cached } from "../../text/cached.js";
import { catchallIn, chainOf, coreOf, definitionOf, type Schema } from "../../zod/definition.js";
import { standInForIntersection } from "./intersection.js";
import { standInForSet } from "./set.js";
import { standInForTuple } from "./tuple.js";

const standIns = /* @__PURE__ */ new WeakMap<Schema, Schema>();

/** The schema that is planned in place of one that no kind of node is for. */
function standInFor(core: Schema): Schema | undefined {
  switch (definitionOf(core).type) {
    case "tuple":
      return cached(standIns, core, () => standInForTuple(core));
    case "set":
      return cached(standIns, core, () => standInForSet(core));
    case "intersection":
      return standInForIntersection(core, plannedChain);
    default:
      return undefined;
  }
}

/** `chainOf`, which goes on from a tuple or a set to an array, and from an intersection to the join of its sides. */
export function plannedChain(schema: Schema): Schema[] {
  const chain = chainOf(schema);
  const standIn = standInFor(chain.at(-1) as Schema);
  return standIn === undefined ? chain : [...chain, ...plannedChain(standIn)];
}

export function plannedCore(schema: Schema): Schema {
  return plannedChain(schema).at(-1) as Schema;
}

/** Whether JSON can hold more of a schema's values than XML can, such as any key of a loose object. */
export function isWiderInJson(schema: Schema): boolean {
  const core = coreOf(schema);
  const { type } = definitionOf(core);
  return type === "tuple" || type === "intersection" || catchallIn(core) !== undefined;
}
