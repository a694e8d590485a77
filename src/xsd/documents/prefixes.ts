import { mayBind, XML_NAMESPACE } from "../../text/names.js";
import type { SchemaNode } from "./schema-node.js";
import type { SourceElement } from "./source-element.js";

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

/** Prefixes that a document needs for other things. */
const reserved = /^(|xsi|xs|xsd|xml.*)$/i;

/**
 * A prefix for each of these namespaces, from among those that some elements declare, or their descendants do for a
 * reference. Telling ones are given out first, and one that several namespaces have, such as `tns`, goes to the first.
 */
export function ownPrefixes(namespaces: ReadonlySet<string>, elements: readonly SourceElement[]): Map<string, string> {
  const declared = elements.flatMap(({ prefixes }) => [...prefixes]);
  const all = [...elements];
  for (const parent of all) {
    for (const child of parent.children) {
      if (typeof child === "string") continue;
      all.push(child);
      if (child.prefixes === parent.prefixes) continue;
      const values = [...child.attributes.values()];
      declared.push(
        ...[...child.prefixes].filter(([prefix]) => values.some((value) => value.startsWith(`${prefix}:`))),
      );
    }
  }
  const bindings = declared
    .filter(
      ([prefix, uri]) => namespaces.has(uri) && uri !== XML_NAMESPACE && !reserved.test(prefix) && mayBind(prefix, uri),
    )
    .sort(([a], [b]) => Number(meaningless.test(a)) - Number(meaningless.test(b)));
  const prefixes = new Map<string, string>();
  const named = new Set<string>();
  for (const [prefix, uri] of bindings) {
    if (prefixes.has(prefix) || named.has(uri)) continue;
    prefixes.set(prefix, uri);
    named.add(uri);
  }
  return prefixes;
}
