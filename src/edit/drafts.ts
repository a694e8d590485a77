import { safeParse } from "zod/v4/core";
import { type AnyElement, isDerivedElement, ownValue, setOwn } from "../builders/any-element.js";
import { type Body, type Field, isSimple, type Node, onlyField } from "../plan/node.js";
import { itemAt } from "../plan/shapes/tuple.js";
import { decodesTo, hasCodec } from "../plan/wrappers.js";
import { cached } from "../text/cached.js";
import { definitionOf, tagValues } from "../zod/definition.js";
import { withinStack } from "./values.js";

type Value = Record<string, unknown>;

const ADDERS = ["push", "unshift", "splice"] as const;
type Adders = readonly (typeof ADDERS)[number][];

/**
 * The methods by which an edit's function may add a draft. Only its parameter has the type that takes one, so the call is
 * in its own text. No others are worth preparing, as a UBL invoice has 70,000 arrays in 1 MB.
 */
export function addersIn(change: unknown): Adders {
  const text = Function.prototype.toString.call(change);
  return /\[(native code|bytecode)\]/.test(text) ? ADDERS : ADDERS.filter((name) => text.includes(name));
}

/**
 * Gives a value's arrays a `push`, an `unshift` and a `splice` that fill in what a draft leaves out, so that an item is
 * what its type says when the user's function reads it back. The draft itself is filled in, as an item is known by its
 * identity. What is frozen, or behind a codec, stays as it is: the encoder takes drafts anyway.
 */
export function acceptDrafts(term: Node, value: unknown, adders: Adders): void {
  const node = term.kind === "element" ? term.content : term;
  if (typeof value !== "object" || value === null || !Object.isExtensible(value) || hasCodec(node)) return;
  switch (node.kind) {
    case "object":
      for (const field of fillableFields(node.body.get()))
        acceptDrafts(field.node, filledIn(value as Value, field), adders);
      return;
    case "children":
      acceptDrafts(onlyField(node).node, value, adders);
      return;
    case "record":
      for (const part of Object.values(value)) acceptDrafts(onlyField(node).node, part, adders);
      return;
    case "repeat":
    case "mixed":
      if (!node.positions) equip(value, node.item, adders);
      else for (const [index, each] of Object.values(value).entries()) acceptDrafts(itemAt(node, index), each, adders);
      return;
    case "choice":
    case "derived": {
      const option = node.options.find(({ key }) => key === (value as Value)[node.tag]);
      if (option) acceptDrafts(option.node, (value as Value).value, adders);
      return;
    }
    case "complexUnion": {
      const { discriminator: tag } = definitionOf(node.core);
      const [member, other] = node.members.filter((each) =>
        tag === undefined
          ? each.kind === "object" && Object.keys(value).every((key) => each.body.get().byKey.has(key))
          : tagValues(each.schema, tag).has((value as Value)[tag]),
      );
      if (member && !other) acceptDrafts(member, value, adders);
      return;
    }
    case "wildcard":
    case "anyType":
      if (!isDerivedElement(value)) fillElement(value, node, adders);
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

function fillElement(element: Partial<AnyElement>, wildcard: Node, adders: Adders): void {
  element.text ??= "";
  element.tail ??= "";
  element.attributes ??= {};
  element.namespaces ??= {};
  element.children ??= [];
  equip(element.children, wildcard, adders);
}

const methodsByItem = /* @__PURE__ */ new WeakMap<Node, Record<string, PropertyDescriptor>>();

/** The methods are an array's own and not enumerable, so it is still a plain array. */
function equip(array: unknown, item: Node, adders: Adders): void {
  if (item.kind === "element" && isSimple(item.content)) return;
  if (!Array.isArray(array) || !Object.isExtensible(array) || Object.hasOwn(array, adders[0])) return;
  const methods = cached(methodsByItem, item, () =>
    Object.fromEntries(ADDERS.map((name) => [name, adder(name, item)])),
  );
  for (const name of adders) Object.defineProperty(array, name, methods[name]);
  for (const each of array) acceptDrafts(item, each, adders);
}

function adder(name: Adders[number], item: Node): PropertyDescriptor {
  function value(this: unknown[], ...args: unknown[]): unknown {
    for (const each of name === "splice" ? args.slice(2) : args) withinStack(() => acceptDrafts(item, each, ADDERS));
    return Reflect.apply(Array.prototype[name], this, args);
  }
  return { value, configurable: true, writable: true };
}
