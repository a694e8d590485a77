import * as z from "zod";
import { coreOf, definitionOf, type Schema } from "../zod/definition.js";

/**
 * One thing that Zod does to a value once its parts are valid, as a schema of its own that accepts any input.
 * Running these as each value is bound validates a document in one pass, whatever the schema's size or recursion,
 * and calls each of the user's functions once.
 */
export interface Layer {
  readonly kind: "checks" | "pipe" | "catch" | "readonly";
  readonly schema: Schema;
  /** Whether it has a check that is not one of Zod's own bounds, and so may look at anything in the value. */
  readonly custom: boolean;
  /** Whether a `.nullable()` further out keeps null from it; likewise for undefined. */
  readonly skipsNull: boolean;
  readonly skipsUndefined: boolean;
}

/** A check of Zod's or a facet. One with a `test` needs no payload. */
export interface QuickCheck {
  readonly test: ((value: unknown) => unknown) | undefined;
  readonly check: (payload: z.core.ParsePayload<never>) => unknown;
}

const PURE_CHECK = /length|_than$|^multiple_of$|_format$/;

function quickChecksOf(layers: readonly Layer[]): QuickCheck[] | undefined {
  const quick: QuickCheck[] = [];
  for (const { kind, schema } of layers) {
    const { type, checks = [] } = definitionOf(schema);
    const values = literalValues(schema);
    if (kind !== "checks" || (type !== "any" && values === undefined)) return undefined;
    if (values !== undefined) quick.push({ test: (value) => values.has(value), check: () => {} });
    for (const { _zod } of checks) {
      const { check, facet, fn } = _zod.def as { check: string; facet?: string; fn?: (value: unknown) => unknown };
      if (facet === undefined && (fn !== undefined || !PURE_CHECK.test(check))) return undefined;
      quick.push({ test: fn, check: _zod.check });
    }
  }
  return quick;
}

/** What the Zod wrappers around a type add to it. */
export interface Wrappers {
  /** The outermost schema, and the innermost. */
  readonly schema: Schema;
  readonly core: Schema;
  /** Innermost first. */
  readonly layers: readonly Layer[];
  /** If the layers only check, and call none of the user's functions: those checks, for a first quick try. */
  readonly quick: readonly QuickCheck[] | undefined;
  /** What an absent value is: an issue, left out, an empty array, or whatever the schema makes of undefined. */
  readonly absence: "required" | "omitted" | "empty" | "computed";
  readonly nullable: boolean;
  /** Whether the side that the document holds may be undefined. */
  readonly optional: boolean;
  readonly defaulted: boolean;
}

const shells = /* @__PURE__ */ new WeakMap<Schema, [Layer["kind"], Schema][]>();

function shellsOf(link: Schema): [Layer["kind"], Schema][] {
  let found = shells.get(link);
  if (found !== undefined) return found;
  found = [];
  const definition = definitionOf(link);
  const { type, error } = definition;
  const own = link._zod.traits.has("$ZodCheck") ? [link as unknown as z.core.$ZodCheck] : [];
  const checks = [...own, ...(definition.checks ?? [])].filter((check) => !("implied" in check._zod.def));

  if (type === "catch" || type === "readonly") found.push([type, link]);
  if (type === "pipe") {
    found.push([type, z.core.clone(link, z.core.util.mergeDefs(definition, { in: z.any(), checks: [] }))]);
  }
  if (type === "transform") found.push(["pipe", link]);
  // No datatype tests what these types do, so they run whole.
  else if (type === "enum" || type === "literal" || type === "template_literal") found.push(["checks", link]);
  else if (checks.length > 0) found.push(["checks", new z.core.$ZodAny({ type: "any", checks, error })]);
  shells.set(link, found);
  return found;
}

function hasMember(link: Schema, type: string): boolean {
  return definitionOf(link).options?.some((option) => definitionOf(option).type === type) ?? false;
}

/** Reads a chain of wrappers. `array` says that the value, unless they say otherwise, is `[]` when absent. */
export function wrappersOf(chain: readonly Schema[], array = false): Wrappers {
  const schema = chain[0] as Schema;
  const layers: Layer[] = [];
  let nullable = false;
  let optional = false;
  for (const link of chain) {
    const { type } = definitionOf(link);
    for (const [kind, shell] of shellsOf(link).toReversed()) {
      const custom = definitionOf(shell).checks?.some((check) => !check._zod.def.check.includes("length")) ?? false;
      layers.unshift({ kind, schema: shell, custom, skipsNull: nullable, skipsUndefined: optional });
    }
    nullable ||= type === "nullable" || type === "null" || hasMember(link, "null");
    nullable ||= type === "literal" && link._zod.values?.has(null) === true;
    optional ||= type === "optional" || hasMember(link, "undefined");
  }

  const { optin, optout } = schema._zod;
  const defaulted = chain.some((link) => ["default", "prefault"].includes(definitionOf(link).type));
  let absence: Wrappers["absence"] = "computed";
  if ((optin === "optional" && optout === "optional") || hasMember(schema, "undefined")) absence = "omitted";
  else if (optin === undefined || (array && !optional && !defaulted)) absence = array ? "empty" : "required";
  return {
    schema,
    core: chain.at(-1) as Schema,
    layers,
    quick: quickChecksOf(layers),
    absence,
    nullable,
    optional,
    defaulted,
  };
}

/** For a node whose value has its wrappers on another node. */
export function withoutWrappers(core: Schema, absence: Wrappers["absence"] = "required"): Wrappers {
  return { schema: core, core, layers: [], quick: [], absence, nullable: false, optional: false, defaulted: false };
}

/** Runs a schema as Zod's own containers run their parts. */
export function runSchema(
  schema: Schema,
  payload: z.core.ParsePayload,
  context: z.core.ParseContextInternal,
): z.core.ParsePayload | Promise<z.core.ParsePayload> {
  return schema._zod.run(payload, context);
}

/** The values of an enum or a literal. */
export function literalValues(core: Schema): ReadonlySet<unknown> | undefined {
  const { type } = definitionOf(core);
  return type === "enum" || type === "literal" ? core._zod.values : undefined;
}

/** Whether a codec turns the value into one of this Zod type. */
export function decodesTo({ layers }: Wrappers, type: string): boolean {
  const pipe = layers.findLast(({ kind }) => kind === "pipe");
  const out = pipe && definitionOf(pipe.schema).out;
  return out !== undefined && definitionOf(coreOf(out)).type === type;
}
