import { isUnion } from "../plan/members.js";
import type { TypeNode } from "../plan/node.js";
import { fromClark, XMLNS_NAMESPACE, XSI_NAMESPACE } from "../text/names.js";
import type { Chosen, Slots } from "../validation/encode/encoded.js";

export function hasOwnAttributes(attributes: object = {}): boolean {
  return Object.keys(attributes).some((name) => ![XSI_NAMESPACE, XMLNS_NAMESPACE].includes(fromClark(name).uri));
}

/** Whether a value is written as a nil element that has nothing else to show. */
export function isBareNil(node: TypeNode, encoded: unknown): boolean {
  if (encoded === null) return true;
  if (isUnion(node)) return isBareNil(node.members[(encoded as Chosen).index], (encoded as Chosen).value);
  const body = node.kind === "object" ? node.body.get() : undefined;
  const slots = encoded as Slots;
  if (body?.text === undefined || slots[body.text.slot] !== null) return false;
  const rest = body.anyAttributes && (slots[body.anyAttributes.slot] as object | undefined);
  return (
    !hasOwnAttributes(rest) &&
    body.attributeFields.every(({ slot, uri }) => slots[slot] === undefined || uri === XSI_NAMESPACE)
  );
}
