import type { JsonSchema } from "../zod/json-schema.js";
import type { Atomic } from "./atomic.js";
import type { Datatype } from "./datatype.js";
import { calendarPattern } from "./dates/calendar.js";
import { calendarTypes } from "./dates/datatypes.js";
import { withinBound } from "./facets/checks.js";
import { decimalPattern } from "./numbers/decimal.js";
import { integerPattern } from "./numbers/integer.js";
import type { Bound, Constraints, TypeDefinition } from "./type-definition.js";

/**
 * Two members of a union may have the same JSON: the string "5" and the bigint 5n. The first then gets it, and the
 * other is written as `{ "$member": index, "value": … }`.
 */
export const MEMBER = "$member";

/** Joins two schemas that must both hold. */
export function both(a: JsonSchema, b: JsonSchema): JsonSchema {
  const differs = ([keyword, value]: [string, unknown]): boolean => keyword in a && a[keyword] !== value;
  const clashing = Object.entries(b).filter(differs);
  if (clashing.length === 0) return { ...a, ...b };
  const extra = { ...(a.type !== undefined && { type: a.type }), ...Object.fromEntries(clashing) };
  return { ...b, ...a, allOf: [...((a.allOf as unknown[]) ?? []), extra] };
}

/** The JSON types that a datatype is written as. */
export function jsonTypesOf(datatype: Datatype): string[] {
  const schema = datatype.jsonSchema();
  return ((schema.anyOf ?? [schema]) as { type?: string }[]).map(({ type = "string" }) =>
    type.replace("integer", "number"),
  );
}

/** The length facets of a list. */
export function listFacets(simpleType: TypeDefinition | undefined): JsonSchema {
  const bounds: { minItems?: number; maxItems?: number } = {};
  for (let step = simpleType; step !== undefined; step = step.base) {
    const { length, minLength = length, maxLength = length } = step.facets;
    if (minLength !== undefined) bounds.minItems ??= Number(minLength);
    if (maxLength !== undefined) bounds.maxItems ??= Number(maxLength);
  }
  return bounds;
}

function lengths({ length, minLength, maxLength }: Constraints, size: (n: number) => number) {
  const [min, max] = [length ?? minLength, length ?? maxLength];
  return { minLength: min === undefined ? min : size(min), maxLength: max === undefined ? max : size(max) };
}

/** The least and the greatest integer that the bounds and `totalDigits` leave. */
function integerRange({ min, max, totalDigits }: Constraints): (bigint | undefined)[] {
  const widest = totalDigits === undefined || totalDigits > 100 ? undefined : 10n ** BigInt(totalDigits) - 1n;
  const end = (bound: Bound | undefined, outwards: bigint): bigint | undefined => {
    const value = bound && BigInt(bound.value as number) - (bound.inclusive ? 0n : outwards);
    return widest !== undefined && (value === undefined || value * outwards > widest) ? widest * outwards : value;
  };
  return [end(min, -1n), end(max, 1n)];
}

function numberSchema(atomic: Atomic, { min, max, enumeration }: Constraints): JsonSchema {
  const admits = (value: unknown): boolean =>
    (min === undefined || withinBound(atomic, "min", min)(value)) &&
    (max === undefined || withinBound(atomic, "max", max)(value)) &&
    (enumeration?.some((each) => atomic.key(each) === atomic.key(value)) ?? true);
  const specials = [Infinity, -Infinity, NaN, -0].filter(
    (value) => atomic.is(value) && typeof atomic.toJson(value) === "string" && admits(value),
  );
  const number: JsonSchema = { type: "number" };
  for (const [keyword, bound, outwards] of [["Minimum", min, -1] as const, ["Maximum", max, 1] as const]) {
    let value = bound?.value as number;
    // A float is compared once it is rounded, so a value that passes can be just beyond the bound.
    if (atomic.builtin === "float") value = Math.fround(value) + outwards * (Math.abs(value) * 2 ** -23 + 2 ** -149);
    if (Number.isFinite(value)) number[bound?.inclusive ? keyword.toLowerCase() : `exclusive${keyword}`] = value;
  }
  if (enumeration !== undefined && atomic.builtin !== "float") {
    const finite = [...new Set(enumeration.filter(Number.isFinite))];
    if (finite.length > 0) number.enum = finite;
  }
  return specials.length === 0 ? number : { anyOf: [number, { enum: specials.map(atomic.toJson) }] };
}

function decimalSchema(atomic: Atomic, { totalDigits, fractionDigits, min, enumeration }: Constraints): JsonSchema {
  if (enumeration === undefined) {
    const positive = min !== undefined && atomic.compare?.(min.value, "0") === 1;
    return { type: "string", pattern: decimalPattern(totalDigits, fractionDigits, !positive) };
  }
  const branches = enumeration.map((value) => {
    const digits = atomic.key(value).split(" ")[1];
    return digits.includes(".") ? `${digits.replace(".", "\\.")}0*` : `${digits === "0" ? "-?0" : digits}(?:\\.0+)?`;
  });
  return { type: "string", pattern: `^(?:${branches.join("|")})$` };
}

/** The JSON Schema of a datatype under its facets. A facet that JSON Schema has no way to state is left out. */
export function facetJsonSchema(atomic: Atomic, constraints: Constraints): JsonSchema {
  const { primitive, builtin } = atomic;
  if (primitive === "float" || primitive === "double") return numberSchema(atomic, constraints);
  if (builtin === "decimal") return (atomic.is(0) ? numberSchema : decimalSchema)(atomic, constraints);
  const schema = atomic.jsonSchema();
  if (atomic.textual) {
    Object.assign(schema, lengths(constraints, Number));
    const patterns = (constraints.patterns ?? []).map((pattern) => ({ pattern: pattern.toEcmaScript() }));
    if (schema.pattern === undefined) Object.assign(schema, patterns.shift());
    if (patterns.length > 0) schema.allOf = patterns;
  } else if (primitive === "hexBinary" || primitive === "base64Binary") {
    const size = (bytes: number): number => (primitive === "hexBinary" ? 2 * bytes : 4 * Math.ceil(bytes / 3));
    Object.assign(schema, lengths(constraints, size));
  } else if (atomic.range !== undefined) {
    const [min, max] = integerRange(constraints);
    if (schema.type === "string") schema.pattern = integerPattern(min, max);
    else {
      schema.minimum = Math.max(Number(min ?? -Infinity), schema.minimum as number);
      schema.maximum = Math.min(Number(max ?? Infinity), schema.maximum as number);
    }
  } else if (constraints.explicitTimezone !== undefined) {
    schema.pattern = calendarPattern(calendarTypes[builtin][0], constraints.explicitTimezone);
  }
  // Equal dates and equal durations can be spelt in ways without number.
  if (constraints.enumeration !== undefined && primitive !== "duration" && !(builtin in calendarTypes)) {
    const values = constraints.enumeration.filter(atomic.is).map(atomic.toJson);
    if (values.length > 0) schema.enum = [...new Set(values)];
  }
  return Object.fromEntries(Object.entries(schema).filter(([, value]) => value !== undefined));
}
