import { arrange } from "../../builders/content/arrange.js";
import type { Token } from "../../builders/content/particle.js";
import type { State } from "../../builders/content/state.js";
import type { Body, Field, Leaf } from "../../plan/node.js";
import { candidatesFor, edgesOf, findEdge } from "../../read/order.js";
import { isAbsent } from "../../read/tolerance/empty-child.js";
import { cached } from "../../text/cached.js";
import type { Element } from "../document/element.js";
import type { Rearrangement } from "../document/layout.js";
import type { Patcher } from "../patcher.js";
import type { Child } from "./items.js";
import { longestAscent } from "./match.js";
import { childOf, type Run, runOf } from "./runs.js";

/** The children that each field of a body was read from, by its key. The binder's own steps decide. */
export function childrenByField(patcher: Patcher, parent: Element, body: Body): Map<string, Child[]> {
  const places = new Map<string, Child[]>();
  const slots: unknown[] = [];
  let state: State = patcher.options.order === "any" ? body.anyOrder : body.start;
  const { ignoreCase, ignoreNamespaces, emptyAsAbsent } = patcher.options;
  const isTolerant = ignoreCase || ignoreNamespaces || emptyAsAbsent;
  let open: { run: Run; field: Field; nth: number } | undefined;
  for (const element of body.children.length > 0 ? parent.children : []) {
    const inner = open && patcher.reading(element.head, (binder) => open?.run.take(binder));
    if (open !== undefined && inner !== undefined) {
      if (inner !== "skipped") places.get(open.field.key)?.push(childOf(patcher, element, inner, open.nth));
      continue;
    }
    const known = isTolerant ? undefined : edgesOf(state).byLocal.get(element.local);
    const isUsual = known?.uri === element.uri && (known.field.recurs || slots[known.field.slot] === undefined);
    const edge = isUsual
      ? known
      : patcher.reading(element.head, (binder) => {
          const candidates = candidatesFor(binder, body);
          if (!isAbsent(binder, candidates[0]))
            return findEdge(binder, body, slots, state, candidates, { state, gap: undefined, misplaced: [] });
          // An empty element that counts as absent is where a value for its field belongs.
          const { field, node } = candidates[0] as Leaf;
          if (field.node === node && !places.has(field.key)) places.set(field.key, [{ element, term: node }]);
          return undefined;
        });
    if (edge === undefined) continue;
    const { field, leaf } = edge;
    if (slots[field.slot] === undefined) places.set(field.key, []);
    const own = places.get(field.key) as Child[];
    const run = runOf(leaf, [body, body]);
    open = run && { run, field, nth: (own.findLast((child) => child.run !== undefined)?.run ?? -1) + 1 };
    const first = run && patcher.reading(element.head, (binder) => run.take(binder));
    own.push(childOf(patcher, element, typeof first === "object" ? first : leaf, open?.nth));
    element.token = leaf.token;
    slots[field.slot] = true;
    state = edge.next;
  }
  return places;
}

/** Moves the new children, and others only if it must, until all are in an order that the content model allows. */
export function fitContentModel(changes: Rearrangement, body: Body, mayMove: boolean): void {
  const sequence = changes.sequence().filter(([{ token }]) => token !== undefined);
  const tokenAt = (at: number): Token => sequence[at][0].token as Token;
  if (sequence.reduce((state: State | undefined, _, at) => state?.after(tokenAt(at)), body.start)?.accepting) return;

  const byField = new Map<string, number[]>();
  /** For each child that has a place, the one before it that has: its field, and which of that field's it is. */
  const before = new Map<number, [key: string, nth: number] | undefined>();
  let last: [string, number] | undefined;
  for (const [at, [, slot]] of sequence.entries()) {
    const { key } = tokenAt(at);
    const nth = cached(byField, key, () => []).push(at) - 1;
    if (slot < 0) continue;
    before.set(at, last);
    last = [key, nth];
  }
  const occurrences = new Map([...byField].map(([key, all]) => [key, all.map(tokenAt)]));
  let order = arrange(body.start, occurrences, (key, taken) => {
    const previous = before.get(byField.get(key)?.[taken(key)] as number);
    return previous === undefined || taken(previous[0]) > previous[1];
  });
  if (!Array.isArray(order) && mayMove) order = arrange(body.start, occurrences);
  // Reading the result will say what is missing or too much.
  if (!Array.isArray(order)) return;

  for (const all of byField.values()) all.reverse();
  const arranged = order.map(({ key }) => sequence[byField.get(key)?.pop() as number]);
  const staying = new Set(longestAscent(arranged.map(([, slot]) => slot)));
  let gap = 0;
  changes.additions.clear();
  for (const [at, [element, slot]] of arranged.entries()) {
    if (staying.has(at)) gap = slot + 1;
    else {
      if (slot >= 0) changes.occupants.set(slot, undefined);
      changes.add({ gap }, element);
    }
  }
}
