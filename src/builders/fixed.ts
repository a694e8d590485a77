import type * as z from "zod";
import { Invalid } from "../restrictions/datatype.js";
import { resolveLimits } from "../text/limits.js";
import { chainOf, definitionOf, impliedCheck, type Schema } from "../zod/definition.js";
import { atomicDatatype } from "./atomic.js";

/** Enforces `fixed` on an atomic value when Zod parses an object. */
export function fixedCheck(schema: Schema, fixed: unknown): z.core.$ZodCheck<unknown> {
  return impliedCheck(({ value, issues }) => {
    const chain = chainOf(schema);
    const datatype = atomicDatatype(chain.at(-1) as Schema);
    // Behind a codec, the check would see the decoded value.
    if (!datatype?.is(value) || chain.some((link) => definitionOf(link).type === "pipe")) return;
    const scope = { limits: resolveLimits(undefined), lookup: () => "" };
    const expected = datatype.is(fixed) ? fixed : datatype.parse(String(fixed), scope);
    if (!(expected instanceof Invalid) && datatype.key(expected) === datatype.key(value)) return;
    issues.push({
      code: "custom",
      input: value,
      message: `Expected the fixed value "${String(fixed)}", found "${String(value)}"`,
      continue: true,
    });
  });
}
