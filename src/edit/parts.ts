import { isRecord } from "../builders/any-element.js";
import type { Body, DerivedNode, Field, TypeNode, Variant } from "../plan/node.js";
import { hasCodec } from "../plan/wrappers.js";
import type { Patcher } from "./patcher.js";
import { valueAt } from "./values.js";

// Takes a value apart as its type lays it out. It may be a new one, which has not been checked yet.

/** An object's values in the order of its fields; for a `children` type, its value as the only field. */
export function slotsOf(body: Body, value: unknown): unknown[] {
  return !body.isObject ? [value] : isRecord(value) ? body.toSlots(value) : [];
}

export function variantOf(node: DerivedNode, value: unknown): Variant | undefined {
  return isRecord(value) ? node.options.find(({ key }) => key === (value.type ?? node.fallback?.key)) : undefined;
}

/** The fields that a value has, with their values. It may be behind a codec. */
export function fieldsOf(patcher: Patcher, node: TypeNode, given: unknown): [Field, unknown][] {
  const value = hasCodec(node) ? patcher.sideIfEncodable(node, given) : given;
  if (node.kind === "complexUnion") return node.members.flatMap((member) => fieldsOf(patcher, member, value));
  if (node.kind === "derived") {
    const variant = variantOf(node, value);
    return variant === undefined ? [] : fieldsOf(patcher, variant.node, valueAt(value, ["value"]));
  }
  if (node.kind !== "object" && node.kind !== "children") return [];
  const body = node.body.get();
  const slots = slotsOf(body, value);
  return body.fields.map((field) => [field, slots[field.slot]]);
}
