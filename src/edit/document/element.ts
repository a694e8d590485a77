import type { Token } from "../../builders/content/particle.js";
import { foundTag } from "../../read/tolerance/hints.js";
import type { Aliases } from "../../text/aliases.js";
import { type Name, qualified, XML_NAMESPACE } from "../../text/names.js";
import type { Reader } from "../../text/reader/reader.js";
import type { TreeElement } from "../../text/tree.js";
import type { Escaper } from "../../text/writer/escape.js";
import { customaryPrefix } from "../../text/writer/writer.js";
import { documentUri } from "./aliases.js";
import { type Source, uriOutsideRoot } from "./source.js";
import { StartTag } from "./start-tag.js";

/** How new text is to be written in a document. */
export interface Style {
  readonly escaper: Escaper;
  readonly highest: number;
  readonly xml11: boolean;
  readonly newline: string;
  /** Whether the comments about an element move or go with it. */
  readonly movesComments: boolean;
  readonly aliases: Aliases | undefined;
  /** The prefixes that the schema would like, by URI. */
  readonly prefixes: ReadonlyMap<string, string>;
  /** Reports what cannot be written. */
  refuse(message: string): void;
}

/** An element's content as the source has it: its children, and all that lies before, between and after them. */
export interface Content {
  gaps: string[];
  children: Element[];
}

/**
 * An element of a source, with the changes made to it. Whatever has not been changed is not taken apart, and is given
 * back as the slice of the source that it is.
 */
export class Element {
  /** Its place among its parent's children. */
  index = -1;
  /** What it counts as in its parent's content model. */
  token: Token | undefined = undefined;
  isRemoved = false;
  /** For one that is not in the text, the nearest siblings that are. */
  previous: Element | undefined = undefined;
  following: Element | undefined = undefined;
  /** With `ignoreNamespaces`: the document's URI here and below, for each of the schema's. */
  private looseUris: Map<string, string> | undefined = undefined;
  /** Its namespace as reading sees it, which is after `namespaceAliases`. */
  uri: string;
  local: string;
  private prefix: string;
  private isRenamed = false;
  private parts: Content | undefined = undefined;
  private foreign: Element[] | undefined = undefined;
  private startTag: StartTag | undefined = undefined;

  constructor(
    readonly source: Source,
    /** -1 for one that an entity or an included file brings, and that is therefore not in the text. */
    readonly ordinal: number,
    public parent: Element | undefined,
    readonly style: Style,
    private whole = source.trees?.[ordinal],
  ) {
    ({ uri: this.uri, local: this.local, prefix: this.prefix } = this.original);
  }

  /** The element as the source has it. */
  get tree(): TreeElement {
    this.whole ??= this.source.treeOf(this.ordinal);
    return this.whole;
  }

  /** The same, where only its start tag matters. */
  get head(): TreeElement {
    return this.whole ?? this.source.headOf(this.ordinal);
  }

  /** Its start tag as the source has it, until another element's is asked for. */
  get original(): TreeElement | Reader {
    return this.whole ?? this.source.readerOn(this.ordinal);
  }

  /** Whether it is in the text. If not, that is reported. */
  mayChange(): boolean {
    if (this.ordinal >= 0) return true;
    this.style.refuse(
      `${foundTag(this.original)} comes from an entity or an included file, which an edit cannot change`,
    );
    return false;
  }

  get tag(): StartTag {
    const { source, ordinal } = this;
    this.startTag ??= new StartTag(
      this,
      ordinal < 0 ? "" : source.text.slice(source.starts[ordinal], this.attributesEnd),
    );
    return this.startTag;
  }

  get content(): Content {
    this.parts ??= this.takeApart();
    return this.parts;
  }

  set content(parts: Content) {
    if (!this.mayChange()) return;
    this.parts = parts;
    for (const [index, child] of parts.children.entries()) Object.assign(child, { index, parent: this });
  }

  /** Its children as a reader sees them. If some are not in the text, these are the ones that it had at first. */
  get children(): Element[] {
    const { children } = this.content;
    return this.foreign?.filter(({ isRemoved }) => !isRemoved) ?? children;
  }

  /** Whether its last child comes from an entity or an included file. */
  get endsInForeign(): boolean {
    this.parts ??= this.takeApart();
    return this.foreign?.at(-1)?.ordinal === -1;
  }

  private get isEmptyTag(): boolean {
    return this.source.opens[this.ordinal] === this.source.ends[this.ordinal];
  }

  /** Where the `>` or `/>` of its start tag is. */
  private get attributesEnd(): number {
    return this.source.opens[this.ordinal] - (this.isEmptyTag ? 2 : 1);
  }

  /** Where its content ends. */
  private get close(): number {
    const end = this.source.ends[this.ordinal] as number;
    return this.isEmptyTag ? end : this.source.text.lastIndexOf("<", end - 1);
  }

