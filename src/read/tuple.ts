import type { ElementNode, Leaf, RepeatNode } from "../plan/node.js";
import { isSurplus, itemAt } from "../plan/shapes/tuple.js";
import { skipElement } from "../text/tree.js";
import { tag } from "../validation/phrases.js";
import type { Binder } from "./binder.js";
import { bindElement } from "./element.js";
import { foundTag } from "./tolerance/hints.js";

/** Binds the child at hand, whose name is that of `found`, as a tuple's item at `index`. */
export function bindPosition(binder: Binder, tuple: RepeatNode, index: number, found: Leaf["node"]): unknown {
  const { cursor } = binder;
  if (!isSurplus(tuple, index)) {
    const element = itemAt(tuple, index) as ElementNode;
    const { uri, local, shown } = element.declaration;
    const { declaration } = found as ElementNode;
    if (declaration.uri === uri && declaration.local === local) return bindElement(binder, element);
    binder.report("value", `Expected ${tag(shown)} as item ${index + 1}, found ${foundTag(cursor)}`, cursor.ordinal);
  }
  skipElement(cursor);
  return undefined;
}
