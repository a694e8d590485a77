import { auditAttributes, hasKeys } from "../../builders/any-element.js";
import { arrange } from "../../builders/content/arrange.js";
import type { Token } from "../../builders/content/particle.js";
import type { State } from "../../builders/content/state.js";
import {
  type AnyAttributesNode,
  type Body,
  type ChoiceNode,
  type Field,
  isRepeat,
  type SimpleNode,
} from "../../plan/node.js";
import { refusalOf, type Wildcard } from "../../plan/wildcard.js";
import { XmlDateTime } from "../../restrictions/dates/date-time.js";
import { fromClark, toClark, XMLNS_NAMESPACE } from "../../text/names.js";
import { isDate } from "../../text/realm.js";
import { sameValue } from "../equal.js";
import { describeField } from "../phrases.js";
import type { Validation } from "../validation.js";
import { writableExtras } from "./catchall.js";
import { type Chosen, Pending, type Slots, Typed } from "./encoded.js";
import type { Encoder } from "./encoder.js";
import { hasRivals, placeOpenContent } from "./open-content.js";
import { encodeRecord } from "./record.js";

/** Notes that an object is being encoded, unless it already is. The caller pops it from `ancestors`. */
export function enter(encoder: Encoder, value: object): boolean {
  if (!encoder.ancestors.includes(value)) return encoder.ancestors.push(value) > 0;
  encoder.report("value", "The value has a cycle: this object contains itself");
  return false;
}

/** Encodes an object's fields; for a `children` type, its value as the only field. */
export function encodeBody(encoder: Encoder, body: Body, value: unknown): Slots | undefined {
  const { issues } = encoder;
  const { fields, isObject } = body;
  const start = issues.length;
  if (isObject && !enter(encoder, value as object)) return undefined;
  const slots: Slots = isObject ? body.toSlots(value as Record<string, unknown>) : [value];

  let present = 0;
  for (let slot = 0; slot < fields.length; slot++) {
    const field = fields[slot] as Field;
    const given = slots[slot];
    const { type } = field;
    if (given !== undefined) present++;
    else if (type.absence === "omitted") continue;
    if (field.repeated && type.effects.length === 0 && Array.isArray(given) && given.length === 0) continue;
    if (type.kind === "atom" && isPlain(encoder, field) && type.datatype.is(given) && encoder.passes(type, given))
      continue;

    const mark = issues.length;
    slots[slot] = encodeField(encoder, field, given);
    if (issues.length === mark) continue;
    if (isObject) encoder.prefix(mark, field.key);
    if (encoder.overflows(start)) break;
  }

  if (body.catchall !== undefined)
    slots[fields.length] = encodeRecord(encoder, body.catchall.record, writableExtras(encoder, body, value as object));
  if (isObject) {
    encoder.ancestors.pop();
    if (body.exact.length > 0) refuseUndefined(encoder, body, value as Record<string, unknown>);
    if ((body.strict || encoder.unionDepth > 0) && Object.keys(value as object).length !== present) {
      refuseUnknownKeys(encoder, body, value as object);
    }
  }
  if (body.anyAttributes !== undefined && issues.length === start)
    refuseTakenAttributes(encoder, body, slots[body.anyAttributes.slot] as object | undefined);
  if (body.wildcards.length > 1 && body.order !== "content" && issues.length === start)
    refuseShadowed(encoder, body, slots);
  if (body.order === "content" && (issues.length === start || issues.slice(start).every((issue) => issue.continue))) {
    const mark = issues.length;
    arrangeSlots(encoder, body, slots);
    if (issues.length > mark) return encodeWithDefaults(encoder, body, value, start) ?? slots;
  }
  return slots;
}

/** A content model may need a child that was left out for being its default. */
function encodeWithDefaults(encoder: Encoder, body: Body, value: unknown, start: number): Slots | undefined {
  return encoder.withDefaults(() => {
    encoder.issues.length = start;
    return encodeBody(encoder, body, value);
  });
}

