import { type ComplexType, clarkOf, type XPathTest } from "../components/model.js";
import { allowsName } from "../components/wildcards.js";
import { array, constant, type Expression, namespace, options, qname, withRule } from "../description.js";
import type { Lowering } from "./context.js";

export function namespacesOption({ namespaces }: XPathTest): Expression | undefined {
  return options(Object.fromEntries(Object.entries(namespaces).map(([prefix, uri]) => [prefix, namespace(uri)])));
}

/** A schema under its assertions. Those whose prefixes agree are one call. */
export function asserted(schema: Expression, tests: readonly XPathTest[]): Expression {
  const [first] = tests;
  if (first === undefined) return schema;
  const end = tests.findIndex(({ namespaces }) => JSON.stringify(namespaces) !== JSON.stringify(first.namespaces));
  const sources = tests.slice(0, end < 0 ? undefined : end).map(({ source }) => constant(source));
  const settings = options({ namespaces: namespacesOption(first) });
  const made = withRule(schema, "xs11.assert", sources.length === 1 ? sources[0] : array(sources), settings);
  return asserted(made, tests.slice(sources.length));
}

/** A type's schema with its inheritable attributes, if the schema has any alternative that could see them. */
export function withInheritable(schema: Expression, type: ComplexType, lowering: Lowering): Expression {
  const { elements, attributes } = lowering.schema;
  if (!lowering.memo(lowering, "alternatives", () => elements.some(({ alternatives }) => alternatives?.length)))
    return schema;
  const declared = new Set(type.attributes.map(({ attribute }) => clarkOf(attribute.name)));
  const { anyAttribute } = type;
  const wild = (anyAttribute && anyAttribute.process !== "skip" ? attributes : []).filter(
    ({ node, name }) =>
      node.isGlobal &&
      node.flag("inheritable") &&
      anyAttribute &&
      allowsName(anyAttribute, name) &&
      !declared.has(clarkOf(name)),
  );
  const inheritable = [...type.attributes.flatMap((use) => (use.inheritable ? use.attribute : [])), ...wild];
  return inheritable.length === 0
    ? schema
    : withRule(schema, "xs11.inheritable", array(inheritable.map(({ name }) => qname(name))));
}
