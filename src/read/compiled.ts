import { compileBody, type Handover } from "../compile/body.js";
import { type Profile, profileOf } from "../compile/profile.js";
import { type Step, UNUSUAL } from "../compile/steps.js";
import type { AtomNode, Body, ElementNode, Leaf, ObjectNode, TermNode } from "../plan/node.js";
import { isRepeat } from "../plan/node.js";
import { fromSlot, toSlot } from "../plan/slots.js";
import { type Reader, SCOPE_END } from "../text/reader.js";
import type { Binder } from "./binder.js";
import { finishBody, finishField } from "./body.js";
import { bindChildren, bindTerm, failsInChild, withText } from "./children.js";
import { finishObject } from "./element.js";

/** Counts a use of a body by the binder, and gives the code for it once it is hot. */
export function compiledFor(body: Body): Profile["code"] {
  const profile = profileOf(body);
  if (profile.isDue()) profile.code = compileBody(body, handover()) ?? profile.code;
  return profile.code;
}

function handover(): Handover {
  return { open, child, watched, noted, object, rest, field: finishField, text: withText };
}

/** Has the reader read a child's start tag after all. Gives false if a declaration there makes it another element. */
function open(reader: Reader, { name, uri }: Step, ordinalBefore: number): boolean {
  reader.ordinal = ordinalBefore;
  reader.text = "";
  reader.startTag(reader.tagStart, name);
  return reader.uri === uri;
}

/** Binds that child. */
function child(binder: Binder, { leaf }: Step): unknown {
  const reader = binder.cursor as Reader;
  const { node } = (leaf as Leaf).field;
  const value = bindTerm(binder, isRepeat(node) ? node.item : (node as TermNode), leaf as Leaf, 0);
  if (reader.state === SCOPE_END) reader.endScope();
  return value;
}

/** Runs a child's code within identity constraints. Gives a slot, as that code does. */
function watched(binder: Binder, step: Step, profile: Profile, node: ObjectNode): unknown {
  const { identity, cursor, issues } = binder;
  const { declaration, content } = (step.leaf as Leaf).node as ElementNode;
  const start = issues.length;
  const ordinal = cursor.ordinal + 1;
  identity.enter(declaration, ordinal, content.nullable);
  const slot = profile.code(binder, cursor as Reader, step.name, undefined);
  if (slot !== undefined) return toSlot(object(binder, step, node, slot, start, ordinal, true));
  identity.leave(false);
  return undefined;
}

/** Gives identity constraints the value of a child that has only text. */
function noted(binder: Binder, { leaf }: Step, { datatype }: AtomNode, value: unknown): void {
  const { identity, cursor, issues } = binder;
  const { route, node } = leaf as Leaf;
  const start = issues.length;
  const { declaration, content } = node as ElementNode;
  const entered = identity.watching && identity.enter(declaration, cursor.ordinal, content.nullable);
  identity.take(undefined, datatype, value, cursor.ordinal);
  if (entered) identity.leave();
  for (let level = 0; level < route.length; level++) binder.prefix(start, "value");
}

/** Runs the effects of a child that its code has read, and gives its issues their paths within the field's value. */
function object(
  binder: Binder,
  { leaf }: Step,
  node: ObjectNode,
  slot: unknown,
  start: number,
  ordinal: number,
  entered = false,
): unknown {
  const { route, node: element } = leaf as Leaf;
  const value = finishObject(binder, node, fromSlot(slot), start, ordinal);
  if (binder.issues.length > start) {
    binder.claim(start, node);
    if ((element as ElementNode).content.kind === "derived") binder.prefix(start, "value");
  }
  if (entered) binder.identity.leave();
  for (let level = 0; level < route.length; level++) binder.prefix(start, "value");
  return value;
}

/** Takes over the rest of an element: after the child at `step` if that has issues, and else before it. */
function rest(
  binder: Binder,
  body: Body,
  slots: unknown[],
  last: Step,
  step: Step,
  ordinalBefore: number,
  start: number,
  ordinal: number,
): unknown {
  const reader = binder.cursor as Reader;
  const failed = binder.issues.length > start;
  const onTag = !failed && reader.ordinal > ordinalBefore;
  if (!failed && !onTag && step !== UNUSUAL) reader.offset = reader.tagStart;
  const ends = failed && failsInChild(binder, body, slots, (step.leaf as Leaf).field, ordinalBefore + 1, start, start);
  const { state } = (failed ? step : last).place;
  const violation = ends ? undefined : bindChildren(binder, body, slots, undefined, { state, start, ordinal, onTag });
  compiledFor(body);
  return toSlot(finishBody(binder, body, slots, violation, start, ordinal));
}
