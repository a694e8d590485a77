import type { Plan } from "../../plan/plan.js";
import { loaderOf, textOptionsOf } from "../../read/document/source.js";
import { includeAll } from "../../read/document/xinclude.js";
import type { ReadOptions } from "../../read/options.js";
import { textWithin } from "../../read/text.js";
import { cached } from "../../text/cached.js";
import type { Limits } from "../../text/limits.js";
import { withoutBounds } from "../../text/limits.js";
import { START } from "../../text/locator.js";
import type { Name } from "../../text/names.js";
import { openText, Reader } from "../../text/reader/reader.js";
import type { TextOptions } from "../../text/reader/scanner.js";
import { record, TreeCursor, type TreeElement } from "../../text/tree.js";
import { Escaper } from "../../text/writer/escape.js";
import { applyAliases } from "./aliases.js";
import { Spans } from "./spans.js";

/** The prefix and the local name in a start tag. */
const NAME = /(?:([^\s\x85/>:]+):)?([^\s\x85/>]+)/y;

/** A well-formed text, and the elements in it. */
export class Source extends Spans {
  /** The trees of all elements, if they were read at once. Otherwise each is read when it is asked for. */
  readonly trees: TreeElement[] | undefined;
  private readonly reader: Reader;
  private readonly heads = new Map<number, TreeElement>();
  private readonly references = new Map<string, Reference>();

  constructor(
    readonly text: string,
    private readonly options: TextOptions,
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
      reader.release();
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
    return this.trees?.[ordinal] ?? this.read(ordinal, this.text.slice(this.starts[ordinal], this.ends[ordinal]));
  }

  /** An element of which only the start tag counts. */
  headOf(ordinal: number): TreeElement {
    const tag = (): string => this.text.slice(this.starts[ordinal], this.opens[ordinal]).replace(/\/?>$/, "/>");
    return this.trees?.[ordinal] ?? cached(this.heads, ordinal, () => this.read(ordinal, tag()));
  }

  /** Just its name and its declarations, which seldom takes a reader. */
  nameOf(ordinal: number): Name & Pick<TreeElement, "prefix" | "declarations"> {
    const { text, starts, opens, parents } = this;
    if (this.trees !== undefined || ordinal === 0 || text.slice(starts[ordinal], opens[ordinal]).includes("xmlns"))
      return this.headOf(ordinal);
    NAME.lastIndex = starts[ordinal] + 1;
    const [, prefix = "", local = ""] = NAME.exec(text) ?? [];
    return { uri: this.headOf(parents[ordinal]).lookup(prefix) as string, local, prefix, declarations: [] };
  }

  private read(ordinal: number, text: string): TreeElement {
    const scope = new Map<string, string>();
    for (let outer = this.parents[ordinal]; outer >= 0; outer = this.parents[outer]) {
      for (const [prefix, uri] of this.headOf(outer).declarations) if (!scope.has(prefix)) scope.set(prefix, uri);
    }
    const cursor = openText(held(text, scope, this.xml11), { limits: withoutBounds(this.options.limits) });
    cursor.next(false);
    return record(cursor).children[0];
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
