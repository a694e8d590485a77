import { XML_NAMESPACE } from "../../text/names.js";
import { anyType } from "../components/builtins.js";
import { bindPrefix } from "../components/identity-constraints.js";
import type { Element, Schema } from "../components/model.js";
import { type Expression, namespace, reference } from "../description.js";
import { ownPrefixes } from "../documents/prefixes.js";
import type { Lowering } from "./context.js";
import { holdsNames } from "./simple/values.js";

/**
 * The one set of prefixes that the writer and the paths of identity constraints use. A schema is planned anew for each
 * set that is in scope, so no element has another.
 */
export function sharedPrefixes(lowering: Lowering): ReadonlyMap<string, string> {
  return lowering.memo(lowering, "prefixes", () => {
    const { schema } = lowering;
    const inPaths = schema.elements.flatMap(({ constraints }) => constraints).flatMap(({ prefixes }) => [...prefixes]);
    if (schema.envelope.elements.length === 0 && inPaths.length === 0 && !mayNeedPrefixes(schema)) return new Map();
    const roots = schema.roots.map(({ element }) => element);
    const prefixes = ownPrefixes(namespacesOf(schema), [...roots, ...schema.envelope.elements]);
    for (const [prefix, uri] of inPaths) {
      if (uri !== XML_NAMESPACE && ![...prefixes.values()].includes(uri)) bindPrefix(prefixes, prefix, uri);
    }
    return prefixes;
  });
}

/** The `namespaces` option that has them, if there are any. */
export function prefixesOption(lowering: Lowering): Expression | undefined {
  const prefixes = sharedPrefixes(lowering);
  if (prefixes.size === 0) return undefined;
  const doc = "The schema's own prefixes, which the writer uses where a name needs one.";
  const head = { role: "value", names: ["prefixes"], invented: true, internal: true, doc } as const;
  const entries = (): Expression => ({
    kind: "record",
    entries: [...prefixes].map(([key, uri]) => ({ key, value: namespace(uri) })),
  });
  return reference(lowering.memo(prefixes, "declaration", () => lowering.declare(head, entries)));
}

/** The same for a global element. A root that is only text needs none, as it declares the default namespace. */
export function rootPrefixes({ type, node }: Element, lowering: Lowering): Expression | undefined {
  const isText = type.kind === "simple" && !holdsNames(type) && lowering.schema.envelope.elements.length === 0;
  return isText && !node.element.namePrefix ? undefined : prefixesOption(lowering);
}

/** The name of a global element. To a DTD its prefix is part of it, so that is kept. */
export function spellingOf({ name, node }: Element, lowering: Lowering): string {
  const prefix = node.element.namePrefix;
  return prefix && sharedPrefixes(lowering).get(prefix) === name.uri ? `${prefix}:${name.local}` : name.local;
}

function namespacesOf({ roots, elements, attributes, types, envelope }: Schema): Set<string> {
  return new Set([
    ...[...elements, ...attributes, ...types].flatMap(({ name }) => name?.uri ?? []),
    ...envelope.namespaces,
    ...roots.flatMap(({ document }) => [...document.imports]),
  ]);
}

/** Whether a default namespace may not be enough: for a second namespace, an attribute, an `xsi:type` or a QName. */
function mayNeedPrefixes({ roots, elements, attributes, types }: Schema): boolean {
  return (
    elements.some(({ node }) => node.element.namePrefix) ||
    new Set(elements.map(({ name }) => name.uri)).size > 1 ||
    roots.some(({ document }) => [...document.imports].some((uri) => uri !== XML_NAMESPACE)) ||
    attributes.some(({ name, type }) => (name.uri !== "" && name.uri !== XML_NAMESPACE) || holdsNames(type)) ||
    elements.some(({ type }) => type === anyType || (type.kind === "simple" && holdsNames(type))) ||
    types.some(
      (type) =>
        type.kind === "complex" &&
        ((type.name && type.base?.kind === "complex" && type.base !== anyType) ||
          (type.content.kind === "simple" && holdsNames(type.content.type))),
    )
  );
}
