import { safeParse } from "zod/v4/core";
import { type AnyElement, isDerivedElement, ownValue, setOwn } from "../builders/any-element.js";
import { type Field, isSimple, type Node, onlyField, type RepeatNode } from "../plan/node.js";
import { itemAt } from "../plan/shapes/tuple.js";
import { decodesTo, hasCodec } from "../plan/wrappers.js";
import { cached } from "../text/cached.js";
import { definitionOf, tagValues } from "../zod/definition.js";
import { withinStack } from "./values.js";

type Value = Record<string, unknown>;

/**
 * Gives a value's arrays a `push`, an `unshift` and a `splice` that fill in what a draft leaves out, so that an item is
 * what its type says when the user's function reads it back. The draft itself is filled in, as an item is known by its
 * identity. What is frozen, or behind a codec, stays as it is: the encoder takes drafts anyway.
 */
export function acceptDrafts(term: Node, value: unknown): void {
  const node = term.kind === "element" ? term.content : term;
  if (typeof value !== "object" || value === null || !Object.isExtensible(value) || hasCodec(node)) return;
  switch (node.kind) {
    case "object":
      for (const field of node.body.get().fields) acceptDrafts(field.node, filledIn(value as Value, field));
      return;
    case "children":
      acceptDrafts(onlyField(node).node, value);
      return;
    case "record":
      for (const part of Object.values(value)) acceptDrafts(onlyField(node).node, part);
      return;
    case "repeat":
    case "mixed":
      acceptItems(node, value);
      return;
    case "choice":
    case "derived": {
      const option = node.options.find(({ key }) => key === (value as Value)[node.tag]);
      if (option) acceptDrafts(option.node, (value as Value).value);
      return;
    }
    case "complexUnion": {
      const { discriminator: tag } = definitionOf(node.core);
      const [member, other] = node.members.filter((each) =>
        tag === undefined
          ? each.kind === "object" && Object.keys(value).every((key) => each.body.get().byKey.has(key))
          : tagValues(each.schema, tag).has((value as Value)[tag]),
      );
      if (member && !other) acceptDrafts(member, value);
      return;
    }
    case "wildcard":
    case "anyType":
      fillElement(value);
      return;
    case "atom":
    case "list":
    case "union":
    case "json":
    case "anyAttributes":
      return;
  }
  node satisfies never;
}

function acceptItems(node: RepeatNode, items: object): void {
  const { item, positions } = node;
  if (positions) for (const [index, each] of Object.values(items).entries()) acceptDrafts(itemAt(node, index), each);
  else if (item.kind !== "element" || !isSimple(item.content)) equip(items, node, (each) => acceptDrafts(item, each));
}

/** A field's value, once its empty array or its default has been put in. An XPath field is the document's to compute. */
function filledIn(object: Value, { key, type, role }: Field): unknown {
  const given = ownValue(object, key);
  if (given !== undefined || role === "xpath") return given;
  if (type.defaulted) setOwn(object, key, safeParse(type.schema, undefined).data);
  else if (type.absence === "empty" && decodesTo(type, "set")) setOwn<unknown>(object, key, new Set());
  else if (type.absence === "empty" && !hasCodec(type)) setOwn<unknown>(object, key, []);
  return ownValue(object, key);
}

function fillElement(value: unknown): void {
  if (typeof value !== "object" || value === null || !Object.isExtensible(value) || isDerivedElement(value)) return;
  const element = value as Partial<AnyElement>;
  element.text ??= "";
  element.tail ??= "";
  element.attributes ??= {};
  element.namespaces ??= {};
  element.children ??= [];
  equip(element.children, fillElement, fillElement);
}

const methodsByKind = /* @__PURE__ */ new WeakMap<object, PropertyDescriptorMap>();

/** The methods are an array's own and not enumerable, so it is still a plain array. Those of one `kind` share them. */
function equip(array: unknown, kind: object, fill: (item: unknown) => void): void {
  if (!Array.isArray(array) || !Object.isExtensible(array) || Object.hasOwn(array, "push")) return;
  const method = (name: "push" | "unshift" | "splice"): PropertyDescriptor => ({
    configurable: true,
    writable: true,
    value(this: unknown[], ...args: unknown[]): unknown {
      withinStack(() => args.slice(name === "splice" ? 2 : 0).forEach(fill));
      return Reflect.apply(Array.prototype[name], this, args);
    },
  });
  const make = (): PropertyDescriptorMap => ({
    push: method("push"),
    unshift: method("unshift"),
    splice: method("splice"),
  });
  Object.defineProperties(array, cached(methodsByKind, kind, make));
  array.forEach(fill);
}
