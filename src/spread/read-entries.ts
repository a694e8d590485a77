import { setOwn } from "../builders/any-element.js";
import { isSimple, partsOf, type SpreadNode, type TypeNode } from "../plan/node.js";
import { stepsOfField } from "../plan/path.js";
import { keysOf } from "../plan/record.js";
import type { Binder } from "../read/binder.js";
import { bindElement } from "../read/element.js";
import { isAbsent } from "../read/tolerance/empty-child.js";
import { PASS_OVER } from "../read/tolerance/hints.js";
import { isTolerated, noteSkip, prefixSkips } from "../read/tolerance/skipped.js";
import { show } from "../restrictions/messages.js";
import { record, type TreeElement } from "../text/tree.js";
import { checkKey } from "../validation/encode/record.js";
import { describeField, either, tagsOf } from "../validation/phrases.js";
import { bindText } from "../validation/simple.js";
import { type EntryLayout, entryFor, type KnownEntry, keyIn, layoutIn, ownKeyField } from "./layout.js";

/** The entries of one element so far. Other children may come between them. */
export class Gathered {
  readonly values = new Map<string, unknown>();
  /** The key of each entry in turn, where it has one. */
  readonly order: (string | undefined)[] = [];
}

/** The `order` of each value that was read. With it, a refinement's path leads to the right entry. */
export const sourceOrders = /* @__PURE__ */ new WeakMap<object, Gathered["order"]>();

/** Binds the entry at hand. It is recorded, since its key says what type it has and may come after its value. */
export function readEntry(binder: Binder, node: SpreadNode, gathered: Gathered): Gathered {
  const { issues, skipped } = binder;
  const [start, skips] = [issues.length, skipped.length];
  const layout = layoutIn(node);
  const element = record(binder.cursor);
  const found = keyIn(element, layout, binder.options);
  const steps = stepsOfField(layout.key, undefined, []);
  let key: string | undefined;
  if (found === undefined)
    binder.report("required", `Expected ${describeField(layout.key)}, found none`, element.ordinal, steps);
  else if (layout.key.role !== "attribute" && element.children[found.at].children.length > 0) {
    binder.report("unexpected", "Expected only text in a key, found an element", element.ordinal, steps);
  } else {
    key = bindKey(binder, node, found.text, element);
    for (const { at } of issues.slice(start)) at.steps = steps;
  }

  if (found !== undefined && key !== undefined) {
    if (!gathered.values.has(key)) bindValue(binder, node, key, element, found.at, gathered);
    else binder.report("unexpected", `Expected only one ${describeEntry(layout, key)}, found another`, element.ordinal);
    binder.prefix(start, key);
    prefixSkips(binder, skips, key);
  }
  gathered.order.push(key);
  if (issues.length > start || skipped.length > skips) binder.repeated.push(element.ordinal);
  return gathered;
}

function describeEntry(layout: EntryLayout, key: string): string {
  return `${tagsOf(layout.element)} with the key ${show(key)}`;
}

/** The key that a text gives. Undefined means that it is unknown or invalid, and has been dealt with. */
function bindKey(binder: Binder, node: SpreadNode, text: string, { ordinal }: TreeElement): string | undefined {
  const { byKey, catchall } = node.body.get();
  const known = node.kind === "record" ? keysOf(node).allowed : catchall ? undefined : byKey;
  if (known?.has(text) !== false) {
    return node.kind === "record"
      ? checkKey(binder, node, text, () => bindText(binder, node.keys, text, binder, ordinal), ordinal)
      : text;
  }
  const entry = describeEntry(layoutIn(node), text);
  if (isTolerated(binder.unknownElements))
    noteSkip(binder, binder.unknownElements, () => `the unknown element ${entry}`, ordinal);
  else {
    const issue = binder.report("unexpected", `Unexpected element ${entry}`, ordinal);
    issue.advice = `Expected ${either([...known.keys()].map((key) => show(key)))}. To pass over it, ${PASS_OVER}`;
  }
  return undefined;
}

function bindValue(
  binder: Binder,
  node: SpreadNode,
  key: string,
  element: TreeElement,
  keyAt: number,
  { values }: Gathered,
): void {
  const layout = layoutIn(node);
  const { field, entry } = entryFor(node, key) as KnownEntry;
  const start = binder.issues.length;
  binder.within(readsKey(entry.content, layout) ? element : withoutKey(element, layout, keyAt), () => {
    if (layout.hasValue || !isAbsent(binder, { node: entry, field, route: [] }))
      values.set(key, bindElement(binder, entry));
  });
  // The attribute that holds a value is a field with no key.
  for (const { path } of layout.hasValue ? binder.issues.slice(start) : [])
    if (path[0] === "" && isSimple(field.node)) path.shift();
}

function readsKey(content: TypeNode, layout: EntryLayout): boolean {
  if (ownKeyField(content, layout) !== undefined) return true;
  return !isSimple(content) && partsOf(content).some((member) => readsKey(member as TypeNode, layout));
}

/** An entry as its value's type is to see it, to which the key would be an unknown attribute or child. */
function withoutKey(element: TreeElement, { key }: EntryLayout, at: number): TreeElement {
  const copy = { ...element };
  if (key.role === "attribute") {
    for (const list of ["attributeUris", "attributeLocals", "attributePrefixes", "attributeValues"] as const) {
      copy[list] = element[list].toSpliced(at, 1);
    }
    return copy;
  }
  const [{ before }, next] = element.children.slice(at);
  copy.children = element.children.toSpliced(at, 1);
  if (next === undefined) copy.closing = before + element.closing;
  else copy.children[at] = { ...next, before: before + next.before };
  return copy;
}

/** Makes the object or the record, with the keys that it must have filled in or reported. */
export function finishEntries(binder: Binder, node: SpreadNode, { values, order }: Gathered, ordinal: number): unknown {
  const start = binder.issues.length;
  const keyOf = (text: string): string =>
    node.kind === "record" ? (bindText(binder, node.keys, text, binder, ordinal) as string) : text;
  const needed = node.kind === "record" ? keysOf(node).needed : [...node.body.get().byKey.keys()];
  const whole: Record<string, unknown> = {};
  for (const key of new Set([...needed.map(keyOf), ...values.keys()])) {
    const mark = binder.issues.length;
    const describe = (): string => describeEntry(layoutIn(node), key);
    const value = values.has(key)
      ? values.get(key)
      : binder.absent((entryFor(node, key) as KnownEntry).field, ordinal, describe);
    if (value !== undefined) setOwn(whole, key, value);
    if (binder.issues.length > mark && binder.failsAt(key, mark, start)) break;
  }
  sourceOrders.set(whole, order);
  return whole;
}
