import type { Body, Field } from "../plan/node.js";
import type { Name } from "../text/names.js";
import type { TreeElement } from "../text/tree.js";
import type { Validation } from "./validation.js";

export type GivenAttribute = Name & { readonly value: string };

/** An element on a plain path: `a`, or `a[@k='v']`. */
export interface PathStep extends Name {
  /** The same for steps that mean the same, whatever their prefixes. */
  readonly key: string;
  readonly given: readonly GivenAttribute[];
}

/** A path that says what to write. */
export interface PlainPath {
  readonly steps: PathStep[];
  readonly attribute: Name | undefined;
}

/** What `xml.xpath` gives its field. The binder and the emitter know XPath only through this. */
export interface XPathEngine {
  /** Whether the expression can select anything outside the current element. */
  leavesElement(field: Field): boolean;
  /** Whether the expression computes a number, a string or a boolean, and so selects no node. */
  isComputed(field: Field): boolean;
  /** The field's checked value, or undefined if nothing is selected. */
  read(binder: Validation, body: Body, field: Field, element: TreeElement): unknown;
  /** Writes the attributes that an object's XPath fields stand for, and gives a function that writes the rest. */
  write(emitter: Validation, body: Body, slots: readonly unknown[]): () => void;
  /** The way from the innermost of the open elements to the field's value. A path that is not plain is a schema error. */
  plainPath(field: Field, open: readonly Name[]): PlainPath;
}

export function engineOf({ xpath }: Field): XPathEngine {
  return xpath?.engine as XPathEngine;
}
