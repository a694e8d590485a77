import type { Body, Field } from "../plan/node.js";
import type { TreeElement } from "../text/tree.js";
import type { Validation } from "./validation.js";

/** What `xml.xpath` gives its field. The binder and the emitter know XPath only through this. */
export interface XPathEngine {
  /** Whether the expression can select anything outside the current element. */
  leavesElement(field: Field): boolean;
  /** The field's checked value, or undefined if nothing is selected. */
  read(binder: Validation, body: Body, field: Field, element: TreeElement): unknown;
  /** Writes the attributes that an object's XPath fields stand for, and gives a function that writes the rest. */
  write(emitter: Validation, body: Body, slots: readonly unknown[]): () => void;
}

export function engineOf({ xpath }: Field): XPathEngine {
  return xpath?.engine as XPathEngine;
}
