import type { State } from "../builders/content/automaton.js";
import type { Body, Branch, Declaration, Field, Leaf, RepeatNode, TermNode } from "../plan/node.js";
import { show } from "../restrictions/messages.js";
import { trim } from "../restrictions/white-space.js";
import { notBlank } from "../text/characters.js";
import { skipElement } from "../text/tree.js";
import type { Binder } from "./binder.js";
import { bindElement } from "./element.js";
import { candidatesFor, type Detour, edgesOf, findEdge, type Guess, isAbsent } from "./order.js";
import { bindWildcard } from "./wildcard.js";

/** Binds the children of the element at hand into the slots, and says how they strayed from the content model. */
export function bindChildren(
  binder: Binder,
  body: Body,
  slots: unknown[],
  declaration: Declaration,
): Detour | undefined {
  const { cursor, issues, tolerant } = binder;
  const { ordinal } = cursor;
  const start = issues.length;
  const keepBlank = body.mixed !== undefined || body.empty;
  let state: State = binder.anyOrder ? body.anyOrder.get() : body.start;
  let previous: Guess = edgesOf(state);
  let detour: Detour | undefined;

  for (;;) {
    let more = binder.held;
    if (more === undefined) more = cursor.next(keepBlank);
    else binder.held = undefined;
    if (cursor.text !== "" && !bindLooseText(binder, body, slots, ordinal, start)) return undefined;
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
      (!edge.field.repeated && slots[edge.field.slot] !== undefined)
    ) {
      const candidates = candidatesFor(binder, body);
      const absent = tolerant && isAbsent(binder, candidates[0]);
      if (!absent) {
        const course: Detour = detour ?? { state, gap: undefined, misplaced: [] };
        edge = findEdge(binder, body, slots, state, candidates, course);
        if (course.gap !== undefined || course.misplaced.length > 0) detour = course;
      }
      if (issues.length > start && binder.overflows(start)) return undefined;
      if (edge === undefined || absent) {
        skipElement(cursor);
        continue;
      }
    }

    const { field, leaf } = edge;
    const mark = issues.length;
    const child = cursor.ordinal;
    state = edge.next;
    previous = edge;
    const value =
      edge.element === undefined ? bindTerm(binder, body, edge.term, leaf, 0) : bindElement(binder, edge.element);
    const list = field.repeated ? append(slots, field, value) : undefined;
    if (list === undefined) slots[field.slot] = binder.stored(value);
    if (issues.length > mark) {
      if (list !== undefined) {
        binder.prefix(mark, list.length - 1);
        binder.repeated.push(child);
      }
      if (!body.bare) binder.prefix(mark, field.key);
      if (binder.overflows(start)) return undefined;
    }
  }

  if (declaration.constant !== undefined && body.mixed !== undefined) {
    applyConstant(binder, declaration, body.mixed, slots, ordinal);
  }
  if (detour === undefined && state.accepting && !(binder.anyOrder && body.order === "content")) return undefined;
  return { gap: undefined, misplaced: [], ...detour, state };
}

function append(slots: unknown[], { slot }: Field, value: unknown): unknown[] {
  const list = slots[slot] as unknown[] | undefined;
  if (list !== undefined) {
    list.push(value);
    return list;
  }
  const created = [value];
  slots[slot] = created;
  return created;
}

/** Deals with text among children. Returns whether to go on. */
function bindLooseText(binder: Binder, body: Body, slots: unknown[], ordinal: number, start: number): boolean {
  const { text } = binder.cursor;
  if (body.mixed !== undefined) {
    const list = slots[body.mixed.slot] as unknown[] | undefined;
    if (typeof list?.at(-1) === "string") list[list.length - 1] += text;
    else append(slots, body.mixed, text);
    return true;
  }
  if (body.xpaths.length > 0 || (!body.empty && !notBlank.test(text))) return true;
  if (binder.options.unknownElements === "ignore") {
    if (notBlank.test(text)) binder.ignored++;
    return true;
  }
  const expected = body.children.length > 0 ? "only elements" : "no content";
  const cure = 'To pass over it, set unknownElements: "ignore"';
  binder.report("unexpected", `Expected ${expected}, found the text ${show(trim(text) || text)}. ${cure}`, ordinal);
  return !binder.overflows(start);
}

/** Mixed content takes a default when it is empty, and a fixed value must be all of it: XSD §3.3.4, clause 5. */
function applyConstant(
  binder: Binder,
  { constant }: Declaration,
  mixed: Field,
  slots: unknown[],
  ordinal: number,
): void {
  if (constant === undefined) return;
  const list = (slots[mixed.slot] as unknown[] | undefined) ?? append(slots, mixed, constant.text);
  if (constant.fixed && (list.length > 1 || list[0] !== constant.text)) {
    binder.report("value", `Expected the fixed text ${show(constant.text)}, found other content`, ordinal);
  }
}

/** Binds the child at hand as `leaf`, which lies `depth` branches down from the field that `node` is part of. */
export function bindTerm(binder: Binder, body: Body, node: TermNode, leaf: Leaf, depth: number): unknown {
  const { ordinal } = binder.cursor;
  const start = binder.issues.length;
  switch (node.kind) {
    case "element":
      return bindElement(binder, node);
    case "wildcard":
      return binder.refine(node, bindWildcard(binder, node.wildcard), start, ordinal);
    case "choice": {
      const branch = leaf.route[depth] as Branch;
      const value = bindTerm(binder, body, branch.node, leaf, depth + 1);
      if (binder.issues.length > start) binder.prefix(start, "value");
      return binder.refine(node, { kind: branch.key, value }, start, ordinal);
    }
    default:
      return bindRun(binder, body, node, leaf, depth);
  }
}

/** A branch that is an array takes all the siblings in a row that belong to it. */
function bindRun(binder: Binder, body: Body, node: RepeatNode, first: Leaf, depth: number): unknown {
  const { cursor, issues } = binder;
  const { ordinal } = cursor;
  const start = issues.length;
  const values: unknown[] = [];
  const belongs = (leaf: Leaf): boolean => leaf.route[depth - 1] === first.route[depth - 1];
  for (let leaf: Leaf | undefined = first; leaf !== undefined; ) {
    const [mark, child] = [issues.length, cursor.ordinal];
    values.push(bindTerm(binder, body, node.item, leaf, depth));
    if (issues.length > mark) {
      binder.repeated.push(child);
      if (binder.failsAt(values.length - 1, mark, start)) return values;
    }
    binder.held ??= cursor.next(body.mixed !== undefined);
    const [next] = binder.held && cursor.text === "" ? candidatesFor(binder, body) : [];
    leaf = next && belongs(next) ? next : undefined;
    if (leaf !== undefined) binder.held = undefined;
  }
  const mark = issues.length;
  const value = binder.refine(node, values, start, ordinal);
  // The anchor is the first item, not the parent from which the steps start.
  for (const { at } of issues.slice(mark)) at.steps = [];
  return value;
}
