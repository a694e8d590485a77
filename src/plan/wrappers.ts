import { checkDefinitionsOf } from "../zod/checks.js";
import { chainOf, coreOf, definitionOf, literalValues, optionalityOf, type Schema } from "../zod/definition.js";
import { type Effect, effectsOf, type PureCheck, pureChecksOf } from "../zod/effects.js";

/** What the Zod wrappers around a type add to it. */
export interface Wrappers {
  /** The outermost schema, and the innermost. */
  readonly schema: Schema;
  readonly core: Schema;
  /** Innermost first. */
  readonly effects: readonly Effect[];
  /** If the effects only check, and call none of the user's functions: those checks, which are tried first. */
  readonly pureChecks: readonly PureCheck[] | undefined;
  /** What an absent value is: an issue, left out, an empty array, or whatever the schema makes of undefined. */
  readonly absence: "required" | "omitted" | "empty" | "computed";
  readonly nullable: boolean;
  /** Whether the side that the document holds may be undefined. */
  readonly optional: boolean;
  readonly defaulted: boolean;
}

function hasMember(link: Schema, type: string): boolean {
  return definitionOf(link).options?.some((option) => definitionOf(option).type === type) ?? false;
}

/** Reads a chain of wrappers. `array` says that the value, unless they say otherwise, is `[]` when absent. */
export function wrappersOf(chain: readonly Schema[], array = false): Wrappers {
  const schema = chain[0] as Schema;
  const effects: Effect[] = [];
  let nullable = false;
  let optional = false;
  let required = false;
  for (const link of chain) {
    const { type } = definitionOf(link);
    for (const [kind, schema] of effectsOf(link).toReversed()) {
      const custom = checkDefinitionsOf(schema).some(({ check }) => !check.includes("length"));
      effects.unshift({ kind, schema, custom, skipsNull: nullable, skipsUndefined: optional });
    }
    nullable ||= type === "nullable" || type === "null" || hasMember(link, "null");
    nullable ||= type === "literal" && literalValues(link)?.has(null) === true;
    required ||= type === "nonoptional";
    optional ||= !required && (type === "optional" || hasMember(link, "undefined"));
  }

  const { input, output } = optionalityOf(schema);
  const defaulted = chain.some((link) => ["default", "prefault"].includes(definitionOf(link).type));
  let absence: Wrappers["absence"] = "computed";
  if ((input === "optional" && output === "optional") || hasMember(schema, "undefined")) absence = "omitted";
  else if (input === undefined || (array && !optional && !defaulted)) absence = array ? "empty" : "required";
  return {
    schema,
    core: chain.at(-1) as Schema,
    effects,
    pureChecks: pureChecksOf(effects),
    absence,
    nullable,
    optional,
    defaulted,
  };
}

/** For a node whose value has its wrappers on another node. */
export function withoutWrappers(core: Schema, absence: Wrappers["absence"] = "required"): Wrappers {
  return {
    schema: core,
    core,
    effects: [],
    pureChecks: [],
    absence,
    nullable: false,
    optional: false,
    defaulted: false,
  };
}

/** The place of a node's innermost `.catch()` among its effects, or -1. */
export function catchIndex({ effects }: Wrappers): number {
  return effects.findIndex(({ kind }) => kind === "catch");
}

/** Whether a codec turns the value into one of this Zod type. */
export function decodesTo({ effects }: Wrappers, type: string): boolean {
  const pipe = effects.findLast(({ kind }) => kind === "pipe");
  const out = pipe && definitionOf(pipe.schema).out;
  return out !== undefined && definitionOf(coreOf(out)).type === type;
}

/** Whether a node is nullable through a union, whose other members may have a say on null. Zod then judges it. */
export function isNullInUnion({ schema }: Wrappers): boolean {
  const link = chainOf(schema).find((each) => /^(nullable|union)$/.test(definitionOf(each).type));
  return link !== undefined && definitionOf(link).type === "union";
}

export function hasCodec({ effects }: Wrappers): boolean {
  for (const effect of effects) if (effect.kind === "pipe") return true;
  return false;
}
