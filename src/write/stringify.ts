import type * as z from "zod";
import type { Writable } from "../builders/draft.js";
import { planFor } from "../plan/plan.js";
import { joinBytes } from "../text/encoding/decode.js";
import { issueOfError, type Outcome, valueOrThrow } from "../validation/issue.js";
import { ruleIssues } from "../validation/rules.js";
import { writeWhole } from "./document.js";
import { layoutOf, type WriteOptions } from "./options.js";

export function write(schema: z.core.$ZodType, value: unknown, options?: WriteOptions): Outcome<string> {
  const plan = planFor(schema, value);
  const { value: emitter, issues } = writeWhole(plan, value, layoutOf(options), options);
  const document = emitter === undefined ? "" : emitter.writer.take(emitter.prolog);
  if (issues.length > 0 || options?.rules === undefined) return { value: document, issues };
  try {
    return { value: document, issues: ruleIssues({ plan, document, options }) };
  } catch (error) {
    return { value: document, issues: [issueOfError(error)] };
  }
}

/** Validates a value and writes it as XML, or throws a `ZodError`. */
export function stringify<S extends z.core.$ZodType, Given = z.output<S>>(
  schema: S,
  value: Writable<S, Given>,
  options?: WriteOptions,
): string {
  return valueOrThrow(write(schema, value, options));
}

/** `stringify`, as bytes in the chosen encoding. */
export function toBytes<S extends z.core.$ZodType, Given = z.output<S>>(
  schema: S,
  value: Writable<S, Given>,
  options: WriteOptions = {},
): Uint8Array<ArrayBuffer> {
  const { bom, encode } = layoutOf(options).encoding;
  const bytes = encode(valueOrThrow(write(schema, value, options)));
  return (bom.length === 0 ? bytes : joinBytes([bom, bytes])) as Uint8Array<ArrayBuffer>;
}
