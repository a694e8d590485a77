import type * as z from "zod";
import type { Facets } from "../restrictions/facets/options.js";
import { typeOf } from "../restrictions/simple-schema.js";
import type { TypeDefinition } from "../restrictions/type-definition.js";
import { chainOf, coreOf, definitionOf, type Schema } from "../zod/definition.js";
import { branchesOf } from "./choice.js";
import { placementsOf } from "./placement.js";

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

/** The schema of the text, if this is an element with simple content. Of derived types, the default one counts. */
function textOf(schema: Schema): Schema | undefined {
  const core = coreOf(schema);
  const { shape = {}, options = [], xmlStructure } = definitionOf(core);
  if (xmlStructure?.kind === "derived") {
    const [, usual] = branchesOf(core, "type").find(([key]) => key === xmlStructure.default) ?? [];
    return usual && textOf(usual);
  }
  // An element that keeps its attributes when it is nil is a union with one more form, whose text is null.
  const [text, other] = [
    ...Object.values(shape).filter((field) => placementsOf(chainOf(field)).some(({ role }) => role === "text")),
    ...options.flatMap((option) => textOf(option) ?? []),
  ].filter((each) => definitionOf(coreOf(each)).type !== "null");
  return other === undefined ? text : undefined;
}

/** The name, built-in base and facets of a simple type or an element's simple content, be it optional, nullable or defaulted. */
export function describe(given: z.core.$ZodType): Description {
  const schema = textOf(given) ?? given;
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
