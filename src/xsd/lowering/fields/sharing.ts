import { isGroup, isOnce, once } from "../../../builders/content/model.js";
import type { AttributeGroup, ModelGroup, Particle } from "../../components/model.js";
import { type Declaration, type Entry, isSame, type Shape, type Spread, shape } from "../../description.js";
import { documentationOf } from "../../documents/documentation.js";
import type { SchemaNode } from "../../documents/schema-node.js";
import type { Lowering } from "../context.js";
import { type Fields, lowerFields } from "./fields.js";

/** Fields that are declared elsewhere, and can be spread. */
export interface Shared {
  readonly fields: Fields;
  declaration(): Declaration;
}

/**
 * The shape of some fields, with those of a base type and of groups spread rather than repeated, so that the schema's
 * own structure shows. Only identical fields are left to a spread, so this never changes what a shape means.
 */
export function shareFields(fields: Fields, base: Shared | undefined, groups: readonly Shared[]): Shape {
  let entries: (Entry | Spread)[] = [...fields.attributes, ...fields.children];
  const inherited = base ? inheritedFrom(base.fields, fields) : [];
  if (base && inherited.length > 0) {
    entries = [{ spread: base.declaration() }, ...entries.filter((entry) => !inherited.includes(entry as Entry))];
  }
  for (const group of groups) {
    const wanted = [...group.fields.attributes, ...group.fields.children];
    const start = wanted.length < 2 ? -1 : entries.findIndex((entry) => isSameEntry(entry, wanted[0]));
    if (start >= 0 && wanted.every((entry, index) => isSameEntry(entries[start + index], entry))) {
      entries.splice(start, wanted.length, { spread: group.declaration() });
    }
  }
  return shape(entries);
}

/** The fields that spreading the base would give, or none if it would give a wrong one or a wrong order. */
function inheritedFrom(base: Fields, own: Fields): Entry[] {
  const fits =
    base.attributes.every(({ key }) => own.attributes.some((entry) => entry.key === key)) &&
    base.children.every(({ key }, index) => own.children[index]?.key === key);
  const offered = [...base.attributes, ...base.children];
  return fits
    ? [...own.attributes, ...own.children].filter((entry) => offered.some((other) => isSameEntry(entry, other)))
    : [];
}

function isSameEntry(a: Entry | Spread | undefined, b: Entry): boolean {
  return a !== undefined && "key" in a && a.key === b.key && isSame(a.value, b.value);
}

export function sharedAttributes(group: AttributeGroup, lowering: Lowering): Shared {
  return lowering.memo(group, "shared", () => {
    const fields = lowerFields({ ...group, content: { kind: "empty" } }, undefined, lowering);
    const nested = (): Shared[] => group.attributeGroups.map((each) => sharedAttributes(each, lowering));
    return sharedGroup(group.node, "Attributes", fields, nested, lowering);
  });
}

/** The outermost named groups that occur exactly once in a particle. */
export function sharedElements(particle: Particle, lowering: Lowering): Shared[] {
  const { term } = particle;
  if (!isGroup(term) || !isOnce(particle)) return [];
  const nested = (): Shared[] =>
    term.kind === "choice" ? [] : term.particles.flatMap((each) => sharedElements(each, lowering));
  return term.definition ? [sharedModelGroup(term, nested, lowering)] : nested();
}

function sharedModelGroup(term: ModelGroup, nested: () => Shared[], lowering: Lowering): Shared {
  return lowering.memo(term, "shared", () => {
    const content = { kind: "elements", mixed: false, particle: once(term) } as const;
    const fields = lowerFields({ attributes: [], anyAttribute: undefined, content }, undefined, lowering);
    return sharedGroup(term.definition as SchemaNode, "Fields", fields, nested, lowering);
  });
}

function sharedGroup(
  node: SchemaNode,
  suffix: string,
  fields: Fields,
  nested: () => Shared[],
  lowering: Lowering,
): Shared {
  const name = node.get("name") as string;
  const head = {
    role: "shape",
    names: [name, name + suffix],
    namespace: node.document.namespace,
    doc: documentationOf(node),
  } as const;
  return {
    fields,
    declaration: () =>
      lowering.memo(fields, "shape", () => lowering.declare(head, () => shareFields(fields, undefined, nested()))),
  };
}
