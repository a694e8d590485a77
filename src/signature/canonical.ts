import { cached } from "../text/cached.js";
import { type Aside, type Attribute, attributesOf, piecesOf } from "../text/cursor.js";
import { joinBytes } from "../text/encoding/decode.js";
import { qualified, XML_NAMESPACE } from "../text/names.js";
import { TreeCursor, type TreeElement } from "../text/tree.js";
import { lineageOf, type SourceDocument } from "./document.js";
import { malformed } from "./error.js";
import { withInherited } from "./xml-attributes.js";

/** Canonical XML 1.0, Canonical XML 1.1, or Exclusive XML Canonicalization. */
export type CanonicalMethod = "inclusive" | "inclusive-1.1" | "exclusive";

export interface Canonicalization {
  readonly method: CanonicalMethod;
  readonly comments: boolean;
  /** The `InclusiveNamespaces` of the exclusive method. The default namespace is `"#default"`. */
  readonly prefixes?: readonly string[];
}

/** A part of a document. These are the only document subsets that the supported transforms can make. */
export interface Subset {
  readonly document: SourceDocument;
  /** The element at its top. Undefined stands for the whole document. */
  readonly apex: TreeElement | undefined;
  /** An element below the top that is left out, with all that is in it. */
  readonly omitted?: TreeElement;
}

type Declaration = [prefix: string, uri: string];

