import type { Plan } from "../../plan/plan.js";
import { loaderOf, textOptionsOf } from "../../read/document/source.js";
import { includeAll } from "../../read/document/xinclude.js";
import type { ReadOptions } from "../../read/options.js";
import { textWithin } from "../../read/text.js";
import { cached } from "../../text/cached.js";
import type { Limits } from "../../text/limits.js";
import { START } from "../../text/locator.js";
import { XML_NAMESPACE } from "../../text/names.js";
import { Reader } from "../../text/reader/reader.js";
import type { TextOptions } from "../../text/reader/scanner.js";
import { emptyElement, record, recordStartTag, TreeCursor, type TreeElement } from "../../text/tree.js";
import { Escaper } from "../../text/writer/escape.js";
import { applyAliases } from "./aliases.js";
import { Spans } from "./spans.js";

/** What a prefix stands for where nothing has declared it. */
export function uriOutsideRoot(prefix: string): string | undefined {
  return prefix === "" ? "" : prefix === "xml" ? XML_NAMESPACE : undefined;
}

/** A well-formed text, and the elements in it. */
export class Source extends Spans {
  /** The trees of all elements, if they were read at once. Otherwise each is read when it is asked for. */
  readonly trees: TreeElement[] | undefined;
  private readonly reader: Reader;
  /** The innermost element that the reader has open, unless there are `trees`. */
  private entered = -1;
  /** The start tags of the elements whose children have been asked for. */
  private readonly heads = new Map<number, TreeElement>();
  private readonly references = new Map<string, Reference>();

  constructor(
    readonly text: string,
    options: TextOptions,
    /** Whether reading an element may take more of the document than the prefixes in scope. */
    needsContext: boolean,
  ) {
    super();
    const reader = new Reader(options, false);
    this.reader = reader;
    reader.feed(text, START);
    reader.next(false);
    const trees: TreeElement[] = [];
    this.trees = needsContext || reader.dtd !== undefined ? trees : undefined;
    if (this.trees === undefined) {
      this.scan(text, reader.tagStart);
      // The root's start tag stays open in the place of what is outside it, so the reader never comes to an end.
      this.heads.set(-1, emptyElement(reader, [], uriOutsideRoot));
      reader.maxDepth = Infinity;
      return;
    }
    record(reader, (tree, isStart) => {
      if (!isStart) return this.close(reader.offset);
      trees.push(tree);
      this.open(reader.frames.length > 0 ? -1 : reader.tagStart, reader.offset);
    });
  }

  /** An element with all that is in it. */
  treeOf(ordinal: number): TreeElement {
    if (this.trees !== undefined) return this.trees[ordinal];
    const { lookup } = this.headOf(ordinal);
    // Or else it would look prefixes up in the reader, which moves on.
    const tree = record(this.readerOn(ordinal), (element) => {
      if (element.parent === undefined) element.lookup = lookup;
    });
    this.reader.endScope();
    this.entered = this.parents[ordinal];
    return tree;
  }

  /** An element of which only the start tag counts. */
  headOf(ordinal: number): TreeElement {
    const known = this.trees?.[ordinal] ?? this.heads.get(ordinal);
    return known ?? recordStartTag(this.readerOn(ordinal), this.heads.get(this.parents[ordinal]));
  }

  /** Takes the reader to a start tag by way of those around it, for their prefixes. Not for a source with `trees`. */
  readerOn(ordinal: number): Reader {
    const { reader, parents, nexts } = this;
    if (this.entered === ordinal) return reader;
    if (!this.heads.has(parents[ordinal])) this.heads.set(parents[ordinal], this.headOf(parents[ordinal]));
    for (; this.entered >= ordinal || nexts[this.entered] <= ordinal; this.entered = parents[this.entered]) {
      reader.close();
      reader.endScope();
    }
    const around: number[] = [];
    for (let outer = parents[ordinal]; outer !== this.entered; outer = parents[outer]) around.push(outer);
    while (around.length > 0) reader.startTag(this.starts[around.pop() as number]);
    reader.startTag(this.starts[ordinal]);
    this.entered = ordinal;
    return reader;
  }

  get xml11(): boolean {
    return this.reader.xml11;
  }

  /** What a reference such as `&amp;` stands for here. */
  resolve(reference: string): Reference {
    return cached(this.references, reference, () => {
      const reader = this.reader.inner();
      reader.feed(`<a>${reference}</a>`, START);
      reader.next(false);
      return { text: textWithin(reader), isEntity: reader.expansion > 0 };
    });
  }
}

/** A document whose root has an element as its only child, and declares the prefixes that are in scope for that. */
export function held(element: string, scope: ReadonlyMap<string, string>, xml11: boolean): string {
  const escaper = new Escaper(xml11, 0x10ffff, () => {});
  let holder = `${xml11 ? '<?xml version="1.1"?>' : ""}<holder`;
  for (const [prefix, uri] of scope) holder += ` xmlns${prefix && ":"}${prefix}="${escaper.attribute(uri)}"`;
  return `${holder}>${element}</holder>`;
}

export interface Reference {
  readonly text: string;
  /** Whether the DTD declares it. */
  readonly isEntity: boolean;
}

/** The source of a document. With `xinclude`, its trees have the included elements too. */
export function sourceFor(text: string, options: ReadOptions, limits: Limits, plan: Plan): Source {
  const load = loaderOf(options, false);
  const textOptions = textOptionsOf(options, limits, load, plan);
  const { xinclude, recover, ignoreCase, ignoreNamespaces, emptyAsAbsent, namespaceAliases } = options;
  const isTolerant = ignoreCase || ignoreNamespaces || emptyAsAbsent || namespaceAliases;
  const needsContext = xinclude || recover || isTolerant || plan.xpaths.length > 0;
  const source = new Source(text, textOptions, Boolean(needsContext));
  if (options.xinclude) includeAll(() => new TreeCursor(source.treeOf(0)), textOptions, load)(undefined);
  if (namespaceAliases !== undefined) applyAliases(source.treeOf(0), namespaceAliases);
  return source;
}
