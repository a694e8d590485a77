import { planOf } from "../../plan/plan.js";
import { withAliases } from "../../text/aliases.js";
import type { Cursor, Position } from "../../text/cursor.js";
import { TextError } from "../../text/error.js";
import { type Limits, pastLimit } from "../../text/limits.js";
import { XINCLUDE_NAMESPACE } from "../../text/names.js";
import type { Reader, TextOptions } from "../../text/reader/reader.js";
import type { Opener } from "../../text/reader/repair.js";
import type { FramedElement } from "../../text/stream/document.js";
import { type OutlinePart, OutlineReader } from "../../text/stream/outline.js";
import { record, recordStartTag, TreeCursor, type TreeElement, withPositions } from "../../text/tree.js";
import { refuseRules } from "../../validation/rules.js";
import type { Schema } from "../../zod/definition.js";
import { bindChildren, bindLooseText, takesChild } from "../children.js";
import { refuseRoot } from "../document/document.js";
import type { Event } from "../document/pump.js";
import { cursorsOf, framingOptionsOf, listenerOf, loaderOf, textOptionsOf, Wait } from "../document/source.js";
import { includeAll } from "../document/xinclude.js";
import { limitsOf, type ReadOptions } from "../options.js";
import { candidatesFor } from "../order.js";
import { StepBinder } from "./binder.js";
import { Parent, type Setting } from "./parent.js";
import { type Level, levelOf } from "./path.js";
import type { XmlRecord } from "./path-type.js";
import { bindEndTag, bindStartTag, cursorOn, type Entrance, enter, entranceAt } from "./tags.js";

type RecordEvent = Event<XmlRecord<unknown, object[]>>;

type Events<T = void> = Generator<RecordEvent, T>;

/** A whole child of a parent. */
interface Piece {
  readonly open: () => Cursor;
  readonly position: Position | undefined;
  /** Holds on to its text, and says how much that is with what its entities have added. */
  readonly keep: () => number;
  /** Whether it stands in the source as an `xi:include`, which `open` replaces. */
  readonly isInclude?: () => boolean;
}

/** Takes the binder through a document that arrives in parts. */
export class Walk {
  readonly reader: OutlineReader;
  private readonly binder: StepBinder;
  private readonly load: ReturnType<typeof loaderOf>;
  private readonly textOptions: TextOptions;
  private readonly limits: Limits;
  /** The innermost open element. When a record is given, this is the one that has it. */
  parent: Parent;
  /** The level of an element that the reader has entered, and the binder has not yet. */
  private entering: Level | undefined;
  /** That of the next element. */
  private ordinal = 0;
  /** Siblings that wait to be bound together, since one may have to see the next. */
  private run: TreeElement[] = [];
  /** What the part at hand has come to. Yielding it from where it was found would pass through every generator on the way. */
  private readonly found: RecordEvent[] = [];
  private isWrongDocument = false;

  constructor(
    schema: Schema,
    path: unknown,
    private readonly options: ReadOptions,
  ) {
    refuseRules(options, "by xml.records, which never holds the whole document: use xml.parse");
    const limits = limitsOf(options);
    const plan = planOf(schema);
    this.limits = limits;
    this.parent = new Parent(levelOf(plan, path), false);
    const guide = {
      names: () => (this.entering ?? this.parent.level).names,
      pathOfChild: (local: string) =>
        this.entering ? `${this.reader.outside.path()}/${local}` : this.parent.pathOfNext(local),
    };
    this.load = loaderOf(options, true);
    this.textOptions = textOptionsOf(options, limits, this.load, plan);
    this.reader = new OutlineReader(guide, framingOptionsOf(options, limits, plan), listenerOf(options));
    this.binder = new StepBinder(plan, this.reader.outside, options, limits);
    this.parent.unknownElements = options.unknownElements;
  }

  *events(): Events {
    while (!this.isWrongDocument) {
      const part = this.reader.next() ?? (yield* this.awaitPart());
      if (part === undefined) break;
      try {
        yield* this.take(part);
      } catch (error) {
        this.binder.abandon();
        throw error;
      } finally {
        while (this.found.length > 0) yield this.found.shift();
      }
    }
    const dangling = this.binder.identity.dangling().flatMap(({ issue }) => issue ?? []);
    const most = Math.max(this.limits.issues, 1);
    for (let from = 0; from < dangling.length; from += most) yield dangling.slice(from, from + most);
  }

