import { cached } from "../../text/cached.js";
import { type Aside, piecesOf } from "../../text/cursor.js";
import { type Name, XML_NAMESPACE } from "../../text/names.js";
import type { TreeElement } from "../../text/tree.js";

/** Nodes in document order, each once. It may be shared, so it is never changed. */
export type NodeSet = readonly XPathNode[];

export const NONE: NodeSet = [];

/** An index of fewer children than this saves too little for its memory, which each line of an invoice would take. */
const FEW_CHILDREN = 40;

type Kind = "document" | "element" | "attribute" | "namespace" | "text" | "comment" | "processing-instruction";

/** A node of XPath's data model: XPath 1.0 §5. */
export class XPathNode implements Name {
  uri = "";
  local = "";
  prefix = "";
  children = NONE;
  /**
   * Its index in `document.nodes`. Namespaces and attributes are not there, and add a fraction to their element's.
   * It starts as a fraction, or V8 would rebuild every node when it meets the first attribute.
   */
  readonly order: number = 0.5;
  /** The index in `document.nodes` that follows this node and its descendants. */
  end: number;
  private attributeNodes: NodeSet | undefined = undefined;
  private namespaceNodes: NodeSet | undefined = undefined;
  private childrenByName: Map<string, NodeSet> | undefined = undefined;

  constructor(
    readonly kind: Kind,
    readonly document: XPathDocument,
    readonly parent: XPathNode | undefined,
    /** The element that it is or belongs to. Outside the outermost one, it is that. */
    readonly element: TreeElement,
    order: number,
    private readonly value?: string,
  ) {
    this.order = order;
    this.end = Math.floor(order) + 1;
  }

  /** The string-value. */
  get text(): string {
    if (this.value !== undefined) return this.value;
    if (this.children.length === 1 && this.children[0].kind === "text") return this.children[0].value as string;
    let text = "";
    for (let index = this.order + 1; index < this.end; index++) {
      const node = this.document.nodes[index];
      if (node.kind === "text") text += node.value;
    }
    return text;
  }

  get attributes(): NodeSet {
    if (this.kind !== "element" || this.element.attributeValues.length === 0) return NONE;
    const { attributeUris, attributeLocals, attributePrefixes, attributeValues } = this.element;
    this.attributeNodes ??= attributeValues.map((value, index) => {
      const order = this.order + 0.5 + index / (2 * attributeValues.length);
      const node = new XPathNode("attribute", this.document, this, this.element, order, value);
      return node.named(attributeUris[index], attributeLocals[index], attributePrefixes[index]);
    });
    return this.attributeNodes;
  }

  get namespaces(): NodeSet {
    if (this.kind !== "element") return NONE;
    this.namespaceNodes ??= bindingsAt(this.element).map(([prefix, uri], index, { length }) => {
      const order = this.order + (index + 1) / (2 * length + 2);
      return new XPathNode("namespace", this.document, this, this.element, order, uri).named("", prefix);
    });
    return this.namespaceNodes;
  }

  childrenNamed(local: string): NodeSet {
    if (this.children.length < FEW_CHILDREN) return this.children.filter((child) => child.local === local);
    this.childrenByName ??= byLocalName(this.children);
    return this.childrenByName.get(local) ?? NONE;
  }

  attribute(uri: string, local: string): XPathNode | undefined {
    return this.attributes.find((node) => node.local === local && node.uri === uri);
  }

  named(uri = "", local = "", prefix = ""): this {
    this.uri = uri;
    this.local = local;
    this.prefix = prefix;
    return this;
  }
}

function bindingsAt(element: TreeElement): [prefix: string, uri: string][] {
  const bindings = new Map([["xml", XML_NAMESPACE]]);
  for (let outer: TreeElement | undefined = element; outer !== undefined; outer = outer.parent) {
    for (const [prefix, uri] of outer.declarations) if (!bindings.has(prefix)) bindings.set(prefix, uri);
  }
  return [...bindings].filter(([, uri]) => uri !== "");
}

function byLocalName(nodes: NodeSet): Map<string, NodeSet> {
  const index = new Map<string, XPathNode[]>();
  for (const node of nodes) if (node.local !== "") cached(index, node.local, () => []).push(node);
  return index;
}

/** The comments and processing instructions before and after a document's element. */
export interface Outside {
  readonly before: readonly Aside[];
  readonly after: readonly Aside[];
}

interface DocumentOptions {
  /** Without this, it has no comments or instructions anywhere, and the texts around one are a single node. */
  readonly outside?: Outside;
  readonly url?: string | undefined;
  /** Makes the content of the top element that of the document node, which may then have any children. */
  readonly isFragment?: boolean;
}

