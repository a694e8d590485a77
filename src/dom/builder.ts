import type { Document, Element } from "@xmldom/xmldom";
import { type Aside, piecesOf } from "../text/cursor.js";
import { qualified, XMLNS_NAMESPACE } from "../text/names.js";
import type { TreeElement } from "../text/tree.js";
import { loadXmldom } from "./xmldom.js";

/** Builds an xmldom document from a tree. */
export function buildDom(root: TreeElement): Document {
  const { DOMImplementation } = loadXmldom();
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

  const appendText = (element: Element, text: string, asides: readonly Aside[] | undefined): void => {
    for (const piece of piecesOf(text, asides)) element.appendChild(nodeOf(document, piece));
  };

  document.appendChild(create(root));
  for (const [{ children, closing, closingAsides }, element] of queue) {
    for (const child of children) {
      appendText(element, child.before, child.beforeAsides);
      element.appendChild(create(child));
    }
    appendText(element, closing, closingAsides);
  }
  return document;
}

function nodeOf(document: Document, piece: string | Aside): Parameters<Element["appendChild"]>[0] {
  if (typeof piece === "string") return document.createTextNode(piece);
  if (piece.kind === "cdata") return document.createCDATASection(piece.data);
  if (piece.kind === "comment") return document.createComment(piece.data);
  const [target = ""] = piece.data.split(" ", 1);
  return document.createProcessingInstruction(target, piece.data.slice(target.length + 1));
}
