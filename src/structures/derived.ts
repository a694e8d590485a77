import type * as z from "zod";
import type { DerivedOptions } from "../builders/binding.js";
import { type Branches, branchesOf, type Tagged, tagged } from "../builders/choice.js";
import { placementsOf } from "../builders/placement.js";
import { type Context, schemaError, within } from "../plan/context.js";
import { planEach } from "../plan/faults/faults.js";
import { xmlName } from "../plan/names.js";
import { type DerivedNode, makeNode, type Variant } from "../plan/node.js";
import { enterElement } from "../plan/term.js";
import { nested, typeOf } from "../plan/type.js";
import type { Wrappers } from "../plan/wrappers.js";
import { bindDerived } from "../read/derived.js";
import { fromClark } from "../text/names.js";
import { annotate, chainOf, coreOf, definitionOf, type Schema } from "../zod/definition.js";

/** The schema that `xml.derived` gives: `{ type, value }` for one of the types. */
export type DerivedSchema<B extends Branches> = z.ZodDiscriminatedUnion<Tagged<B, "type">[], "type">;

/** One element, whose `xsi:type` says which of these types it has. */
export function derived<B extends Branches>(types: B, options?: DerivedOptions<keyof B & string>): DerivedSchema<B> {
  return annotate(tagged("type", types), {
    xmlStructure: { ...options, kind: "derived", plan: planDerived },
  }) as DerivedSchema<B>;
}

function planDerived(options: DerivedOptions, wrappers: Wrappers, context: Context): DerivedNode {
  const variants = nested(context, () => variantsOf(wrappers.core, options, context));
  const fallback = variants.find(({ key }) => key === options.default);
  if (options.default !== undefined && fallback === undefined) {
    const cure = `use one of ${variants.map(({ key }) => key).join(", ")}`;
    throw schemaError(context, `has the default type "${options.default}", which is not one of its types: ${cure}`);
  }
  const { xmlConditions: conditions } = definitionOf(wrappers.core);
  const { label } = context;
  return makeNode(wrappers, {
    kind: "derived",
    label,
    tag: "type",
    options: variants,
    fallback,
    conditions,
    read: bindDerived,
  });
}

function variantsOf(core: Schema, options: DerivedOptions, context: Context): Variant[] {
  return planEach(branchesOf(core, "type"), ([key, schema]) => {
    const inner = within(context, key);
    // The default type is never named in a document, so any key will do for it.
    const isNamed = key !== options.default || /^[^{]+:/.test(key);
    const given = isNamed ? xmlName("element", { name: key }, undefined, inner) : fromClark(key);
    const qualified = given.local !== key;
    const name = { uri: (qualified ? given.uri : options.typeNamespace) ?? context.namespace, local: given.local };
    // A type that is also used as an element keeps the namespace of its children.
    const own = definitionOf(coreOf(schema)).type === "object" ? placementsOf(chainOf(schema))[0] : undefined;
    return {
      ...name,
      key,
      node: typeOf(schema, own?.role === "element" ? enterElement(own, "type", inner).inside : inner),
    };
  });
}
