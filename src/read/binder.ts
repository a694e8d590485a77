import type { NamedTypes } from "../builders/binding.js";
import type { ReadScope } from "../restrictions/datatype.js";
import type { Cursor } from "../text/cursor.js";
import type { Limits } from "../text/limits.js";
import { TreeCursor, type TreeElement } from "../text/tree.js";
import type { Trial } from "../validation/closest.js";
import { Identity } from "../validation/identity.js";
import type { Replay } from "../validation/replay.js";
import { Validation } from "../validation/validation.js";
import type { ReadOptions } from "./options.js";

/** What one pass over a document is given, beside the user's options. */
export interface Pass {
  readonly limits: Limits;
  readonly lenient?: boolean;
  /** Whether this is one record of a document, whose references to IDs may lead to others. */
  readonly partial?: boolean;
  readonly replay?: Replay;
  /** Whether to read from a tree, in which an element's later siblings can be seen. */
  readonly looksAhead?: boolean;
  /** The references that an earlier pass found to have no target. */
  readonly dangling?: ReadonlySet<number>;
  /** The IDs and keys of the document that this is a part of. */
  readonly identity?: Identity;
}

/** Stands in a slot for a value that is undefined, as an empty slot means that the field is absent. */
export const VOID = /* @__PURE__ */ Symbol("undefined");

/** The state of one pass over a document's events. The functions that bind each kind of node share it. */
export class Binder extends Validation implements ReadScope {
  readonly identity: Identity;
  readonly anyOrder: boolean;
  /** Whether names match loosely. */
  readonly loose: boolean;
  /** Whether a child needs a second look before it is bound. */
  readonly tolerant: boolean;
  /** The result of a `cursor.next` that was made to look ahead, and that nothing has acted on yet. */
  held: boolean | undefined = undefined;
  /** The named types in scope. */
  types: NamedTypes | undefined = undefined;
  /** The element for which a union has a nil member, so that its other members take `xsi:nil="false"`. */
  nillableAt = -1;
  /** The element whose `xsi:type` has chosen the type that it is being bound as. */
  settled: { ordinal: number; nillable: boolean } | undefined = undefined;
  /** Collects the attributes of one element that its type has no field for. */
  spare: { ordinal: number; attributes: Record<string, string> } | undefined = undefined;
  /** The elements that have issues and are items of an array, whose paths therefore show an index. */
  readonly repeated: number[] = [];
  /** What each union made of each element. Without this, nested unions would take exponential time. */
  trials: Map<object, Map<number, (Trial & { missed: boolean }) | undefined>> | undefined = undefined;
  /** Whether two elements have matched one field loosely or otherwise, of which a look ahead might pick one. */
  contested = false;
  /** Whether any slot has held `VOID`. */
  voided = false;

  constructor(
    public cursor: Cursor,
    readonly options: ReadOptions,
    pass: Pass,
  ) {
    super(pass.limits, pass.lenient, pass.replay);
    this.identity = pass.identity ?? new Identity(this, pass.dangling, pass.partial);
    this.anyOrder = options.order === "any";
    this.loose = options.ignoreCase === true || options.ignoreNamespaces === true;
    this.tolerant = this.loose || options.emptyAsAbsent === true;
  }

  lookup(prefix: string): string | undefined {
    return this.cursor.lookup(prefix);
  }

  /** A value as a slot holds it. */
  stored(value: unknown): unknown {
    if (value !== undefined) return value;
    this.voided = true;
    return VOID;
  }

  /** Binds from a recorded element, with the cursor on its start tag. */
  within<T>(element: TreeElement, bind: () => T): T {
    const { cursor } = this;
    this.cursor = new TreeCursor(element);
    this.cursor.next(false);
    const value = bind();
    this.cursor = cursor;
    this.held = undefined;
    return value;
  }
}
