import { atomsIn } from "../plan/constant.js";
import { narrowTo } from "../plan/members.js";
import {
  type AtomNode,
  type Body,
  type Declaration,
  type Field,
  markupIn,
  type ObjectNode,
  type SimpleNode,
} from "../plan/node.js";
import { fromSlot, toSlot } from "../plan/slots.js";
import { catchIndex } from "../plan/wrappers.js";
import { listOf } from "../plan/young.js";
import { record } from "../text/tree.js";
import { describeField } from "../validation/phrases.js";
import { collectImplied } from "../validation/simple.js";
import type { Atom } from "../validation/validation.js";
import { engineOf } from "../validation/xpath-engine.js";
import { bindAttributes } from "./attributes.js";
import type { Binder } from "./binder.js";
import { bindChildren } from "./children.js";
import { compiledFor } from "./compiled.js";
import type { Instance } from "./instance.js";
import type { OrderViolation } from "./order.js";
import type { RecordReader } from "./record.js";
import { bindSimpleContent } from "./simple.js";
import { isProse, isUnbroken, readInterrupted, readMarkup } from "./text.js";
import { isAbsentText } from "./tolerance/empty.js";
import { prefixSkips } from "./tolerance/skipped.js";
import { readNil } from "./xsi-nil.js";

/** Binds the element at hand to an object, or for a `children` type to its field's value. */
export function bindBody(
  binder: Binder,
  body: Body,
  declaration: Declaration,
  instance: Instance,
  nil = false,
): unknown {
  const start = binder.issues.length;
  const { ordinal } = binder.cursor;
  binder.trace?.(binder, body);
  const slots: unknown[] = new Array(body.fields.length);
  if (body.xpaths.length === 0) {
    bindOwnAttributes(binder, body, slots, declaration, instance);
    const { reader } = binder;
    if (reader === binder.cursor && reader.literal) {
      const read = compiledFor(body);
      const usual = body.text === undefined && declaration.constant === undefined && binder.issues.length === start;
      const value = usual ? read(binder, reader, undefined, slots) : undefined;
      if (value !== undefined) return fromSlot(value);
    }
    return finishBody(binder, body, slots, bindInside(binder, body, slots, declaration, instance, nil), start, ordinal);
  }

  const element = record(binder.cursor);
  const violation = binder.within(element, () => {
    bindOwnAttributes(binder, body, slots, declaration, instance);
    return bindInside(binder, body, slots, declaration, instance, nil);
  });
  for (const field of body.xpaths) {
    const [mark, skips] = [binder.issues.length, binder.skipped.length];
    slots[field.slot] = engineOf(field).read(binder, body, field, element);
    binder.prefix(mark, field.key);
    prefixSkips(binder, skips, field.key);
  }
  return finishBody(binder, body, slots, violation, start, ordinal);
}

/** Makes the value of the slots, once the element has been read. */
export function finishBody(
  binder: Binder,
  body: Body,
  slots: unknown[],
  violation: OrderViolation | undefined,
  start: number,
  ordinal: number,
): unknown {
  if (binder.issues.length === start || !binder.overflows(start)) {
    const arranged = violation && body.ordering?.rearrange(body, slots);
    for (const field of body.unfinished) {
      if (slots[field.slot] === undefined || field.recurs || field.role === "anyAttributes") {
        slots[field.slot] = finishField(binder, body, field, slots[field.slot], start, ordinal);
      }
    }
    if (violation && arranged) body.ordering?.report(binder, body, arranged, violation, start, ordinal);
  }
  const extras = body.catchall && (slots[body.fields.length] as RecordReader | undefined);
  if (body.isObject) return extras ? extras.finish(body.toObject(slots), start) : body.toObject(slots);
  const value = fromSlot(slots[0]);
  return value === undefined && body.fields[0]?.repeated ? listOf() : value;
}

function bindOwnAttributes(
  binder: Binder,
  body: Body,
  slots: unknown[],
  { strict }: Declaration,
  instance: Instance,
): void {
  if (binder.cursor.attributeCount > 0) bindAttributes(binder, body, slots, strict || body.strict, instance);
}

/** Binds the children or the text. */
function bindInside(
  binder: Binder,
  body: Body,
  slots: unknown[],
  declaration: Declaration,
  instance: Instance,
  nil: boolean,
): OrderViolation | undefined {
  const { cursor, issues } = binder;
  const { ordinal } = cursor;
  const field = body.text;
  if (field === undefined) return bindChildren(binder, body, slots, declaration.constant);

  let node = field.node as SimpleNode;
  if (instance.member !== undefined && node.kind === "union")
    node = narrowTo(node, instance.member, binder.types, false);
  let text = "";
  if (nil) readNil(binder, declaration.strict || body.strict);
  else if (markupIn(node)) text = readMarkup(binder, node as AtomNode);
  else if (body.xpaths.length > 0) text = textBesidePaths(binder, node);
  else if (cursor.next(true)) [node, text] = readInterrupted(binder, node);
  else text = cursor.text;
  if (binder.tolerant && !nil && lacksText(binder, node, text, declaration, ordinal)) return undefined;
  const mark = issues.length;
  const value = nil
    ? binder.refine(node, null, mark, ordinal)
    : bindSimpleContent(binder, node, text, declaration, ordinal, node.absence === "omitted");
  slots[field.slot] = toSlot(value);
  if (issues.length > mark) binder.prefix(mark, field.key);
  return undefined;
}

