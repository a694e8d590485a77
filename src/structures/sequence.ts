import * as z from "zod";
import type { SequenceOptions } from "../builders/binding.js";
import { isGroup } from "../builders/choice.js";
import { arrange } from "../builders/content/arrange.js";
import { startOf } from "../builders/content/automaton.js";
import { compileParticle, type Particle, type Token } from "../builders/content/particle.js";
import type { State } from "../builders/content/state.js";
import { placementsOf } from "../builders/placement.js";
import { cached } from "../text/cached.js";
import { impliedCheck } from "../zod/checks.js";
import { chainOf, coreOf, definitionOf, type Schema } from "../zod/definition.js";
import { requireZod } from "../zod/version.js";
import { ordering } from "./ordering.js";

/** A `z.object` whose children must come in key order, or as `content` says. */
export function sequence<Shape extends z.core.$ZodLooseShape>(
  shape: Shape,
  options: SequenceOptions<NoInfer<keyof Shape & string>> = {},
): z.ZodObject<z.core.util.Writeable<Shape>> {
  requireZod();
  const { empty, strict, content = empty ? { sequence: [] } : undefined } = options as SequenceOptions;
  const made: z.ZodObject = new z.ZodObject({
    type: "object",
    shape,
    ...(strict && { catchall: z.never() }),
    ...(content !== undefined && { checks: [contentCheck(content, () => made.shape)] }),
    ...{ xmlStructure: { ...options, ...(empty && { content }), kind: "sequence", ordering } },
  });
  return made as z.ZodObject<z.core.util.Writeable<Shape>>;
}

/** Enforces a content model when Zod parses an object. */
export function contentCheck(content: Particle, shape: () => Record<string, Schema>): z.core.$ZodCheck<unknown> {
  let model: { start: State; keys: Set<string> } | undefined;
  return impliedCheck(({ value, issues }) => {
    if (model === undefined) {
      const { root, tokens } = compileParticle(content, Object.keys(shape()));
      model = { start: startOf(root), keys: new Set(tokens.map(({ key }) => key)) };
    }
    const occurrences = new Map<string, Token[]>();
    for (const key of model.keys) {
      occurrences.set(key, tokensOf(key, shape()[key] as Schema, (value as Record<string, unknown>)[key]));
    }
    const order = arrange(model.start, occurrences);
    if (Array.isArray(order)) return;
    const path = order.key === undefined ? [] : [order.key];
    issues.push({ code: "custom", input: value, message: order.message, path, continue: true });
  });
}

const knownTokens = /* @__PURE__ */ new WeakMap<Schema, Map<string, Token>>();

/** The occurrences that a field's value stands for. */
function tokensOf(key: string, schema: Schema, output: unknown): Token[] {
  if (output === undefined) return [];
  const chain = chainOf(schema);
  const side = chain.some((link) => definitionOf(link).type === "pipe") ? encoded(schema, output) : output;
  const value = side instanceof Set ? [...side] : side;
  const repeated = Array.isArray(value) && repeats(chain);
  const items = repeated ? value : [value];
  const isMixed = definitionOf(chain.at(-1) as Schema).xmlStructure?.kind === "mixed";

  const known = cached(knownTokens, schema, () => new Map());
  const branches = hasBranches(chain);
  return items.flatMap((item) => {
    if (isMixed && repeated && typeof item === "string") return [];
    const branch = branches ? (item as { kind?: string } | null)?.kind : undefined;
    return [cached(known, JSON.stringify([key, branch]), () => ({ key, branch }))];
  });
}

function encoded(schema: Schema, output: unknown): unknown {
  try {
    return z.safeEncode(schema, output).data ?? output;
  } catch {
    return output; // A one-way transform: all there is to count is its result.
  }
}

/** The schema of the items of an array or a set; for a tuple, that of the last. */
function itemOf(core: Schema): Schema | undefined {
  const { type, element, valueType, rest, items } = definitionOf(core);
  return type === "set" ? valueType : (element ?? rest ?? items?.at(-1));
}

/** Whether the items of an array are siblings in the enclosing element, rather than inside one element. */
function repeats(chain: Schema[]): boolean {
  const { xs, xmlStructure } = definitionOf(chain.at(-1) as Schema);
  const element = itemOf(chain.at(-1) as Schema);
  if (element === undefined || xs !== undefined) return false;
  const own = placementsOf(chain);
  if (xmlStructure !== undefined) return own.length === 0;
  const inner = placementsOf(chainOf(element));
  const has = (placements: object[], option: string): boolean =>
    placements.some((placement) => (placement as Record<string, unknown>)[option] !== undefined);
  if (has(own, "wrapper") || (has(inner, "wrapper") && !itemOf(coreOf(element)))) return false;
  return own.length === 0 || !(inner.length === 0 ? isGroup(coreOf(element)) : has(own, "name") && has(inner, "name"));
}

/** Whether a field's occurrences are `{ kind, value }`. */
function hasBranches(chain: Schema[]): boolean {
  const core = chain.at(-1) as Schema;
  const item = definitionOf(core).xmlStructure ? core : coreOf(itemOf(core) ?? core);
  return isGroup(item) && definitionOf(item).xmlSpread === undefined;
}
