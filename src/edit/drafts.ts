import { safeParse } from "zod/v4/core";
import { type AnyElement, isDerivedElement, ownValue, setOwn } from "../builders/any-element.js";
import { type Body, type Field, isSimple, type Node, onlyField, type RepeatNode } from "../plan/node.js";
import { itemAt } from "../plan/shapes/tuple.js";
import { decodesTo, hasCodec } from "../plan/wrappers.js";
import { cached } from "../text/cached.js";
import { definitionOf, tagValues } from "../zod/definition.js";
import { withinStack } from "./values.js";

type Value = Record<string, unknown>;

/**
 * Whether an edit's function is worth `acceptDrafts`, which takes as long as the rest of a small edit: a UBL invoice has
 * 70,000 arrays in 1 MB. Only its parameter has the type that takes drafts, so a call that adds one is in its own text.
 */
export function mayAddDrafts(change: unknown): boolean {
  return /push|unshift|splice|\[(native code|bytecode)\]/.test(Function.prototype.toString.call(change));
}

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
      for (const field of fillableFields(node.body.get())) acceptDrafts(field.node, filledIn(value as Value, field));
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
      if (!isDerivedElement(value)) fillElement(value, node);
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

const fillable = /* @__PURE__ */ new WeakMap<Body, Field[]>();

/** The fields that may need filling in, or hold what does. An XPath field is the document's to compute. */
function fillableFields(body: Body): Field[] {
  const mayLack = ({ type, role }: Field): boolean => role !== "xpath" && (type.defaulted || !isSimple(type));
  return cached(fillable, body, () => body.fields.filter(mayLack));
}

/** Whether a draft of an item is known to leave nothing out, without planning a type that no document has had. */
function isAlwaysWhole(item: Node): boolean {
  if (item.kind !== "element") return false;
  const body = item.content.kind === "object" ? item.content.body.peek() : undefined;
  return body ? fillableFields(body).length === 0 : isSimple(item.content);
}

function acceptItems(node: RepeatNode, items: object): void {
  const { item, positions } = node;
  if (positions) for (const [index, each] of Object.values(items).entries()) acceptDrafts(itemAt(node, index), each);
  else if (!isAlwaysWhole(item)) equip(items, item);
}

/** A field's value, once its empty array or its default has been put in. */
function filledIn(object: Value, { key, type }: Field): unknown {
  const given = ownValue(object, key);
  if (given !== undefined) return given;
  if (type.defaulted) setOwn(object, key, safeParse(type.schema, undefined).data);
  else if (type.absence !== "empty") return undefined;
  else if (decodesTo(type, "set")) setOwn<unknown>(object, key, new Set());
  else if (!hasCodec(type)) setOwn<unknown>(object, key, []);
  return ownValue(object, key);
}

function fillElement(element: Partial<AnyElement>, wildcard: Node): void {
  element.text ??= "";
  element.tail ??= "";
  element.attributes ??= {};
  element.namespaces ??= {};
  element.children ??= [];
  equip(element.children, wildcard);
}

type Method = readonly [name: string, descriptor: PropertyDescriptor];

const methodsByItem = /* @__PURE__ */ new WeakMap<Node, Method[]>();

/** The methods are an array's own and not enumerable, so it is still a plain array. */
function equip(array: unknown, item: Node): void {
  if (!Array.isArray(array) || !Object.isExtensible(array) || Object.hasOwn(array, "push")) return;
  // One at a time, which is three times as fast as `Object.defineProperties`.
  for (const [name, method] of cached(methodsByItem, item, () => methodsFor(item)))
    Object.defineProperty(array, name, method);
  for (const each of array) acceptDrafts(item, each);
}

function methodsFor(item: Node): Method[] {
  return (["push", "unshift", "splice"] as const).map((name) => {
    function value(this: unknown[], ...args: unknown[]): unknown {
      for (const each of name === "splice" ? args.slice(2) : args) withinStack(() => acceptDrafts(item, each));
      return Reflect.apply(Array.prototype[name], this, args);
    }
    return [name, { value, configurable: true, writable: true }];
  });
}
