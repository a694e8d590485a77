import type { Aside } from "../../text/cursor.js";
import { addAttribute, emptyElement, type TreeElement } from "../../text/tree.js";
import { NEW_ITEM } from "../../xpath/evaluate/budget.js";
import { type Evaluation, isNode, type Sequence } from "../../xpath/evaluate/context.js";
import { fail } from "../../xpath/evaluate/errors.js";
import { XPathDocument, XPathNode } from "../../xpath/evaluate/nodes.js";
import type { QueryBinding } from "../scope.js";

/** An element that only holds content. */
export function holder(): TreeElement {
  return emptyElement({ uri: "", local: "" }, [], () => undefined);
}

/** Puts a copy of an element at the end of another. The two share what is inside it, which is never changed. */
export function appendElement(parent: TreeElement, child: TreeElement): void {
  parent.children.push({ ...child, before: parent.closing, beforeAsides: parent.closingAsides });
  parent.closing = "";
  parent.closingAsides = undefined;
}

function appendAside(parent: TreeElement, kind: Aside["kind"], data: string): void {
  parent.closingAsides = [...(parent.closingAsides ?? []), { kind, at: parent.closing.length, data }];
}

function appendNode(parent: TreeElement, node: XPathNode): void {
  if (node.kind === "document") for (const child of node.children) appendNode(parent, child);
  else if (node.kind === "element") appendElement(parent, node.element);
  else if (node.kind === "text") parent.closing += node.text;
  else if (node.kind === "comment") appendAside(parent, "comment", node.text);
  else if (node.kind === "processing-instruction") appendAside(parent, "instruction", `${node.local} ${node.text}`);
  else if (node.kind === "namespace" || parent.local === "") fail(`${node.kind}() cannot be copied here`);
  else {
    const { attributeLocals, attributeUris, attributeValues } = parent;
    const same = attributeLocals.findIndex((local, at) => local === node.local && attributeUris[at] === node.uri);
    if (same < 0) addAttribute(parent, node, node.prefix, node.text);
    else parent.attributeValues = attributeValues.with(same, node.text);
  }
}

/** Gives an element copies of some items as its content: XSLT 2.0 §5.7.1. */
export function fill(parent: TreeElement, items: Sequence, binding: QueryBinding, evaluation: Evaluation): TreeElement {
  for (const [index, item] of items.entries()) {
    if (isNode(item)) appendNode(parent, item);
    else parent.closing += (index > 0 && !isNode(items[index - 1]) ? " " : "") + binding.stringOf(item, evaluation);
  }
  evaluation.budget.spend(items.length + (parent.closing.length >> 2));
  return parent;
}

/** A new document node, which has the content of an element. */
export function documentOf(content: TreeElement, { budget }: Evaluation): XPathNode {
  const { root, nodes } = new XPathDocument(content, { outside: { before: [], after: [] }, isFragment: true });
  budget.spend(nodes.length * NEW_ITEM);
  return root;
}

/** A new text node. It has no parent, and so it may be empty. */
export function textNode(text: string, evaluation: Evaluation): XPathNode {
  const { document, element } = documentOf(holder(), evaluation);
  return new XPathNode("text", document, undefined, element, 1, text);
}

/** The text of some items: §5.7.2. Text nodes in a row count as one. */
export function joined(items: Sequence, separator: string, binding: QueryBinding, evaluation: Evaluation): string {
  const isText = (item: Sequence[number]): item is XPathNode => isNode(item) && item.kind === "text";
  const kept = items.filter((item) => !isText(item) || item.text !== "");
  const parts = kept.map((item, index) => {
    const continues = index === 0 || (isText(item) && isText(kept[index - 1]));
    return (continues ? "" : separator) + binding.stringOf(item, evaluation);
  });
  return parts.join("");
}
