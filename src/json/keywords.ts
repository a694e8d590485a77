import type { Node } from "../plan/node.js";
import { both } from "../restrictions/json-schema.js";
import { type CheckDefinition, checkDefinitionsOf } from "../zod/checks.js";
import { definitionOf } from "../zod/definition.js";
import type { JsonSchema } from "./schema.js";

export const STRINGS: JsonSchema = { type: "object", additionalProperties: { type: "string" } };

export function closedObject(properties: Record<string, unknown>, required = Object.keys(properties)): JsonSchema {
  return { type: "object", properties, ...(required.length > 0 && { required }), additionalProperties: false };
}

export function anyOf(options: JsonSchema[]): JsonSchema {
  return options.length > 1 ? { anyOf: options } : (options[0] ?? { not: {} });
}

/** A copy of a schema, with `map` applied to each schema that is directly within it. */
export function mapParts(schema: JsonSchema, map: (part: JsonSchema) => JsonSchema): JsonSchema {
  const mapOne = (part: unknown): unknown => (typeof part === "object" ? map(part as JsonSchema) : part);
  const entries = Object.entries(schema).map(([keyword, value]) => {
    if (/^(items|additionalProperties|propertyNames|not)$/.test(keyword)) return [keyword, mapOne(value)];
    if (/^(allOf|anyOf|oneOf|prefixItems)$/.test(keyword)) return [keyword, (value as unknown[]).map(mapOne)];
    if (keyword !== "properties") return [keyword, value];
    return [keyword, Object.fromEntries(Object.entries(value as object).map(([key, part]) => [key, mapOne(part)]))];
  });
  return Object.fromEntries(entries);
}

/** The name of the definition that a schema refers to, if any. */
export function referenceIn({ $ref }: JsonSchema): string | undefined {
  return /^#\/\$defs\/(.+)/.exec(String($ref))?.[1];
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
      string_format: {
        ...(given.check === "string_format" && formatOf(given)),
        ...(isPortable(given.pattern) && !isApproximate(given) && { pattern: given.pattern?.source }),
      },
    };
    const found = table[given.check];
    if (found) keywords = both({ type, ...keywords }, found);
  }
  return keywords;
}

const FORMATS: Record<string, string> = { guid: "uuid", url: "uri", datetime: "date-time" };
/** Zod's other checks on a string. Its times have no zone, which JSON Schema's `time` must have. */
const NO_FORMAT = /^(regex|starts_with|ends_with|includes|lowercase|uppercase|time)$/;

function formatOf({ format = "regex", local, precision }: CheckDefinition): JsonSchema {
  // RFC 3339 wants a zone, and seconds.
  return NO_FORMAT.test(format) || local || precision === -1 ? {} : { format: FORMATS[format] ?? format };
}

/** Whether Zod checks by other means than the check's pattern, which refuses some of what those take. */
function isApproximate({ format, position }: CheckDefinition): boolean {
  return format === "ipv6" || format === "cidrv6" || position !== undefined;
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
