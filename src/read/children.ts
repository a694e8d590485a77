import type { ValueConstraint } from "../builders/constant.js";
import type { State } from "../builders/content/state.js";
import type { Body, Branch, Catchall, Field, Leaf, RepeatNode, TermNode } from "../plan/node.js";
import { isTuple } from "../plan/shapes/tuple.js";
import { toSlot } from "../plan/slots.js";
import { branchOf, listOf } from "../plan/young.js";
import { show } from "../restrictions/messages.js";
import { trim } from "../restrictions/strings/white-space.js";
import { notBlank } from "../text/characters.js";
import { skipElement } from "../text/tree.js";
import type { Binder } from "./binder.js";
import { bindElement } from "./element.js";
import { candidatesFor, edgesOf, findEdge, type Guess, mayRecur, type OrderViolation } from "./order.js";
import { isExtra, RecordReader } from "./record.js";
import { textWithin } from "./text.js";
import { isAbsent, skipAbsent } from "./tolerance/empty-child.js";
import { PASS_OVER } from "./tolerance/hints.js";
import { isTolerated, noteSkip, prefixSkips } from "./tolerance/skipped.js";
import { skipRefused } from "./tolerance/unknown.js";
import { bindPosition } from "./tuple.js";

/** A group, or a branch that is an array, ends where the next tag is not its own, and so has read one tag too far. */
export interface Lookahead {
  readonly body: Body;
  readonly slots: unknown[];
  /** Where `body` is a group's, that of the enclosing element. */
  readonly outermost?: Body | undefined;
  /** What `cursor.next` gave for that tag. */
  more: boolean | undefined;
}

/** Where compiled code or a stream has left off among an element's children, or where a group begins. */
interface Resumption {
  readonly state: State;
  /** The element's ordinal, and how many issues there were before it. */
  readonly ordinal: number;
  readonly start: number;
  /** Whether the cursor is on the start tag of the next child already. */
  readonly onTag: boolean;
  /** For a group: whether it ends before the tag at hand. The text before that tag is for this to deal with. */
  readonly endsAt?: (more: boolean, state: State) => boolean;
  readonly outermost?: Body;
  /** How the children before this point have strayed. */
  readonly violation?: OrderViolation | undefined;
}

/** Binds the children of the element at hand into the slots, and says how they strayed from the content model. */
export function bindChildren(
  binder: Binder,
  body: Body,
  slots: unknown[],
  constant: ValueConstraint | undefined,
  from?: Resumption,
): OrderViolation | undefined {
  const { cursor, issues, skipped, tolerant } = binder;
  const { ordinal } = from ?? cursor;
  const start = from?.start ?? issues.length;
  const keepBlank = body.mixed !== undefined || body.empty;
  let state = from?.state ?? (binder.anyOrder ? body.anyOrder : body.start);
  let previous: Guess = edgesOf(state);
  let violation = from?.violation;
  let lookahead: Lookahead | undefined = from?.onTag ? { body, slots, more: true } : undefined;
  const endsAt = from?.endsAt;

  for (;;) {
    const more = lookahead?.more ?? cursor.next(keepBlank);
    lookahead = undefined;
    if (endsAt !== undefined) {
      if (endsAt(more, state)) break;
    } else if (cursor.text !== "" && !bindLooseText(binder, body, slots, ordinal, start)) return undefined;
    if (!more) break;

    let edge = previous.guess;
    if (edge === undefined || edge.local !== cursor.local) {
      edge = edgesOf(state).byLocal.get(cursor.local);
      previous.guess = edge;
    }
    if (
      edge === undefined ||
      tolerant ||
      edge.uri !== cursor.uri ||
      (!edge.field.recurs && slots[edge.field.slot] !== undefined)
    ) {
      const candidates = candidatesFor(binder, body);
      if (candidates.length === 0 && isExtra(binder, body)) {
        slots[body.fields.length] ??= new RecordReader(binder, (body.catchall as Catchall).record, ordinal);
        (slots[body.fields.length] as RecordReader).take();
        if (issues.length > start && binder.overflows(start)) return undefined;
        continue;
      }
      const before = issues.length;
      const absent = tolerant && isAbsent(binder, candidates[0]);
      if (!absent) {
        const course: OrderViolation = violation ?? { state, gap: undefined, misplaced: [] };
        edge = findEdge(binder, body, slots, state, candidates, course);
        if (course.gap !== undefined || course.misplaced.length > 0) violation = course;
      }
      if (issues.length > start && binder.overflows(start)) return undefined;
      if (edge === undefined || absent) {
        // In mixed content, the words within an unknown element belong to the text around it.
        if (body.mixed !== undefined && candidates.length === 0) appendText(slots, body.mixed, textWithin(cursor));
        else if (issues.length > before && candidates.length === 0) skipRefused(binder, body, slots);
        else if (absent) skipAbsent(binder);
        else skipElement(cursor);
        continue;
      }
    }

    const { field, leaf } = edge;
    const mark = issues.length;
    const skips = skipped.length;
    const child = cursor.ordinal;
    state = edge.next;
    previous = edge;
    if (leaf.inArray) lookahead = { body, slots, outermost: from?.outermost, more: undefined };
    let value: unknown;
    if (edge.element !== undefined) value = bindElement(binder, edge.element);
    else if (isTuple(field.node))
      value = bindPosition(binder, field.node, (slots[field.slot] as unknown[] | undefined)?.length ?? 0, leaf.node);
    else value = bindTerm(binder, edge.term, leaf, 0, lookahead);
    if (field.repeated) append(slots, field, value);
    else slots[field.slot] = toSlot(value);
    if (skipped.length > skips) skippedInChild(binder, body, slots, field, child, skips);
    if (issues.length > mark && failsInChild(binder, body, slots, field, child, mark, start)) return undefined;
  }

  if (constant !== undefined && body.mixed !== undefined) applyConstant(binder, constant, body.mixed, slots, ordinal);
  if (violation === undefined && state.accepting && !(binder.anyOrder && body.order === "content")) return undefined;
  return { gap: undefined, misplaced: [], ...violation, state };
}

