import { hasKeys, isRecord } from "../../builders/any-element.js";
import type { Body, DerivedNode, Field, Node } from "../../plan/node.js";
import { cached } from "../../text/cached.js";
import { encodePresent } from "../../validation/encode-groups.js";
import { encodeField, refuseTakenAttributes, refuseUnknownKeys } from "../../validation/encode-object.js";
import type { Encoder } from "../../validation/encoder.js";
import { Journal } from "../../validation/journal.js";
import type { Shape } from "./prepared-body.js";
import { Part } from "./prepared-node.js";

/** Whether values are walked directly at all. Tests turn this off, to compare. */
export const direct = { enabled: true };

const GIVEN_UP = /* @__PURE__ */ Symbol("given up");

const roots = /* @__PURE__ */ new WeakMap<Node, Part>();

/**
 * A walk that checks a value and writes it in one pass, with no encoded form in between. It takes what is usual and
 * valid, and has the encoder do any other part. It reports nothing: at the first issue it gives up.
 */
export abstract class DirectWalk {
  result: unknown = undefined;
  protected readonly ancestors: object[];
  private readonly journal = new Journal();

  constructor(protected readonly encoder: Encoder) {
    this.ancestors = encoder.ancestors;
    encoder.journal = this.journal;
  }

  abstract field(part: Part, value: unknown): unknown;

  /** Takes a value that has a place of its own. */
  protected abstract present(part: Part, value: unknown): unknown;

  /** Walks a whole value, and says whether it got to the end. */
  run(root: Node, value: unknown, owner?: Body): boolean {
    const part = cached(roots, root, () => new Part(root, owner));
    try {
      this.result = this.present(part, value);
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

  protected encodeField({ field, owner, role, type, mayBeEmpty }: Part, value: unknown): unknown {
    // Drafts leave out most of their arrays, and most wildcards take nothing. Neither needs an entry in the journal.
    if (value === undefined && mayBeEmpty && type.absence === "empty") return [];
    if (role === "anyAttributes" && type.effects.length === 0 && isRecord(value) && !hasKeys(value)) return value;
    const encoded = encodeField(this.encoder, field as Field, value);
    if (role === "anyAttributes") refuseTakenAttributes(this.encoder, owner as Body, encoded as object | undefined);
    const isLost = encoded === undefined && value !== undefined && owner?.order === "content";
    return this.encoder.issues.length > 0 || isLost ? this.giveUp() : encoded;
  }

  protected encodePresent({ node }: Part, value: unknown): unknown {
    const encoded = encodePresent(this.encoder, node, value);
    return this.encoder.issues.length > 0 ? this.giveUp() : encoded;
  }

  /** Notes that an object is being walked. The caller pops it from `ancestors`. */
  protected enter(value: object): void {
    const { ancestors } = this;
    for (let index = 0; index < ancestors.length; index++) if (ancestors[index] === value) this.giveUp();
    ancestors.push(value);
  }

  /** Whether a value is an object, or the children of a wrapper, whose fields can be taken one by one. */
  protected hasFields(part: Part, value: unknown): boolean {
    if (part.kind === "object" ? !isRecord(value) : part.kind !== "children" || value == null) return false;
    if (part.check !== undefined && !(Array.isArray(value) && part.passes(value, this.encoder))) return false;
    const { shape } = part;
    const object = value as Record<string, unknown>;
    for (const key of shape.needed) if (object[key] === undefined) return false;
    return shape.isWritable && (!shape.hasModel || shape.fits(object));
  }

  /** The branch or the type that a tagged value names. */
  protected optionOf(part: Part, value: unknown): Part | undefined {
    if (!isRecord(value)) return undefined;
    return part.option(part.kind === "choice" ? value.kind : (value.type ?? (part.type as DerivedNode).fallback?.key));
  }

  close(shape: Shape, object: object, present: number): void {
    if (!shape.strict || Object.keys(object).length === present) return;
    refuseUnknownKeys(this.encoder, shape.body, object);
    if (this.encoder.issues.length > 0) this.giveUp();
  }
}
