import { hasKeys, isRecord } from "../../builders/any-element.js";
import type { Body, Field, Node } from "../../plan/node.js";
import { cached } from "../../text/cached.js";
import type { Encoder } from "../../validation/encode/encoder.js";
import { encodePresent } from "../../validation/encode/items.js";
import { Journal } from "../../validation/encode/journal.js";
import { encodeField, refuseTakenAttributes, refuseUnknownKeys } from "../../validation/encode/object.js";
import type { PreparedBody } from "./prepared-body.js";
import { PreparedNode } from "./prepared-node.js";

/** Whether values are walked directly at all. Tests turn this off, to compare. */
export const direct = { enabled: true };

const GIVEN_UP = /* @__PURE__ */ Symbol("given up");

const roots = /* @__PURE__ */ new WeakMap<Node, PreparedNode>();

/**
 * A walk that checks a value and writes it in one pass, with no encoded form in between. It takes what is usual and
 * valid, and has the encoder do any other part. It reports nothing: at the first issue it gives up. This is what the
 * walks for XML and for JSON share.
 */
export abstract class DirectWalk {
  result: unknown = undefined;
  private readonly ancestors: object[];
  private readonly journal = new Journal();

  constructor(protected readonly encoder: Encoder) {
    this.ancestors = encoder.ancestors;
    encoder.journal = this.journal;
  }

  /** Takes a value that cannot be absent, such as the root or an item. */
  protected abstract present(prepared: PreparedNode, value: unknown): unknown;

  /** Walks a whole value, and says whether it got to the end. */
  run(root: Node, value: unknown, owner?: Body): boolean {
    const prepared = cached(roots, root, () => new PreparedNode(root, owner));
    try {
      this.result = this.present(prepared, value);
      return true;
    } catch {
      // What the user's functions threw is in the journal.
      return false;
    }
  }

  /** Readies a new encoder to go through the value again, and find its issues. */
  handTo<E extends Encoder>(encoder: E): E {
    this.journal.rewind();
    encoder.journal = this.journal;
    return encoder;
  }

  protected giveUp(): never {
    throw GIVEN_UP;
  }

  protected encodeField(prepared: PreparedNode, value: unknown): unknown {
    const { field, owner, role, type, mayBeEmpty, kind } = prepared;
    if (kind === "simple" && type.kind === "atom" && prepared.isValid(value, this.encoder)) return value;
    // Drafts leave out most of their arrays, and most wildcards take nothing. Neither needs an entry in the journal.
    if (value === undefined && mayBeEmpty && type.absence === "empty") return [];
    if (role === "anyAttributes" && type.effects.length === 0 && isRecord(value) && !hasKeys(value)) return value;
    const encoded = encodeField(this.encoder, field as Field, value);
    if (role === "anyAttributes") refuseTakenAttributes(this.encoder, owner as Body, encoded as object | undefined);
    const isLost = encoded === undefined && value !== undefined && owner?.order === "content";
    return this.encoder.issues.length > 0 || isLost ? this.giveUp() : encoded;
  }

  protected encodePresent({ node }: PreparedNode, value: unknown): unknown {
    const encoded = encodePresent(this.encoder, node, value);
    return this.encoder.issues.length > 0 ? this.giveUp() : encoded;
  }

  /** Notes that an object is being walked, until `leave`. One that contains itself is for the encoder to report. */
  enter(value: object): void {
    const { ancestors } = this;
    for (let index = 0; index < ancestors.length; index++) if (ancestors[index] === value) this.giveUp();
    ancestors.push(value);
  }

  leave(): void {
    this.ancestors.pop();
  }

  /** Whether a value is an object, or the children of a wrapper, whose fields can be taken one by one. */
  protected hasFields(prepared: PreparedNode, value: unknown): boolean {
    if (prepared.kind === "object" ? !isRecord(value) : prepared.kind !== "children" || value == null) return false;
    if (prepared.check !== undefined && !(Array.isArray(value) && prepared.passes(value, this.encoder))) return false;
    const { body } = prepared;
    const object = value as Record<string, unknown>;
    for (const key of body.lateDefaults) if (object[key] === undefined) return false;
    return body.hasIndependentFields && (!body.hasContentModel || body.fitsModel(object));
  }

  /** Gives up if a strict object has more keys than the fields that were `present`. */
  checkKeys(body: PreparedBody, object: object, present: number): void {
    if (!body.strict || Object.keys(object).length === present) return;
    refuseUnknownKeys(this.encoder, body.plan, object);
    if (this.encoder.issues.length > 0) this.giveUp();
  }
}
