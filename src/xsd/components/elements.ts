import { contain, type Fault, unlessFaulty } from "../documents/faults.js";
import { refuseLaterVersion } from "../documents/grammar.js";
import type { SchemaNode } from "../documents/schema-node.js";
import { alternativesIn } from "./alternatives.js";
import { anyType } from "./builtins.js";
import { makeIdentityConstraint } from "./identity-constraints.js";
import type { Element } from "./model.js";
import { declaredName, givenType, methodsOf, type Resolver, valueConstraintOf } from "./resolver.js";

/** Part 1 §3.3.2. */
export function makeElement(node: SchemaNode, resolver: Resolver): Element {
  let headFault: Fault | undefined;
  const head = contain(
    () => headOf(node, resolver),
    (fault) => {
      headFault = fault;
      return undefined;
    },
  );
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
    constraints: node.children
      .filter(({ kind }) => !kind.endsWith("Type") && kind !== "alternative")
      .flatMap((child) => unlessFaulty(() => makeIdentityConstraint(child)) ?? []),
  };
  head?.members.push(element);
  // The head was made first, so its type is set first.
  const setType = (): void => {
    const type = givenType(node, "type", resolver);
    const fault = headFault ?? head?.fault;
    if (!type && fault) throw fault;
    element.type = type ?? head?.type ?? anyType;
    element.alternatives = alternativesIn(node, resolver);
  };
  resolver.deferred.push(() => contain(setType, (fault) => breakElement(element, fault)));
  return element;
}

function headOf(node: SchemaNode, { elements, definitions }: Resolver): Element | undefined {
  if (node.references("substitutionGroup").length > 1)
    refuseLaterVersion(node.element, "More than one substitutionGroup");
  const name = node.reference("substitutionGroup");
  return name && elements.of(definitions.find("element", name, node));
}

/** Leaves an element its name and its place in content models, and nothing that a check could stumble on. */
export function breakElement(element: Element, fault: Fault): Element {
  return Object.assign(element, { fault, type: anyType, alternatives: undefined, value: undefined });
}
