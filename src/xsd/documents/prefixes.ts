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
 * A prefix for each of these namespaces, from among those that some elements or their descendants declare. Telling ones
 * are given out first, and one that several namespaces have, as `tns` often is, goes to the first.
 */
export function ownPrefixes(namespaces: ReadonlySet<string>, elements: readonly SourceElement[]): Map<string, string> {
  const scopes = new Set(elements.map(({ prefixes }) => prefixes));
  const all = [...elements];
  for (const { prefixes, children } of all) {
    scopes.add(prefixes);
    for (const child of children) if (typeof child !== "string") all.push(child);
  }
  const bindings = [...scopes]
    .flatMap((scope) => [...scope])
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