/** Whether a field of a body, or its catchall, is for children with the name of the one at hand. */
export function takesChild(binder: Binder, body: Body): boolean {
  return candidatesFor(binder, body).length > 0 || isExtra(binder, body);
}

/** Gives their paths to the issues, from `mark` on, of the child that was last stored. Says whether the walk must end. */
export function failsInChild(
  binder: Binder,
  body: Body,
  slots: unknown[],
  field: Field,
  ordinal: number,
  mark: number,
  start: number,
): boolean {
  if (field.repeated) {
    binder.prefix(mark, (slots[field.slot] as unknown[]).length - 1);
    binder.repeated.push(ordinal);
    binder.setAside(field.type, slots[field.slot], mark);
  }
  if (body.isObject) binder.prefix(mark, field.key);
  return binder.overflows(start);
}

/** The same for its skips. */
function skippedInChild(
  binder: Binder,
  body: Body,
  slots: unknown[],
  field: Field,
  ordinal: number,
  from: number,
): void {
  if (field.repeated) {
    prefixSkips(binder, from, (slots[field.slot] as unknown[]).length - 1);
    binder.repeated.push(ordinal);
  }
  if (body.isObject) prefixSkips(binder, from, field.key);
}

function append(slots: unknown[], { slot }: Field, value: unknown): unknown[] {
  const list = slots[slot] as unknown[] | undefined;
  if (list !== undefined) {
    list.push(value);
    return list;
  }
  const created = listOf(value);
  slots[slot] = created;
  return created;
}

function appendText(slots: unknown[], { slot }: Field, text: string): void {
  if (text !== "") slots[slot] = withText(slots[slot] as unknown[] | undefined, text);
}

/** Mixed content with some more text. */
export function withText(list: unknown[] | undefined, text: string): unknown[] {
  if (list === undefined) return listOf(text);
  if (typeof list[list.length - 1] === "string") list[list.length - 1] += text;
  else list.push(text);
  return list;
}

