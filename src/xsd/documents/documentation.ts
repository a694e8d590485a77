import type { SchemaNode } from "./schema-node.js";
import type { SourceElement } from "./source-element.js";

/** The text of a node's `<documentation>`, as paragraphs with a blank line between them. */
export function documentationOf(node: SchemaNode | undefined): string | undefined {
  if (!node?.annotations.length) return undefined;
  const paragraphs = node.annotations
    .flatMap(({ children }) => children)
    .filter((child): child is SourceElement => typeof child !== "string" && child.local === "documentation")
    .flatMap((documentation) => textOf(findDefinition(documentation) ?? documentation).split(/\n\s*\n/))
    .map((paragraph) => paragraph.replace(/\s+/g, " ").trim())
    .filter((paragraph) => paragraph !== "");
  return paragraphs.length === 0 ? undefined : paragraphs.join("\n\n");
}

/** Schemas in the style of UN/CEFACT document with a record of metadata, of which only the definition is prose. */
function findDefinition(element: SourceElement): SourceElement | undefined {
  if (element.local === "Definition") return element;
  if (element.children.some((child) => typeof child === "string")) return undefined;
  for (const child of element.children) {
    const found = findDefinition(child as SourceElement);
    if (found) return found;
  }
  return undefined;
}

function textOf(element: SourceElement): string {
  let text = "";
  let afterElement = false;
  for (const child of element.children) {
    const isElement = typeof child !== "string";
    text += isElement ? (afterElement ? " " : "") + textOf(child) : child;
    afterElement = isElement;
  }
  return text;
}