let documentCount = 0;

/** A recorded tree, as XPath sees it. */
export class XPathDocument {
  /** All but the attributes and namespaces, in document order. */
  readonly nodes: XPathNode[] = [];
  readonly root: XPathNode;
  /** Its place in the order of the nodes of several documents. */
  readonly rank: number = documentCount++;
  readonly url: string | undefined;
  private elements: Map<TreeElement, XPathNode> | undefined = undefined;
  private nodesByName: Map<string, NodeSet> | undefined = undefined;
  private attributesByName: Map<string, NodeSet> | undefined = undefined;

  constructor(top: TreeElement, { outside, url, isFragment }: DocumentOptions = {}) {
    this.url = url;
    this.root = new XPathNode("document", this, undefined, top, 0);
    this.nodes.push(this.root);
    this.addContent(this.root, "", outside?.before);
    // A loop, since a document may be deeper than the stack.
    const open = [{ node: isFragment ? this.root : this.addElement(this.root, top), visited: 0 }];
    for (let frame = open.at(-1); frame !== undefined; frame = open.at(-1)) {
      const { node } = frame;
      const child = node.element.children[frame.visited++];
      if (child !== undefined) {
        this.addContent(node, child.before, outside && child.beforeAsides);
        open.push({ node: this.addElement(node, child), visited: 0 });
      } else {
        this.addContent(node, node.element.closing, outside && node.element.closingAsides);
        node.end = this.nodes.length;
        // An array that has grown has room for a dozen more.
        if (node.children.length > 1) node.children = node.children.slice();
        open.pop();
      }
    }
    this.addContent(this.root, "", outside?.after);
    this.root.end = this.nodes.length;
  }

  /** The node of one of its elements. Often only the outermost is asked for, which needs no index. */
  nodeOf(element: TreeElement): XPathNode {
    if (element === this.root.element) return this.root.children.find(({ kind }) => kind === "element") as XPathNode;
    if (this.elements === undefined) {
      this.elements = new Map();
      for (const node of this.nodes) if (node.kind === "element") this.elements.set(node.element, node);
    }
    return this.elements.get(element) as XPathNode;
  }

  nodesNamed(local: string): NodeSet {
    this.nodesByName ??= byLocalName(this.nodes);
    return this.nodesByName.get(local) ?? NONE;
  }

  /** Whether it has no node with one of these local names. */
  lacksAny(locals: readonly string[]): boolean {
    for (const local of locals) if (this.nodesNamed(local).length === 0) return true;
    return false;
  }

  attributesNamed(local: string): NodeSet {
    if (this.attributesByName === undefined) {
      const all: XPathNode[] = [];
      for (const { attributes } of this.nodes) for (const attribute of attributes) all.push(attribute);
      this.attributesByName = byLocalName(all);
    }
    return this.attributesByName.get(local) ?? NONE;
  }

  private addElement(parent: XPathNode, element: TreeElement): XPathNode {
    return this.add("element", parent, undefined, element).named(element.uri, element.local, element.prefix);
  }

  private addContent(parent: XPathNode, text: string, asides: readonly Aside[] | undefined): void {
    if (asides === undefined) {
      if (text !== "") this.add("text", parent, text);
      return;
    }
    // A CDATA section is only a part of its text.
    const marks = asides.filter(({ kind }) => kind !== "cdata");
    for (const piece of piecesOf(text, marks)) {
      if (typeof piece === "string") this.add("text", parent, piece);
      else if (piece.kind === "comment") this.add("comment", parent, piece.data);
      else {
        const [target] = piece.data.split(" ", 1);
        this.add("processing-instruction", parent, piece.data.slice(target.length + 1)).named("", target);
      }
    }
  }

  private add(kind: Kind, parent: XPathNode, text: string | undefined, element = parent.element): XPathNode {
    const node = new XPathNode(kind, this, parent, element, this.nodes.length, text);
    this.nodes.push(node);
    if (parent.children === NONE) parent.children = [node];
    else (parent.children as XPathNode[]).push(node);
    return node;
  }
}

/** Less than 0 if the first comes first in document order. */
export function compareNodes(a: XPathNode, b: XPathNode): number {
  return a.document.rank - b.document.rank || a.order - b.order;
}

/** Makes a node-set of a list. Most lists are one already. */
export function toNodeSet(nodes: readonly XPathNode[]): NodeSet {
  if (nodes.every((node, index) => index === 0 || compareNodes(nodes[index - 1], node) < 0)) return nodes;
  return nodes.toSorted(compareNodes).filter((node, index, sorted) => index === 0 || node !== sorted[index - 1]);
}