/** Deals with text among children. Returns whether to go on. */
export function bindLooseText(binder: Binder, body: Body, slots: unknown[], ordinal: number, start: number): boolean {
  const { text } = binder.cursor;
  if (body.mixed !== undefined) {
    appendText(slots, body.mixed, text);
    return true;
  }
  if (body.xpaths.length > 0 || (!body.empty && !notBlank.test(text))) return true;
  if (isTolerated(binder.unknownElements)) {
    if (notBlank.test(text)) noteSkip(binder, binder.unknownElements, () => `the text ${show(trim(text))}`, ordinal);
    return true;
  }
  const expected = body.children.length > 0 ? "only elements" : "no content";
  const message = `Expected ${expected}, found the text ${show(trim(text) || text)}`;
  binder.report("unexpected", message, ordinal).advice = `To pass over it, ${PASS_OVER}`;
  return !binder.overflows(start);
}

/** Mixed content takes a default when it is empty, and a fixed value must be all of it: XSD §3.3.4, clause 5. */
function applyConstant(
  binder: Binder,
  constant: ValueConstraint,
  mixed: Field,
  slots: unknown[],
  ordinal: number,
): void {
  if (constant.implied && slots[mixed.slot] === undefined) return;
  const list = (slots[mixed.slot] as unknown[] | undefined) ?? append(slots, mixed, constant.text);
  if (constant.fixed && (list.length > 1 || list[0] !== constant.text)) {
    binder.report("value", `Expected the fixed text ${show(constant.text)}, found other content`, ordinal);
  }
}

/** Binds the child at hand as `leaf`, which lies `depth` branches down from the field that `node` is part of. */
export function bindTerm(binder: Binder, node: TermNode, leaf: Leaf, depth: number, lookahead?: Lookahead): unknown {
  const { ordinal } = binder.cursor;
  const start = binder.issues.length;
  switch (node.kind) {
    case "element":
      return bindElement(binder, node);
    case "wildcard":
      return binder.refine(node, node.wildcard.reader.element(binder, node.wildcard), start, ordinal);
    case "choice": {
      const branch = leaf.route[depth] as Branch;
      const skips = binder.skipped.length;
      const value = bindTerm(binder, branch.node, leaf, depth + 1, lookahead);
      prefixSkips(binder, skips, "value");
      if (binder.issues.length > start) binder.prefix(start, "value");
      return binder.refine(node, branchOf(branch.key, value), start, ordinal);
    }
    case "object":
    case "record": {
      const { recurring } = binder;
      const { body } = lookahead as Lookahead;
      const recurs = binder.loose && node.kind === "object" && (mayRecur(leaf) || recurring.includes(body));
      if (recurs) recurring.push(node.body.get());
      const value = node.spread.read(binder, leaf.field, lookahead as Lookahead);
      if (recurs) recurring.pop();
      return value;
    }
    default:
      return bindItems(binder, node, leaf, depth, lookahead as Lookahead);
  }
}

/** A branch that is an array takes all the siblings in a row that belong to it. */
function bindItems(binder: Binder, node: RepeatNode, first: Leaf, depth: number, lookahead: Lookahead): unknown {
  const { body } = lookahead;
  const { cursor, issues } = binder;
  const { ordinal } = cursor;
  const start = issues.length;
  const values = listOf<unknown>();
  const belongs = (leaf: Leaf): boolean => leaf.route[depth - 1] === first.route[depth - 1];
  for (let leaf: Leaf | undefined = first; leaf !== undefined; ) {
    const [mark, skips, child] = [issues.length, binder.skipped.length, cursor.ordinal];
    if (node.positions !== undefined) values.push(bindPosition(binder, node, values.length, leaf.node));
    else values.push(bindTerm(binder, node.item, leaf, depth, lookahead));
    if (binder.skipped.length > skips) {
      binder.repeated.push(child);
      prefixSkips(binder, skips, values.length - 1);
    }
    if (issues.length > mark) {
      binder.repeated.push(child);
      if (binder.failsAt(values.length - 1, mark, start)) return values;
    }
    lookahead.more ??= cursor.next(body.mixed !== undefined);
    const [next] = lookahead.more && cursor.text === "" ? candidatesFor(binder, body) : [];
    leaf = next && belongs(next) ? next : undefined;
    if (leaf !== undefined) lookahead.more = undefined;
  }
  const mark = issues.length;
  const value = binder.refine(node, values, start, ordinal);
  // The anchor is the first item, not the parent from which the steps start.
  for (const { at } of issues.slice(mark)) at.steps = [];
  return value;
}
