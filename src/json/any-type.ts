import { type AnyElement, type DerivedElement, isDerivedElement } from "../builders/any-element.js";
import type { AnyTypeNode, WildcardNode } from "../plan/node.js";
import { Invalid } from "../restrictions/datatype.js";
import { derivedWith, nodeOfDerived } from "../validation/encode/any-type.js";
import { completeElement } from "../validation/encode/complete.js";
import { Typed } from "../validation/encode/encoded.js";
import type { Decoder } from "./decoder.js";
import { closedObject, STRINGS } from "./keywords.js";
import type { Describer, JsonSchema } from "./schema.js";
import { type JsonValue, toJson } from "./to-json.js";

const ELEMENT_KEYS = ["qname", "text", "tail", "attributes", "namespaces", "children"];
const DERIVED_KEYS = ["qname", "type", "value", "attributes", "tail"];

export function decodeElement(
  decoder: Decoder,
  node: WildcardNode | AnyTypeNode,
  element: AnyElement | DerivedElement,
): unknown {
  decoder.checkFormKeys(element, isDerivedElement(element) ? DERIVED_KEYS : ELEMENT_KEYS);
  const start = decoder.issues.length;
  if (!isDerivedElement(element)) {
    const below = node.kind === "wildcard" ? node : ({ ...node, kind: "wildcard" } as const);
    const children = element.children?.map((child, index) => {
      const mark = decoder.issues.length;
      const value = decodeElement(decoder, below, child);
      decoder.prefix(mark, index);
      return value;
    });
    decoder.prefix(start, "children");
    return { ...completeElement({ ...element, children: [] }), children: children ?? [] };
  }
  const typed = nodeOfDerived(node, element, decoder.types);
  if (typed instanceof Invalid) return decoder.reportAt([], typed.message);
  // One element is one level, as in XML, and any other type counts its own.
  let value: unknown;
  if (typed.kind !== "element" || typed.content.kind !== "anyType") value = decoder.decode(typed, element.value);
  else if (decoder.descend()) value = decoder.ascend(decoder.decode(typed, element.value));
  decoder.prefix(start, "value");
  return derivedWith(element, value);
}

export function elementToJson(encoded: Typed | AnyElement, omitNull: boolean): JsonValue {
  const typed = (one: object): unknown => {
    const { element, node, value } = one as Typed;
    return derivedWith(element, toJson(node, value, omitNull));
  };
  return (encoded instanceof Typed ? typed(encoded) : completeElement(encoded, typed)) as JsonValue;
}

export function describeWildcard(describer: Describer, skipped: boolean): JsonSchema {
  const element = { $ref: "#/$defs/AnyElement" };
  const text = { type: "string" };
  const type = { anyOf: [text, { type: "null" }] };
  const typed = { qname: text, type, value: {}, attributes: STRINGS };
  const children = {
    type: "array",
    items: { anyOf: [element, closedObject({ ...typed, tail: text }, Object.keys(typed))] },
  };
  describer.definitions.AnyElement ??= closedObject({
    qname: text,
    text,
    tail: text,
    attributes: STRINGS,
    namespaces: STRINGS,
    children,
  });
  if (skipped) return element;
  describer.definitions.DerivedElement ??= closedObject(typed);
  return { anyOf: [element, { $ref: "#/$defs/DerivedElement" }] };
}
