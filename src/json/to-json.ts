import type { AnyElement } from "../builders/any-element.js";
import { type Node, onlyField } from "../plan/node.js";
import { itemAt } from "../plan/shapes/tuple.js";
import type { Chosen, Entry, Slots, Typed } from "../validation/encode/encoded.js";
import { elementToJson } from "./any-type.js";
import { alternativeToJson } from "./derived.js";
import { objectToJson } from "./object.js";
import { unionToJson } from "./union.js";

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
    case "object":
      return objectToJson(node.body.get(), encoded as Slots, omitNull);
    case "children": {
      const [value = null] = encoded as Slots;
      return toJson(onlyField(node).node, value, omitNull);
    }
    case "list":
    case "repeat":
    case "mixed":
      return (encoded as unknown[]).map((item, index) =>
        node.kind === "mixed" && typeof item === "string" ? item : toJson(itemAt(node, index), item, omitNull),
      );
    case "choice":
    case "derived":
      return alternativeToJson(node, encoded as Chosen, omitNull);
    case "union":
    case "complexUnion":
      return unionToJson(node, encoded as Chosen, omitNull);
    case "record":
      return Object.fromEntries(
        (encoded as Entry[]).map(([name, value]) => [name, toJson(onlyField(node).node, value, omitNull)]),
      );
    case "json":
      return encoded as JsonValue;
    case "anyAttributes":
      return { ...(encoded as Record<string, string>) };
    case "wildcard":
    case "anyType":
      return elementToJson(encoded as Typed | AnyElement, omitNull);
  }
}
