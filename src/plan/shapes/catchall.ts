import { $ZodString } from "zod/v4/core";
import { toClark } from "../../text/names.js";
import { anything, arrayOf } from "../../zod/core.js";
import { annotate, definitionOf, type Schema } from "../../zod/definition.js";
import type { Context } from "../context.js";
import { type Body, type Catchall, Lazy } from "../node.js";
import { recordOf } from "../record.js";
import type { Wildcard } from "../wildcard.js";
import { withoutWrappers } from "../wrappers.js";

/** Plans the children that an object does not declare, as a record. Those of a loose object are wildcards. */
export function catchallOf(schema: Schema, context: Context): Catchall {
  const { type, xmlStructure } = definitionOf(schema);
  const loose = (type === "any" || type === "unknown") && xmlStructure === undefined;
  const values = loose ? arrayOf(annotate(schema, { xmlStructure: { kind: "any", plan: looseWildcard } })) : schema;
  // It is only planned, never run, so Zod's code for records can stay out of a bundle.
  const record = annotate(anything(), {
    type: "record",
    keyType: new $ZodString({ type: "string" }),
    valueType: values,
  });
  return { record: recordOf(withoutWrappers(record), context, !loose), loose, uri: context.namespace };
}

/** Takes any element as it stands. It knows no types, and needs no reader, since `read/record.ts` reads its elements. */
function looseWildcard(): Wildcard {
  const none = new Lazy(() => new Map());
  const wildcard: Omit<Wildcard, "builtins" | "reader"> = {
    allows: () => true,
    notQName: new Set(),
    namesakes: undefined,
    namespace: "##any",
    description: '"##any"',
    process: "skip",
    informed: false,
    elements: none,
    attributes: none,
    types: undefined,
    keepsUnknownTypes: false,
  };
  return wildcard as Wildcard;
}

/** The entries of an object that are its catchall's. Those of a loose object are given as they would be read back. */
export function extrasOf({ byKey, catchall }: Body, object: object): Record<string, unknown> {
  const { loose, uri } = catchall as Catchall;
  const entries = Object.entries(object).filter(([key]) => !byKey.has(key));
  if (!loose) return Object.fromEntries(entries);
  const present = entries.filter(([, value]) => value !== undefined);
  return Object.fromEntries(present.map(([key, value]) => [key, asElements(toClark(uri, key), value)]));
}

function asElements(qname: string, value: unknown): unknown {
  const isText = (item: unknown): boolean => /^(string|number|bigint|boolean)$/.test(typeof item);
  const element = (item: unknown): unknown => (isText(item) ? { qname, text: String(item) } : item);
  if (!Array.isArray(value)) return element(value);
  if (value.length === 1 && !Array.isArray(value[0])) return element(value[0]);
  // An edit knows the arrays that it has read by their identity.
  return value.some(isText) ? value.map(element) : value;
}
