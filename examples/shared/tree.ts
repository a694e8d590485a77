import { type AnyElement, xml } from "xmlzod";

/** Any document, with its text as written. */
export const Tree = xml.any({ processContents: "skip" });

/** A new element. */
export function element(qname: string, text = "", attributes: Record<string, string> = {}): AnyElement {
  return { qname, text, tail: "", attributes, namespaces: {}, children: [] };
}

/** The first child with a name. */
export function childOf(parent: AnyElement | undefined, name: string): AnyElement | undefined {
  return parent?.children.find(({ qname }) => qname === name);
}

/** Whether a text is nothing but XML's white space. */
export function isBlank(text: string): boolean {
  return !/[^ \t\r\n]/.test(text);
}

/** The document of a tree. Indenting leaves alone an element that has text beside its children. */
export function stringifyTree(root: AnyElement, { indent = true } = {}): string {
  return `${xml.stringify(Tree, indent ? indented(root, "\n") : root, { indent: 2 })}\n`;
}

/** No schema tells the writer that white space between these elements is free, so it is put in here. */
function indented(parent: AnyElement, margin: string): AnyElement {
  const texts = [parent.text, ...parent.children.map(({ tail }) => tail)];
  if (parent.children.length === 0 || !texts.every(isBlank)) return parent;
  const inner = `${margin}  `;
  const children = parent.children.map((child, index, { length }) => ({
    ...indented(child, inner),
    tail: index < length - 1 ? inner : margin,
  }));
  return { ...parent, text: inner, children };
}
