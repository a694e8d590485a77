import { leavesOf } from "../../builders/content/model.js";
import { haveSameAlternatives } from "../components/alternatives.js";
import { restrictsBuiltin } from "../components/builtins.js";
import { isDerived, substitutesOf } from "../components/derivation.js";
import { clarkOf, describeType, type Element, type IdentityConstraint, type Schema } from "../components/model.js";
import { contain, describePlace, LET_PASS, PASSED_OVER, requireVersion11 } from "../documents/faults.js";

/** Element Declarations Consistent (Part 1 §3.8.6): within a content model, one name has one type. */
export function checkConsistentElements(schema: Schema): void {
  for (const type of schema.types) {
    if (type.kind === "simple" || type.content.kind !== "elements") continue;
    const seen = new Map<string, Element>();
    for (const { term, node } of leavesOf(type.content.particle)) {
      for (const element of term.kind === "element" ? substitutesOf(term) : []) {
        const first = seen.get(clarkOf(element.name)) ?? element;
        if ((first.type !== element.type || !haveSameAlternatives(first, element)) && !first.fault && !element.fault) {
          node?.tolerate(`<${element.name.local}> has another type at ${describePlace(first.node.element)}`);
        }
        seen.set(clarkOf(element.name), first);
      }
    }
  }
}

/** Part 1 §3.3.6, Element Declaration Properties Correct, clause 4. */
export function checkSubstitutionGroups(schema: Schema): void {
  for (const { heads, type, node, fault } of schema.elements)
    for (const head of heads) {
      if (fault || isDerived(type, head.type, head.final)) continue;
      node.tolerate(
        isDerived(type, head.type)
          ? `<${head.name.local}> is final for the way in which ${describeType(type)} derives from its type`
          : `Expected the type to derive from that of <${head.name.local}>, found ${describeType(type)}`,
        isDerived(type, head.type) ? LET_PASS : "It cannot stand in for that element",
      );
    }
}

/** Part 1 §3.4.6, Complex Type Definition Properties Correct, clause 5, which XSD 1.1 drops. */
export function checkSingleIds(schema: Schema): void {
  if (schema.version !== "1.0") return;
  for (const type of schema.types) {
    if (type.kind === "simple") continue;
    const [, second] = type.attributes.filter(({ attribute }) => restrictsBuiltin(attribute.type, "ID"));
    if (second)
      contain(
        () => requireVersion11(second.node.element, "A second attribute of type xs:ID"),
        () => undefined,
        LET_PASS,
      );
  }
}

/** Part 1 §3.11.6: names are unique, and a keyref has the fields of the key that it refers to. */
export function checkIdentityConstraints(schema: Schema): void {
  const byName = new Map<string, IdentityConstraint>();
  for (const constraint of new Set(schema.elements.flatMap(({ constraints }) => constraints))) {
    const name = clarkOf(constraint.name);
    const first = byName.get(name);
    if (first)
      constraint.node.tolerate(`The constraint ${name} is already defined at ${describePlace(first.node.element)}`);
    byName.set(name, constraint);
  }
  const isSound = ({ refer, fields, node }: IdentityConstraint): boolean => {
    if (!refer) return true;
    const key = byName.get(clarkOf(refer));
    if (!key || key.kind === "keyref")
      node.tolerate(`There is no <key> or <unique> named ${clarkOf(refer)}`, PASSED_OVER);
    else if (key.fields.length !== fields.length) {
      node.tolerate(
        `Expected as many fields as "${refer.local}" has (${key.fields.length}), found ${fields.length}`,
        PASSED_OVER,
      );
    } else return true;
    return false;
  };
  for (const element of schema.elements) element.constraints = element.constraints.filter(isSound);
}
