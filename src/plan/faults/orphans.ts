import { branchesOf } from "../../builders/choice.js";
import { placementsOf } from "../../builders/placement.js";
import { chainOf, definitionOf, isSchema, type Schema } from "../../zod/definition.js";
import { type Context, within, withNamespaces } from "../context.js";
import { joined } from "../term.js";
import { typeOf } from "../type.js";
import type { Faults } from "./faults.js";

/** A schema that makes new schemas as it is read has no end. */
const MAX_PARTS = 1000;

/** Plans the objects within a field that has a fault, such as a nullable array's items, as they may have their own. */
export function planOrphans(field: Schema | undefined, start: Context, faults: Faults): void {
  const parts = new Map([[field, start]]);
  const visit = (schema: Schema, outer: Context): void => {
    const chain = chainOf(schema);
    const core = chain.at(-1) as Schema;
    const { names = outer.names, namespaces } = joined(placementsOf(chain).filter((one) => one.role === "element"));
    const context = { ...outer, names, namespaces: withNamespaces(outer, namespaces) };
    const { type, xmlStructure, element, valueType, left, right, items = [], options = [] } = definitionOf(core);
    const kind = xmlStructure?.kind;
    if (kind === "choice" || kind === "derived") {
      for (const [key, branch] of branchesOf(core, kind === "choice" ? "kind" : "type")) {
        if (!parts.has(branch)) parts.set(branch, within(context, key));
      }
    } else if (type === "object" && (kind === undefined || kind === "sequence")) {
      faults.orphans.push(typeOf(core, context));
    } else if (kind === undefined || kind === "mixed") {
      for (const part of [element, valueType, left, right, ...items, ...options]) {
        if (!parts.has(part)) parts.set(part, context);
      }
    }
  };
  for (const [schema, context] of parts) {
    if (isSchema(schema) && parts.size < MAX_PARTS) faults.attempt(() => visit(schema, context));
  }
}
