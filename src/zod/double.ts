import * as z from "zod";
import { $constructor } from "zod/v4/core";

/** A Zod number that also takes Infinity and NaN. */
export const ZodDouble = /* @__PURE__ */ $constructor<z.ZodNumber>("ZodDouble", (inst, def) => {
  (z.ZodNumber.init as (inst: z.ZodNumber, def: z.core.$ZodNumberDef) => void)(inst, def);
  const finite = inst._zod.parse;
  inst._zod.parse = (payload, context) => (typeof payload.value === "number" ? payload : finite(payload, context));
});
