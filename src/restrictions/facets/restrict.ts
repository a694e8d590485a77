import * as z from "zod";
import { type Check, checkDefinitionOf, ownCheckOf } from "../../zod/checks.js";
import { type Definition, definitionOf, literalValues } from "../../zod/definition.js";
import { XmlSchemaError } from "../../zod/schema-error.js";
import type { Atomic } from "../atomic.js";
import { type Datatype, isQualified } from "../datatype.js";
import { facetJsonSchema } from "../json-schema.js";
import { isLossy, withinBounds } from "../lossy.js";
import { show } from "../messages.js";
import { keyOf, normalized, typeOf } from "../simple-schema.js";
import { mismatch, spelt } from "../spelling/spelling.js";
import { stringDatatype } from "../strings/string.js";
import { withJsonSchema } from "../to-json-schema.js";
import type { Constraints, TypeDefinition } from "../type-definition.js";
import * as checks from "./checks.js";
import { narrow, readFacets } from "./facets.js";

/** The Zod checks for the facets of one step. */
function checksOf(step: Constraints, base: z.core.$ZodType, { atomic, constraints }: TypeDefinition): Check[] {
  const made: Check[] = [];
  // Every qualified name has any length that is asked of it: XSD §4.3.1.3.
  const isName = atomic !== undefined && isQualified(atomic);
  for (const facet of ["length", "minLength", "maxLength"] as const) {
    if (step[facet] !== undefined && !isName) made.push(checks.lengthCheck(facet, step[facet]));
  }
  for (const facet of ["totalDigits", "fractionDigits"] as const) {
    const limit = step[facet];
    if (limit !== undefined && limit !== constraints[facet]) made.push(checks.digitsCheck(facet, limit));
  }
  for (const side of ["min", "max"] as const) {
    if (step[side] !== undefined) made.push(checks.boundCheck(atomic as Atomic, side, step[side]));
  }
  if (step.explicitTimezone !== undefined && step.explicitTimezone !== (constraints.explicitTimezone ?? "optional")) {
    made.push(checks.timezoneCheck(step.explicitTimezone === "required"));
  }
  if (step.patterns !== undefined && atomic?.textual) made.push(checks.patternCheck(step.patterns[0]));
  if (step.enumeration !== undefined) {
    const identical = atomic?.textual || isName || atomic?.range !== undefined;
    made.push(checks.enumerationCheck(step.enumeration, identical ? undefined : keyOf(base)));
  }
  return made;
}

/** The base's checks that a step leaves standing, so that one fault is not reported once for each step. */
function inheritedChecks(def: Definition, step: Constraints, made: readonly Check[], type: TypeDefinition): Check[] {
  const facetOf = (check: Check): string | undefined => checkDefinitionOf(check).facet;
  return (def.checks ?? []).filter((check) => {
    const facet = facetOf(check);
    if (facet === undefined || facet === "pattern" || !made.some((each) => facetOf(each) === facet)) return true;
    if (facet !== "min" && facet !== "max") return false;
    // Of two bounds that are unordered, neither implies the other.
    return type.atomic?.compare?.(step[facet]?.value, type.constraints[facet]?.value) === undefined;
  });
}

function restrictDatatype(atomic: Atomic, constraints: Constraints): Datatype {
  const jsonSchema = (): Record<string, unknown> => facetJsonSchema(atomic, constraints);
  const isSpelt = !atomic.textual && (constraints.patterns !== undefined || constraints.format !== undefined);
  return { ...atomic, ...(isSpelt && spelt(atomic, constraints)), jsonSchema };
}

/** A schema like `base` under the definition `def`. */
function rebuild(base: z.ZodType, def: Definition): z.ZodType {
  const { type, checks = [] } = def;
  const own = ownCheckOf(base);
  if (definitionOf(base).xs === undefined && own !== undefined) {
    // It joins the others, so that `checks` has them all.
    const { check: _, format: __, pattern: ___, ...rest } = def as Definition & { check?: string; pattern?: RegExp };
    const Class = type === "string" ? z.ZodString : type === "number" ? z.ZodNumber : z.ZodBigInt;
    return new (Class as z.core.$constructor<z.ZodType>)({ ...rest, checks: [own, ...checks] });
  }
  if (definitionOf(base).xs === undefined && (type === "bigint" || type === "date")) {
    // `z.toJSONSchema` converts a parent too, and would throw on this one.
    const { id: _, ...notes } = base.meta() ?? {};
    return z.clone(base, def).register(z.globalRegistry, notes);
  }
  return z.clone(base, def, { parent: true });
}

/** Derives a simple type from `base` by one step of facets. */
export function restrictSchema(base: z.ZodType, options: object): z.ZodType {
  const { name, ...given } = options as Record<string, unknown>;
  if (name !== undefined && typeof name !== "string") {
    throw new XmlSchemaError(`Expected a string as the name of a type, found ${show(name)}`);
  }
  const def = definitionOf(base);
  const baseType = typeOf(base);
  const defined = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  const step = readFacets(base, baseType, defined);
  const constraints = narrow(baseType, step);
  const made = checksOf(step, base, baseType);

  let { atomic } = baseType;
  if (atomic !== undefined && step.whiteSpace !== undefined && step.whiteSpace !== atomic.whiteSpace) {
    atomic = stringDatatype(atomic.builtin, step.whiteSpace);
    made.unshift(checks.formCheck(atomic));
  }
  // An enum's or a literal's own test is no check, and reading does not make sure of it.
  const values = literalValues(base);
  if (def.xs === undefined && atomic !== undefined && values) made.unshift(checks.enumerationCheck([...values]));

  const { patterns } = constraints;
  const { format: _, lossy: __, ...facets } = defined;
  const datatype = atomic && restrictDatatype(atomic, constraints);
  const xs: TypeDefinition = {
    name,
    // A plain array or union is no step of its own: these facets are the list's or the union's.
    base: def.xs === undefined && atomic === undefined ? baseType.base : baseType,
    facets,
    datatype,
    datatypeFor: datatype && isLossy(constraints) ? (schema) => withinBounds(datatype, schema) : undefined,
    spelling: atomic === undefined && patterns ? (text) => mismatch(patterns, normalized(base, text)) : undefined,
    builtin: baseType.builtin,
    atomic,
    constraints,
    builtins: baseType.builtins,
  };
  return withJsonSchema(
    rebuild(base, { ...def, checks: [...inheritedChecks(def, step, made, baseType), ...made], xs }),
  );
}
