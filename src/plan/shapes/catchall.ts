import { $ZodRecord, $ZodString } from "zod/v4/core";
import { toClark } from "../../text/names.js";
import { arrayOf } from "../../zod/core.js";
import { annotate, definitionOf, type Schema } from "../../zod/definition.js";
import type { Context } from "../context.js";
import type { Body, Catchall } from "../node.js";
import { recordOf } from "../record.js";
import { withoutWrappers } from "../wrappers.js";

/** Plans the children that an object does not declare, as a record. Those of a loose object are wildcards. */
export function catchallOf(schema: Schema, context: Context): Catchall {
  const { type, xmlStructure } = definitionOf(schema);
  const loose = (type === "any" || type === "unknown") && xmlStructure === undefined;
  const wildcard = { kind: "any", processContents: "skip" } as typeof xmlStructure;
  const values = loose ? arrayOf(annotate(schema, { xmlStructure: wildcard })) : schema;
  const record = new $ZodRecord({ type: "record", keyType: new $ZodString({ type: "string" }), valueType: values });
  return { record: recordOf(withoutWrappers(record), context, !loose), loose, uri: context.namespace };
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
