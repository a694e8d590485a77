import type * as z from "zod";
import { $ZodCheck } from "zod/v4/core";
import { definitionOf, type Schema } from "./definition.js";
import { asFallback } from "./issues.js";

export type Check = z.core.$ZodCheck<never>;

/** The definition of one of Zod's checks, or of ours. */
export interface CheckDefinition {
  readonly check: string;
  readonly format?: string;
  readonly local?: boolean;
  readonly precision?: number | null;
  readonly pattern?: RegExp;
  readonly value?: unknown;
  readonly inclusive?: boolean;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly length?: number;
  readonly size?: number;
  readonly prefix?: string;
  readonly suffix?: string;
  readonly includes?: string;
  readonly position?: number;
  readonly error?: (...issue: never[]) => unknown;
  readonly fn?: (value: never) => unknown;
  /** The facet that it enforces; `"min"` and `"max"` for the bounds. */
  readonly facet?: string;
  /** Set where reading and writing make sure of this in their own way, so that only Zod's `parse` runs it. */
  readonly implied?: boolean;
}

export function checkDefinitionOf(check: Check): CheckDefinition {
  return check._zod.def;
}

/** The definitions of the checks that were added to a schema. */
export function checkDefinitionsOf(schema: Schema): CheckDefinition[] {
  return (definitionOf(schema).checks ?? []).map(checkDefinitionOf);
}

/** A format such as `z.uuid()` is its own first check. */
export function ownCheckOf(schema: Schema): Check | undefined {
  return schema._zod.traits.has("$ZodCheck") ? (schema as unknown as Check) : undefined;
}

/** The function that adds a check's issues to a payload. */
export function runnerOf(check: Check): (payload: z.core.ParsePayload) => unknown {
  return check._zod.check as (payload: z.core.ParsePayload) => unknown;
}

/** As `z.check`. */
export function customCheck(check: z.core.CheckFn<unknown>): z.core.$ZodCheck<unknown> {
  const made = new $ZodCheck({ check: "custom" });
  made._zod.check = check;
  return made as z.core.$ZodCheck<unknown>;
}

export function impliedCheck(check: (payload: z.core.ParsePayload) => void): z.core.$ZodCheck<unknown> {
  const made = customCheck((payload) => {
    const start = payload.issues.length;
    check(payload);
    for (const issue of payload.issues.splice(start)) payload.issues.push(asFallback(issue) as z.core.$ZodRawIssue);
  });
  Object.assign(made._zod.def, { implied: true });
  return made;
}

/** A check that `z.compile` can inline: it calls `fn` alone, and comes back for the issue only when that fails. */
export function predicateCheck<T>(
  def: Pick<CheckDefinition, "facet" | "implied">,
  fn: (value: T) => boolean,
  complain: (value: T) => object,
): z.core.$ZodCheck<unknown> {
  const check = ({ value, issues }: { value: T; issues: unknown[] }): void => {
    // Facets can only be checked on a value of the right form, so that check ends the run.
    if (!fn(value)) issues.push(asFallback({ ...complain(value), input: value, continue: !def.implied } as object));
  };
  const inst = { _zod: { def: { check: "custom", fn, ...def }, onattach: [], check } };
  return inst as unknown as z.core.$ZodCheck<unknown>;
}
