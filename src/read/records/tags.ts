// What the binder does at the two tags of an element, for one whose children come in steps between them.

import { setOwn } from "../../builders/any-element.js";
import { arrayOfLength } from "../../plan/counts.js";
import { instanceRulesOf } from "../../plan/instance.js";
import type { DerivedNode, ElementNode, Leaf, ObjectNode, Variant } from "../../plan/node.js";
import { toSlot } from "../../plan/slots.js";
import { TreeCursor, type TreeElement } from "../../text/tree.js";
import type { RawIssue } from "../../validation/issue.js";
import { bindAttributes } from "../attributes.js";
import { bindChildren } from "../children.js";
import { variantNamed } from "../derived.js";
import { AS_DECLARED, instanceAttribute } from "../instance.js";
import { finishBody, finishField, finishObject } from "../object.js";
import { candidatesFor, findEdge } from "../order.js";
import { meaningOfNil } from "../xsi.js";
import { checkType, resolveTypeName } from "../xsi-type.js";
import type { StepBinder } from "./binder.js";
import { Parent, type Setting } from "./parent.js";
import { type Level, withheld } from "./path.js";

/** A start tag that leads to records, and what it is in the schema. */
export interface Entrance {
  readonly tag: TreeElement;
  readonly leaf: Leaf;
  readonly variant: Variant | undefined;
  readonly level: Level;
}

export function cursorOn(element: TreeElement): TreeCursor {
  const cursor = new TreeCursor(element);
  cursor.next(false);
  return cursor;
}

function variantAt(binder: StepBinder, node: DerivedNode): Variant | undefined {
  const text = instanceAttribute(binder.cursor, "type");
  const name = text === undefined ? undefined : resolveTypeName(binder.cursor, text);
  return text === undefined ? node.fallback : name && variantNamed(binder, node, name);
}

/** Undefined means that the element has no records, and is to be bound whole. This reports nothing. */
export function entranceAt(
  binder: StepBinder,
  { level, slots, state }: Parent,
  tag: TreeElement,
): Entrance | undefined {
  binder.readFrom(cursorOn(tag));
  const free = candidatesFor(binder, level.body).filter(({ field }) => field.recurs || slots[field.slot] === undefined);
  // The one that `findEdge` will take.
  const leaf = free.find(({ token }) => state.after(token)) ?? free.find(({ token }) => state.skipTo(token)) ?? free[0];
  const types = level.below.get(leaf);
  if (types === undefined) return undefined;
  const { content, declaration } = leaf.node as ElementNode;
  const variant = content.kind === "derived" ? variantAt(binder, content) : undefined;
  const node = variant?.node ?? content;
  const inner = types.get(node);
  if (inner === undefined) return undefined;
  const nil = instanceRulesOf(node).nil === "field" ? undefined : instanceAttribute(binder.cursor, "nil");
  const instance = { ...AS_DECLARED, nillable: content.nullable };
  const hasContent =
    nil === undefined ||
    (/^(false|0)$/.test(nil) &&
      [content, node].every((type) => meaningOfNil(binder, type, nil, declaration, instance) === "content"));
  return hasContent ? { tag, leaf, variant, level: inner } : undefined;
}

/** Gives the element its place among its siblings, which may be an issue of `outer`, and its value a place in that one's. */
export function enter(binder: StepBinder, outer: Parent, { tag, leaf, variant, level }: Entrance): Parent {
  const { body, field } = outer.level;
  binder.readFrom(cursorOn(tag));
  const self = outer.add(binder.cursor, tag.positions?.[0], () => new TreeCursor(tag));
  const course = outer.course();
  const edge = findEdge(binder, body, outer.slots, outer.state, candidatesFor(binder, body), course);
  outer.advance(edge?.next ?? outer.state, course);
  outer.publishSlots();

  const path = [...outer.path, ...(body.isObject ? [field.key] : []), ...(field.repeated ? [outer.count] : [])];
  const tags: object[] = leaf.route.map(({ key }) => ({ kind: key }));
  if (field.repeated) outer.addItem(tags[0]);
  else outer.slots[field.slot] = { ...tags[0] };
  let attach = (value: unknown): void => void (field.repeated || outer.attach(value));
  const holders = variant === undefined ? tags : [...tags, { type: variant.key }];
  for (const holder of holders) {
    attach(holder);
    attach = (value) => void Object.assign(holder, { value });
  }
  const parent = new Parent(level, binder.anyOrder, {
    outer,
    self,
    tag,
    elementPath: [...path, ...tags.map(() => "value")],
    path: [...path, ...holders.map(() => "value")],
    around: [...outer.objects, ...holders],
    attach,
  });
  const { declaration } = leaf.node as ElementNode;
  parent.types = declaration.types ?? outer.types;
  parent.unknownElements = binder.options.unknownElements ?? declaration.unknownElements ?? outer.unknownElements;
  return parent;
}

export function bindStartTag(binder: StepBinder, { slots }: Parent, { tag, leaf, variant, level }: Entrance): void {
  const { identity } = binder;
  const { declaration, content } = leaf.node as ElementNode;
  const { body } = level;
  const node = level.node as ObjectNode;
  binder.readFrom(cursorOn(tag));
  if (identity.watching || declaration.constraints) identity.enter(declaration, tag.ordinal, content.nullable);
  const type = instanceAttribute(binder.cursor, "type");
  if (type !== undefined && variant === undefined && instanceRulesOf(node).type === "checked")
    checkType(binder, node, declaration, type);
  binder.trace?.(binder, body);
  bindAttributes(binder, body, slots, declaration.strict || body.strict, AS_DECLARED);
  // The records are to see these, so they do not wait for the end tag.
  for (const field of body.attributeFields) {
    if (slots[field.slot] === undefined && field.type.defaulted && field.type.absence === "computed")
      slots[field.slot] = toSlot(finishField(binder, body, field, undefined, 0, tag.ordinal));
  }
}

/** Gives the element's value, in which an array on the path has a length but no items. */
export function bindEndTag(binder: StepBinder, parent: Parent): unknown {
  const { slots, state, count, kinds, level } = parent;
  const { body, field } = level;
  const { tag } = parent.setting as Setting;
  const { ordinal } = tag;
  if (count > 0) slots[field.slot] = kinds.length > 0 ? kinds.map((kind) => ({ kind })) : arrayOfLength(count);
  binder.readFrom(cursorOn(tag));
  // Refinements are not to run on an array or an object with invalid parts, though those were reported long ago.
  for (const [key, issue] of parent.faults) if (body.byKey.get(key as string)?.repeated) binder.recall(issue);
  const from = { state, ordinal, start: 0, onTag: false, violation: parent.violation && parent.course() };
  const whole = finishBody(binder, body, slots, bindChildren(binder, body, slots, undefined, from), 0, ordinal);
  if (parent.innerFault !== undefined) binder.recall(parent.innerFault);
  if (body.isObject && count > 0) setOwn(whole as Record<string, unknown>, field.key, withheld(field, count));
  const value = finishObject(binder, level.node as ObjectNode, whole, 0, ordinal);
  for (const issue of binder.issues as (RawIssue & { maximum?: number })[]) {
    const isCount = issue.code === "too_big" && issue.path.join() === field.key;
    const surplus = isCount ? parent.surplus.get(Number(issue.maximum)) : undefined;
    if (surplus === undefined) continue;
    surplus.indexed = true;
    issue.at = { rule: issue.at.rule, ordinal: surplus.ordinal, steps: [] };
  }
  return body.isObject || count === 0 ? value : withheld(field, count);
}
