import type { DerivedElement } from "../../builders/any-element.js";
import type { Token } from "../../builders/content/particle.js";
import type { ElementNode, Node, TypeNode } from "../../plan/node.js";

// The encoder turns a value into a checked form that follows the plan, and from which XML and JSON are both written:
//
//   atom                          the value on the document's side of any codec
//   list, repeat, mixed           an array
//   object, children              `Slots`
//   choice, derived, the unions   `Chosen`
//   record                        `Entry[]`
//   wildcard, anyType             `Typed`, or the `AnyElement` as it was given, with `Typed` for typed children
//   json                          the JSON form
//
// In any of them, undefined is absent and null is nil.

/** The fields' values, by slot. Under a content model, the order of their occurrences comes with them. */
export type Slots = unknown[] & { order?: readonly Token[] };

/** One of a node's alternatives. */
export interface Chosen {
  readonly index: number;
  readonly value: unknown;
  /** For a simple union, the spelling that no earlier member takes for something else. */
  readonly text?: string | undefined;
  /** Under type alternatives, whether the attributes select this type, so that it needs no `xsi:type`. */
  readonly selected?: boolean;
  /** For a union, what tells a reader the member where the value alone would not. In XML that is an `xsi:type`. */
  readonly mark?: string | undefined;
}

/** A record's key, as the document has it, and its value. */
export type Entry = [name: string, encoded: unknown];

/** A `DerivedElement`, with the node that its value was encoded as. */
export class Typed {
  constructor(
    readonly element: DerivedElement,
    readonly node: ElementNode | TypeNode,
    readonly value: unknown,
  ) {}
}

/** Items that come later, in place of an array. */
export class Pending {
  constructor(
    readonly items: AsyncIterable<unknown>,
    /** The node with the array's checks. */
    readonly type: Node,
  ) {}
}
