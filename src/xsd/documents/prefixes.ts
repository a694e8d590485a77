import type { SchemaNode } from "./schema-node.js";

/** Prefixes that say nothing about their namespace. */
const meaningless = /^(|tns|ns|xs|xsd|xml|this|self|target|[a-z])\d*$/i;

/** The target namespaces of some schemas, in order, each with the first telling prefix that any of them gives it. */
export function preferredPrefixes(roots: readonly SchemaNode[]): Map<string, string | undefined> {
  const bindings = roots
    .flatMap(({ element }) => [...element.prefixes])
    .filter(([prefix]) => !meaningless.test(prefix));
  return new Map(
    roots.map(({ document }) => [document.namespace, bindings.find(([, uri]) => uri === document.namespace)?.[0]]),
  );
}
