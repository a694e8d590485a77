import { type Profile, profileOf } from "../compile/profile.js";
import type { Handover } from "../compile/reading/handover.js";
import { compileBody } from "../compile/reading/object.js";
import { type Step, UNUSUAL } from "../compile/reading/steps.js";
import {
  type AtomNode,
  type Body,
  type ElementNode,
  isRepeat,
  type Leaf,
  type ObjectNode,
  type TermNode,
} from "../plan/node.js";
import { fromSlot, toSlot } from "../plan/slots.js";
import { type Reader, SCOPE_END } from "../text/reader/reader.js";
import type { Binder } from "./binder.js";
import { bindChildren, bindTerm, failsInChild, withText } from "./children.js";
import { finishBody, finishField, finishObject } from "./object.js";

/** Counts a use of a body by the binder, and gives the code for it once it is hot. */
export function compiledFor(body: Body): Profile["code"] {
  const profile = profileOf(body);
  if (profile.isDue()) profile.code = compileBody(body, handover()) ?? profile.code;
  return profile.code;
}

function handover(): Handover {
  return { child, enterChild, takeChild, finishChild, rest, finishField, withText };
}

/** Has the reader read a child's start tag after all, and binds it. Gives `UNUSUAL` if it is another element. */
function child(binder: Binder, { name, uri, leaf }: Step, ordinalBefore: number, entered: boolean): unknown {
  if (entered) binder.identity.leave(false);
  const reader = binder.cursor as Reader;
  reader.ordinal = ordinalBefore;
  reader.text = "";
  reader.startTag(reader.tagStart, name);
  if (reader.uri !== uri) return UNUSUAL;
  const { node } = (leaf as Leaf).field;
  const value = bindTerm(binder, isRepeat(node) ? node.item : (node as TermNode), leaf as Leaf, 0);
  if (reader.state === SCOPE_END) reader.endScope();
  return value;
}

/** Tells identity constraints of a child whose code is about to run. */
function enterChild({ identity, cursor }: Binder, { declaration, content }: ElementNode): void {
  identity.enter(declaration, cursor.ordinal + 1, content.nullable);
}

/** Gives identity constraints the value of a child that has only text. */
function takeChild(binder: Binder, { leaf }: Step, { datatype }: AtomNode, value: unknown): void {
  const { identity, cursor, issues } = binder;
  const { route, node } = leaf as Leaf;
  const { declaration, content } = node as ElementNode;
  const start = issues.length;
  identity.takeChild(declaration, content.nullable, datatype, value, cursor.ordinal);
  if (issues.length > start) for (const _ of route) binder.prefix(start, "value");
}

/** Runs the effects of a child that its code has read, and gives its issues their paths within the field's value. */
function finishChild(
  binder: Binder,
  { leaf }: Step,
  node: ObjectNode,
  slot: unknown,
  start: number,
  ordinal: number,
  entered: boolean,
): unknown {
  const value = finishObject(binder, node, fromSlot(slot), start, ordinal);
  if (binder.issues.length > start) {
    binder.claim(start, node);
    if (((leaf as Leaf).node as ElementNode).content.kind === "derived") binder.prefix(start, "value");
  }
  if (entered) binder.identity.leave();
  if (binder.issues.length > start) for (const _ of (leaf as Leaf).route) binder.prefix(start, "value");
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
