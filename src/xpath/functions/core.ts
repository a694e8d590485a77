import { XML_NAMESPACE } from "../../text/names.js";
import { isUndeclared } from "../../text/undeclared.js";
import { type NodeSet, toNodeSet, type XPathNode } from "../evaluate/nodes.js";
import { asNumber, asString, type Value, type ValueType } from "./xpath1.js";

/** Where an expression is evaluated: XPath 1.0 §1. */
export interface Context {
  readonly node: XPathNode;
  readonly position: number;
  readonly size: number;
}

/** What an argument is converted to. A `node` is the first of a node-set, and an `object` is anything. */
export type Parameter = ValueType | "node" | "object";

export interface XPathFunction {
  readonly returns: ValueType;
  readonly parameters: readonly Parameter[];
  /** The last argument may be left out, or be left out to stand for `.`, or be given many times. */
  readonly last?: "optional" | "context" | "repeated";
  /** What it looks at beside its arguments. */
  readonly reads?: "position" | "document";
  readonly call: (context: Context, ...values: never[]) => Value;
}

function words(text: string): string[] {
  return text.match(/[^ \t\r\n]+/g) ?? [];
}

/** The tree does not say which attributes a DTD has made IDs, so `id` and `xml:id` are taken for them. */
function id({ node: { document } }: Context, value: Value): NodeSet {
  const elements = document.remember(id, document.root, () => {
    const byId = new Map<string | undefined, XPathNode>();
    for (const node of document.nodes.toReversed()) {
      byId.set(node.attribute("", "id")?.text, node).set(node.attribute(XML_NAMESPACE, "id")?.text.trim(), node);
    }
    return byId;
  });
  const texts = typeof value === "object" ? value.map(({ text }) => text) : [asString(value)];
  return toNodeSet(texts.flatMap(words).flatMap((word) => elements.get(word) ?? []));
}

function lang(context: Context, wanted: string): boolean {
  for (let node: XPathNode | undefined = context.node; node !== undefined; node = node.parent) {
    const language = node.attribute(XML_NAMESPACE, "lang")?.text;
    if (language !== undefined) return `${language}-`.toLowerCase().startsWith(`${wanted}-`.toLowerCase());
  }
  return false;
}

function substring(_: Context, text: string, start: number, length?: number): string {
  const first = Math.round(start);
  const end = length === undefined ? Infinity : first + Math.round(length);
  return first < end ? [...text].slice(Math.max(first - 1, 0), Math.max(end - 1, 0)).join("") : "";
}

function translate(_: Context, text: string, from: string, to: string): string {
  const replacements = [...to];
  const table = new Map([...from].map((character, index) => [character, replacements[index] ?? ""] as const).reverse());
  return Array.from(text, (character) => table.get(character) ?? character).join("");
}

/** XPath 1.0 §4. Its strings are made of characters, not of UTF-16 code units. */
const FUNCTIONS: Readonly<Record<string, XPathFunction>> = {
  last: { returns: "number", parameters: [], reads: "position", call: ({ size }) => size },
  position: { returns: "number", parameters: [], reads: "position", call: ({ position }) => position },
  count: { returns: "number", parameters: ["node-set"], call: (_, nodes: NodeSet) => nodes.length },
  id: { returns: "node-set", parameters: ["object"], reads: "document", call: id },
  "local-name": {
    returns: "string",
    parameters: ["node"],
    last: "context",
    call: (_, node?: XPathNode) => node?.local ?? "",
  },
  "namespace-uri": {
    returns: "string",
    parameters: ["node"],
    last: "context",
    call: (_, node?: XPathNode) => (node === undefined || isUndeclared(node.uri) ? "" : node.uri),
  },
  name: {
    returns: "string",
    parameters: ["node"],
    last: "context",
    call: (_, node?: XPathNode) => (node?.prefix ? `${node.prefix}:${node.local}` : (node?.local ?? "")),
  },

  string: { returns: "string", parameters: ["string"], last: "context", call: (_, text: string) => text },
  concat: {
    returns: "string",
    parameters: ["string", "string"],
    last: "repeated",
    call: (_, ...texts: string[]) => texts.join(""),
  },
  "starts-with": {
    returns: "boolean",
    parameters: ["string", "string"],
    call: (_, text: string, part: string) => text.startsWith(part),
  },
  contains: {
    returns: "boolean",
    parameters: ["string", "string"],
    call: (_, text: string, part: string) => text.includes(part),
  },
  "substring-before": {
    returns: "string",
    parameters: ["string", "string"],
    call: (_, text: string, part: string) => text.slice(0, Math.max(text.indexOf(part), 0)),
  },
  "substring-after": {
    returns: "string",
    parameters: ["string", "string"],
    call: (_, text: string, part: string) => (text.includes(part) ? text.slice(text.indexOf(part) + part.length) : ""),
  },
  substring: { returns: "string", parameters: ["string", "number", "number"], last: "optional", call: substring },
  "string-length": {
    returns: "number",
    parameters: ["string"],
    last: "context",
    call: (_, text: string) => [...text].length,
  },
  "normalize-space": {
    returns: "string",
    parameters: ["string"],
    last: "context",
    call: (_, text: string) => words(text).join(" "),
  },
  translate: { returns: "string", parameters: ["string", "string", "string"], call: translate },

  boolean: { returns: "boolean", parameters: ["boolean"], call: (_, value: boolean) => value },
  not: { returns: "boolean", parameters: ["boolean"], call: (_, value: boolean) => !value },
  true: { returns: "boolean", parameters: [], call: () => true },
  false: { returns: "boolean", parameters: [], call: () => false },
  lang: { returns: "boolean", parameters: ["string"], reads: "document", call: lang },

  number: { returns: "number", parameters: ["number"], last: "context", call: (_, value: number) => value },
  sum: {
    returns: "number",
    parameters: ["node-set"],
    call: (_, nodes: NodeSet) => nodes.reduce((sum, { text }) => sum + asNumber(text), 0),
  },
  floor: { returns: "number", parameters: ["number"], call: (_, value: number) => Math.floor(value) },
  ceiling: { returns: "number", parameters: ["number"], call: (_, value: number) => Math.ceil(value) },
  round: { returns: "number", parameters: ["number"], call: (_, value: number) => Math.round(value) },
};

export function functionNamed(name: string): XPathFunction | undefined {
  return Object.hasOwn(FUNCTIONS, name) ? FUNCTIONS[name] : undefined;
}
