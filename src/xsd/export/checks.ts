import * as z from "zod";
import type { Node } from "../../plan/node.js";
import { type CheckDefinition, checkDefinitionsOf } from "../../zod/checks.js";
import { chainOf, definitionOf, parentOf, type Schema, templatePattern } from "../../zod/definition.js";
import type { Export } from "./context.js";
import type { Annotated } from "./model.js";
import { constrainedSets } from "./sets.js";

/** Whether a `.catch()` makes any value valid. */
export function isCaught(node: Node): boolean {
  return node.effects.some(({ kind }) => kind === "catch");
}

/** The checks that see a value as the document has it, other than facets. What comes after those is reported. */
export function checksOf(node: Node, place: Annotated, context: Export): CheckDefinition[] {
  const checks: CheckDefinition[] = [];
  let changed = false;
  let isSet = false;
  for (const { kind, schema } of node.effects) {
    if (kind === "catch") context.lose(place, "A .catch() replaces an invalid value, which XSD cannot do");
    if (kind === "pipe" && definitionOf(node.core).unique && !isSet) {
      if (!constrainedSets.has(node)) context.lose(place, "That no item of a z.set is repeated is not checked");
      isSet = true;
    } else if (kind === "pipe") {
      context.lose(place, "A codec, transform or pipe reads the value, and may refuse more than this type does");
      break;
    }
    if (kind !== "checks") continue;
    const { type } = definitionOf(schema);
    if (type === "template_literal") checks.push({ check: "string_format", pattern: templatePattern(schema) });
    for (const check of checkDefinitionsOf(schema)) {
      // A type whose values are of a class, such as xs.date(), is a check of its own that refuses nothing.
      if ("facet" in check || "implied" in check || "xs" in check || /^(describe|meta)$/.test(check.check)) continue;
      // A set's sizes are among the checks of its array too, as lengths.
      if (isSet && check.check.includes("size")) continue;
      if (check.check === "overwrite") changed = true;
      else if (changed) context.lose(place, `${nameOf(check)} is not checked, as it follows a change such as .trim()`);
      else checks.push(check);
    }
  }
  return checks;
}

function nameOf({ check, format, error, value }: CheckDefinition): string {
  if (check === "multiple_of") return `.multipleOf(${value})`;
  if (check !== "custom") return format === undefined ? `The ${check} check` : `The ${format} format`;
  // Zod keeps a fixed message as a function of nothing.
  const message = error?.length === 0 ? error() : undefined;
  return typeof message === "string" ? `The refinement ${JSON.stringify(message)}` : "A refinement";
}

export function loseCheck(check: CheckDefinition, place: Annotated, context: Export): void {
  context.lose(place, `${nameOf(check)} is not checked`);
}

/** Reports all checks on a node, for those that XSD has no facets for. */
export function loseChecks(node: Node, place: Annotated, context: Export): void {
  for (const check of checksOf(node, place, context)) loseCheck(check, place, context);
  if (node.conditions) context.lose(place, "Assertions and alternatives are not checked, as XSD 1.0 has none");
}

export function loseUnion(place: Annotated, context: Export): void {
  context.lose(place, "The content is not checked: XSD cannot choose among a union's types by their content");
}

/** The lengths that some checks allow, and the checks that are about something else. */
export function lengthsOf(checks: readonly CheckDefinition[]): { min: number; max: number; others: CheckDefinition[] } {
  const isLength = ({ check }: CheckDefinition): boolean => /^(min_length|max_length|length_equals)$/.test(check);
  const lengths = checks.filter(isLength);
  return {
    min: Math.ceil(Math.max(0, ...lengths.map(({ minimum, length }) => minimum ?? length ?? 0))),
    max: Math.floor(Math.min(...lengths.map(({ maximum, length }) => maximum ?? length ?? Infinity))),
    others: checks.filter((check) => !isLength(check)),
  };
}

/** The outermost description of a schema. */
export function docOf(schema: Schema): string | undefined {
  const notes = chainOf(schema).map((link) => z.globalRegistry.get(link));
  return notes.find((note) => note?.description)?.description ?? notes.find((note) => note?.title)?.title;
}

/** The `id` in a schema's metadata, which Zod does not hand on to the copies that builders make. */
export function idOf(schema: Schema | undefined): string | undefined {
  return schema && (z.globalRegistry.get(schema)?.id ?? idOf(parentOf(schema)));
}
