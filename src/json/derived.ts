import type { ChoiceNode, DerivedNode } from "../plan/node.js";
import { alternativeOf } from "../validation/encode/derived.js";
import type { Chosen } from "../validation/encode/encoded.js";
import type { Decoder } from "./decoder.js";
import { anyOf, closedObject } from "./keywords.js";
import type { Describer, JsonSchema } from "./schema.js";
import { type JsonValue, toJson } from "./to-json.js";

export const TAGGED_KEYS = { choice: ["kind", "value"], derived: ["type", "value"] };

export function decodeAlternative(decoder: Decoder, node: ChoiceNode | DerivedNode, json: unknown): unknown {
  const option = node.options[alternativeOf(decoder, node, json)];
  if (option === undefined) return undefined;
  const start = decoder.issues.length;
  const value = decoder.decode(option.node, (json as { value: unknown }).value);
  decoder.prefix(start, "value");
  decoder.checkFormKeys(json as object, TAGGED_KEYS[node.kind]);
  return { [node.tag]: option.key, value };
}

export function alternativeToJson(
  node: ChoiceNode | DerivedNode,
  { index, value }: Chosen,
  omitNull: boolean,
): JsonValue {
  const option = node.options[index];
  return { [node.tag]: option.key, value: toJson(option.node, value, omitNull) };
}

export function describeAlternatives(describer: Describer, { tag, options }: ChoiceNode | DerivedNode): JsonSchema {
  return anyOf(options.map((one) => closedObject({ [tag]: { const: one.key }, value: describer.describe(one.node) })));
}
