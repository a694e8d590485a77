import * as z from "zod";

/** Gives a raw issue its message, by Zod's order of error maps, and drops what is only for those. */
export function finalizeIssue(issue: z.core.$ZodRawIssue, context: z.core.ParseContextInternal): z.core.$ZodIssue {
  return z.core.util.finalizeIssue(issue, context, z.config());
}

/** Zod's errors have no stack trace until they are thrown. */
export function captureStack(error: Error, above: (...args: never[]) => unknown): void {
  z.core.util.captureStackTrace(error, above);
}
