import type { Plan } from "../plan/plan.js";
import type { ReadOptions } from "../read/options.js";
import { loaderOf, textOptionsOf } from "../read/source.js";
import { textWithin } from "../read/text.js";
import { includeAll } from "../read/xinclude.js";
import { cached } from "../text/cached.js";
import type { Limits } from "../text/limits.js";
import { START } from "../text/locator.js";
import { Reader } from "../text/reader.js";
import type { TextOptions } from "../text/scanner.js";
import type { TreeElement } from "../text/tree.js";
import { record, TreeCursor } from "../text/tree.js";

/** A text, as a tree of elements that know where in it they are. Each array of offsets is by an element's ordinal. */
export class Source {
  readonly trees: TreeElement[] = [];
  /** Where its start tag begins, or -1 for an element that comes from an entity. */
  readonly starts: number[] = [];
  /** Where its start tag ends, and its end tag. These are the same for an empty-element tag. */
  readonly opens: number[] = [];
  readonly ends: number[] = [];
  /** The ordinal of the next element that is not within it. */
  readonly nexts: number[] = [];
  private readonly reader: Reader;
  private readonly references = new Map<string, Reference>();

  constructor(
    readonly text: string,
    options: TextOptions,
  ) {
    const reader = new Reader(options, false);
    this.reader = reader;
    reader.feed(text, START);
    reader.next(false);
    record(reader, (tree, isStart) => {
      if (isStart) {
        this.trees.push(tree);
        this.starts.push(reader.frames.length > 0 ? -1 : reader.tagStart);
        this.opens.push(reader.offset);
        this.ends.push(0);
        this.nexts.push(0);
      } else {
        this.ends[tree.ordinal] = reader.offset;
        this.nexts[tree.ordinal] = this.trees.length;
      }
    });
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

export interface Reference {
  readonly text: string;
  /** Whether the DTD declares it. */
  readonly isEntity: boolean;
}

/** The source of a document. With `xinclude`, its trees have the included elements too. */
export function sourceFor(text: string, options: ReadOptions, limits: Limits, plan: Plan): Source {
  const load = loaderOf(options, false);
  const textOptions = textOptionsOf(options, limits, load, plan);
  const source = new Source(text, textOptions);
  if (options.xinclude) includeAll(() => new TreeCursor(source.trees[0] as TreeElement), textOptions, load)(undefined);
  return source;
}
