import { type AnyElement, xml } from "xmlzod";

/**
 * Any document, with its text as written. Conversions go through this and not through values, since a phase count can
 * have more digits than a double holds.
 */
const Tree = xml.any({ processContents: "skip" });

/** A new element. */
export function element(qname: string, text = "", attributes: Record<string, string> = {}): AnyElement {
  return { qname, text, tail: "", attributes, namespaces: {}, children: [] };
}

/** The first child with a name. */
export function childOf(parent: AnyElement | undefined, name: string): AnyElement | undefined {
  return parent?.children.find(({ qname }) => qname === name);
}

/** The elements of a document. */
export function parseTree(source: string | Uint8Array): AnyElement {
  return xml.parse(Tree, source);
}

/** The document of a tree. Indenting replaces the text between elements, so it is only for a valid message. */
export function stringifyTree(root: AnyElement, { indent = true } = {}): string {
  return `${xml.stringify(Tree, indent ? indented(root, "\n") : root, { indent: 2 })}\n`;
}

/** No schema tells the writer that white space between these elements is free, so it is put in here. */
function indented(parent: AnyElement, margin: string): AnyElement {
  if (parent.children.length === 0) return parent;
  const inner = `${margin}  `;
  const children = parent.children.map((child, index, { length }) => ({
    ...indented(child, inner),
    tail: index < length - 1 ? inner : margin,
  }));
  return { ...parent, text: inner, children };
}
