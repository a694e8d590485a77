import type * as z from "zod";
import { checkDefinitionOf, runnerOf } from "../../zod/checks.js";
import { definitionOf } from "../../zod/definition.js";
import { fallbackOf } from "../../zod/issues.js";
import { ComponentError } from "../../zod/schema-error.js";
import type { Atomic } from "../atomic.js";
import { Invalid } from "../datatype.js";
import { calendarTypes } from "../dates/datatypes.js";
import { refuse, show } from "../messages.js";
import { Pattern } from "../pattern/pattern.js";
import { readAtomic, readSimple } from "../simple-schema.js";
import type { WhiteSpace } from "../strings/white-space.js";
import type { Bound, Constraints, TypeDefinition } from "../type-definition.js";

const LENGTHS = ["length", "minLength", "maxLength"] as const;
const DIGITS = ["totalDigits", "fractionDigits"] as const;
const BOUNDS = ["minInclusive", "minExclusive", "maxInclusive", "maxExclusive"];
const FORMAT = ["format", "lossy"];
/** From the loosest to the strictest. */
const WHITE_SPACES: readonly WhiteSpace[] = ["preserve", "replace", "collapse"];

/** The facets that can restrict a type: XSD Datatypes §4.1.5. */
function applicable({ atomic, builtin }: TypeDefinition): readonly string[] {
  if (builtin === "anySimpleType" || builtin === "anyAtomicType") return [];
  if (builtin === "union") return ["pattern", "enumeration"];
  if (builtin === "boolean") return ["pattern", "whiteSpace"];
  const common = ["pattern", "enumeration", "whiteSpace"];
  if (atomic?.compare === undefined) return [...common, ...LENGTHS];
  const ordered = [...common, ...BOUNDS];
  if (atomic.primitive === "duration") return ordered;
  if (atomic.primitive === "decimal") return [...ordered, ...DIGITS, ...FORMAT];
  // A Date is an instant, and has no offset to require or prohibit.
  const hasOffset = builtin in calendarTypes && !atomic.is(new Date(0));
  return hasOffset ? [...ordered, "explicitTimezone", ...FORMAT] : [...ordered, ...FORMAT];
}

/** Throws unless `result` is a value. */
function valid<T>(facet: string, result: T | Invalid): T {
  if (result instanceof Invalid)
    throw new ComponentError(`The ${facet} facet is not valid. ${result.message}`, [facet]);
  return result;
}

function readCount(facet: string, given: unknown): number {
  const value = typeof given === "string" && /^\s*\+?\d+\s*$/.test(given) ? Number(given) : given;
  const least = facet === "totalDigits" ? 1 : 0;
  const isCount = Number.isInteger(value) && (value as number) >= least;
  return valid(facet, isCount ? (value as number) : refuse(`a whole number, ${least} or more`, given));
}

function readKeyword<T extends string>(facet: string, given: unknown, keywords: readonly T[]): T {
  return valid(facet, keywords.find((each) => each === given) ?? refuse(`one of ${keywords.join(", ")}`, given));
}

function readList(facet: string, given: unknown): readonly unknown[] {
  return valid(facet, Array.isArray(given) && given.length > 0 ? given : refuse("an array that is not empty", given));
}

/** Reads the facets of one restriction step, throwing on any that does not apply or has a bad value. */
export function readFacets(base: z.core.$ZodType, type: TypeDefinition, facets: Record<string, unknown>): Constraints {
  const { atomic, builtin } = type;
  const allowed = applicable(type);
  const step: Constraints = {};
  for (const [facet, given] of Object.entries(facets)) {
    if (!allowed.includes(facet)) {
      const others = allowed.length > 0 ? `its facets are ${allowed.join(", ")}` : "it has no facets";
      throw new ComponentError(`The facet ${show(facet)} does not apply to the type ${builtin}: ${others}`, [facet]);
    }
    if (BOUNDS.includes(facet)) {
      const side = facet.slice(0, 3) as "min" | "max";
      const both = [`${side}Inclusive`, `${side}Exclusive`];
      if (step[side]) throw new ComponentError(`A type cannot set both ${both.join(" and ")}`, both);
      step[side] = { value: valid(facet, readAtomic(atomic as Atomic, given)), inclusive: facet.includes("Inc") };
    } else if (facet === "enumeration") {
      const read = (each: unknown): unknown => (atomic ? readAtomic(atomic, each) : readSimple(base, each));
      step.enumeration = readList(facet, given).map((each) => valid(facet, read(each)));
    } else if (facet === "pattern") {
      const sources = typeof given === "string" ? [given] : readList(facet, given);
      const read = (each: unknown): string => valid(facet, typeof each === "string" ? each : refuse("a string", each));
      step.patterns = [new Pattern(sources.map(read))];
    } else if (facet === "whiteSpace") {
      step.whiteSpace = readKeyword(facet, given, WHITE_SPACES);
    } else if (facet === "explicitTimezone") {
      step.explicitTimezone = readKeyword(facet, given, ["required", "prohibited", "optional"]);
    } else if (facet === "format") {
      const kind = builtin in calendarTypes ? "string" : "function";
      step.format = valid(facet, typeof given === kind ? (given as string) : refuse(`a ${kind}`, given));
      // A base's `lossy` was said of the base's format.
      step.lossy ??= false;
    } else if (facet === "lossy") {
      step.lossy = valid(facet, typeof given === "boolean" ? given : refuse("true or false", given));
      if (step.lossy && (facets.format ?? type.constraints.format) === undefined) {
        throw new ComponentError("lossy says what a format may do, and this type has no format", [facet]);
      }
    } else step[facet as "length"] = readCount(facet, given);
  }
  for (const value of step.enumeration ?? []) checkInBase(base, atomic, value);
  return step;
}

