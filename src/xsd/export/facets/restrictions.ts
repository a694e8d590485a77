import type { SimpleNode } from "../../../plan/node.js";
import { Invalid } from "../../../restrictions/datatype.js";
import type { TypeDefinition } from "../../../restrictions/type-definition.js";
import { fromClark, XSD_NAMESPACE } from "../../../text/names.js";
import type { Export } from "../context.js";
import { builtin, type Facet, type SimpleType } from "../model.js";
import { spell } from "../values.js";

const WITH_OFFSET = ".+(Z|[+\\-][0-9]{2}:[0-9]{2})";
const WITHOUT_OFFSET: Record<string, string> = { dateTime: ".+T[^Z+\\-]+", time: "[^Z+\\-]+" };

/** XSD 1.1's types as restrictions of XSD 1.0's, which is the version that every validator has. */
const LATER_TYPES: Record<string, [base: string, pattern: string]> = {
  dateTimeStamp: ["dateTime", WITH_OFFSET],
  yearMonthDuration: ["duration", "[^DT]*"],
  dayTimeDuration: ["duration", "[^YM]*(T.*)?"],
};

/** A pattern that no text matches. */
export const NOTHING: Facet = ["pattern", "[^\\s\\S]"];

/** Facets of one step that exclude or join one another, and so cannot be merged with another step's. */
const familyOf = ([name]: Facet): string => name.replace(/(In|Ex)clusive/, "").replace(/^m..Length/, "length");

/** `base` under more facets. A step that has no name takes them in where that keeps their meaning. */
export function restrict(base: SimpleType, facets: readonly Facet[]): SimpleType {
  if (facets.length === 0) return base;
  // XSD forbids restricting anySimpleType, whose texts are those of a string.
  if (base.kind === "builtin" && base.local === "anySimpleType") return restrict(builtin("string"), facets);
  if (base.kind === "restriction" && !base.name && !base.hint) {
    const taken = new Set(base.facets.map(familyOf));
    if (!taken.has("whiteSpace") && !facets.some((facet) => taken.has(familyOf(facet)))) {
      return { ...base, facets: [...base.facets, ...facets] };
    }
  }
  return { kind: "restriction", base, facets };
}

/** A restriction that is defined once, under a name of ours, for all that need it. */
export function common(hint: string, base: string, facets: readonly Facet[], context: Export): SimpleType {
  return context.shared({ kind: "restriction", hint, base: builtin(base), facets });
}

export function builtinOf(local: string, context: Export): SimpleType {
  if (!Object.hasOwn(LATER_TYPES, local)) {
    return builtin(local === "anyAtomicType" ? "anySimpleType" : local === "NOTATION" ? "QName" : local);
  }
  const [base, pattern] = LATER_TYPES[local];
  return common(local, base, [["pattern", pattern]], context);
}

export function isBuiltin({ name }: TypeDefinition): boolean {
  return name !== undefined && fromClark(name).uri === XSD_NAMESPACE;
}

/** Applies the steps by which an `xs.*` type derives from its built-in, or from its bare list or union. */
export function withSteps(start: SimpleType, step: TypeDefinition, node: SimpleNode, context: Export): SimpleType {
  if (isBuiltin(step) || step.base === undefined) return start;
  const base = withSteps(start, step.base, node, context);
  const { explicitTimezone } = step.facets;
  let type = restrict(base, facetsOf(step, node, context));
  if (explicitTimezone === "required") type = restrict(type, [["pattern", WITH_OFFSET]]);
  if (explicitTimezone === "prohibited") type = restrict(type, [["pattern", WITHOUT_OFFSET[step.builtin] ?? "[^Z:]+"]]);
  return step.name === undefined ? type : named(type, step.name, context);
}

/** A type under a name. One in Clark notation is kept as it is, and any other is put where it is first used. */
export function named(type: SimpleType, name: string, context: Export): SimpleType {
  const label = name.startsWith("{") ? { name: fromClark(name) } : { hint: name };
  if (type.kind !== "builtin" && !type.name && !type.hint) return context.shared({ ...type, ...label });
  const base = type.kind === "builtin" && type.local === "anySimpleType" ? builtin("string") : type;
  return context.shared({ kind: "restriction", base, facets: [], ...label });
}

function facetsOf(step: TypeDefinition, node: SimpleNode, context: Export): Facet[] {
  const { constraints, atomic, base } = step;
  const textOf = (given: unknown, value: unknown): string => {
    if (typeof given === "string" && !given.includes("{") && atomic?.primitive !== "QName") return given;
    // A facet's value must be spelt as the base's patterns have it.
    const text = base?.datatype?.is(value) ? base.datatype.format(value, context) : spell(node, value, context);
    return text === undefined || text instanceof Invalid ? String(value) : text;
  };
  return Object.entries(step.facets).flatMap(([name, given]): Facet[] => {
    if (name === "explicitTimezone") return [];
    if (name === "pattern") return [given as string | string[]].flat().map((pattern) => [name, pattern]);
    if (name === "enumeration") {
      return (given as unknown[]).map((each, index) => [name, textOf(each, constraints.enumeration?.[index])]);
    }
    if (name.endsWith("clusive")) return [[name, textOf(given, constraints[name.slice(0, 3) as "min"]?.value)]];
    return [[name, String(given)]];
  });
}
