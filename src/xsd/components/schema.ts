import type { Composition } from "../documents/composition.js";
import { Definitions, nameOf } from "../documents/definitions.js";
import { contain } from "../documents/faults.js";
import type { SchemaNode } from "../documents/schema-node.js";
import { attributesIn, makeAttribute, makeAttributeUse } from "./attributes.js";
import { makeComplexType } from "./complex-types.js";
import { makeElement } from "./elements.js";
import { addReferredConstraints } from "./identity-constraints.js";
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
  const makeAll = (components: Components<unknown>, nodes: readonly SchemaNode[]): void => {
    for (const node of nodes) {
      contain(
        () => components.of(node),
        () => undefined,
      );
    }
  };
  makeAll(resolver.elements, definitions.all("element"));
  makeAll(resolver.types, definitions.all("type"));
  makeAll(resolver.attributes, definitions.all("attribute"));
  makeAll(resolver.groups, definitions.all("group"));
  makeAll(resolver.attributeGroups, definitions.all("attributeGroup"));
  makeAll(
    resolver.types,
    envelope.types.flatMap((name) => definitions.get("type", name) ?? []),
  );
  for (const work of resolver.deferred) work();
  addReferredConstraints(resolver.elements.all());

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
  const [elements, types] = [inOrder(resolver.elements), inOrder(resolver.types)];
  return {
    elements,
    types,
    globalElements: new Map(elements.filter(({ node }) => node.isGlobal).map((each) => [clarkOf(each.name), each])),
    namedTypes: new Map(types.flatMap((type) => (type.name ? [[clarkOf(type.name), type]] : []))),
    attributes: inOrder(resolver.attributes),
    attributeUses: resolver.attributeUses.all(),
    unmade: new Map(
      [...resolver.types.faults]
        .filter(([node]) => node.isGlobal)
        .map(([node, fault]) => [clarkOf(nameOf(node)), fault]),
    ),
    notations: new Set(definitions.all("notation").map((node) => clarkOf(nameOf(node)))),
    roots: composition.documents.map(({ root }) => root),
    envelope,
    version: composition.documents[0]?.root.version,
  };
}
