import { type AnyElement, setOwn } from "../builders/any-element.js";
import { type Node, onlyField } from "../plan/node.js";
import { completeElement } from "../validation/complete.js";
import { type Chosen, type Slots, Typed } from "../validation/encoded.js";

/** What `JSON.stringify` and `JSON.parse` keep as it is. */
export type JsonValue = string | number | boolean | null | JsonValue[] | { [key: string]: JsonValue };

/** The JSON form of an encoded value. */
export function toJson(node: Node, encoded: unknown, omitNull: boolean): JsonValue {
  if (encoded === null) return null;
  switch (node.kind) {
    case "atom":
      return node.datatype.toJson(encoded);
    case "element":
      return toJson(node.content, encoded, omitNull);
    case "object": {
      const object: Record<string, JsonValue> = {};
      for (const { key, slot, type } of node.body.get().fields) {
        const value = (encoded as Slots)[slot];
        // Left out, a null that has a default would be read back as the default.
        if (value === undefined || (value === null && omitNull && !type.defaulted && type.absence !== "empty"))
          continue;
        setOwn(object, key, toJson(type, value, omitNull));
      }
      return object;
    }
    case "children": {
      const [value = null] = encoded as Slots;
      return toJson(onlyField(node).node, value, omitNull);
    }
    case "list":
    case "repeat":
    case "mixed":
      return (encoded as unknown[]).map((item) =>
        node.kind === "mixed" && typeof item === "string" ? item : toJson(node.item, item, omitNull),
      );
    case "choice":
    case "derived": {
      const { index, value } = encoded as Chosen;
      const option = node.options[index];
      return { [node.tag]: option.key, value: toJson(option.node, value, omitNull) };
    }
    case "union":
    case "complexUnion":
      return toJson(node.members[(encoded as Chosen).index] as Node, (encoded as Chosen).value, omitNull);
    case "anyAttributes":
      return { ...(encoded as Record<string, string>) };
    default: {
      if (!(encoded instanceof Typed)) return completeElement(encoded as AnyElement) as unknown as JsonValue;
      const { qname, type = null, attributes } = encoded.element;
      return { qname, type, value: toJson(encoded.node, encoded.value, omitNull), attributes: { ...attributes } };
    }
  }
}
