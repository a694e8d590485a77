import { DOMImplementation, type Document, type Element } from "@xmldom/xmldom";
import { XMLNS_NAMESPACE } from "../text/names.js";
import type { TreeElement } from "../text/tree.js";

function qualified(prefix: string | undefined, local: string): string {
  return prefix ? `${prefix}:${local}` : local;
}

/** Builds an xmldom document from a tree. */
export function buildDom(root: TreeElement): Document {
  const document = new DOMImplementation().createDocument(null, "");
  const queue: [TreeElement, Element][] = [];
  const create = (tree: TreeElement): Element => {
    const element = document.createElementNS(tree.uri || null, qualified(tree.prefix, tree.local));
    for (const [prefix, uri] of tree.declarations) {
      element.setAttributeNS(XMLNS_NAMESPACE, prefix ? `xmlns:${prefix}` : "xmlns", uri);
    }
    for (const [index, value] of tree.attributeValues.entries()) {
      const name = qualified(tree.attributePrefixes[index], tree.attributeLocals[index] as string);
      element.setAttributeNS(tree.attributeUris[index] || null, name, value);
    }
    queue.push([tree, element]);
    return element;
  };

  document.appendChild(create(root));
  for (const [{ children, closing }, element] of queue) {
    for (const child of children) {
      if (child.before !== "") element.appendChild(document.createTextNode(child.before));
      element.appendChild(create(child));
    }
    if (closing !== "") element.appendChild(document.createTextNode(closing));
  }
  return document;
}
