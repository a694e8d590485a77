import { FACET_NAMES } from "../documents/grammar.js";
import type { SchemaNode } from "../documents/schema-node.js";
import { assertionsIn } from "./assertions.js";
import { anySimpleType, builtinType } from "./builtins.js";
import { describeType, type Method, type SimpleType, type Type } from "./model.js";
import { expectSimple, givenType, methodsOf, namedType, type Resolver, typeName } from "./resolver.js";

/** Part 1 §3.14.2. */
export function makeSimpleType(node: SchemaNode, resolver: Resolver): SimpleType {
  const [step] = node.children;
  const own = { name: typeName(node, resolver), node, final: methodsOf(node, "final") };
  const given = (attribute: string): SimpleType =>
    expectSimple(
      givenType(step, attribute, resolver) ?? step.refuse(`<${step.kind}> needs "${attribute}" or a <simpleType>`),
      step,
    );

  if (step.kind === "restriction") {
    const base = given("base");
    if (base === anySimpleType || base === builtinType("anyAtomicType")) {
      step.refuse(`${describeType(base)} cannot be restricted`);
    }
    return { ...restrictSimpleType(base, step), ...own };
  }
  if (step.kind === "list") {
    const item = given("itemType");
    if (holdsList(item)) step.refuse("The items of a list cannot be lists");
    checkFinal(item, "list", step);
    return { ...anySimpleType, ...own, base: anySimpleType, item };
  }
  const members = [
    ...step.references("memberTypes").map((name) => namedType(name, step, resolver)),
    ...step.children.map((child) => resolver.types.of(child)),
  ].map((member) => expectSimple(member, step));
  if (members.length === 0) step.refuse('<union> needs "memberTypes" or a <simpleType>');
  for (const member of members) checkFinal(member, "union", step);
  return { ...anySimpleType, ...own, base: anySimpleType, members };
}

/** The anonymous type that the facets of a `<restriction>` make of its base. */
export function restrictSimpleType(base: SimpleType, restriction: SchemaNode): SimpleType {
  checkFinal(base, "restriction", restriction);
  const facets = restriction.children.filter(({ kind }) => FACET_NAMES.includes(kind));
  for (const facet of facets) {
    const repeats = facet.kind === "pattern" || facet.kind === "enumeration";
    if (!repeats && restriction.child(facet.kind) !== facet) facet.refuse(`<${facet.kind}> is given twice`);
  }
  return {
    ...base,
    name: undefined,
    node: restriction,
    final: new Set(),
    base,
    facets,
    assertions: assertionsIn(restriction, "assertion"),
  };
}

export function checkFinal(base: Type, method: Method, node: SchemaNode): void {
  if (base.final.has(method)) node.tolerate(`Cannot derive by ${method} from ${describeType(base)}: it is final`);
}

function holdsList(type: SimpleType): boolean {
  return type.item !== undefined || (type.members?.some(holdsList) ?? false);
}