  private *awaitPart(): Events<OutlinePart | undefined> {
    for (;;) {
      const part = this.reader.next();
      if (part !== undefined || this.reader.finished) return part;
      yield;
    }
  }

  private take(part: OutlinePart): Events {
    if (part.kind === "element") return this.child(this.pieceOf(part.element), part.text);
    return part.kind === "tag" ? this.startTag(part.tag, part.text) : this.endTag(part.text);
  }

  private pieceOf(element: FramedElement): Piece {
    const { options, ordinal } = this;
    let last: Reader | undefined;
    const own: Opener = (listener) => {
      last = element.open(listener, ordinal);
      return last;
    };
    const whole = options.xinclude ? includeAll(own, this.textOptions, this.load, this.reader.baseUrl()) : own;
    const open = cursorsOf(whole, options);
    const keep = (): number => {
      const size = element.size + (last?.expansion ?? 0);
      last = undefined;
      element.keep();
      return size;
    };
    const isInclude = (): boolean => onRoot(element.open()).uri === XINCLUDE_NAMESPACE;
    return { open, keep, isInclude, position: element.position };
  }

  private *startTag(own: TreeElement, text: string): Events {
    const { binder, reader, parent: outer } = this;
    own.ordinal = this.ordinal;
    const cursor = onRoot(withAliases(new TreeCursor(own), this.options.namespaceAliases));
    const tag = cursor instanceof TreeCursor ? own : withPositions(recordStartTag(cursor), cursor);
    const piece = { open: () => new TreeCursor(tag), position: tag.positions?.[0], keep: () => 0 };
    binder.readFrom(cursorOn(tag));
    const isOnPath = candidatesFor(binder, outer.level.body).some((leaf) => outer.level.below.has(leaf));
    if (outer.setting === undefined && !takesChild(binder, outer.level.body)) return yield* this.child(piece, "");
    if (!isOnPath) return reader.decline(text);
    yield* this.flush(text);
    const entrance = entranceAt(binder, outer, tag);
    if (entrance === undefined) return;
    reader.enter();
    if (!this.options.emptyAsAbsent) return yield* this.enter(entrance);

    // An element with no children may count as absent, which is for the binder to say of the whole of it.
    this.entering = entrance.level;
    const first = (yield* this.awaitPart()) as OutlinePart;
    this.entering = undefined;
    tag.closing = first.kind === "end" ? first.text : "";
    if (first.kind === "end") return yield* this.child(piece, "");
    yield* this.enter(entrance);
    yield* this.take(first);
  }

  private *enter(entrance: Entrance): Events {
    const { binder, parent: outer } = this;
    const parent = enter(binder, outer, entrance);
    this.ordinal++;
    this.conclude(outer);
    this.parent = parent;
    yield* binder.settle(parent, () => bindStartTag(binder, parent, entrance));
    this.conclude(parent);
  }

  private *endTag(text: string): Events {
    const { binder, parent } = this;
    const { outer, elementPath } = parent.setting as Setting;
    yield* this.flush(text);
    const value = yield* binder.settle(parent, () => bindEndTag(binder, parent));
    this.conclude(parent);
    for (const [key, part] of parent.level.body.isObject ? Object.entries(value ?? {}) : []) parent.publish(key, part);
    if (binder.identity.watching) yield* binder.settle(parent, () => binder.identity.leave());
    this.conclude(parent, elementPath);
    parent.handOver(value);
    outer.forgetLast();
    this.parent = outer;
  }

