import type * as z from "zod";
import { annotate, chainOf, definitionOf, isSchema, type Schema } from "../zod/definition.js";
import type { AttributeOptions, Constant, ElementOptions, Placement } from "./binding.js";
import { fixedCheck } from "./constant.js";

/** The builders applied along a chain, outermost first. */
export function placementsOf(chain: Schema[]): Placement[] {
  const placements = chain.flatMap((link) => definitionOf(link).xml ?? []);
  if (placements.length > 0) return placements;
  // As in `z.preprocess(f, xml.attribute(…))`. An object there may well be the root of some other document.
  return chain.flatMap((link) => {
    const { out } = definitionOf(link);
    const beyond = out === undefined ? [] : chainOf(out);
    return out === undefined || definitionOf(beyond.at(-1) as Schema).type === "object" ? [] : placementsOf(beyond);
  });
}

/** A copy of the schema that records where its value is in the XML. */
export function place<T extends z.core.SomeType>(
  schema: T,
  placement: Placement & { fixed?: Constant; implied?: Constant },
): T {
  if (!isSchema(schema)) return annotate(schema, {});
  const { xml = [], checks = [], type } = definitionOf(schema);
  const mayBeEmpty = placement.role === "element" && placement.implied !== undefined;
  // A check on an object would cost it `.pick()` and `.omit()`.
  const checked = placement.fixed !== undefined && type !== "object";
  return annotate(schema, {
    xml: [placement, ...xml],
    ...(checked && { checks: [...checks, fixedCheck(schema, placement.fixed, mayBeEmpty)] }),
  });
}

function placeNamed(role: "element" | "attribute", args: unknown[]): z.core.SomeType {
  const [name, schema, options] = typeof args[0] === "string" ? args : [undefined, ...args];
  return place(schema as z.core.SomeType, { ...(options as object), role, name: name as string | undefined });
}

/** Binds a schema to a child element, or to the root. The name defaults to the field's key. */
export function element<T extends z.core.SomeType>(name: string, schema: T, options?: ElementOptions): T;
export function element<T extends z.core.SomeType>(schema: T, options?: ElementOptions): T;
export function element(...args: unknown[]): z.core.SomeType {
  return placeNamed("element", args);
}

/** Binds a schema to an attribute. The name defaults to the field's key. An array is a space-separated list. */
export function attribute<T extends z.core.SomeType>(name: string, schema: T, options?: AttributeOptions): T;
export function attribute<T extends z.core.SomeType>(schema: T, options?: AttributeOptions): T;
export function attribute(...args: unknown[]): z.core.SomeType {
  return placeNamed("attribute", args);
}

/** Binds a schema to the text of the enclosing element, beside its attributes. */
export function text<T extends z.core.SomeType>(schema: T): T {
  return place(schema, { role: "text" });
}
