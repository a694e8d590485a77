import { cached } from "../text/cached.js";
import type { Cursor, Position } from "../text/cursor.js";
import { isUndeclared } from "../text/undeclared.js";
import type { XPathNode } from "../xpath/evaluate/nodes.js";

/** A string literal of XPath 1.0, which has no escapes. */
function literal(text: string): string {
  return text.includes("'") ? `concat('${text.replaceAll("'", `', "'", '`)}')` : `'${text}'`;
}

/** A node test that needs no prefix, so that any XPath engine can evaluate it as it is. */
function nodeTestOf({ kind, uri, local }: XPathNode): string {
  if (kind === "text" || kind === "comment") return `${kind}()`;
  if (kind === "processing-instruction") return `${kind}('${local}')`;
  if (uri === "" && local !== "") return local;
  return `*[local-name()='${local}' and namespace-uri()=${literal(isUndeclared(uri) ? "" : uri)}]`;
}

/** A way to spell the path to a node. Siblings are counted once for each parent, and each path is made once. */
class Paths {
  private readonly paths = new Map<XPathNode, string>();
  private readonly ranks = new Map<XPathNode, { nth: number; group: { size: number } }>();

  constructor(
    /** What siblings that are counted together have in common. */
    private readonly groupOf: (node: XPathNode) => string,
    private readonly stepOf: (node: XPathNode, nth: number, among: number) => string,
  ) {}

  /** `""` for a root. */
  to(node: XPathNode): string {
    const { parent } = node;
    if (parent === undefined) return "";
    return cached(this.paths, node, () => {
      if (!this.ranks.has(node) && node.kind !== "attribute") this.rank(parent);
      const { nth = 1, group } = this.ranks.get(node) ?? {};
      return this.to(parent) + this.stepOf(node, nth, group?.size ?? 1);
    });
  }

  private rank({ children }: XPathNode): void {
    const groups = new Map<string, { size: number }>();
    for (const child of children) {
      const group = cached(groups, this.groupOf(child), () => ({ size: 0 }));
      this.ranks.set(child, { nth: ++group.size, group });
    }
  }
}

/** Says where nodes are, for one document that is checked. */
export class Places {
  private readonly xpaths = new Paths(
    ({ kind, local, uri }) => `${kind} ${local} ${uri}`,
    (node, nth) => {
      if (node.kind === "namespace") return `/namespace::${nodeTestOf(node)}`;
      return node.kind === "attribute" ? `/@${nodeTestOf(node)}` : `/${nodeTestOf(node)}[${nth}]`;
    },
  );
  private readonly plain = new Paths(
    ({ kind, local }) => (kind === "element" ? local : ""),
    ({ kind, local }, nth, among) => {
      if (kind === "element") return among > 1 ? `/${local}[${nth}]` : `/${local}`;
      return kind === "attribute" ? `/@${local}` : "";
    },
  );

  constructor(private readonly root: XPathNode) {}

  isInDocument({ document }: XPathNode): boolean {
    return document === this.root.document;
  }

  /** An XPath that selects the node. */
  locationOf(node: XPathNode): string {
    const { url } = node.document;
    const start = this.isInDocument(node) || url === undefined ? "" : `document(${literal(url)})`;
    return start + this.xpaths.to(node) || "/";
  }

  /** The path that an issue has, of local names. */
  pathOf(node: XPathNode): string {
    return this.plain.to(node) || "/";
  }

  /** Goes through the document again, so that one with no findings pays for no positions. */
  positionsOf(nodes: readonly XPathNode[], open: () => Cursor): Map<XPathNode, Position | undefined> {
    const positions = new Map<XPathNode, Position | undefined>();
    const wanted = new Map<number, XPathNode[]>();
    for (const node of nodes) if (this.isInDocument(node)) cached(wanted, node.element.ordinal, () => []).push(node);
    if (wanted.size === 0) return positions;
    const cursor = open();
    while (wanted.size > 0) {
      if (!cursor.next(false)) continue;
      for (const node of wanted.get(cursor.ordinal) ?? []) {
        positions.set(
          node,
          cursor.position(node.kind === "attribute" ? node.parent?.attributes.indexOf(node) : undefined),
        );
      }
      wanted.delete(cursor.ordinal);
    }
    cursor.release?.();
    return positions;
  }
}
