import type { Composition } from "../documents/composition.js";
import { Definitions, nameOf } from "../documents/definitions.js";
import type { SchemaNode } from "../documents/schema-node.js";
import { attributesIn, makeAttribute, makeAttributeUse } from "./attributes.js";
import { makeComplexType } from "./complex-types.js";
import { makeElement } from "./elements.js";
import { clarkOf, type Envelope, type Schema } from "./model.js";
import { makeModelGroup } from "./particles.js";
import { Components, type Resolver } from "./resolver.js";
import { makeSimpleType } from "./simple-types.js";

/** Makes every component that the documents define, used or not, so that no fault waits for a document to find it. */
export function makeSchema(composition: Composition, envelope: Envelope): Schema {
  const definitions = new Definitions(composition);
  const resolver: Resolver = {
    definitions,
    types: new Components((node) => (node.kind === "simpleType" ? makeSimpleType : makeComplexType)(node, resolver)),
    elements: new Components((node) => makeElement(node, resolver)),
    attributes: new Components((node) => makeAttribute(node, resolver)),
    attributeUses: new Components((node) => makeAttributeUse(node, resolver)),
    groups: new Components((node) => makeModelGroup(node, resolver)),
    attributeGroups: new Components((node) => ({ node, ...attributesIn(node, resolver) })),
    deferred: [],
  };
  for (const node of definitions.all("element")) resolver.elements.of(node);
  for (const node of definitions.all("type")) resolver.types.of(node);
  for (const node of definitions.all("attribute")) resolver.attributes.of(node);
  for (const node of definitions.all("group")) resolver.groups.of(node);
  for (const node of definitions.all("attributeGroup")) resolver.attributeGroups.of(node);
  for (const node of envelope.types.flatMap((name) => definitions.get("type", name) ?? [])) resolver.types.of(node);
  for (const work of resolver.deferred) work();

  const ranks = new Map(composition.documents.map((document, index) => [document, index]));
  const inOrder = <T extends { node: SchemaNode | undefined }>(components: Components<T>): T[] =>
    components.all().sort((first, second) => {
      const [a, b] = [first.node, second.node] as SchemaNode[];
      return (
        (ranks.get(a.document) ?? 0) - (ranks.get(b.document) ?? 0) ||
        (a.element.position?.line ?? 0) - (b.element.position?.line ?? 0) ||
        (a.element.position?.column ?? 0) - (b.element.position?.column ?? 0)
      );
    });
  return {
    elements: inOrder(resolver.elements),
    types: inOrder(resolver.types),
    attributes: inOrder(resolver.attributes),
    attributeUses: resolver.attributeUses.all(),
    notations: new Set(definitions.all("notation").map((node) => clarkOf(nameOf(node)))),
    roots: composition.documents.map(({ root }) => root),
    envelope,
  };
}
