import type * as z from "zod";
import { schemaError } from "../plan/context.js";
import { isSpread, type SpreadNode } from "../plan/node.js";
import type { SpreadPlanner } from "../plan/term.js";
import type { Emitter } from "../write/emitter.js";
import { annotate, definitionOf, type Schema } from "../zod/definition.js";
import { XmlSchemaError } from "../zod/schema-error.js";

/** A copy of an object or a record that stands for children of the enclosing element. Any name that it had is gone. */
export function spread<T extends z.core.SomeType>(builder: string, types: string[], schema: T, plan: SpreadPlanner): T {
  const checked: SpreadPlanner = (wrappers, context) => {
    if (definitionOf(wrappers.core).xmlConditions === undefined) return plan(wrappers, context);
    throw schemaError(context, `is an ${builder} with assertions: put them on the enclosing object`);
  };
  const copy = annotate(schema, { xml: undefined, xmlSpread: checked });
  const { type } = definitionOf(copy as z.core.SomeType as Schema);
  if (types.includes(type)) return copy;
  const expected = types.map((one) => `a z.${one}`).join(" or ");
  throw new XmlSchemaError(`${builder} takes ${expected}, found a z.${type}: put .optional() and the like after it`);
}

/** Whether an encoded value is written as no elements at all. */
function isUnwritten(node: SpreadNode, encoded: unknown[]): boolean {
  if (node.kind === "record") return encoded.length === 0;
  const { fields } = node.body.get();
  if ((encoded[fields.length] as unknown[] | undefined)?.length) return false;
  return fields.every(({ node: part, slot, role, repeated }) => {
    const held = encoded[slot] as unknown[] | undefined;
    if (held === undefined || role !== "children") return held === undefined;
    return repeated ? held.length === 0 : isSpread(part) && isUnwritten(part, held);
  });
}

function hasDefaults(node: SpreadNode): boolean {
  return (
    node.kind === "object" &&
    node.body.get().fields.some(({ type }) => type.defaulted || (isSpread(type) && hasDefaults(type)))
  );
}

/** With no elements, a value is read back as absent. That loses nothing only if it is empty, and has no other default. */
export function refuseUnwritten(emitter: Emitter, node: SpreadNode, encoded: unknown[]): void {
  if (node.absence === "required" || !isUnwritten(node, encoded)) return;
  if (node.defaulted ? node.spread.locals(emitter.compute(node).value).length === 0 : !hasDefaults(node)) return;
  const other = node.defaulted ? "the default" : "absent";
  emitter.report("value", `With no elements, it would be read back as ${other}: put xml.element around it`);
}
