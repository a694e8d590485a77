import type * as z from "zod";
import { chainOf, coreOf, definitionOf } from "../zod/definition.js";
import type { Facets } from "./facets/options.js";
import { typeOf } from "./simple-schema.js";
import type { TypeDefinition } from "./type-definition.js";

/** What `xs.describe` tells of a simple type. */
export interface Description {
  /** The type's own name. A built-in with no facets has its Clark name in XSD's namespace. */
  name: string | undefined;
  /** The built-in type that it is or restricts, such as `"decimal"`; else `"list"` or `"union"`. */
  base: string;
  /**
   * The facets in force, as they were given. Where several steps have patterns, `pattern` has an array of
   * alternatives for each.
   */
  facets: Omit<Facets, "name" | "format" | "lossy" | "pattern"> & {
    pattern?: string | readonly (string | readonly string[])[];
  };
}

/** The name, built-in base and facets of a simple type, be it optional, nullable or defaulted. */
export function describe(schema: z.core.$ZodType): Description {
  const type = typeOf(chainOf(schema).find((link) => definitionOf(link).type === "union") ?? coreOf(schema));
  const facets: Record<string, unknown> = {};
  const patterns: (string | readonly string[])[] = [];
  for (let step: TypeDefinition | undefined = type; step !== undefined; step = step.base) {
    for (const [facet, value] of Object.entries(step.facets)) {
      // An inclusive and an exclusive bound on one side replace each other.
      const rival = facet.replace(/(In|Ex)(?=clusive)/, (kind) => (kind === "In" ? "Ex" : "In"));
      if (facet === "pattern") patterns.unshift(value as string);
      else if (!(facet in facets || rival in facets)) facets[facet] = value;
    }
  }
  if (patterns.length > 0) facets.pattern = patterns.length === 1 ? patterns[0] : patterns.map((each) => [each].flat());
  return { name: type.name, base: type.builtin, facets };
}
