import type * as z from "zod";
import { schemaError } from "../plan/context.js";
import type { SpreadNode } from "../plan/node.js";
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

/** For a value that is written as no elements at all. */
export function refuseLostDefault(emitter: Emitter, node: SpreadNode): void {
  if (!node.defaulted || node.spread.locals(emitter.compute(node).value).length === 0) return;
  emitter.report("value", "With no elements, it would be read back as the default: put xml.element around it");
}
