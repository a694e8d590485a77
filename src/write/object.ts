import type { Token } from "../builders/content/particle.js";
import type { Body, Declaration, Field, Node, ObjectNode, RepeatNode, SimpleNode, TermNode } from "../plan/node.js";
import { toClark } from "../text/names.js";
import { type Entry, Pending, type Slots } from "../validation/encode/encoded.js";
import { sameValue } from "../validation/equal.js";
import { acceptsEmpty } from "../validation/simple.js";
import { engineOf } from "../validation/xpath-engine.js";
import { hasOwnAttributes, isBareNil } from "./bare-nil.js";
import type { Emitter } from "./emitter.js";
import { emitRecord } from "./record.js";
import { emitAttribute, emitText } from "./simple.js";
import { markMember } from "./union.js";
import { allowingSeconds, declareAll, emitAttributes } from "./wildcard.js";

/** Writes an object's fields, or a wrapper's children, into the element that was just started. */
export function emitObject(
  emitter: Emitter,
  node: ObjectNode,
  slots: Slots,
  declaration: Declaration,
  nullable: boolean,
): undefined {
  if (nullable && isBareNil(node, slots) && !hasOwnAttributes(emitter.extra)) {
    emitter.report("value", "An object with null text and no attributes would be read back as null: pass null");
  }
  const body = node.body.get();
  const start = emitter.issues.length;
  emitStartTag(emitter, body, slots);
  const xpath = body.xpaths.length > 0 ? body.xpaths[0] : undefined;
  const finishXPaths = xpath && engineOf(xpath).write(emitter, body, slots);
  if (body.text === undefined) emitChildren(emitter, body, slots, declaration.constant, start);
  else emitTextField(emitter, body.text, slots[body.text.slot], declaration);
  if (body.catchall !== undefined) emitRecord(emitter, body.catchall.record, slots[body.fields.length] as Entry[]);
  finishXPaths?.();
}

/** Writes the attributes. A wildcard's declarations come first, since the others may use their prefixes. */
export function emitStartTag(emitter: Emitter, body: Body, slots: Slots): void {
  const rest = body.anyAttributes && (slots[body.anyAttributes.slot] as Record<string, string> | undefined);
  if (rest !== undefined) declareAll(emitter, rest);
  if (body.text?.node.kind === "union") markMember(emitter, body.text.node, slots[body.text.slot]);
  if (emitter.extra !== undefined || emitter.typeName !== undefined)
    emitter.finishStartTag(ownAttributes(body, slots, rest));

  for (const field of body.attributeFields) emitAttribute(emitter, field, slots[field.slot]);
  if (rest === undefined) return;
  const mark = emitter.issues.length;
  emitAttributes(emitter, rest, body.anyAttributes);
  emitter.prefix(mark, body.anyAttributes?.key as string);
}

/** Tells which attributes an object writes by itself. */
function ownAttributes(body: Body, slots: Slots, rest: object = {}): (name: string) => boolean {
  const written = body.attributeFields.filter(({ slot }) => slots[slot] !== undefined);
  return (name) => Object.hasOwn(rest, name) || written.some(({ uri, local }) => toClark(uri, local) === name);
}

function emitTextField(emitter: Emitter, { node, key }: Field, encoded: unknown, declaration: Declaration): void {
  const mark = emitter.issues.length;
  if (encoded === null) emitter.nil(declaration);
  else if (encoded !== undefined) emitText(emitter, node as SimpleNode, encoded, declaration);
  else emitter.avoidDefault(declaration.constant, () => !node.defaulted && !acceptsEmpty(node as SimpleNode));
  if (emitter.issues.length > mark) emitter.prefix(mark, key);
}

export function emitChild(emitter: Emitter, field: Field, encoded: unknown, body: Body): void {
  if (!field.repeated) emitter.term(field.node as TermNode, encoded, body);
  else if (encoded instanceof Pending) emitter.hole(encoded, field, body, undefined);
  else if ((encoded as unknown[]).length > 0) emitter.term(field.node as TermNode, encoded, body);
  else if (field.type.defaulted) refuseDefaultItems(emitter, field.type);
}

/** For repeated elements of which there are none. */
function refuseDefaultItems(emitter: Emitter, node: Node): void {
  const { value } = emitter.compute(node);
  if (sameValue(value, []) || sameValue(value, emitter.refine(node, [], emitter.issues.length))) return;
  emitter.report("value", "An empty array would be read back as the default: give the elements a wrapper");
}

export function emitChildren(
  emitter: Emitter,
  body: Body,
  slots: Slots,
  constant: Declaration["constant"],
  start: number,
): undefined {
  const { issues } = emitter;
  if (body.mixed !== undefined) {
    emitter.writer.inline();
    const content = (slots[body.mixed.slot] ?? []) as unknown[];
    if (content.every((item) => item === "")) emitter.avoidDefault(constant);
    if (constant?.fixed && content.length > 0 && content.join("") !== constant.text) {
      emitter.report("value", `Expected the fixed text "${constant.text}", found other content`);
    }
  }
  if (slots.order !== undefined) return emitArranged(emitter, body, slots, slots.order, start);
  const written = body.order === "any" && body.wildcards.length > 0 ? allowingSeconds(body, slots) : body;
  for (const field of written.children) {
    const encoded = slots[field.slot];
    if (encoded === undefined) continue;
    const mark = issues.length;
    emitChild(emitter, field, encoded, written);
    if (issues.length === mark) continue;
    if (body.isObject) emitter.prefix(mark, field.key);
    if (emitter.overflows(start)) return;
  }
}

/** Writes children in the order that the encoder found for a content model. Text goes before the element it precedes. */
function emitArranged(emitter: Emitter, body: Body, slots: Slots, order: readonly Token[], start: number): undefined {
  const taken: number[] = [];
  const next = (field: Field, onlyText: boolean): boolean => {
    const mark = emitter.issues.length;
    const encoded = slots[field.slot];
    if (encoded instanceof Pending) emitter.hole(encoded, field, body, order);
    else if (!field.repeated) emitter.term(field.node as TermNode, encoded, body);
    else {
      const items = encoded as unknown[];
      let index = taken[field.slot] ?? 0;
      while (field === body.mixed && typeof items[index] === "string") {
        emitter.occurrence(field.node as RepeatNode, items, index++, body, start);
      }
      if (!onlyText) emitter.occurrence(field.node as RepeatNode, items, index++, body, start);
      taken[field.slot] = index;
    }
    return emitter.issues.length === mark || !emitter.failsAt(field.key, mark, start);
  };
  for (const { key } of order) if (!next(body.byKey.get(key) as Field, false)) return;
  if (body.mixed !== undefined && slots[body.mixed.slot] !== undefined) next(body.mixed, true);
}
