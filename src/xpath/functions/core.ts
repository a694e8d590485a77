import { codePoints } from "../../restrictions/strings/length.js";
import { collapse, tokens } from "../../restrictions/strings/white-space.js";
import { XML_NAMESPACE } from "../../text/names.js";
import { isUndeclared } from "../../text/undeclared.js";
import { type Context, type Evaluation, isTrue, type Sequence } from "../evaluate/context.js";
import { fail } from "../evaluate/errors.js";
import { type NodeSet, toNodeSet, type XPathNode } from "../evaluate/nodes.js";
import type { Library } from "../syntax/signature.js";

/** The tree does not say which attributes a DTD has made IDs, so `id` and `xml:id` are taken for them. */
export function elementsWithIds(texts: readonly string[], { document }: XPathNode, evaluation: Evaluation): NodeSet {
  if (evaluation.top !== undefined) fail("IDs can be looked up only in a whole document");
  const elements = evaluation.remember(elementsWithIds, document, () => {
    const byId = new Map<string | undefined, XPathNode>();
    for (const node of document.nodes.toReversed()) {
      byId.set(node.attribute("", "id")?.text, node).set(node.attribute(XML_NAMESPACE, "id")?.text.trim(), node);
    }
    return byId;
  });
  return toNodeSet(texts.flatMap(tokens).flatMap((word) => elements.get(word) ?? []));
}

/** The values that an attribute of XML's own has on a node and on its ancestors, nearest first. */
export function inherited(node: XPathNode, local: string, evaluation: Evaluation): string[] {
  const values: string[] = [];
  for (let at: XPathNode | undefined = node; at !== undefined; at = evaluation.parentOf(at)) {
    const attribute = at.attribute(XML_NAMESPACE, local);
    if (attribute !== undefined) values.push(attribute.text);
  }
  return values;
}

export function lang(this: Context, wanted: string, node = this.item as XPathNode): boolean {
  const [language] = inherited(node, "lang", this.evaluation);
  return language !== undefined && `${language}-`.toLowerCase().startsWith(`${wanted}-`.toLowerCase());
}

/** The indexes between which `substring` and `subsequence` take, given positions from 1 that may be any doubles. */
export function bounds(start: number, length?: number): [from: number, to: number] {
  const first = Math.round(start);
  const end = length === undefined ? Infinity : first + Math.round(length);
  return end > first ? [Math.max(first - 1, 0), Math.max(end - 1, 0)] : [0, 0];
}

function substring(text: string, start: number, length?: number): string {
  const [from, to] = bounds(start, length);
  return codePoints(text) === text.length ? text.slice(from, to) : [...text].slice(from, to).join("");
}

function translate(this: Context, text: string, from: string, to: string): string {
  this.evaluation.budget.spend(text.length + from.length * 4);
  const replacements = [...to];
  const table = new Map([...from].map((char, index) => [char, replacements[index] ?? ""] as const).reverse());
  return Array.from(text, (char) => table.get(char) ?? char).join("");
}

function position(this: Context): number {
  return this.item === undefined ? fail("there is no context position") : this.position;
}

function last(this: Context): number {
  return this.item === undefined ? fail("there is no context size") : this.size;
}

/** The functions that XPath 1.0 and 2.0 share. Their strings are made of characters, not of UTF-16 code units. */
export const CORE: Library = {
  position: ["-> integer", position, "position"],
  last: ["-> integer", last, "position"],
  name: ["node?=. -> string", (node?: XPathNode) => (node?.prefix ? `${node.prefix}:` : "") + (node?.local ?? "")],
  "local-name": ["node?=. -> string", (node?: XPathNode) => node?.local ?? ""],
  "namespace-uri": ["node?=. -> anyURI", (node?: XPathNode) => (!node || isUndeclared(node.uri) ? "" : node.uri)],

  contains: ["text text collation= -> boolean", (text: string, part: string) => text.includes(part)],
  "starts-with": ["text text collation= -> boolean", (text: string, part: string) => text.startsWith(part)],
  "substring-before": [
    "text text collation= -> string",
    (text: string, part: string) => text.slice(0, Math.max(text.indexOf(part), 0)),
  ],
  "substring-after": [
    "text text collation= -> string",
    (text: string, part: string) => (text.includes(part) ? text.slice(text.indexOf(part) + part.length) : ""),
  ],
  substring: ["text double double= -> string", substring],
  "string-length": ["text=. -> integer", codePoints],
  "normalize-space": ["text=. -> string", collapse],
  translate: ["text string string -> string", translate],

  true: ["-> boolean", () => true],
  false: ["-> boolean", () => false],
  boolean: ["some* -> boolean", isTrue],
  not: ["some* -> boolean", (items: Sequence) => !isTrue(items)],
};
