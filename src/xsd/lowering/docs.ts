import type { Type } from "../components/model.js";
import { documentationOf } from "../documents/documentation.js";
import type { SchemaNode } from "../documents/schema-node.js";

export function joinDocs(...docs: (string | undefined)[]): string | undefined {
  return [...new Set(docs)].filter((doc) => doc).join("\n\n") || undefined;
}

/** The documentation of a type, and of the values that it enumerates. */
export function typeDoc(type: Type): string | undefined {
  const values = (type.kind === "simple" ? type.facets : []).flatMap((facet) => {
    const doc = facet.kind === "enumeration" ? documentationOf(facet) : undefined;
    return doc ? [`- \`${facet.get("value")}\`: ${doc.replaceAll("\n\n", " ")}`] : [];
  });
  return joinDocs(documentationOf(type.node), values.join("\n"));
}

/** The documentation of an element or attribute: that of its use, or else its own, and that of an anonymous type. */
export function declarationDoc(declared: { node: SchemaNode; type: Type }, use?: SchemaNode): string | undefined {
  const { node, type } = declared;
  return joinDocs(documentationOf(use) ?? documentationOf(node), type.name ? undefined : typeDoc(type));
}
