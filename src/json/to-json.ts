import { type AnyElement, setOwn } from "../builders/any-element.js";
import { type Node, onlyField } from "../plan/node.js";
import { MEMBER } from "../restrictions/json-schema.js";
import { derivedWith } from "../validation/encode/any-type.js";
import { completeElement } from "../validation/encode/complete.js";
import type { Entry } from "../validation/encode/encoded.js";
import { type Chosen, type Slots, Typed } from "../validation/encode/encoded.js";

/** What `JSON.stringify` and `JSON.parse` keep as it is. */
export type JsonValue = string | number | boolean | null | JsonValue[] | { [key: string]: JsonValue };

/** Left out, a null would be read back as any default or `.catch()` value that there is. */
export function omitsNull({ defaulted, absence }: Node): boolean {
  return !defaulted && (absence === "required" || absence === "omitted");
}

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
        if (value === undefined || (value === null && omitNull && omitsNull(type))) continue;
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
    case "complexUnion": {
      const { index, value, mark } = encoded as Chosen;
      const json = toJson(node.members[index] as Node, value, omitNull);
      return mark === undefined ? json : { [MEMBER]: index, value: json };
    }
    case "record":
      return Object.fromEntries(
        (encoded as Entry[]).map(([name, value]) => [name, toJson(onlyField(node).node, value, omitNull)]),
      );
    case "json":
      return encoded as JsonValue;
    case "anyAttributes":
      return { ...(encoded as Record<string, string>) };
    default: {
      const typed = (one: object): unknown => {
        const { element, node, value } = one as Typed;
        return derivedWith(element, toJson(node, value, omitNull));
      };
      return (encoded instanceof Typed ? typed(encoded) : completeElement(encoded as AnyElement, typed)) as JsonValue;
    }
  }
}
