import type { Body, Field } from "../../plan/node.js";
import type { Plan } from "../../plan/plan.js";
import type { Cursor } from "../../text/cursor.js";
import type { Limits } from "../../text/limits.js";
import { toClark } from "../../text/names.js";
import { Reader } from "../../text/reader/reader.js";
import { OnePassIdentity, type Reference } from "../../validation/identity/one-pass.js";
import { finalize, issueAt, type RawIssue, type XmlIssue } from "../../validation/issue.js";
import { copyIssue, Replay } from "../../validation/replay.js";
import { Binder } from "../binder.js";
import type { ReadOptions } from "../options.js";
import { listSkips, placedSkips, told } from "../tolerance/skipped.js";
import type { Parent } from "./parent.js";

/** An issue that was reported in an earlier step, and is back only for a field's checks to see. */
type Recalled = RawIssue & { recalled?: true };

/** A step that has a forward reference is done twice if compiled code began it, and such steps tend to come together. */
const PAUSE = 16;

const isEntries = ({ type }: Field): boolean => type.spread?.kind === "entries";

/** A binder that goes through a document in steps: a tag of a parent, or some of its children. */
export class StepBinder extends Binder {
  declare identity: OnePassIdentity;
  declare replay: Replay;
  declare trace: Binder["trace"];
  private readonly compiles: boolean;
  /** For how many more steps compiled code is not to be tried. */
  private pause = 0;
  /** The last element that the binder itself has begun as an object. */
  private object: { body: Body; ordinal: number } | undefined;

  /** `outside` has the document's DTD. */
  constructor(plan: Plan, outside: Reader, options: ReadOptions, limits: Limits) {
    // Being lenient, it gets to the end of a record however many issues that has.
    super(outside, options, { limits, lenient: true });
    this.follow(plan);
    this.compiles = this.reader !== undefined;
    this.identity = new OnePassIdentity(this, outside, (reference) => this.noteReference(reference));
    this.trace = (_, body) => {
      this.object = body && { body, ordinal: this.cursor.ordinal };
    };
  }

  readFrom(cursor: Cursor): void {
    this.cursor = cursor;
    this.reader = this.compiles && this.pause === 0 && cursor instanceof Reader ? cursor : undefined;
  }

  /** A reference gets its paths as a skip does: on the way out, and with no effect on the value. */
  private noteReference(reference: Reference): void {
    const { message, ordinal, id, attribute } = reference;
    const body = this.object?.ordinal === ordinal ? this.object.body : undefined;
    const field = (attribute ?? (id === undefined ? undefined : body?.text)) as Field | undefined;
    let path = field === undefined ? [] : [field.key];
    if (field && body?.anyAttributes && !body.fields.includes(field))
      path = [body.anyAttributes.key, toClark(field.uri, field.local)];
    const steps = attribute ? [{ local: attribute.local, attribute: true as const }] : [];
    const listener = ({ xml, path: outer }: XmlIssue): void => {
      reference.issue = { ...issueAt({ ...xml, rule: "identity" }, message), path: [...outer, ...path] };
    };
    this.skipped.push({ code: "custom", message, path: [], at: { rule: "identity", ordinal, steps }, listener });
  }

  /**
   * Does a step in a parent until it stands. It is taken back and done again once its asynchronous checks have answered,
   * or if compiled code has met a reference, to which that gives no path. The user's functions still run once.
   *
   * What a catchall or `xml.entries` has gathered cannot be taken back, so with `rehearses` it is first done without that.
   */
  *settle<T>(parent: Parent, work: () => T, rehearses = false): Generator<Promise<unknown>, T> {
    const { slots } = parent;
    const { fields } = parent.level.body;
    const { collecting } = this;
    const lengths = parent.level.arrays.map(({ slot }) => (slots[slot] as unknown[] | undefined)?.length ?? 0);
    this.replay = new Replay();
    for (let rehearsal = rehearses; ; ) {
      const undo = this.identity.checkpoint();
      parent.slots = rehearsal
        ? fields.map((field) => (isEntries(field) ? undefined : slots[field.slot]))
        : slots.slice();
      this.types = parent.types;
      this.unknownElements = parent.unknownElements;
      const result = work();
      const { waiting } = this.replay;
      const hasReferences = this.identity.references.length > 0;
      const lacksPaths = hasReferences && this.reader !== undefined;
      this.pause = hasReferences ? PAUSE : Math.max(this.pause - 1, 0);
      if (waiting.length === 0 && !lacksPaths && !rehearsal) return result;

      undo();
      for (const [at, { slot }] of parent.level.arrays.entries())
        (slots[slot] as unknown[] | undefined)?.splice(lengths[at]);
      for (const issues of this.aside?.values() ?? [])
        issues.splice(0, Infinity, ...issues.filter((it) => !it.pending));
      this.clear();
      this.collecting = collecting;
      rehearsal &&= waiting.length > 0;
      if (waiting.length > 0) yield Promise.all(waiting.splice(0));
    }
  }

  /** What the checks under way come to no longer matters, and must not surface as unhandled. */
  abandon(): void {
    Promise.allSettled(this.replay?.waiting ?? []);
  }

  /** Brings back an issue of an earlier step, for Zod's checks to see. It is not reported again. */
  recall(issue: RawIssue): void {
    this.issues.push({ ...copyIssue(issue), recalled: true } as Recalled);
  }

  /**
   * Ends a step in a parent: tells of its skips, and gives its issues. `path` leads to the value that it was in. If it
   * bound an item of the array on the path, which the binder always sees as the first, `index` is the true one.
   */
  conclude(parent: Parent, path: readonly PropertyKey[], index?: number): XmlIssue[] {
    const complete = (own: PropertyKey[]): void => {
      const depth = parent.level.body.isObject ? 1 : 0;
      if (index !== undefined && own[depth] === 0) own[depth] = index;
      own.unshift(...path);
    };
    let issues: XmlIssue[] = [];
    if (this.issues.length > 0) {
      const { node } = parent.level;
      if (node !== undefined) this.claim(0, node);
      const raised = this.issues.filter((issue: Recalled) => !issue.recalled);
      for (const issue of raised) {
        parent.noteFault(copyIssue(issue));
        complete(issue.path);
      }
      issues = finalize(raised, this.limits, (kept) => parent.locate(kept, this.repeated));
    }
    if (this.skipped.length > 0) {
      const skips = listSkips(this.skipped);
      for (const skip of skips) complete(skip.path);
      told({ value: undefined, issues, skipped: placedSkips(skips, parent.locate(skips, this.repeated)) });
    }
    for (const { issue } of this.identity.commit()) if (issue !== undefined) issues.push(issue);
    this.clear();
    return issues;
  }

  private clear(): void {
    for (const list of [this.issues, this.skipped, this.repeated, this.atoms]) if (list.length > 0) list.length = 0;
    this.forgetResults();
  }
}
