import type { Bounds } from "../builders/content/model.js";
import type { Node } from "../plan/node.js";
import { lengthsOf } from "../xsd/export/checks.js";
import { type CheckDefinition, checkDefinitionsOf } from "../zod/checks.js";
import { definitionOf, templatePattern } from "../zod/definition.js";

/** The checks that see a value as the document has it, before any codec. */
export function checksOn({ effects }: Node): CheckDefinition[] {
  const codec = effects.findIndex(({ kind }) => kind === "pipe");
  return effects.slice(0, codec < 0 ? undefined : codec).flatMap(({ kind, schema }) => {
    if (definitionOf(schema).type === "template_literal") return { check: "regex", pattern: templatePattern(schema) };
    return kind === "checks" ? checkDefinitionsOf(schema) : [];
  });
}

/** How many characters, bytes or items a value may have, by Zod's checks and by facets. */
export function lengthOf(node: Node): Bounds {
  const { min, max } = lengthsOf(checksOn(node));
  const {
    length,
    minLength = length ?? 0,
    maxLength = length ?? Infinity,
  } = definitionOf(node.core).xs?.constraints ?? {};
  return { min: Math.max(min, length ?? minLength), max: Math.min(max, length ?? maxLength) };
}