  private takeApart(): Content {
    const { source, ordinal, style } = this;
    const { text, starts, ends, nexts } = source;
    const parts: Content = { gaps: [], children: [] };
    let from = source.opens[ordinal] as number;
    for (let next = ordinal + 1; next < (nexts[ordinal] ?? 0); next = nexts[next] as number) {
      if (starts[next] === -1) continue;
      const child = new Element(source, next, this, style);
      child.index = parts.children.push(child) - 1;
      parts.gaps.push(text.slice(from, starts[next]));
      from = ends[next] as number;
    }
    parts.gaps.push(ordinal < 0 ? "" : text.slice(from, this.close));

    if (source.trees !== undefined) this.foreign = this.withForeign(parts.children);
    return parts;
  }

  /** Its children as a reader sees them, if those are not the ones in the text. */
  private withForeign(children: readonly Element[]): Element[] | undefined {
    const trees = this.tree.children;
    if (children.length === trees.length && children.every(({ tree }, at) => tree === trees[at])) return undefined;
    const own = new Map(children.map((child) => [child.tree, child]));
    const all = trees.map((tree) => own.get(tree) ?? new Element(this.source, -1, this, this.style, tree));
    const link = (elements: Element[], side: "previous" | "following"): void => {
      let nearest: Element | undefined;
      for (const element of elements) {
        if (element.ordinal >= 0) nearest = element;
        else element[side] = nearest;
      }
    };
    link(all, "previous");
    link(all.toReversed(), "following");
    return all;
  }

  /** Notes that the document has `uri` where the schema has `declared`. */
  matchedLoosely(declared: string, uri: string): void {
    this.looseUris ??= new Map();
    this.looseUris.set(declared, uri);
  }

  /** The namespace that a new child has in the document, when the schema gives it this one. */
  uriFor(declared: string): string {
    return this.looseUris?.get(declared) ?? this.parent?.uriFor(declared) ?? declared;
  }

  lookup(prefix: string): string | undefined {
    for (let element: Element | undefined = this; element !== undefined; element = element.parent) {
      const declared = element.declarations.findLast(([one]) => one === prefix);
      if (declared !== undefined) return declared[1];
    }
    return uriOutsideRoot(prefix);
  }

  /** Its namespace as the document has it. */
  get ownUri(): string {
    return this.lookup(this.prefix) ?? this.uri;
  }

  get declarations(): readonly [string, string][] {
    return this.startTag?.declarations ?? this.head.declarations;
  }

  /** All the prefixes in scope, with `""` for the default namespace. */
  scope(): Map<string, string> {
    return new Map([...(this.parent?.scope() ?? [["", ""]]), ...this.declarations]);
  }

  /** A prefix for a name that is to be read as in `wanted`. If none is in scope, one is declared on this element. */
  prefixFor(wanted: string, use: "element" | "attribute" | "value"): string {
    const uri = use === "attribute" && wanted === "" ? "" : documentUri(this, wanted, use === "element");
    if (uri === "" || (use !== "attribute" && this.lookup("") === uri)) return "";
    if (uri === XML_NAMESPACE) return "xml";
    const scope = this.scope();
    for (const [prefix, bound] of scope) if (bound === uri && prefix !== "") return prefix;
    let prefix = this.style.prefixes.get(wanted) ?? customaryPrefix(uri);
    for (let nth = 1; prefix === undefined || scope.has(prefix); nth++) prefix = `ns${nth}`;
    this.tag.declare(prefix, uri);
    return prefix;
  }

  /** Gives it another name, unless that would change the default namespace of what it holds. Says whether it did. */
  rename({ uri, local }: Name): boolean {
    if (uri === this.uri && local === this.local) return true;
    if (uri !== this.uri && documentUri(this, uri, true) === "" && this.lookup("") !== "") return false;
    const prefix = uri === this.uri ? this.prefix : this.prefixFor(uri, "element");
    this.tag.rename(qualified(prefix, local));
    Object.assign(this, { uri, local, prefix, isRenamed: true });
    return true;
  }

  /** The text between its tags. */
  inner(): string {
    const { source, ordinal, parts } = this;
    if (parts === undefined) return source.text.slice(source.opens[ordinal], this.close);
    let text = parts.gaps[0] as string;
    for (let at = 0; at < parts.children.length; at++) text += parts.children[at].render() + parts.gaps[at + 1];
    return text;
  }

  render(): string {
    const { text, starts, ends } = this.source;
    const end = ends[this.ordinal];
    if (this.startTag === undefined && this.parts === undefined) return text.slice(starts[this.ordinal], end);
    const head = this.tag.text;
    // With only its attributes changed, all from the end of those is as it was.
    if (this.parts === undefined && !this.isRenamed) return head + text.slice(this.attributesEnd, end);
    const inner = this.inner();
    if (this.isEmptyTag && inner === "") return `${head}/>`;
    const isAsItWas = !this.isEmptyTag && !this.isRenamed;
    const endTag = isAsItWas ? text.slice(this.close, end) : `</${qualified(this.prefix, this.local)}>`;
    return `${this.isEmptyTag ? head.trimEnd() : head}>${inner}${endTag}`;
  }
}
