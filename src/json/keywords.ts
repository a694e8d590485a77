import type { Node } from "../plan/node.js";
import { both } from "../restrictions/json-schema.js";
import { checkDefinitionsOf } from "../zod/checks.js";
import { definitionOf } from "../zod/definition.js";
import type { JsonSchema } from "./schema.js";

export const STRINGS: JsonSchema = { type: "object", additionalProperties: { type: "string" } };

export function closedObject(properties: Record<string, unknown>, required = Object.keys(properties)): JsonSchema {
  return { type: "object", properties, ...(required.length > 0 && { required }), additionalProperties: false };
}

export function anyOf(options: JsonSchema[]): JsonSchema {
  return options.length > 1 ? { anyOf: options } : (options[0] ?? { not: {} });
}

/** What Zod's own checks on the document's side of a node come to, as far as JSON Schema has words for them. */
export function keywordsOf(node: Node, type: unknown): JsonSchema {
  const pipe = node.effects.findIndex(({ kind }) => kind === "pipe");
  const effects = (pipe < 0 ? node.effects : node.effects.slice(0, pipe)).filter(({ kind }) => kind === "checks");
  const checks = effects.flatMap(({ schema }) => checkDefinitionsOf(schema));
  const counted = type === "array" ? "Items" : "Length";
  let keywords: JsonSchema = type === "array" && definitionOf(node.core).unique ? { type, uniqueItems: true } : {};
  for (const given of checks) {
    const numeric = (type === "number" || type === "integer") && typeof given.value === "number";
    const table: Record<string, JsonSchema | false | undefined> = {
      min_length: { [`min${counted}`]: given.minimum },
      max_length: { [`max${counted}`]: given.maximum },
      length_equals: { [`min${counted}`]: given.length, [`max${counted}`]: given.length },
      greater_than: numeric && { [given.inclusive ? "minimum" : "exclusiveMinimum"]: given.value },
      less_than: numeric && { [given.inclusive ? "maximum" : "exclusiveMaximum"]: given.value },
      multiple_of: numeric && Number.isInteger(given.value) && { multipleOf: given.value },
      string_format: isPortable(given.pattern) && { pattern: given.pattern?.source },
    };
    const found = table[given.check];
    if (found) keywords = both({ type, ...keywords }, found);
  }
  return keywords;
}

/** JSON Schema's patterns have no flags, and are read in Unicode mode. */
function isPortable(pattern: RegExp | undefined): boolean {
  try {
    return pattern !== undefined && !/[ims]/.test(pattern.flags) && new RegExp(pattern.source, "u") instanceof RegExp;
  } catch {
    return false;
  }
}

/** Whether the JSON always has a value for this. */
export function isWritten({ absence, defaulted, optional }: Node): boolean {
  return absence !== "omitted" && (defaulted || !optional);
}