const ESCAPES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\t": "&#x9;",
  "\n": "&#xA;",
  "\r": "&#xD;",
};
const IN_TEXT = /[&<>\r]/g;
const IN_ATTRIBUTE = /[&<"\t\n\r]/g;

/** The exclusive form repeats a declaration on each element that uses it, so a small document could give a vast one. */
const MAX_GROWTH = 32;

/** The attributes and declarations of an element's ancestors are gone through for each signature and reference. */
const MAX_INHERITED = 4096;

/** How much text is gathered before it is encoded. */
const CHUNK = 65_536;

function escaped(text: string, special: RegExp): string {
  return text.search(special) < 0 ? text : text.replace(special, (character) => ESCAPES[character]);
}

/** Names are sorted by code point. JavaScript's order differs, as it puts surrogates before U+E000. */
function byCodePoint(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

const ranks = /* @__PURE__ */ new WeakMap<SourceDocument, Map<string, number>>();

/** The place of each namespace in sorted order, so that long ones are not compared again for each element. */
function ranksOf(document: SourceDocument): Map<string, number> {
  return cached(ranks, document, () => {
    const sorted = [...new Set(["", XML_NAMESPACE, ...document.namespaces])].sort(byCodePoint);
    return new Map(sorted.map((uri, rank) => [uri, rank]));
  });
}

/** Visits the text and the tags within the top element of a subset, and last its end tag. */
export function walk(
  { document, apex = document.root, omitted }: Subset,
  visitor: Pick<CanonicalWriter, "text"> & Partial<Pick<CanonicalWriter, "startTag" | "endTag">>,
): void {
  const cursor = new TreeCursor(apex);
  cursor.next(true);
  for (let depth = 1; depth > 0; ) {
    const isStart = cursor.next(true);
    visitor.text(cursor.text, cursor.asides());
    if (!isStart) {
      visitor.endTag?.(cursor.current);
      depth--;
    } else if (cursor.current === omitted) cursor.skip();
    else {
      visitor.startTag?.(cursor.current);
      depth++;
    }
  }
}

/** The canonical form of a subset: Canonical XML §2.3. It is refused past `limit` characters. */
export function canonicalForm(subset: Subset, how: Canonicalization, limit?: number): Uint8Array<ArrayBuffer> {
  const { document, apex } = subset;
  const ancestors = apex?.parent === undefined ? [] : lineageOf(apex.parent);
  const inherited = ancestors.reduce((sum, each) => sum + each.attributeValues.length + each.declarations.length, 0);
  if (inherited > MAX_INHERITED) {
    malformed(`The ancestors of <${apex?.local}> have too many attributes: the limit is ${MAX_INHERITED}`);
  }
  const most = limit ?? MAX_GROWTH * document.text.length + document.limits.entityExpansion;
  const writer = new CanonicalWriter(apex ?? document.root, how, ranksOf(document), most);
  if (apex === undefined) for (const misc of document.prolog) writer.aside(misc, "", "\n");
  writer.startTag(apex ?? document.root);
  walk(subset, writer);
  if (apex === undefined) for (const misc of document.epilog) writer.aside(misc, "\n", "");
  return writer.finish();
}

class CanonicalWriter {
  private readonly encoder = new TextEncoder();
  private readonly chunks: Uint8Array[] = [];
  private pending = "";
  private length = 0;
  /** What each prefix stands for in the output, at the place that it has reached. */
  private readonly rendered = new Map<string, string | undefined>([
    ["", ""],
    ["xml", XML_NAMESPACE],
  ]);
  /** For each open element, the entries of `rendered` that its declarations have replaced. */
  private readonly shadowed: [prefix: string, uri: string | undefined][][] = [];
  private readonly listed: ReadonlySet<string>;

  constructor(
    private readonly top: TreeElement,
    private readonly how: Canonicalization,
    private readonly ranks: ReadonlyMap<string, number>,
    private readonly limit: number,
  ) {
    this.listed = new Set(how.prefixes?.map((prefix) => (prefix === "#default" ? "" : prefix)));
  }

  startTag(element: TreeElement): void {
    this.write(`<${qualified(element.prefix, element.local)}`);
    for (const [prefix, uri] of this.declare(element)) {
      this.write(` ${prefix === "" ? "xmlns" : `xmlns:${prefix}`}="${escaped(uri, IN_ATTRIBUTE)}"`);
    }
    for (const { prefix, local, value } of this.attributes(element)) {
      this.write(` ${qualified(prefix, local)}="${escaped(value, IN_ATTRIBUTE)}"`);
    }
    this.write(">");
  }

  endTag(element: TreeElement): void {
    this.write(`</${qualified(element.prefix, element.local)}>`);
    for (const [prefix, uri] of this.shadowed.pop() ?? []) this.rendered.set(prefix, uri);
  }

  text(text: string, asides: readonly Aside[] | undefined): void {
    for (const piece of asides === undefined ? [text] : piecesOf(text, asides)) {
      if (typeof piece === "string") this.write(escaped(piece, IN_TEXT));
      else this.aside(piece, "", "");
    }
  }

  aside({ kind, data }: Omit<Aside, "at">, before: string, after: string): void {
    if (kind === "cdata") this.write(escaped(data, IN_TEXT));
    else if (kind === "instruction") this.write(`${before}<?${data}?>${after}`);
    else if (this.how.comments) this.write(`${before}<!--${data}-->${after}`);
  }

  finish(): Uint8Array<ArrayBuffer> {
    return joinBytes([...this.chunks, this.encoder.encode(this.pending)]);
  }

  /** Brings into force the declarations that an element needs and the output lacks, and gives them in order. */
  private declare(element: TreeElement): Declaration[] {
    const added: Declaration[] = [];
    const shadowed: [string, string | undefined][] = [];
    for (const [prefix, uri] of this.needed(element)) {
      if (this.rendered.get(prefix) === uri) continue;
      added.push([prefix, uri]);
      shadowed.push([prefix, this.rendered.get(prefix)]);
      this.rendered.set(prefix, uri);
    }
    this.shadowed.push(shadowed);
    return added.sort(([a], [b]) => byCodePoint(a, b));
  }

  /** The top element stands in for its ancestors. The exclusive method keeps what a tag uses, and what is listed: §3. */
  private needed(element: TreeElement): Declaration[] {
    const declared =
      element === this.top
        ? [...new Map(lineageOf(element).flatMap(({ declarations }) => declarations))]
        : element.declarations;
    if (this.how.method !== "exclusive") return declared;
    const needed = declared.filter(([prefix]) => this.listed.has(prefix));
    needed.push([element.prefix, element.uri]);
    for (const [at, prefix] of element.attributePrefixes.entries()) {
      if (prefix !== "") needed.push([prefix, element.attributeUris[at]]);
    }
    return needed;
  }

  private attributes(element: TreeElement): Attribute[] {
    if (element !== this.top && element.attributeValues.length === 0) return [];
    const attributes = element === this.top ? withInherited(element, this.how.method) : attributesOf(element);
    const rank = ({ uri }: Attribute): number => this.ranks.get(uri) as number;
    return attributes.sort((a, b) => rank(a) - rank(b) || byCodePoint(a.local, b.local));
  }

  private write(text: string): void {
    this.length += text.length;
    if (this.length > this.limit) {
      malformed(`The canonical form of <${this.top.local}> is too large: the limit is ${this.limit} characters`);
    }
    this.pending += text;
    if (this.pending.length < CHUNK) return;
    this.chunks.push(this.encoder.encode(this.pending));
    this.pending = "";
  }
}