/** Whether `emptyAsAbsent` leaves out the field for an element's text. */
function lacksText(binder: Binder, node: SimpleNode, text: string, declaration: Declaration, ordinal: number): boolean {
  const { emptyAsAbsent } = binder.options;
  if (emptyAsAbsent !== "invalid") return Boolean(emptyAsAbsent) && text === "" && declaration.constant === undefined;
  const bind = (): unknown => bindSimpleContent(binder, node, text, declaration, ordinal, node.absence === "omitted");
  return isAbsentText(binder, node, text, bind);
}

/** The children of an element with XPath fields are for those to read, so its text is just what lies between them. */
function textBesidePaths(binder: Binder, node: SimpleNode): string {
  const { children, closing, ordinal } = record(binder.cursor);
  const pieces = [...children.map(({ before }) => before), closing];
  if (!isUnbroken(node, pieces) && !atomsIn(node).some(isProse)) {
    binder.report("value", "Expected the text in one piece, found it split by an element", ordinal);
  }
  return pieces.join("");
}

/** Fills in a field that is absent, or has Zod check one whose parts came one by one. Gives what its slot is to hold. */
export function finishField(
  binder: Binder,
  body: Body,
  field: Field,
  held: unknown,
  start: number,
  ordinal: number,
): unknown {
  const { issues } = binder;
  const { spread, absence } = field.type;
  let found = held;
  if (spread !== undefined && (held !== undefined || absence === "required")) {
    const before = issues.length;
    found = spread.finish(binder, held, ordinal);
    if (body.isObject) binder.prefix(before, field.key);
  }
  if (found !== undefined && (field.type.effects.length === 0 || field.role === "xpath")) return found;

  let slot: unknown;
  let mark = issues.length;
  if (found === undefined) {
    const value = binder.absent(field, ordinal, describeField);
    if (issues.length > mark && issues[mark]?.code === "invalid_type") issues[mark].missing = { field, body };
    slot = field.type.absence === "empty" ? toSlot(value) : value;
    if (field.role === "attribute" && value !== undefined) noteDefault(binder, field, value, ordinal);
    else if (field.implied !== undefined) {
      collectImplied(binder, field.implied, field.node as SimpleNode, ordinal);
      binder.identity.attribute(field, ordinal);
    }
  } else {
    if (mark > start && mark <= binder.limits.issues) {
      // The field's own issues go last, without its key, as Zod's checks expect to find them.
      const earlier = issues.splice(start);
      const own = earlier.filter(({ path }) => path[0] === field.key);
      issues.push(...earlier.filter(({ path }) => path[0] !== field.key));
      mark = issues.length;
      for (const issue of own) issues.push({ ...issue, path: issue.path.slice(1) });
    } else if (mark > start && catchIndex(field.type) < 0) return found;
    binder.takeBack(found);
    slot = toSlot(binder.refine(field.type, found, mark, ordinal));
  }
  if (body.isObject) binder.prefix(mark, field.key);
  return slot;
}

/** An attribute's default counts for IDs and keys as if it were there. */
function noteDefault(binder: Binder, field: Field, value: unknown, ordinal: number): void {
  const node = field.node.kind === "list" ? field.node.item : field.node;
  const identifies = node.kind === "atom" ? node.identifier : atomsIn(node).some((atom) => atom.identifier);
  const { identity } = binder;
  if (!identifies && !(binder.collecting && (identity.muted || identity.wants(field)))) return;
  const datatypes = atomsIn(node).map(({ datatype }) => datatype);
  const atoms = [value].flat().map((item) => ({ datatype: datatypes.find(({ is }) => is(item)), value: item }));
  if (atoms.some(({ datatype }) => datatype === undefined)) return;
  binder.atoms.push(...(atoms as Atom[]));
  binder.identity.attribute(field, ordinal);
}

/** Runs the effects on what a body has come to. */
export function finishObject(
  binder: Binder,
  node: ObjectNode,
  value: unknown,
  start: number,
  ordinal: number,
): unknown {
  if (value === undefined) return node.absence === "computed" ? binder.compute(node, ordinal).value : undefined;
  return node.effects.length === 0 ? value : binder.refine(node, value, start, ordinal);
}
