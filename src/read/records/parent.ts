import { setOwn } from "../../builders/any-element.js";
import type { State } from "../../builders/content/state.js";
import { formatSteps, property, type Step } from "../../plan/path.js";
import { fromSlot, toSlot } from "../../plan/slots.js";
import { hasCodec } from "../../plan/wrappers.js";
import { cached } from "../../text/cached.js";
import type { Cursor, Position } from "../../text/cursor.js";
import type { TreeElement } from "../../text/tree.js";
import type { RawIssue, XmlLocation } from "../../validation/issue.js";
import type { Binder } from "../binder.js";
import { locate } from "../document/locate.js";
import type { OrderViolation } from "../order.js";
import type { Level } from "./path.js";

type Place = Omit<XmlLocation, "rule">;

/** What it takes to give a place to an issue in a child, or about it. */
export interface Child {
  readonly local: string;
  /** Its number among the siblings with that name, and whether paths show that even if it is 1. */
  readonly nth: number;
  indexed: boolean;
  readonly ordinal: number;
  readonly position: Position | undefined;
  /** Reads it again, unless its text has been let go. */
  open: (() => Cursor) | undefined;
}

/** Where an element stands in the value of the document. */
export interface Setting {
  readonly outer: Parent;
  readonly self: Child;
  readonly tag: TreeElement;
  /** The path of its value; and that of the element, which for a derived type is one key shorter. */
  readonly path: readonly PropertyKey[];
  readonly elementPath: readonly PropertyKey[];
  /** The objects around its value, and the function that puts that into the last of them. */
  readonly around: readonly object[];
  readonly attach: (value: unknown) => void;
}

function stepTo({ local, nth, indexed }: Omit<Child, "ordinal" | "position" | "open">): string {
  return formatSteps([{ local, nth: nth > 1 || indexed ? nth : undefined }]);
}

/** An open element on the way to the records, or the document: what the binder would have on its call stack. */
export class Parent {
  readonly path: readonly PropertyKey[];
  slots: unknown[];
  state: State;
  violation: OrderViolation | undefined;
  types: Binder["types"];
  unknownElements: Binder["unknownElements"];
  /** How many items the field on the path has had; and their branches, where a content model will ask for those. */
  count = 0;
  readonly kinds: unknown[] = [];
  /** The item that was one too many, by the maximum that it broke. */
  readonly surplus = new Map<number, Child>();

  /** The children that a later issue may be about, in order, and how much text is kept for them. */
  readonly children: Child[] = [];
  size = 0;
  private readonly counts = new Map<string, number>();
  /** For each field that has had issues, one of them: preferably one that keeps refinements from running. */
  readonly faults = new Map<PropertyKey, RawIssue>();
  /** The same for all that is within it. */
  innerFault: RawIssue | undefined;

  /** Its value, unless it is only a wrapper; and that with all the objects around it. */
  private readonly object: Record<string, unknown> = {};
  readonly objects: readonly object[];
  /** Whether the slots have more than the object has. */
  stale = true;

  constructor(
    readonly level: Level,
    private readonly anyOrder: boolean,
    readonly setting?: Setting,
  ) {
    const { body, field } = level;
    const { around = [], attach } = setting ?? {};
    this.slots = new Array(body.fields.length);
    this.objects = body.isObject ? [...around, this.object] : around;
    this.path = setting?.path ?? [];
    this.state = anyOrder ? body.anyOrder : body.start;
    if (body.isObject) attach?.(this.object);
    if (field.repeated) this.attach([]);
  }

  /** How its children have strayed so far, as a copy for the binder to go on with. */
  course(): OrderViolation {
    const { gap, misplaced = [] } = this.violation ?? {};
    return { state: this.state, gap, misplaced: misplaced.slice(0, 1) };
  }

  advance(state: State, course: OrderViolation | undefined): void {
    this.state = state;
    if (course?.gap !== undefined || course?.misplaced.length) this.violation = course;
  }

  /** Counts an item of the field on the path. */
  addItem(item: unknown): void {
    const { maxima, body } = this.level;
    if (maxima.includes(this.count)) this.surplus.set(this.count, this.children.at(-1) as Child);
    // Only the end tag shows whether children in any order fit a content model.
    if (this.anyOrder && body.order === "content") this.kinds.push(property(item, "kind"));
    this.count++;
  }

  noteFault(issue: RawIssue): void {
    const { body, field } = this.level;
    const [key] = issue.path;
    const isBesidePath = body.isObject && key !== undefined && key !== field.key;
    if (isBesidePath && (!issue.continue || !this.faults.has(key))) this.faults.set(key, issue);
    for (let at: Parent | undefined = this; at !== undefined; at = at.setting?.outer)
      if (!issue.continue || at.innerFault === undefined) at.innerFault = issue;
  }

