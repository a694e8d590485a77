import { cached } from "../../text/cached.js";
import { type Name, XML_NAMESPACE } from "../../text/names.js";
import type { TreeElement } from "../../text/tree.js";

/** Nodes in document order, each once. It may be shared, so it is never changed. */
export type NodeSet = readonly XPathNode[];

const NONE: NodeSet = [];

/** A node of XPath's data model (§5). A recorded tree has no comments or processing instructions. */
export class XPathNode implements Name {
  uri = "";
  local = "";
  prefix = "";
  children = NONE;
  /** The index in `document.nodes` that follows this node and its descendants. */
  end: number;
  private attributeNodes: NodeSet | undefined = undefined;
  private namespaceNodes: NodeSet | undefined = undefined;

  constructor(
    readonly kind: "root" | "element" | "text" | "attribute" | "namespace",
    readonly document: XPathDocument,
    readonly parent: XPathNode | undefined,
    /** The element that it is or belongs to. For the root, the outermost one. */
    readonly element: TreeElement,
    /** Its index in `document.nodes`. Namespaces and attributes are not there, and add a fraction to their element's. */
    readonly order: number,
    private readonly value?: string,
  ) {
    this.end = Math.floor(order) + 1;
  }

  /** The string-value. */
  get text(): string {
    if (this.value !== undefined) return this.value;
    let text = "";
    for (let index = this.order + 1; index < this.end; index++) text += this.document.nodes[index]?.value ?? "";
    return text;
  }

  get attributes(): NodeSet {
    if (this.kind !== "element") return NONE;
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

/** A recorded tree, as XPath sees it. */
export class XPathDocument {
  /** The root, the elements and the texts, in document order. */
  readonly nodes: XPathNode[] = [];
  readonly root: XPathNode;
  readonly elements: Map<TreeElement, XPathNode> = new Map();
  private readonly results = new Map<object, Map<XPathNode, unknown>>();

  constructor(top: TreeElement) {
    this.root = this.add("root", undefined, top);
    // A loop, since a document may be deeper than the stack.
    const open = [{ node: this.add("element", this.root, top), visited: 0 }];
    for (let frame = open.at(-1); frame !== undefined; frame = open.at(-1)) {
      const { node } = frame;
      const child = node.element.children[frame.visited++];
      const text = child?.before ?? node.element.closing;
      if (text !== "") this.add("text", node, node.element, text);
      if (child !== undefined) open.push({ node: this.add("element", node, child), visited: 0 });
      else {
        node.end = this.nodes.length;
        open.pop();
      }
    }
    this.root.end = this.nodes.length;
  }

  /** What `work` gives, worked out once for each owner and node. */
  remember<T>(owner: object, node: XPathNode, work: () => T): T {
    const known = cached(this.results, owner, () => new Map());
    return cached(known, node, work) as T;
  }

  private add(kind: XPathNode["kind"], parent: XPathNode | undefined, element: TreeElement, text?: string): XPathNode {
    const node = new XPathNode(kind, this, parent, element, this.nodes.length, text);
    this.nodes.push(node);
    if (parent?.children === NONE) parent.children = [node];
    else (parent?.children as XPathNode[] | undefined)?.push(node);
    if (kind === "element") this.elements.set(element, node.named(element.uri, element.local, element.prefix));
    return node;
  }
}

const documents = /* @__PURE__ */ new WeakMap<TreeElement, XPathDocument>();

/** An element's node. All that was recorded with it is its document. */
export function nodeOf(element: TreeElement): XPathNode {
  let top = element;
  while (top.parent !== undefined) top = top.parent;
  return cached(documents, top, () => new XPathDocument(top)).elements.get(element) as XPathNode;
}

/** Makes a node-set of a list, which it may change. Most lists are in order already. */
export function toNodeSet(nodes: XPathNode[]): NodeSet {
  if (nodes.every((node, index) => index === 0 || (nodes[index - 1] as XPathNode).order < node.order)) return nodes;
  return nodes.sort((a, b) => a.order - b.order).filter((node, index) => index === 0 || node !== nodes[index - 1]);
}
