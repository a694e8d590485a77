import type { SchemaNode } from "../documents/schema-node.js";
import { makeTest } from "./assertions.js";
import type { Alternative, Element } from "./model.js";
import { givenType, type Resolver } from "./resolver.js";

/** The `<alternative>` children of an element: XSD 1.1 §3.12.2. */
export function alternativesIn(element: SchemaNode, resolver: Resolver): Alternative[] {
  const nodes = element.children.filter(({ kind }) => kind === "alternative");
  return nodes.map((node) => {
    const hasTest = node.raw("test") !== undefined;
    if (!hasTest && node !== nodes.at(-1)) node.refuse('Only the last <alternative> may have no "test"');
    const type =
      givenType(node, "type", resolver) ?? node.refuse('<alternative> needs "type", a <simpleType> or a <complexType>');
    return { node, test: hasTest ? makeTest(node) : undefined, type };
  });
}

/** An element's alternatives, of which the last has no test. */
export function typeTableOf({
  alternatives = [],
  type,
}: Pick<Element, "alternatives" | "type">): Omit<Alternative, "node">[] {
  return alternatives.every(({ test }) => test) ? [...alternatives, { test: undefined, type }] : [...alternatives];
}

/** Whether two elements of one name would get the same type from the same attributes: XSD 1.1 §3.8.6.3. */
export function haveSameAlternatives(a: Element, b: Element): boolean {
  if (!a.alternatives?.length && !b.alternatives?.length) return true;
  const [first, second] = [typeTableOf(a), typeTableOf(b)];
  return (
    first.length === second.length &&
    first.every(({ test, type }, index) => type === second[index].type && test?.source === second[index].test?.source)
  );
}
