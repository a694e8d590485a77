import type { XPathPlacement } from "../../builders/binding.js";
import { schemaError } from "../../plan/context.js";
import { type Body, type Field, isSimple, markupIn, type Node, type TypeNode } from "../../plan/node.js";
import { toSlot } from "../../plan/slots.js";
import { undeclared } from "../../plan/wildcard.js";
import { bindWildcard } from "../../read/any-type.js";
import type { Binder } from "../../read/binder.js";
import { bindContent } from "../../read/element.js";
import { AS_DECLARED } from "../../read/instance.js";
import { bindSimpleContent } from "../../read/simple.js";
import { isAbsentText } from "../../read/tolerance/empty.js";
import { prefixSkips } from "../../read/tolerance/skipped.js";
import type { TreeElement } from "../../text/tree.js";
import { nodeOf, orderingOf, queryOf, type Selected } from "./query.js";

function itemOf({ node }: Field): Node {
  return node.kind === "repeat" ? node.item : node;
}

/** The field that `orderBy` names, if it is a key of the items. */
function sortKey(field: Field): Field | undefined {
  const item = itemOf(field);
  return item.kind === "object" ? item.body.get().byKey.get(field.xpath?.orderBy ?? "") : undefined;
}

export function leavesElement(field: Field): boolean {
  const { orderBy } = field.xpath as XPathPlacement;
  if (orderBy !== undefined && !field.repeated) throw schemaError(field.node, "has orderBy, but is no array");
  const ordered = orderBy !== undefined && sortKey(field) === undefined && orderingOf(field).leaves;
  return queryOf(field).leaves || ordered;
}

function textOf(selected: Selected): string {
  return typeof selected === "string" ? selected : selected.text;
}

/** The element that was selected, if it is one. The document stands for the outermost. */
function elementOf(selected: Selected): TreeElement | undefined {
  const isElement = typeof selected === "object" && (selected.kind === "element" || selected.kind === "document");
  return isElement ? selected.element : undefined;
}

/** The order of two values of one type, with absent ones last. */
function compare(a: unknown, b: unknown): number {
  if (a == null || b == null) return Number(a == null) - Number(b == null);
  const own = (a as { compare?: (other: unknown) => number | undefined }).compare;
  if (typeof own === "function") return own.call(a, b) ?? 0;
  return (a as number) < (b as number) ? -1 : (a as number) > (b as number) ? 1 : 0;
}

/** Sorts by keys, as numbers if `numeric` and they all are. */
function sortedBy<T>(items: readonly T[], keys: unknown[], numeric: boolean): T[] {
  const numbers = numeric && keys.every((key) => key == null || /^\s*[+-]?(\d+(\.\d*)?|\.\d+)\s*$/.test(String(key)));
  const ranks = numbers ? keys.map((key) => (key == null ? key : Number(key))) : keys;
  return [...items.keys()].sort((a, b) => compare(ranks[a], ranks[b])).map((index) => items[index] as T);
}

function bindSelected(binder: Binder, node: Node, selected: Selected, context: TreeElement): unknown {
  const { issues } = binder;
  const start = issues.length;
  const tree = elementOf(selected);
  if (tree !== undefined && !(isSimple(node) && !markupIn(node) && tree.children.length > 0)) {
    // Of a selected element with a simple value only the text is asked for, so its attributes are no issue.
    const instance = isSimple(node) ? { ...AS_DECLARED, otherAttributes: {} } : AS_DECLARED;
    return binder.within(tree, () => {
      binder.trace?.(binder);
      return node.kind === "wildcard"
        ? binder.refine(node, bindWildcard(binder, node.wildcard), start, tree.ordinal)
        : bindContent(binder, node as TypeNode, undeclared(tree.uri, tree.local), instance);
    });
  }

  const owner = typeof selected === "string" ? context : selected.element;
  if (!isSimple(node)) {
    binder.report("value", "Expected the XPath expression to select an element, found text", owner.ordinal);
    return undefined;
  }
  const value = binder.within(owner, () =>
    bindSimpleContent(binder, node, textOf(selected), undeclared("", ""), owner.ordinal),
  );
  if (typeof selected === "object" && (selected.kind === "attribute" || selected.kind === "namespace")) {
    for (const { at } of issues.slice(start)) at.steps = [{ local: selected.local, attribute: true }];
  }
  return value;
}

export function readSelection(binder: Binder, body: Body, field: Field, element: TreeElement): unknown {
  const { expression, orderBy } = field.xpath as XPathPlacement;
  const { issues } = binder;
  const start = issues.length;
  const item = itemOf(field);
  let selection = queryOf(field).select(nodeOf(element), body, binder.options);
  if (binder.options.emptyAsAbsent && isSimple(item)) {
    const outer = binder.item;
    // What an asynchronous check says of an empty value must not be taken for an item's result.
    binder.item = -1;
    selection = selection.filter(
      (selected) => !isAbsentText(binder, item, textOf(selected), () => bindSelected(binder, item, selected, element)),
    );
    binder.item = outer;
  }
  const [first, second] = selection;
  if (first === undefined) return undefined;
  if (!field.repeated) {
    if (second !== undefined) {
      const ordinal = elementOf(second)?.ordinal || element.ordinal;
      const cure = "make the field an array, or pick one with [1]";
      binder.report(
        "unexpected",
        `Expected one match for "${expression}", found ${selection.length}: ${cure}`,
        ordinal,
      );
    }
    return toSlot(bindSelected(binder, item, first, element));
  }

  const key = sortKey(field);
  if (orderBy !== undefined && key === undefined) {
    const ordering = orderingOf(field);
    const keys = selection.map((node) =>
      typeof node === "string" ? [node] : ordering.select(node, body, binder.options),
    );
    selection = sortedBy(
      selection,
      keys.map(([found]) => found && textOf(found)),
      true,
    );
  }
  let values: unknown[] = [];
  const outer = binder.item;
  for (const selected of selection) {
    const [mark, skips] = [issues.length, binder.skipped.length];
    binder.item = values.length;
    values.push(bindSelected(binder, item, selected, element));
    prefixSkips(binder, skips, values.length - 1);
    if (issues.length > mark && binder.failsAt(values.length - 1, mark, start)) break;
  }
  binder.item = outer;
  if (key !== undefined && issues.length === start) {
    const decimal = key.type.kind === "atom" && key.type.datatype.builtin === "decimal";
    values = sortedBy(
      values,
      values.map((value) => (value as Record<string, unknown> | null)?.[key.key]),
      decimal,
    );
  }
  return toSlot(binder.refine(field.node, values, start, element.ordinal));
}
