import { cached } from "../text/cached.js";
import type { DomNode } from "./walker.js";

/** A node of any kind that XPath has selected from a DOM. */
export interface SelectedNode extends DomNode {
  readonly localName?: string | null;
  readonly namespaceURI?: string | null;
  readonly nodeValue?: string | null;
  readonly parentNode?: SelectedNode | null;
  readonly firstChild?: SelectedNode | null;
  readonly nextSibling?: SelectedNode | null;
  readonly ownerElement?: SelectedNode | null;
  readonly documentElement?: SelectedNode | null;
  /** xmldom records these. */
  readonly lineNumber?: number;
  readonly columnNumber?: number;
}

const ELEMENT = 1;
const ATTRIBUTE = 2;
const TEXT = 3;

function parentOf(node: SelectedNode): SelectedNode | undefined {
  return node.ownerElement ?? node.parentNode ?? undefined;
}

function localOf(node: SelectedNode): string {
  return node.localName ?? node.nodeName;
}

/**
 * The element that a `DomWalker` can read for a node. For one that has only a text, or for a `text` that was computed
 * at it, that is a stand-in with the same prefixes in scope.
 */
export function asElement(node: SelectedNode, text?: string): SelectedNode {
  const element = node.nodeType === ELEMENT ? node : node.documentElement;
  if (element && text === undefined) return element;
  const parentNode = element ?? parentOf(node);
  const nodeName = localOf(node.nodeType === ATTRIBUTE ? node : (parentNode ?? node));
  const firstChild = {
    nodeType: TEXT,
    nodeName: "#text",
    nodeValue: text ?? node.nodeValue,
    firstChild: null,
    nextSibling: null,
  };
  const { lineNumber, columnNumber } = node;
  const standIn = { nodeType: ELEMENT, nodeName, attributes: [], firstChild, parentNode, lineNumber, columnNumber };
  return standIn;
}

/** The paths of nodes in their documents, as issues have them. The children of each parent are counted once. */
export class NodePaths {
  private readonly steps = new Map<SelectedNode, string>();

  /** A text has the path of its element. */
  of(node: SelectedNode): string {
    let path = node.nodeType === ATTRIBUTE ? `/@${localOf(node)}` : "";
    for (let at: SelectedNode | undefined = node.documentElement ?? node; at !== undefined; at = parentOf(at)) {
      if (at.nodeType !== ELEMENT) continue;
      if (!this.steps.has(at)) this.nameFrom(at.parentNode?.firstChild ?? at);
      path = `/${this.steps.get(at)}${path}`;
    }
    return path;
  }

  private nameFrom(first: SelectedNode): void {
    const byName = new Map<string, SelectedNode[]>();
    for (let node: SelectedNode | null | undefined = first; node; node = node.nextSibling) {
      if (node.nodeType === ELEMENT) cached(byName, localOf(node), () => []).push(node);
    }
    for (const [local, twins] of byName) {
      for (const [index, twin] of twins.entries())
        this.steps.set(twin, twins.length > 1 ? `${local}[${index + 1}]` : local);
    }
  }
}