/** To Zod, a key that is there with no value is not quite an absent one. */
function refuseUndefined(encoder: Encoder, { exact }: Body, value: Record<string, unknown>): void {
  for (const { key, type } of exact) {
    if (value[key] !== undefined || !Object.hasOwn(value, key)) continue;
    const mark = encoder.issues.length;
    encoder.reverse(type, type.schema, undefined);
    encoder.prefix(mark, key);
  }
}

/** Whether nothing but its type has a say on a field. */
function isPlain(encoder: Encoder, { node, fixed }: Field): boolean {
  const constant = node.kind === "element" ? node.declaration.constant : fixed;
  return constant === undefined && !encoder.collecting && !encoder.format.omitDefaults;
}

export function encodeField(encoder: Encoder, field: Field, given: unknown): unknown {
  const { node, type, fixed } = field;
  const mark = encoder.issues.length;
  const encoded =
    fixed === undefined ? encoder.encode(node, given) : encoder.encodeFixed(fixed, node as SimpleNode, given);
  const issue = encoder.issues.length > mark ? encoder.issues[mark] : undefined;
  if (given === undefined && issue?.at.rule === "required" && issue.code === "invalid_type") {
    issue.message = `Expected ${describeField(field)}, found none`;
  }
  if (!type.defaulted || encoder.keepsDefaults || !encoder.format.omitDefaults?.(field)) return encoded;
  if (type.absence === "required" || field.key === encoder.discriminator) return encoded;
  return given === undefined || isDefault(encoder, field, encoded) ? undefined : encoded;
}

/** Compares what would be written, since a class that a codec builds may keep its state where none can see it. */
function isDefault(encoder: Encoder, { node, type }: Field, encoded: unknown): boolean {
  const { value } = encoder.compute(type);
  // A moment that is made anew each time is most likely "now", which will be another for the reader.
  const moment = isDate(value) || value instanceof XmlDateTime;
  if (moment && value !== encoder.compute(type).value) return false;
  const mark = encoder.issues.length;
  const usual = encoder.encode(node, value);
  return encoder.issues.splice(mark).length === 0 && sameValue(encoded, usual);
}

/** As in Zod, a strict object refuses keys that it does not have, and any other leaves them out. */
export function refuseUnknownKeys(run: Validation, body: Body, value: object): void {
  if (body.catchall !== undefined) return;
  const keys = Object.keys(value).filter((key) => !body.byKey.has(key));
  run.meetUnknownKeys(keys, body.strict);
}

/** Whether a value is a record of attributes that a wildcard allows. If not, that is reported. */
export function checkAttributes(run: Validation, { wildcard }: AnyAttributesNode, value: unknown): boolean {
  const start = run.issues.length;
  auditAttributes(value, (path, message) => run.reportAt(path, message));
  for (const name of run.issues.length === start ? Object.keys(value as object) : []) {
    const fault = fromClark(name).uri === XMLNS_NAMESPACE ? undefined : refusalOf(wildcard, "an attribute", name);
    if (fault !== undefined) run.reportAt([name], fault);
  }
  return run.issues.length === start;
}

export function refuseTakenAttributes(encoder: Encoder, body: Body, others: object | undefined): void {
  if (!hasKeys(others)) return;
  const { key } = body.anyAttributes as Field;
  for (const field of body.attributeFields) {
    const name = toClark(field.uri, field.local);
    if (!Object.hasOwn(others as object, name)) continue;
    encoder.reportAt([key, name], `The attribute "${name}" belongs in the field "${field.key}"`);
  }
}