/** An enumeration can only pick from its base's values. A user's own checks are not run while a schema is built. */
function checkInBase(base: z.core.$ZodType, atomic: Atomic | undefined, value: unknown): void {
  const [min, max] = atomic?.range ?? [];
  if ((min !== undefined && (value as bigint) < min) || (max !== undefined && (value as bigint) > max)) {
    valid("enumeration", refuse(`a value of the type ${atomic?.builtin}`, value));
  }
  const payload = { value: value as never, issues: [] as z.core.$ZodRawIssue[] };
  for (const check of definitionOf(base).checks ?? []) if (checkDefinitionOf(check).facet) runnerOf(check)(payload);
  if (payload.issues.length > 0) valid("enumeration", new Invalid(fallbackOf(payload.issues[0]) as string));
}

function facetOf(side: string, { inclusive }: Bound): string {
  return `${side}${inclusive ? "In" : "Ex"}clusive`;
}

function describeBound(side: string, bound: Bound): string {
  return `${facetOf(side, bound)} ${show(bound.value)}`;
}

/** The constraints of a base with one more step, which may only tighten them, and must not contradict them. */
export function narrow({ constraints: base, atomic }: TypeDefinition, step: Constraints): Constraints {
  const loosens = (facet: string, value: unknown, inherited: unknown): never => {
    const message = `A restriction cannot loosen its base: found ${facet} ${value}, where the base has ${inherited}`;
    throw new ComponentError(message, [facet]);
  };
  for (const facet of [...LENGTHS, ...DIGITS]) {
    const [value, inherited] = [step[facet], base[facet]];
    if (value === undefined || inherited === undefined || value === inherited) continue;
    if (facet === "length" || value > inherited !== (facet === "minLength")) loosens(facet, value, inherited);
  }
  for (const side of ["min", "max"] as const) {
    const [bound, inherited] = [step[side], base[side]];
    if (bound === undefined || inherited === undefined) continue;
    const order = atomic?.compare?.(bound.value, inherited.value);
    if (order === (side === "min" ? -1 : 1) || (order === 0 && bound.inclusive && !inherited.inclusive)) {
      loosens(facetOf(side, bound), show(bound.value), describeBound(side, inherited));
    }
  }
  if (step.whiteSpace && WHITE_SPACES.indexOf(step.whiteSpace) < WHITE_SPACES.indexOf(base.whiteSpace ?? "preserve")) {
    loosens("whiteSpace", step.whiteSpace, base.whiteSpace);
  }
  const { explicitTimezone = "optional" } = base;
  if (step.explicitTimezone && explicitTimezone !== "optional" && step.explicitTimezone !== explicitTimezone) {
    loosens("explicitTimezone", step.explicitTimezone, explicitTimezone);
  }

  const all = { ...base, ...step };
  if (base.patterns && step.patterns) all.patterns = [...base.patterns, ...step.patterns];
  for (const [low, high] of [
    ["minLength", "maxLength"],
    ["minLength", "length"],
    ["length", "maxLength"],
    ["fractionDigits", "totalDigits"],
  ] as const) {
    if ((all[low] ?? 0) > (all[high] ?? Infinity)) {
      throw new ComponentError(`${low} ${all[low]} is above ${high} ${all[high]}`, [low, high]);
    }
  }
  const { min, max } = all;
  const order = min && max && atomic?.compare?.(min.value, max.value);
  // Two exclusive bounds may meet (§4.3.9.4), though no value is left between them.
  if (min && max && (order === 1 || (order === 0 && min.inclusive !== max.inclusive))) {
    const message = `No value is left between ${describeBound("min", min)} and ${describeBound("max", max)}`;
    throw new ComponentError(message, [facetOf("min", min), facetOf("max", max)]);
  }
  return all;
}
