import * as z from "zod";
import { annotate, definitionOf, literalValues, type Schema } from "../zod/definition.js";
import { type Describe, describedBy } from "../zod/json-schema.js";
import { requireZod } from "../zod/version.js";

export type Branches = z.core.$ZodLooseShape;

export type Tagged<B extends Branches, Tag extends string> = {
  [K in keyof B & string]: z.ZodObject<{ [P in Tag | "value"]: P extends "value" ? B[K] : z.ZodLiteral<K> }>;
}[keyof B & string];

/** The schema that `xml.choice` gives: `{ kind, value }` for one of the branches. */
export type ChoiceSchema<B extends Branches> = z.ZodDiscriminatedUnion<Tagged<B, "kind">[], "kind">;

/** The schema that `xml.mixed` gives: an array of text and `{ kind, value }`. */
export type MixedSchema<B extends Branches> = z.ZodArray<z.ZodUnion<[z.ZodString, ChoiceSchema<B>]>>;

/** A union of `{ [tag]: key, value }`. */
export function tagged(tag: string, branches: Branches): z.ZodType {
  requireZod();
  const options = Object.keys(branches).map(
    (key) =>
      new z.ZodObject({
        type: "object",
        shape: {
          [tag]: z.literal(key),
          get value(): z.ZodType {
            return branches[key];
          },
        },
        ...{ xmlBranch: { key } },
      }),
  );
  const union = z.discriminatedUnion(tag, options as unknown as [z.ZodObject]);
  return options.length === 0 ? describedBy(describeEmpty, union) : union;
}

/** Zod would give an empty `oneOf`, which is not valid JSON Schema. */
const describeEmpty: Describe = () => ({ not: {} });

/**
 * Exactly one of several elements, each named by its key. `.array()` repeats it in document order, and as a root it
 * detects the document's type.
 */
export function choice<B extends Branches>(branches: B): ChoiceSchema<B> {
  return annotate(tagged("kind", branches), { xmlStructure: { kind: "choice" } }) as ChoiceSchema<B>;
}

/** Text and elements, interleaved. */
export function mixed<B extends Branches>(branches: B): MixedSchema<B> {
  return annotate(z.array(z.union([z.string(), choice(branches)])), { xmlStructure: { kind: "mixed" } });
}

/** Whether a schema stands for children of the enclosing element, and so has no name of its own. */
export function isGroup(core: Schema): boolean {
  const { xmlStructure, xmlSpread } = definitionOf(core);
  const kind = xmlStructure?.kind;
  return kind === "choice" || kind === "mixed" || kind === "any" || xmlSpread !== undefined;
}

/** The branches of `xml.choice`, or the types of `xml.derived`. */
export function branchesOf(core: Schema, tag: "kind" | "type"): [key: string, schema: Schema][] {
  return (definitionOf(core).options ?? []).map((option) => {
    const shape = definitionOf(option).shape as Record<string, Schema>;
    const [key] = literalValues(shape[tag] as Schema) ?? [];
    return [key as string, shape.value as Schema];
  });
}
