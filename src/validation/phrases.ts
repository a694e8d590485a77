import { elementsOf, type Field, type Node, onlyField, type TermNode } from "../plan/node.js";
import { clip } from "../restrictions/messages.js";
import { toClark } from "../text/names.js";

export function tag(local: string): string {
  return `<${clip(local, 200)}>`;
}

/** Alternatives, as a phrase. */
export function either(names: readonly string[]): string {
  const all = [...new Set(names)];
  if (all.length > 12) return `one of ${all.slice(0, 12).join(", ")} and ${all.length - 12} more`;
  return all.length > 1 ? `${all.slice(0, -1).join(", ")} or ${all.at(-1)}` : (all[0] ?? "nothing");
}

export function tagsOf(node: TermNode): string[] {
  return elementsOf(node).map((element) =>
    element.kind === "element" ? tag(element.declaration.shown) : `an element in ${element.wildcard.description}`,
  );
}

/** What the items of a repeated term, or of an element that has only that, are. */
export function describeItems(node: Node): string | undefined {
  const term = node.kind === "children" ? onlyField(node).node : node;
  return term.kind === "repeat" && ["element", "choice"].includes(term.item.kind) ? either(tagsOf(term)) : undefined;
}

/** A field as the XML has it, for "Expected …". */
export function describeField(field: Field): string {
  if (field.role === "attribute") return `the attribute "${toClark(field.uri, field.local)}"`;
  if (field.role === "xpath") return `a match for "${field.xpath?.expression}"`;
  if (field.role === "json") return `the property "${field.key}"`;
  if (field.role !== "children") return "text";
  return `${field.node.kind === "element" ? "the element " : ""}${either(tagsOf(field.node as TermNode))}`;
}
