import { $ZodDefault, $ZodLiteral, $ZodObject } from "zod/v4/core";
import { placementsOf } from "../builders/placement.js";
import { optionalOf } from "../zod/core.js";
import { annotate, definitionOf, membersOf, type Schema, tagValues } from "../zod/definition.js";
import { Lazy, type Node, type ObjectNode } from "./node.js";
import { plannedChain, plannedCore } from "./shapes/chain.js";

/** How the value of one key names a member of a `z.discriminatedUnion`. */
export interface Discriminator {
  readonly key: string;
  readonly tags: readonly Tag[];
  /** Whether every member is tried when none is named. */
  readonly fallback: boolean;
  /** Whether several members could do without the key, so that none may. */
  readonly ambiguous: boolean;
}

export interface Tag {
  readonly member: number;
  readonly values: ReadonlySet<unknown>;
  /** An object with just that key, in the same place. It can be bound without running any of the user's functions. */
  readonly node: ObjectNode;
}

/** The objects that a member can be: several, if it is a union itself. */
function objectsOf(member: Schema): Schema[] {
  const core = plannedCore(member);
  return definitionOf(core).options?.flatMap(objectsOf) ?? [core];
}

export function discriminatorOf(union: Schema, plan: (object: Schema) => Node): Lazy<Discriminator> | undefined {
  const { discriminator: key, unionFallback } = definitionOf(union);
  if (key === undefined) return undefined;
  return new Lazy(() => {
    const objects = membersOf(union).flatMap((schema, member) =>
      objectsOf(schema).map((object) => ({ object, member, values: tagValues(object, key) })),
    );
    const ambiguous =
      new Set(objects.flatMap(({ member, values }) => (values.has(undefined) ? [member] : []))).size > 1;
    const tags = objects.map(({ object, member, values }) => {
      const node = plan(tagAlone(object, key, values, !ambiguous && values.has(undefined))) as ObjectNode;
      return { member, values, node };
    });
    return { key, tags, fallback: unionFallback === true, ambiguous };
  });
}

function tagAlone(object: Schema, key: string, values: ReadonlySet<unknown>, omissible: boolean): Schema {
  const { shape, xmlStructure } = definitionOf(object);
  const chain = shape === undefined ? [] : plannedChain(shape[key] as Schema);
  const present = [...values].filter((value) => value !== undefined) as string[];
  let tag: Schema = new $ZodLiteral({ type: "literal", values: present.length > 0 ? present : [undefined] });
  // With a default, an empty element is absent too.
  const defaulted = chain.some((link) => definitionOf(link).defaultValue !== undefined);
  if (omissible)
    tag = defaulted ? new $ZodDefault({ type: "default", innerType: tag, defaultValue: present[0] }) : optionalOf(tag);
  const alone = new $ZodObject({ type: "object", shape: { [key]: annotate(tag, { xml: placementsOf(chain) }) } });
  if (xmlStructure?.kind !== "sequence") return alone;
  const { kind, namespace, ordering } = xmlStructure;
  return annotate(alone, { xmlStructure: { kind, namespace, ordering } });
}