/** Refuses an element that an earlier wildcard would take on reading, for still having room. */
function refuseShadowed(encoder: Encoder, body: Body, slots: Slots): void {
  let open: { key: string; wildcard: Wildcard }[] = [];
  for (const { key, node, slot, repeated } of body.children) {
    const term = isRepeat(node) ? node.item : node;
    const encoded = slots[slot];
    const items =
      encoded === undefined || encoded instanceof Pending ? [] : repeated ? (encoded as unknown[]) : [encoded];
    for (const item of term.kind !== "wildcard" ? [] : body.order === "any" ? items : items.slice(0, 1)) {
      const { qname } = item instanceof Typed ? item.element : (item as { qname: string });
      const { uri, local } = fromClark(qname);
      const rival = open.find(({ wildcard }) => wildcard.allows(uri, local));
      if (rival !== undefined) encoder.reportAt([key], `The element ${qname} would be read back as "${rival.key}"`);
    }
    if (body.order === "keys" && items.length > 0) open = [];
    if (term.kind === "wildcard" && (repeated || items.length === 0)) open.push({ key, wildcard: term.wildcard });
  }
}

/** The token for one encoded occurrence of a field. */
export function tokenOf({ tokens, node }: Field, encoded: unknown): Token {
  const item = (isRepeat(node) ? node.item : node) as ChoiceNode;
  return (tokens.get(undefined) ?? tokens.get(item.options[(encoded as Chosen).index]?.key)) as Token;
}

/** It fits no content model. */
const NO_TOKEN: Token = { key: "\0", branch: undefined };

/** The same for a value or its JSON form, which may be anything. */
function tokenOfValue({ tokens }: Field, value: unknown): Token {
  return tokens.get(undefined) ?? tokens.get((value as { kind?: string } | null | undefined)?.kind) ?? NO_TOKEN;
}

/** Whether the fields fit the content model one after the other, as they nearly always do. */
export function fitsKeyOrder(body: Body, slots: Slots, token = tokenOfValue): boolean {
  let state: State | undefined = body.start;
  for (const field of body.children) {
    const encoded = slots[field.slot];
    if (encoded !== undefined) state &&= afterField(body, state, field, encoded, token);
  }
  return state?.accepting === true;
}

/** The state of a content model after the occurrences of a field. */
export function afterField(
  body: Body,
  from: State,
  field: Field,
  value: unknown,
  token = tokenOfValue,
): State | undefined {
  if (!field.repeated) return from.after(token(field, value));
  if (!Array.isArray(value)) return undefined;
  let state: State | undefined = from;
  for (let index = 0; index < value.length; index++) {
    if (field !== body.mixed || typeof value[index] !== "string") state = state?.after(token(field, value[index]));
  }
  return state;
}

function arrangeSlots(encoder: Encoder, body: Body, slots: Slots): void {
  // Open content stays last unless a particle could take some of it there.
  const mayMove = body.interleaved !== undefined && hasRivals(body, slots);
  if (!mayMove && fitsKeyOrder(body, slots, tokenOf)) return;
  const occurrences = new Map<string, Token[]>();
  const streamed: Field[] = [];
  for (const field of body.children) {
    const encoded = slots[field.slot];
    if (encoded === undefined) continue;
    if (encoded instanceof Pending) streamed.push(field);
    else if (!field.repeated) occurrences.set(field.key, [tokenOf(field, encoded)]);
    else {
      const items = (encoded as unknown[]).filter((item) => field.node.kind !== "mixed" || typeof item !== "string");
      occurrences.set(
        field.key,
        items.map((item) => tokenOf(field, item)),
      );
    }
  }

  // Items that are yet to come are given a place as if there were one; the stream checks them as they pass.
  let order: ReturnType<typeof arrange> = [];
  for (let attempt = 0; attempt < Math.max(1, ...streamed.map(({ tokens }) => tokens.size)); attempt++) {
    for (const { key, tokens } of streamed)
      occurrences.set(key, [[...tokens.values()][attempt % tokens.size] as Token]);
    order = arrange(body.start, occurrences);
    if (Array.isArray(order)) break;
  }
  if (!Array.isArray(order)) encoder.reportModel(order);
  else slots.order = body.interleaved === undefined ? order : placeOpenContent(encoder, body, slots, order);
}
