import { contain, type Fault, requireVersion11, unlessFaulty } from "../documents/faults.js";
import type { SchemaNode } from "../documents/schema-node.js";
import { alternativesIn } from "./alternatives.js";
import { anyType } from "./builtins.js";
import { isIdentityConstraint, makeIdentityConstraint } from "./identity-constraints.js";
import type { Element } from "./model.js";
import { declaredName, givenType, methodsOf, type Resolver, valueConstraintOf } from "./resolver.js";

/** Part 1 §3.3.2. */
export function makeElement(node: SchemaNode, resolver: Resolver): Element {
  let headFault: Fault | undefined;
  const heads = contain(
    () => headsOf(node, resolver),
    (fault) => {
      headFault = fault;
      return [];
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
    heads,
    members: [],
    constraints: node.children
      .filter((child) => isIdentityConstraint(child) && child.raw("ref") === undefined)
      .flatMap((child) => unlessFaulty(() => makeIdentityConstraint(child)) ?? []),
  };
  for (const { members } of heads) members.push(element);
  const head = heads.at(0);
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

function headsOf(node: SchemaNode, { elements, definitions }: Resolver): Element[] {
  const names = node.references("substitutionGroup");
  if (names.length > 1) requireVersion11(node.element, "More than one substitutionGroup");
  return [...new Set(names.map((name) => elements.of(definitions.find("element", name, node))))];
}

/** Leaves an element its name and its place in content models, and nothing that a check could stumble on. */
export function breakElement(element: Element, fault: Fault): Element {
  return Object.assign(element, { fault, type: anyType, alternatives: undefined, value: undefined });
}
