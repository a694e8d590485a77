import type { AtomNode, Body, ElementNode, Field, ObjectNode } from "../../plan/node.js";
import type { Reader } from "../../text/reader/reader.js";
import type { IdentityRun } from "../identity.js";
import { type Named, named } from "../source.js";
import type { Step } from "./steps.js";

/** What compiled code knows of the binder. */
type Binder = IdentityRun & { readonly anyOrder: boolean };

/**
 * The binder's functions that compiled code hands over to. `read/compiled.ts` says what each does. `start` is the number
 * of issues when the element was begun, `ordinal` its number in the document, and `before` the number before a child's.
 */
export interface Handover {
  child(binder: Binder, step: Step, before: number, entered: boolean): unknown;
  enterChild(binder: Binder, element: ElementNode): void;
  takeChild(binder: Binder, step: Step, node: AtomNode, value: unknown): void;
  finishChild(
    binder: Binder,
    step: Step,
    node: ObjectNode,
    slot: unknown,
    start: number,
    ordinal: number,
    entered: boolean,
  ): unknown;
  rest(
    binder: Binder,
    body: Body,
    slots: unknown[],
    last: Step,
    step: Step,
    before: number,
    start: number,
    ordinal: number,
  ): unknown;
  finishField(binder: Binder, body: Body, field: Field, found: unknown, start: number, ordinal: number): unknown;
  withText(items: unknown[] | undefined, text: string): unknown;
}

export const binder: Named<Binder> = /* @__PURE__ */ named<Binder>("binder");
export const reader: Named<Reader> = /* @__PURE__ */ named<Reader>("reader");
