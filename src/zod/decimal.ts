import * as z from "zod";
import { $constructor } from "zod/v4/core";
import { finalizeIssue } from "./issues.js";

/** A Zod string that holds a decimal, and tells whoever gives it a number why that will not do. */
export const ZodDecimal = /* @__PURE__ */ $constructor<z.ZodString>("ZodDecimal", (inst, def) => {
  (z.ZodString.init as (inst: z.ZodString, def: z.core.$ZodStringDef) => void)(inst, def);
  const string = inst._zod.parse;
  inst._zod.parse = (payload, context) => {
    const { value, issues } = payload;
    const result = string(payload, context);
    if (typeof value !== "number") return result;
    // An error map on the schema would outrank the user's and the locale's, so only Zod's English is replaced.
    const issue = issues.at(-1) as z.core.$ZodRawIssue;
    if (finalizeIssue({ ...issue }, context).message.startsWith("Invalid input: expected string")) {
      const example = /^[\d.-]+$/.test(String(value)) ? value : "2.50";
      const why = "as a number can lose digits and trailing zeros";
      Object.assign(issue, { message: `Expected a decimal in a string such as "${example}", ${why}, found ${value}` });
    }
    return result;
  };
});
