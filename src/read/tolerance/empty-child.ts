import { type ElementNode, isSimple, type Leaf } from "../../plan/node.js";
import { isTuple } from "../../plan/shapes/tuple.js";
import { notBlank } from "../../text/characters.js";
import { skipElement, TreeCursor } from "../../text/tree.js";
import { bindAttributes } from "../attributes.js";
import type { Binder } from "../binder.js";
import { bindElement } from "../element.js";
import { AS_DECLARED } from "../instance.js";
import { failsWhenTried, isEmptyValue } from "./empty.js";

/** Whether the child at hand counts as absent. The option reads from a tree, to look ahead. */
export function isAbsent(binder: Binder, leaf: Pick<Leaf, "node" | "field" | "route"> | undefined): boolean {
  const { cursor, options } = binder;
  if (!options.emptyAsAbsent || !(cursor instanceof TreeCursor) || leaf?.node.kind !== "element") return false;
  // The items after it would move up to positions that are not theirs.
  if (isTuple(leaf.route.at(-1)?.node ?? leaf.field.node)) return false;
  const { current } = cursor;
  const { content } = leaf.node;
  if (current.children.length > 0 || notBlank.test(current.closing) || current.parent === undefined) return false;
  if (options.emptyAsAbsent === "invalid") {
    // A simple value has no place for attributes, so none is lost with it.
    if (cursor.attributeCount > 0 && !isSimple(content)) return false;
    return failsWhenTried(binder, () => binder.within(current, () => bindElement(binder, leaf.node as ElementNode)));
  }
  if (cursor.attributeCount > 0) return false;
  if (isSimple(content)) return isEmptyValue(content, current.closing);
  // An empty object is a value like any other, unless the field can do without one.
  return leaf.route.length === 0 && !leaf.field.repeated && content.absence !== "required";
}

/** Passes over a child that counts as absent. Its attributes go with it, of which a function is told. */
export function skipAbsent(binder: Binder): void {
  if (typeof binder.options.unknownAttributes === "function") bindAttributes(binder, undefined, [], false, AS_DECLARED);
  skipElement(binder.cursor);
}
