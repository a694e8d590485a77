import type { Body, Node } from "../plan/node.js";
import type { Plan } from "../plan/plan.js";
import { catchIndex } from "../plan/wrappers.js";
import type { ReadScope } from "../restrictions/datatype.js";
import { cached } from "../text/cached.js";
import type { Cursor } from "../text/cursor.js";
import type { Limits } from "../text/limits.js";
import { Reader } from "../text/reader/reader.js";
import { TreeCursor, type TreeElement } from "../text/tree.js";
import { type Dangling, Identity } from "../validation/identity/identity.js";
import type { RawIssue } from "../validation/issue.js";
import type { Replay } from "../validation/replay.js";
import { Validation } from "../validation/validation.js";
import { mayCompile } from "../zod/effects.js";
import type { ReadOptions, Unknown } from "./options.js";
import type { Skipped } from "./tolerance/skipped.js";

/** What one pass over a document is given, beside the user's options. */
export interface Pass {
  readonly limits: Limits;
  readonly lenient?: boolean;
  /** Whether this is one record of a document, whose references to IDs may lead to others. */
  readonly partial?: boolean;
  readonly replay?: Replay;
  /** Whether to read from a tree, in which an element's later siblings can be seen. */
  readonly looksAhead?: boolean;
  /** The references that an earlier pass found to have no target. */
  readonly dangling?: Dangling;
  /** That pass. Its issues come first, as they may be why a target was not found. */
  readonly earlier?: Binder;
  /** The IDs and keys of the document that this is a part of. */
  readonly identity?: Identity;
  /** Called on the start tag of each element that is bound, and again with its body if it has one. */
  readonly trace?: (binder: Binder, body?: Body) => void;
}

/** The state of one pass over a document's events. The functions that bind each kind of node share it. */
export class Binder extends Validation implements ReadScope {
  readonly identity: Identity;
  readonly trace: Pass["trace"];
  readonly anyOrder: boolean;
  /** Whether names match loosely. */
  readonly loose: boolean;
  /** Whether a child needs a second look before it is bound. */
  readonly tolerant: boolean;
  /** The elements that have issues and are items of an array, whose paths therefore show an index. */
  readonly repeated: number[] = [];
  /** The cursor, if compiled code may read from it. That code gives no paths to skips, so not if a function wants those. */
  reader: Reader | undefined;
  /** What is done about unknown elements here: the call's option, or else the nearest `xml.element`'s. */
  unknownElements: Unknown | undefined;
  /** What was passed over, where a function is to be told. Like issues, skips get their paths on the way out. */
  readonly skipped: Skipped[] = [];
  /** The open groups that may come again, in which a later sibling may be for a later run. */
  readonly recurring: Body[] = [];
  /** Whether too many issues ended the walk within a `.catch()`, so that only a lenient pass can judge the document. */
  endedInCatch = false;
  protected aside: Map<unknown, RawIssue[]> | undefined = undefined;
  /** The plan of the document, if a whole one is being read. */
  plan: Plan | undefined = undefined;

  constructor(
    public cursor: Cursor,
    readonly options: ReadOptions,
    pass: Pass,
  ) {
    super(pass.limits, pass.lenient, pass.replay);
    this.identity = pass.identity ?? new Identity(this, pass.dangling, pass.partial, cursor);
    this.trace = pass.trace;
    this.anyOrder = options.order === "any";
    this.loose = options.ignoreCase === true || options.ignoreNamespaces === true;
    this.tolerant = this.loose || Boolean(options.emptyAsAbsent);
    this.unknownElements = options.unknownElements;
    const listens = typeof options.unknownElements === "function" || typeof options.unknownAttributes === "function";
    this.reader =
      cursor instanceof Reader && !this.tolerant && !listens && !pass.trace && mayCompile() ? cursor : undefined;
  }

  follow(plan: Plan): void {
    this.plan = plan;
    if (plan.listens) this.reader = undefined;
  }

  /** A walk that has ended at the limit on issues has left the cursor inside some element. */
  protected override mayGoOn(): boolean {
    if (this.lenient || this.issues.length <= this.limits.issues) return true;
    this.endedInCatch = true;
    return false;
  }

  /**
   * Takes out the issues, from `from` on, of an item of an array that has a `.catch()`. They wait for the array to end,
   * since among those of its siblings they would count towards the limit.
   */
  setAside(array: Node, items: unknown, from: number): void {
    if (catchIndex(array) < 0 || !this.mayGoOn()) return;
    this.aside ??= new Map();
    const kept = cached(this.aside, items, () => []);
    kept.push(...this.issues.splice(from).slice(0, this.limits.issues + 1 - kept.length));
  }

  /** Puts back the issues of an array's items. */
  takeBack(items: unknown): void {
    for (const issue of this.aside?.get(items) ?? []) this.issues.push(issue);
    this.aside?.delete(items);
  }

  lookup(prefix: string): string | undefined {
    return this.cursor.lookup(prefix);
  }

  /** Binds from a recorded element, with the cursor on its start tag. */
  within<T>(element: TreeElement, bind: () => T): T {
    const { cursor } = this;
    this.cursor = new TreeCursor(element);
    this.cursor.next(false);
    const value = bind();
    this.cursor = cursor;
    return value;
  }
}
