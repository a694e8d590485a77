import { setOwn } from "../builders/any-element.js";
import { arrange } from "../builders/content/arrange.js";
import type { Particle } from "../builders/content/particle.js";
import { schemaError } from "../plan/context.js";
import type { Body, Field, Node } from "../plan/node.js";
import { occurrencesOf, toSlot } from "../plan/slots.js";
import type { Slots } from "../validation/encode/encoded.js";
import { fitsKeyOrder, refuseUnknownKeys } from "../validation/encode/object.js";
import { contentRules } from "./content-rules.js";
import type { Decoder } from "./decoder.js";
import { closedObject, isWritten } from "./keywords.js";
import type { Describer, JsonSchema } from "./schema.js";
import { type JsonValue, toJson } from "./to-json.js";
import { takesNull } from "./union.js";

/** Only an assertion, or a wildcard's known element, brings a catchall here. Any other is in a plan of JSON's own. */
function refuseCatchall({ catchall }: Body): void {
  const problem =
    "has a catchall under an assertion or a wildcard, which has no JSON form: use a z.record or xml.any()";
  if (catchall !== undefined) throw schemaError(catchall.record, problem);
}

export function decodeObject(decoder: Decoder, body: Body, json: Record<string, unknown>): unknown {
  refuseCatchall(body);
  const { issues } = decoder;
  const start = issues.length;
  const given = body.toSlots(json);
  const slots: unknown[] = [];
  for (const field of body.fields) {
    const mark = issues.length;
    slots[field.slot] = toSlot(decodeField(decoder, field, given[field.slot]));
    if (issues.length > mark && decoder.failsAt(field.key, mark, start)) return undefined;
  }
  refuseUnknownKeys(decoder, body, json);
  if (body.order === "content" && issues.length === start) checkOrder(decoder, body, json);
  return body.toObject(slots);
}

export function decodeField(decoder: Decoder, field: Field, given: unknown): unknown {
  if (given !== undefined && field.fixed === undefined) return decoder.decode(field.node, given);
  if (given !== undefined) return decoder.decodeFixed(field.node, given, field.fixed);
  if (!standsForNull(field)) return decoder.absent(field, -1, ({ key }) => `the property "${key}"`);
  decoder.supplied++;
  return decoder.decodeFixed(field.node, null, field.fixed);
}

/** Checks that the fields, each of which is valid, fit the content model. */
export function checkOrder(decoder: Decoder, body: Body, json: Record<string, unknown>): void {
  const given = body.toSlots(json);
  for (const field of body.children)
    if (given[field.slot] === undefined && standsForNull(field)) given[field.slot] = null;
  if (fitsKeyOrder(body, given)) return;
  const order = arrange(body.start, occurrencesOf(body, given));
  if (!Array.isArray(order)) decoder.reportModel(order);
}

/** Whether a missing property is what `omitNull` leaves of a null. */
function standsForNull({ type }: Field): boolean {
  return type.absence === "required" && takesNull(type);
}

export function objectToJson(body: Body, slots: Slots, omitNull: boolean): JsonValue {
  refuseCatchall(body);
  const object: Record<string, JsonValue> = {};
  for (const { key, slot, type } of body.fields) {
    const value = slots[slot];
    if (value === undefined || (value === null && omitNull && omitsNull(type))) continue;
    setOwn(object, key, toJson(type, value, omitNull));
  }
  return object;
}

/** Left out, a null would be read back as any default or `.catch()` value that there is. */
export function omitsNull({ defaulted, absence }: Node): boolean {
  return !defaulted && (absence === "required" || absence === "omitted");
}

export function describeObject(describer: Describer, body: Body, content?: Particle): JsonSchema {
  refuseCatchall(body);
  const properties: Record<string, JsonSchema> = {};
  for (const { key, node, fixed } of body.fields) setOwn(properties, key, describer.describe(node, fixed));
  const { reader } = describer;
  const required = body.fields.filter((field) => (reader ? isNeeded(reader, field) : isWritten(field.type)));
  const closed = closedObject(
    properties,
    required.map(({ key }) => key),
  );
  if (reader?.refusesKeys(body.strict) === false) delete closed.additionalProperties;
  const rules = content === undefined ? [] : contentRules(content, body);
  return { ...closed, ...(rules.length > 0 && { allOf: rules }) };
}

/** Whether JSON without this field is refused. An absent array, say, is empty, which its checks may not allow. */
function isNeeded(reader: Decoder, field: Field): boolean {
  decodeField(reader, field, undefined);
  return reader.issues.splice(0).length > 0;
}
