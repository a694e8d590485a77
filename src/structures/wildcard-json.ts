import * as z from "zod";
import { definitionOf } from "../zod/definition.js";
import type { Describe } from "../zod/json-schema.js";

function makeForms() {
  const strings = z.record(z.string(), z.string());
  const typed = z.strictObject({
    qname: z.string(),
    type: z.string().nullable(),
    value: z.unknown(),
    attributes: strings,
  });
  const element: z.ZodType = z.strictObject({
    qname: z.string(),
    text: z.string(),
    tail: z.string(),
    attributes: strings,
    namespaces: strings,
    get children() {
      return z.array(z.union([element, typed.extend({ tail: z.string().optional() })]));
    },
  });
  return { strings, skipped: z.union([element]), known: z.union([element, typed]) };
}

/** Made once, so that a JSON Schema defines the recursive element once however many wildcards it has. */
let forms: ReturnType<typeof makeForms> | undefined;

/** What `z.toJSONSchema` gives for a wildcard. */
export const describeWildcard: Describe = (schema, byZod) => {
  forms ??= makeForms();
  const { kind, processContents } = definitionOf(schema).xmlStructure as { kind: string; processContents?: string };
  return byZod(kind === "anyAttributes" ? forms.strings : processContents === "skip" ? forms.skipped : forms.known);
};
