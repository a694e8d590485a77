import { refuseLaterVersion } from "../documents/grammar.js";
import type { SchemaNode } from "../documents/schema-node.js";
import { anyType } from "./builtins.js";
import { makeIdentityConstraint } from "./identity-constraints.js";
import type { Element } from "./model.js";
import { declaredName, givenType, methodsOf, type Resolver, valueConstraintOf } from "./resolver.js";

/** Part 1 §3.3.2. */
export function makeElement(node: SchemaNode, resolver: Resolver): Element {
  if (node.references("substitutionGroup").length > 1)
    refuseLaterVersion(node.element, "More than one substitutionGroup");
  const headName = node.reference("substitutionGroup");
  const head = headName && resolver.elements.of(resolver.definitions.find("element", headName, node));
  const element: Element = {
    kind: "element",
    name: declaredName(node),
    node,
    type: anyType,
    value: valueConstraintOf(node),
    nillable: node.flag("nillable"),
    abstract: node.flag("abstract"),
    block: methodsOf(node, "block"),
    final: methodsOf(node, "final"),
    head,
    members: [],
    constraints: node.children.filter(({ kind }) => !kind.endsWith("Type")).map(makeIdentityConstraint),
  };
  head?.members.push(element);
  // The head was made first, so its type is set first.
  resolver.deferred.push(() => {
    element.type = givenType(node, "type", resolver) ?? head?.type ?? anyType;
  });
  return element;
}
