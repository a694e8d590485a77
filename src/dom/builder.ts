import { DOMImplementation, type Document, type Element } from "@xmldom/xmldom";
import { XMLNS_NAMESPACE } from "../text/names.js";
import type { TreeElement } from "../text/tree.js";
import { isUndeclared } from "../text/undeclared.js";

function qualified(prefix: string | undefined, local: string): string {
  return prefix ? `${prefix}:${local}` : local;
}

/** Builds an xmldom document from a tree. */
export function buildDom(root: TreeElement): Document {
  const document = new DOMImplementation().createDocument(null, "");
  const queue: [TreeElement, Element][] = [];
  const create = (tree: TreeElement): Element => {
    const tagName = qualified(tree.prefix, tree.local);
    // A name with an undeclared prefix is in no namespace, and the prefix is a part of it.
    const element = isUndeclared(tree.uri)
      ? document.createElement(tagName)
      : document.createElementNS(tree.uri || null, tagName);
    for (const [prefix, uri] of tree.declarations) {
      element.setAttributeNS(XMLNS_NAMESPACE, prefix ? `xmlns:${prefix}` : "xmlns", uri);
    }
    for (const [index, value] of tree.attributeValues.entries()) {
      const name = qualified(tree.attributePrefixes[index], tree.attributeLocals[index] as string);
      if (isUndeclared(tree.attributeUris[index])) element.setAttribute(name, value);
      else element.setAttributeNS(tree.attributeUris[index] || null, name, value);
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
