import { cached } from "../text/cached.js";
import { ATTRIBUTE, ELEMENT, TEXT, type Walked } from "./walker.js";

function parentOf(node: Walked): Walked | undefined {
  return node.ownerElement ?? node.parentNode ?? undefined;
}

function localOf(node: Walked): string {
  return node.localName ?? node.nodeName;
}

/**
 * The element that a `DomWalker` can read for a node. For one that has only a text, or for a `text` that was computed
 * at it, that is a stand-in with the same prefixes in scope.
 */
export function asElement(node: Walked, text?: string): Walked {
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
  return standIn as unknown as Walked;
}

/** The paths of nodes in their documents, as issues have them. The children of each parent are counted once. */
export class NodePaths {
  private readonly steps = new Map<Walked, string>();

  /** A text has the path of its element. */
  of(node: Walked): string {
    let path = node.nodeType === ATTRIBUTE ? `/@${localOf(node)}` : "";
    for (let at: Walked | undefined = node.documentElement ?? node; at !== undefined; at = parentOf(at)) {
      if (at.nodeType !== ELEMENT) continue;
      if (!this.steps.has(at)) this.nameFrom(at.parentNode?.firstChild ?? at);
      path = `/${this.steps.get(at)}${path}`;
    }
    return path;
  }

  private nameFrom(first: Walked): void {
    const byName = new Map<string, Walked[]>();
    for (let node: Walked | null = first; node; node = node.nextSibling) {
      if (node.nodeType === ELEMENT) cached(byName, localOf(node), () => []).push(node);
    }
    for (const [local, twins] of byName) {
      for (const [index, twin] of twins.entries())
        this.steps.set(twin, twins.length > 1 ? `${local}[${index + 1}]` : local);
    }
  }
}
