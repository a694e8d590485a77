import type * as z from "zod";
import { _safeParse, $ZodAsyncError, config } from "zod/v4/core";
import { isError } from "../text/realm.js";
import { definitionOf, type Schema } from "./definition.js";

/** Stands in for an error, which would cost a stack trace. */
class Finalized {
  constructor(readonly issues: z.core.$ZodIssue[]) {}
}

// Zod's own `finalizeIssue` is exported only within `util`, of which esbuild would keep all. So a schema raises the issue.
const raiser = { _zod: { run: ({ value }: z.core.ParsePayload) => ({ value, issues: [value] }) } } as unknown as Schema;
const raise = /* @__PURE__ */ _safeParse(Finalized as never);

/** Gives a raw issue its message, by Zod's order of error maps, and drops what is only for those. */
export function finalizeIssue(issue: z.core.$ZodRawIssue, context: z.core.ParseContextInternal): z.core.$ZodIssue {
  return (raise(raiser, issue, context as object).error as Finalized).issues[0];
}

/** Zod's errors have no stack trace until they are thrown. */
export function captureStack(error: Error, above: (...args: never[]) => unknown): void {
  Error.captureStackTrace?.(error, above);
}

function textOf(said: ReturnType<z.core.$ZodErrorMap>): string | undefined {
  return typeof said === "string" ? said : said?.message;
}

/** What a schema's own `error` parameter says about an issue. */
export function schemaMessage(schema: Schema | undefined, issue: object): string | undefined {
  return schema && textOf(definitionOf(schema).error?.(issue as z.core.$ZodRawIssue));
}

/**
 * What `z.config` says about an issue: its `customError`, or else a locale other than English. A locale has no words
 * for a custom issue beyond "Invalid input", so there ours say more. `asZod` is the issue as Zod would have raised it.
 */
export function configuredMessage(issue: object, asZod = issue): string | undefined {
  const { customError, localeError } = config();
  const custom = textOf(customError?.(issue as z.core.$ZodRawIssue));
  if (custom !== undefined || (issue as z.core.$ZodRawIssue).code === "custom") return custom;
  const isEnglish = localeError?.({ code: "custom", input: undefined }) === "Invalid input";
  return isEnglish ? undefined : textOf(localeError?.(asZod as z.core.$ZodRawIssue));
}

/** Turns the message of an issue that a check of ours raises into the one that Zod takes if the user has none. */
export function asFallback<Issue extends { message?: string }>({ message: wording, ...issue }: Issue): object {
  const error = (raised: { schema?: Schema }): string | undefined =>
    schemaMessage(raised.schema, raised) ?? configuredMessage(raised) ?? wording;
  return Object.assign(issue, { inst: { wording, _zod: { def: { error } } } });
}

/** The message that `asFallback` set aside. */
export function fallbackOf(issue: object): string | undefined {
  return (issue as { inst?: { wording?: string } }).inst?.wording;
}

/** Whether this is Zod's refusal to wait. A schema may come from Zod's other build, which has a class of its own. */
export function isAsyncError(error: unknown): boolean {
  return isError(error) && (error instanceof $ZodAsyncError || error.message === new $ZodAsyncError().message);
}

/** Whether this is the refusal, by either build of Zod, to run a transform backwards. */
export function isEncodeError(error: unknown): boolean {
  return isError(error) && error.name === "ZodEncodeError";
}
