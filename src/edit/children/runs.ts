import type { State } from "../../builders/content/state.js";
import type { Body, Leaf } from "../../plan/node.js";
import type { Binder } from "../../read/binder.js";
import { candidatesFor, findEdge } from "../../read/order.js";
import { isAbsent } from "../../read/tolerance/empty-child.js";
import { keyIn, layoutIn } from "../../spread/layout.js";
import { continuesRun } from "../../spread/read-group.js";
import { valueOfText } from "../../write/spell.js";
import type { Element } from "../document/element.js";
import type { Patcher } from "../patcher.js";
import type { Child } from "./items.js";

/** Follows the children of one run of a group, as the binder did, without reading what is in them. */
export class Run {
  private readonly slots: unknown[] = [];
  private state: State;
  private inner: Run | undefined = undefined;

  constructor(
    private readonly body: Body,
    private readonly around: Body[],
  ) {
    this.state = body.start;
  }

  /** What the child at hand was read as, or undefined if the run had ended. */
  take(binder: Binder): Leaf | "skipped" | undefined {
    const { body, around, slots, state } = this;
    const below = this.inner?.take(binder);
    if (below !== undefined) return below;
    this.inner = undefined;
    if (slots.length > 0 && !continuesRun(binder, around, body, slots, state)) return undefined;
    const candidates = candidatesFor(binder, body);
    if (isAbsent(binder, candidates[0])) return "skipped";
    const edge = findEdge(binder, body, slots, state, candidates, { state, gap: undefined, misplaced: [] });
    if (edge === undefined) return "skipped";
    slots[edge.field.slot] = true;
    this.state = edge.next;
    this.inner = runOf(edge.leaf, [body, around[1]]);
    return this.inner?.take(binder) ?? edge.leaf;
  }
}

/** The run that a child begins, if it is in a group. */
export function runOf({ within }: Leaf, around: Body[]): Run | undefined {
  return within?.spread.kind === "group" ? new Run(within.body.get(), around) : undefined;
}

export function childOf(
  patcher: Patcher,
  element: Element,
  { node: term, within }: Leaf,
  run: number | undefined,
): Child {
  if (within?.spread.kind !== "entries") return { element, term, run };
  const text = keyIn(element.tree, layoutIn(within), patcher.options)?.text ?? "";
  const key =
    within.kind === "record"
      ? valueOfText(within.keys, text, { limits: patcher.encoder.limits, lookup: () => "" })
      : text;
  return { element, term, run, key: typeof key === "string" ? key : text };
}