  /** Puts its finished value where the refinements of the elements around it will see it, unless it is an array's item. */
  handOver(value: unknown): void {
    const { outer, around } = this.setting as Setting;
    const { repeated, slot } = outer.level.field;
    if (repeated) return;
    const holders = around.slice(outer.objects.length);
    outer.slots[slot] = toSlot(holders.reduceRight((inner, holder) => ({ ...holder, value: inner }), value));
  }

  /** Sets the field on the path. */
  attach(value: unknown): void {
    if (this.level.body.isObject) setOwn(this.object, this.level.field.key, value);
    else this.setting?.attach(value);
  }

  /** Gives the object the fields so far, short of those that Zod has yet to make something else of. */
  publishSlots(): void {
    for (const field of this.stale ? this.level.body.fields : []) {
      const isRaw = (field.recurs || field.role === "anyAttributes") && (hasCodec(field.type) || field.type.spread);
      this.publish(field.key, isRaw ? undefined : fromSlot(this.slots[field.slot]));
    }
    this.stale = false;
  }

  /** A field that has an issue is left out, since its value may not be of its type. */
  publish(key: string, value: unknown): void {
    if (key === this.level.field.key) return;
    if (this.faults.has(key)) delete this.object[key];
    else if (value !== undefined) setOwn(this.object, key, value);
  }

  /** Adds the child whose start tag the cursor is on. */
  add({ local, ordinal }: Cursor, position: Position | undefined, open: () => Cursor): Child {
    const child = { local, nth: (this.counts.get(local) ?? 0) + 1, indexed: false, ordinal, position, open };
    this.counts.set(local, child.nth);
    this.children.push(child);
    return child;
  }

  /** Counts text that is kept. A tiny child costs far more memory than its text, so where there are many, each counts for more. */
  charge(size: number): void {
    this.size += this.children.length > 1000 ? Math.max(size, 128) : size;
  }

  /** Lets go of the last child. Its position stays if an issue at the end tag may be about it. */
  forgetLast(): void {
    const child = this.children.pop() as Child;
    child.open = undefined;
    if (child.nth === 1) this.charge(child.local.length);
    const isNeeded = child.nth === 1 || child.ordinal === this.violation?.gap?.ordinal;
    if (isNeeded || this.surplus.get(this.count - 1) === child) this.children.push(child);
  }

  /** Its path in the XML. */
  xmlPath(): string {
    return this.setting === undefined ? "" : this.setting.outer.xmlPath() + stepTo(this.setting.self);
  }

  pathOfNext(local: string): string {
    const { named } = this.level.body;
    const indexed = named.get(local)?.[0].field.repeated ?? false;
    return this.xmlPath() + stepTo({ local, nth: (this.counts.get(local) ?? 0) + 1, indexed });
  }

  /** As `locate`, for issues in this element, its children or the start tags around it. */
  locate(raised: readonly RawIssue[], repeated: readonly number[]): Place[] {
    for (let at = this.setting; at !== undefined; at = at.outer.setting)
      at.self.indexed = at.outer.level.field.repeated;
    for (const ordinal of repeated) {
      const child = this.childAround(ordinal);
      if (child?.ordinal === ordinal) child.indexed = true;
    }
    const byChild = new Map<Child, { outer: Parent; issues: RawIssue[] }>();
    for (const issue of raised) {
      const [outer, child] = this.anchor(issue);
      cached(byChild, child, () => ({ outer, issues: [] })).issues.push(issue);
    }
    const places = new Map<RawIssue, Place>();
    for (const [child, { outer, issues }] of byChild) {
      const { open, position } = child;
      const own = open
        ? locate(open(), issues, repeated)
        : issues.map(({ at }) => ({ path: formatSteps([child, ...at.steps]), ...position }));
      const path = outer.xmlPath() + stepTo(child);
      for (const [index, place] of own.entries())
        places.set(issues[index], { ...place, path: path + place.path.replace(/^\/[^/]*/, "") });
    }
    return raised.map((issue) => places.get(issue) as Place);
  }

  /** The child that an issue is in, and the parent of that. An issue with steps to a child is moved there. */
  private anchor(issue: RawIssue): [Parent, Child] {
    const { rule, ordinal, steps } = issue.at;
    const { outer, self } = this.setting ?? {};
    if (outer === undefined || self === undefined || ordinal > self.ordinal)
      return [this, this.childAround(ordinal) ?? this.children[0]];
    if (ordinal < self.ordinal) return outer.anchor(issue);
    const [step, ...below] = steps as (Step | undefined)[];
    const child = this.children.find(({ local, nth }) => local === step?.local && nth === (step.nth ?? 1));
    if (child === undefined || step?.attribute) return [outer, self];
    child.indexed ||= step?.nth !== undefined;
    issue.at = { rule, ordinal: child.ordinal, steps: below as Step[] };
    return [this, child];
  }

  /** The last child that does not begin after the element with this ordinal. */
  private childAround(ordinal: number): Child | undefined {
    let [low, high] = [0, this.children.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.children[middle].ordinal <= ordinal) low = middle + 1;
      else high = middle;
    }
    return this.children[low - 1];
  }
}
