import { _maxLength, _minLength, _overwrite, type $ZodCheck, $ZodString } from "zod/v4/core";
import { arrayOf } from "../../zod/core.js";
import { annotate, definitionOf, optionalityOf, type Schema } from "../../zod/definition.js";
import { runSync } from "../../zod/effects.js";
import { planEach } from "../faults/faults.js";
import type { ListNode, Node, RepeatNode, TermNode } from "../node.js";

/** An array with the tuple's `items` and `rest`, and with its length as checks. */
export function standInForTuple(tuple: Schema): Schema {
  const { items = [], rest, error } = definitionOf(tuple);
  const least = leastItemsOf(tuple);
  const checks: $ZodCheck<never>[] = [];
  if (least > 0) checks.push(_minLength(least, { error, abort: true }));
  if (!rest) checks.push(_maxLength(items.length, { error, abort: true }));
  if (items.slice(least).some((item) => optionalityOf(item).output === undefined)) {
    // For each length, the items that are then missing. Zod makes their defaults of an empty array.
    const tails = items.map((_, length) => annotate(tuple, { items: items.slice(length), checks: [] }));
    const withTail = (values: unknown[]): unknown[] => {
      const tail = tails[values.length];
      return tail === undefined ? values : [...values, ...(runSync(tail, []).value as unknown[])];
    };
    checks.push(_overwrite(withTail));
  }
  const element = rest ?? items.at(-1) ?? new $ZodString({ type: "string" });
  return annotate(arrayOf(element, checks), { items, rest });
}

/** How many items a tuple must have. */
export function leastItemsOf(tuple: Schema): number {
  return (definitionOf(tuple).items ?? []).findLastIndex((item) => optionalityOf(item).input === undefined) + 1;
}

/** Plans the items of an array, which may be a tuple's. */
export function itemsOf<N>(array: Schema, plan: (item: Schema) => N): { item: N; positions: N[] | undefined } {
  const { element, items, rest } = definitionOf(array);
  const positions = items && planEach(items, plan);
  return { item: (rest ? undefined : positions?.at(-1)) ?? plan(element as Schema), positions };
}

/** Whether a node is a tuple of elements. */
export function isTuple(node: Node): node is RepeatNode & { readonly positions: readonly TermNode[] } {
  return node.kind === "repeat" && node.positions !== undefined;
}

/** The node for the item at an index. */
export function itemAt<N extends ListNode | RepeatNode>(node: N, index: number): N["item"] {
  return node.positions?.[index] ?? node.item;
}

/** Whether an index is past a tuple's end. Such an item has no type, and is left to the check on the length. */
export function isSurplus({ positions, core }: ListNode | RepeatNode, index: number): boolean {
  return positions !== undefined && index >= positions.length && !definitionOf(core).rest;
}

/** The items that are written: not those at a tuple's end that are optional and undefined. */
export function presentItems({ positions }: ListNode | RepeatNode, values: unknown[]): unknown[] {
  if (positions === undefined) return values;
  const last = values.findLastIndex((value, index) => value !== undefined || positions[index]?.absence !== "omitted");
  return last === values.length - 1 ? values : values.slice(0, last + 1);
}