  private *child({ open, position, keep, isInclude }: Piece, text: string): Events {
    const { binder, parent } = this;
    const { body, field, hasRuns } = parent.level;
    const gathers = hasRuns || binder.loose;
    if (gathers) keep();
    const { xinclude } = this.options;
    const cursor = xinclude ? yield* included(open) : onRoot(open());
    binder.readFrom(cursor);
    const candidates = candidatesFor(binder, body);
    const isOnPath = candidates.some((leaf) => leaf.field === field);
    const isKnown = candidates.length > 0 || takesChild(binder, body);
    const waits = !isOnPath && (isKnown ? gathers : this.run.length > 0);
    if (!waits && (text !== "" || this.run.length > 0)) yield* this.flush(text);
    const child = parent.add(cursor, position, open);
    const { count } = parent;
    if (!isKnown && parent.setting === undefined) {
      // The rest of a wrong file is not read: it could only be too large, or take long.
      this.isWrongDocument = true;
      refuseRoot(binder, body);
      return void this.conclude(parent);
    }
    if (xinclude && candidates.some((leaf) => parent.level.below.has(leaf)) && isInclude?.()) {
      const message = "A stream cannot follow an xi:include that brings in a parent of records";
      throw new TextError("syntax", message, position, parent.xmlPath() || "/");
    }

    if (waits || binder.tolerant || cursor instanceof TreeCursor || xinclude) {
      let last = Object.assign(record(cursor), { before: waits ? text : "" });
      this.run.push(last);
      while (last.children.length > 0) last = last.children.at(-1) as TreeElement;
      this.ordinal = last.ordinal + 1;
      if (!waits) yield* this.flush("");
    } else {
      yield* this.bind(firstThen(cursor, open), false, !isOnPath);
      this.ordinal = binder.cursor.ordinal + 1;
    }

    if (parent.count > count || !(isKnown || waits)) parent.forgetLast();
    else parent.charge(keep() + text.length);
    if (parent.size > this.limits.recordSize) {
      const message = pastLimit("There is too much beside the records", "recordSize", this.limits);
      throw new TextError("limit", message, child.position, parent.xmlPath() || "/");
    }
  }

  /** Binds the siblings that wait, and the text after them. */
  private *flush(closing: string): Events {
    const { run: children, parent } = this;
    if (children.length === 0 && closing === "") return;
    this.run = [];
    const tree = { ...(parent.setting?.tag ?? children[0]), children, closing };
    // A root must have no parent, or `emptyAsAbsent` would pass over it.
    if (parent.setting !== undefined) for (const child of children) child.parent = tree;
    yield* this.bind(() => cursorOn(tree), true, true);
  }

  /** `begin` gives a cursor on one child, or for a run on an element that has just those children. */
  private *bind(begin: () => Cursor, isRun: boolean, mayGather: boolean): Events {
    const { binder, parent } = this;
    const { body, field, hasRuns } = parent.level;
    const ordinal = parent.setting?.self.ordinal ?? -1;
    let { state } = parent;
    const endsAt = (more: boolean, reached: typeof state): boolean => {
      state = reached;
      if (isRun && binder.cursor.text !== "") bindLooseText(binder, body, parent.slots, ordinal, 0);
      return !more;
    };
    const work = (): ReturnType<typeof bindChildren> => {
      binder.readFrom(begin());
      const from = {
        state: parent.state,
        ordinal,
        start: 0,
        onTag: !isRun,
        endsAt,
        violation: parent.violation && parent.course(),
      };
      const violation = bindChildren(binder, body, parent.slots, undefined, from);
      binder.cursor.finish();
      return violation;
    };
    const course = yield* binder.settle(parent, work, mayGather && (hasRuns || body.catchall !== undefined));
    parent.advance(state, course);

    const items = field.repeated ? (parent.slots[field.slot] as unknown[] | undefined) : undefined;
    if (items === undefined) {
      parent.stale = true;
      this.conclude(parent);
      return;
    }
    parent.slots[field.slot] = undefined;
    parent.addItem(items[0]);
    if (!this.conclude(parent, parent.path, parent.count - 1) || parent.level.below.size > 0) return;
    parent.publishSlots();
    this.found.push({ item: { value: items[0], parents: parent.objects.slice() } });
  }

  /** Ends a step, and says whether it was valid. */
  private conclude(parent: Parent, path = parent.path, index?: number): boolean {
    const issues = this.binder.conclude(parent, path, index);
    if (issues.length > 0) this.found.push(issues);
    return issues.length === 0;
  }
}

function onRoot(cursor: Cursor): Cursor {
  cursor.next(false);
  return cursor;
}

/** A cursor on a child, once all that it includes is there. */
function* included(open: () => Cursor): Events<Cursor> {
  for (;;) {
    try {
      return onRoot(open());
    } catch (error) {
      if (!(error instanceof Wait)) throw error;
      yield error.promise;
    }
  }
}

/** Gives a cursor that is on a child's start tag already, and new ones if the step is done again. */
function firstThen(first: Cursor, open: () => Cursor): () => Cursor {
  const unread = [first];
  return () => unread.pop() ?? onRoot(open());
}
