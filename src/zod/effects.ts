import type * as z from "zod";
import { $ZodAny, $ZodAsyncError, config } from "zod/v4/core";
import { checkDefinitionOf, checkDefinitionsOf, ownCheckOf, runnerOf } from "./checks.js";
import { anything } from "./core.js";
import { annotate, chainOf, definitionOf, literalValues, type Schema } from "./definition.js";
import { finalizeIssue } from "./issues.js";

export type Payload = z.core.ParsePayload;

export const SYNC: z.core.ParseContextInternal = { async: false };

/**
 * One thing that Zod does to a value once its parts are valid, as a schema of its own that accepts any input.
 * Running these as each value is bound validates a document in one pass, whatever the schema's size or recursion,
 * and calls each of the user's functions once.
 */
export interface Effect {
  readonly kind: "checks" | "pipe" | "catch" | "readonly" | "default" | "nonoptional";
  readonly schema: Schema;
  /** Whether it has a check that is not one of Zod's own bounds, and so may look at anything in the value. */
  readonly custom: boolean;
  /** Whether a `.nullable()` further out keeps null from it; likewise for undefined. */
  readonly skipsNull: boolean;
  readonly skipsUndefined: boolean;
}

/** A check of Zod's or a facet. One with a `test` needs no payload. */
export interface PureCheck {
  readonly test: ((value: unknown) => unknown) | undefined;
  readonly check: (payload: z.core.ParsePayload) => unknown;
}

const PURE_CHECK = /length|_than$|^multiple_of$|_format$/;

export function pureChecksOf(effects: readonly Effect[]): PureCheck[] | undefined {
  const pureChecks: PureCheck[] = [];
  for (const { kind, schema } of effects) {
    const { type, checks = [] } = definitionOf(schema);
    const values = literalValues(schema);
    if (kind !== "checks" || (type !== "any" && values === undefined)) return undefined;
    if (values !== undefined) pureChecks.push({ test: (value) => values.has(value), check: () => {} });
    for (const each of checks) {
      const { check, facet, fn } = checkDefinitionOf(each);
      if (facet === undefined && (fn !== undefined || !PURE_CHECK.test(check))) return undefined;
      pureChecks.push({ test: fn as PureCheck["test"], check: runnerOf(each) });
    }
  }
  return pureChecks;
}

const effectsByLink = /* @__PURE__ */ new WeakMap<Schema, [Effect["kind"], Schema][]>();

/** What one link of a chain does to a value, apart from what the schemas within it do. */
export function effectsOf(link: Schema): [Effect["kind"], Schema][] {
  let found = effectsByLink.get(link);
  if (found !== undefined) return found;
  found = [];
  const { type, error, checks: added = [] } = definitionOf(link);
  const checks = [ownCheckOf(link) ?? [], added].flat().filter((check) => !checkDefinitionOf(check).implied);

  if (type === "catch" || type === "readonly") found.push([type, link]);
  if ((type === "default" || type === "nonoptional") && mayLoseValue(link)) found.push([type, link]);
  if (type === "pipe") found.push([type, annotate(link, { in: anything(), checks: [] })]);
  if (type === "transform") found.push(["pipe", link]);
  // No datatype tests what these types do, so they run whole.
  else if (type === "enum" || type === "literal" || type === "template_literal") found.push(["checks", link]);
  else if (checks.length > 0) found.push(["checks", new $ZodAny({ type: "any", checks, error })]);
  effectsByLink.set(link, found);
  return found;
}

/** Whether a schema may make undefined of a value that is there. */
function mayLoseValue(schema: Schema): boolean {
  return chainOf(schema).some(
    (link) => /^(pipe|transform|catch|union)$/.test(definitionOf(link).type) && !givesString(link),
  );
}

/** Whether a schema is one of strings, or a union of such, with no check that could change its value. */
function givesString(schema: Schema): boolean {
  const { type, options } = definitionOf(schema);
  const isKept = checkDefinitionsOf(schema).every(
    ({ check, facet, implied }) => facet || implied || PURE_CHECK.test(check),
  );
  return isKept && (type === "union" ? (options as Schema[]).every(givesString) : type === "string" || type === "enum");
}

/** Runs a schema as Zod's own containers run their parts. */
export function runSchema(
  schema: Schema,
  payload: z.core.ParsePayload,
  context: z.core.ParseContextInternal,
): z.core.ParsePayload | Promise<z.core.ParsePayload> {
  return schema._zod.run(payload, context);
}

/** Runs a schema on a value, in a walk that cannot wait. */
export function runSync(schema: Schema, value: unknown, context: object = {}): Payload {
  const result = runSchema(schema, { value, issues: [] }, { ...context, async: false });
  if (result instanceof Promise) throw new $ZodAsyncError();
  return result;
}

/** Passes a value, with the issues of its parts, outwards through its effects, as Zod's wrappers would. */
export function runEffects(
  effects: readonly Effect[],
  given: Payload,
  context: z.core.ParseContextInternal,
  from = 0,
  isNull = given.value === null,
): Payload | Promise<Payload> {
  let payload = given;
  for (let index = from; index < effects.length; index++) {
    const { kind, schema, skipsNull } = effects[index] as Effect;
    if (skipsNull && isNull) continue;
    if (kind === "catch") {
      if (payload.issues.length === 0) continue;
      const issues = payload.issues.map((issue) => finalizeIssue(issue, context));
      const value = definitionOf(schema).catchValue?.({ ...payload, error: { issues }, input: payload.value });
      payload = { value, issues: [] };
    } else if (kind === "default") {
      if (payload.value === undefined) payload.value = definitionOf(schema).defaultValue;
    } else if (kind === "nonoptional") {
      if (payload.value !== undefined || payload.issues.length > 0) continue;
      payload.issues.push({ code: "invalid_type", expected: "nonoptional", input: undefined, inst: schema });
    } else if (kind === "readonly") {
      if (!ArrayBuffer.isView(payload.value)) Object.freeze(payload.value);
    } else if (!payload.aborted) {
      const result = runSchema(schema, payload, context);
      if (result instanceof Promise)
        return result.then((done) => runEffects(effects, done, context, index + 1, isNull));
      payload = result;
    }
  }
  return payload;
}

let allowsEval: boolean | undefined;

/** Whether Zod is allowed to, and can, use `new Function`. */
export function mayCompile(): boolean {
  if (config().jitless) return false;
  const { navigator } = globalThis as { navigator?: { userAgent?: string } };
  try {
    // Cloudflare's workers allow it only while they start.
    allowsEval ??= !navigator?.userAgent?.includes("Cloudflare") && new Function("return true")();
  } catch {
    allowsEval = false;
  }
  return allowsEval as boolean;
}
