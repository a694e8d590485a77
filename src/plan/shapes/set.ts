import { _maxLength, _minLength, type $ZodCheck, $ZodCodec } from "zod/v4/core";
import { isDictionary } from "../../builders/any-element.js";
import { isBytes, isDate } from "../../text/realm.js";
import { checkDefinitionsOf } from "../../zod/checks.js";
import { anything, arrayOf } from "../../zod/core.js";
import { annotate, definitionOf, type Schema } from "../../zod/definition.js";
import type { Payload } from "../../zod/effects.js";

/** A codec from an array, which refuses a repeated item in both directions. */
export function standInForSet(set: Schema): Schema {
  return new $ZodCodec({
    type: "pipe",
    in: annotate(arrayOf(definitionOf(set).valueType as Schema, lengthsOf(set)), { unique: true }),
    out: annotate(set, { valueType: anything(), checks: [], xml: undefined }),
    transform: (values, payload) => new Set(withoutRepeats(values as unknown[], payload)),
    reverseTransform: (values, payload) => withoutRepeats([...(values as Set<unknown>)], payload),
  });
}

/** The set's sizes as lengths, for whatever describes the array. They never run, as the set has its own checks. */
function lengthsOf(set: Schema): $ZodCheck[] {
  const never: object = { when: () => false };
  return checkDefinitionsOf(set).flatMap(({ check, size, minimum = size, maximum = size }) => {
    if (!check.includes("size")) return [];
    const least = minimum === undefined ? [] : [_minLength(minimum, never)];
    return maximum === undefined ? least : [...least, _maxLength(maximum, never)];
  });
}

function withoutRepeats(values: unknown[], { issues }: Payload): unknown[] {
  const firsts = new Map<string, number>();
  const instances = new Map<unknown, number>();
  for (const [index, input] of values.entries()) {
    const key = keyOf(input, instances);
    const first = firsts.get(key);
    if (first === undefined) firsts.set(key, index);
    else {
      const message = `Expected each item of a set once, found item ${first + 1} again`;
      issues.push({ code: "custom", input, path: [index], message });
    }
  }
  return values;
}

/** A string that equal items share. An instance of a user's class may hide its state, so it equals only itself. */
function keyOf(value: unknown, instances: Map<unknown, number>): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null) return `${typeof value} ${String(value)}`;
  if (isDate(value)) return `Date ${+value}`;
  const keysOf = (parts: Iterable<unknown>): string[] => Array.from(parts, (part) => keyOf(part, instances));
  if (Array.isArray(value) || isBytes(value)) return `[${keysOf(value)}]`;
  if (value instanceof Set) return `Set [${keysOf(value).sort()}]`;
  if (isDictionary(value)) return `{${keysOf(Object.entries(value).filter(([, part]) => part !== undefined)).sort()}}`;
  // The dates, times and durations of `xs`.
  if ("compare" in value && Symbol.toStringTag in value) return `${value[Symbol.toStringTag]} ${value}`;
  if (!instances.has(value)) instances.set(value, instances.size);
  return `#${instances.get(value)}`;
}
