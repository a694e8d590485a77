import * as z from "zod";
import { $constructor } from "zod/v4/core";
import { keepFields } from "../builders/content/particle.js";
import type { IsRequired, Items } from "../builders/draft.js";
import { annotate, chainOf, type Definition, definitionOf, mergeDefinitions, type Schema } from "../zod/definition.js";
import { XmlSchemaError } from "../zod/schema-error.js";
import { requireZod } from "../zod/version.js";
import { contentCheck } from "./sequence.js";

type Present<Output, Input> = [Output] extends [unknown[]]
  ? Items<Output>[] extends Output
    ? z.ZodArray<z.ZodType<Items<Output>, Items<Input>>> &
        (IsRequired<Input> extends true ? z.core.$ZodType<Output, Input> : unknown)
    : z.ZodType<Output, Input>
  : z.ZodType<Output, Input>;

/** The schema of a field, as far as its values tell. */
type Field<Output, Input> = undefined extends Output
  ? z.ZodOptional<Present<Exclude<Output, undefined>, Exclude<Input, undefined>>>
  : undefined extends Input
    ? z.ZodDefault<Present<Output, Exclude<Input, undefined>>>
    : Present<Output, Input>;

type ObjectOf<Output, Input> = z.ZodObject<{ [K in keyof Output & string]: Field<Output[K], Input[K & keyof Input]> }>;

/** The schema that `xml.lazyObject` gives. */
export interface LazyObject<in out Output, in out Input = Output> extends z.ZodLazy<z.core.$ZodType<Output, Input>> {
  readonly shape: ObjectOf<Output, Input>["shape"];
  required: ObjectOf<Output, Input>["required"];
  partial: ObjectOf<Output, Input>["partial"];
  extend: ObjectOf<Output, Input>["extend"];
  safeExtend: ObjectOf<Output, Input>["safeExtend"];
  pick: ObjectOf<Output, Input>["pick"];
  omit: ObjectOf<Output, Input>["omit"];
  unwrap(): ObjectOf<Output, Input> & z.core.$ZodType<Output, Input>;
}

/** Zod refuses these methods on an object that has a check, and a content model is one. Here it is made anew. */
const ModelledObject = /* @__PURE__ */ $constructor<z.ZodObject>("XmlModelledObject", (object, definition) => {
  void z.ZodObject.init(object, definition);
  const { xmlStructure: structure, checks = [] } = definition as Definition;
  if (structure?.kind !== "sequence" || structure.content === undefined) return;
  const { content, interleave } = structure;
  for (const name of ["extend", "pick", "omit"] as const) {
    const method = (argument: unknown): z.ZodObject => {
      // `xml.sequence` makes the content model the first check.
      const plain = annotate(object, { checks: checks.slice(1), xmlStructure: undefined });
      const changed = (plain[name] as (argument: unknown) => z.ZodObject)(argument);
      const keep = (particle: typeof content) =>
        keepFields(particle, Object.keys(object.shape), Object.keys(changed.shape));
      const kept = keep(content) ?? { sequence: [] };
      return annotate(changed, {
        checks: [contentCheck(kept, () => changed.shape), ...(definitionOf(changed).checks ?? [])],
        xmlStructure: {
          ...structure,
          content: kept,
          interleave: interleave && keep(interleave) ? interleave : undefined,
        },
      });
    };
    Object.assign(object, { [name]: method });
  }
});

/** The object inside a lazy schema, with the builders and checks that were applied around it. */
function objectIn(schema: Schema): z.ZodObject {
  const definitions = chainOf(schema).map(definitionOf);
  const core = definitions.find(({ type }) => type !== "lazy") as Definition;
  if (core.type !== "object")
    throw new XmlSchemaError(`Expected xml.lazyObject to make an object, found z.${core.type}`);
  const xml = definitions.flatMap((each) => each.xml ?? []);
  const checks = definitions.toReversed().flatMap((each) => each.checks ?? []);
  return new ModelledObject(mergeDefinitions(core, { checks }, xml.length > 0 ? { xml } : {}));
}

const delegate = (name: keyof LazyObject<unknown> & keyof z.ZodObject) =>
  function (this: Schema, argument?: unknown): unknown {
    return (objectIn(this)[name] as (argument: unknown) => unknown)(argument);
  };

const LazyObjectSchema = /* @__PURE__ */ $constructor<z.ZodLazy>(
  "XmlLazyObject",
  (lazy, definition) => {
    void z.ZodLazy.init(lazy, definition);
    lazy.unwrap = () => objectIn(chainOf(lazy)[1]);
  },
  {
    get shape(): unknown {
      return objectIn(this as unknown as Schema).shape;
    },
    required: /* @__PURE__ */ delegate("required"),
    partial: /* @__PURE__ */ delegate("partial"),
    extend: /* @__PURE__ */ delegate("extend"),
    safeExtend: /* @__PURE__ */ delegate("safeExtend"),
    pick: /* @__PURE__ */ delegate("pick"),
    omit: /* @__PURE__ */ delegate("omit"),
  } as object,
);

/**
 * `z.lazy` for an object whose type is written out, as in generated code. It has the object's `.shape`, and its methods
 * for narrowing, which keep an `xml.element` that is around it.
 */
export function lazyObject<Output, Input = Output>(
  getter: () => z.core.$ZodType<NoInfer<Output>, NoInfer<Input>>,
): LazyObject<Output, Input> {
  requireZod();
  return new LazyObjectSchema({ type: "lazy", getter }) as unknown as LazyObject<Output, Input>;
}
