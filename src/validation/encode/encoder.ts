import { $ZodAsyncError } from "zod/v4/core";
import { isRecord } from "../../builders/any-element.js";
import type { ValueConstraint } from "../../builders/constant.js";
import { schemaError } from "../../plan/context.js";
import {
  type ComplexUnionNode,
  type ElementNode,
  type Field,
  isSimple,
  type Node,
  type SimpleNode,
  type TypeNode,
  type UnionNode,
} from "../../plan/node.js";
import { decodesTo, hasCodec, isNullInUnion } from "../../plan/wrappers.js";
import type { Invalid } from "../../restrictions/datatype.js";
import type { Limits } from "../../text/limits.js";
import { chainOf, definitionOf, type Schema } from "../../zod/definition.js";
import { type Effect, type Payload, runEffects, runSync, SYNC } from "../../zod/effects.js";
import { isEncodeError } from "../../zod/issues.js";
import { checkFixed } from "../simple.js";
import { Validation } from "../validation.js";
import { encodeWildcard } from "./any-type.js";
import { completeCore } from "./complete.js";
import { encodeAlternative } from "./derived.js";
import { type Chosen, Pending } from "./encoded.js";
import { defer, encodeItems, isPending } from "./items.js";
import type { Journal } from "./journal.js";
import { checkAttributes, encodeBody } from "./object.js";
import { encodeRecord } from "./record.js";
import { encodeAtom } from "./simple.js";
import { encodeUnion } from "./union.js";
import { verbatims } from "./verbatim.js";

/** A member of a union that a value is valid for. */
export interface Candidate {
  readonly node: UnionNode | ComplexUnionNode;
  readonly index: number;
  readonly encoded: unknown;
  /** The value that must come back. */
  readonly value: () => unknown;
  /** Whether it is to be marked, as no member can be told by its value alone. */
  readonly marked: boolean;
}

/** What the encoder needs to know about the format that is being written. */
export interface Format {
  /** Refuses a candidate that would be read back as another value. It may give the text or the mark to write. */
  readsBack(candidate: Candidate, encoder: Encoder): Invalid | Pick<Chosen, "text" | "mark"> | undefined;
  /** Set if defaults are to be left out: whether the format can do without this field. */
  readonly omitDefaults?: ((field: Field) => boolean) | undefined;
  /** Whether a list of simple values may hold null, which no word of a text could be. */
  readonly nullItems?: boolean;
  /** Whether an async iterable may stand for an array. */
  readonly streams?: boolean;
}

/** Validates a draft against a plan, runs its codecs backwards, and gives the form that `encoded.ts` describes. */
export class Encoder extends Validation {
  /** The element whose content is being encoded. */
  element: ElementNode | undefined = undefined;
  /** The key that a reader needs to tell the members of the union at hand apart, default or not. */
  discriminator: string | undefined = undefined;
  /** Whether the part at hand needs its defaults to be read back, though the format would leave them out. */
  keepsDefaults = false;
  /** The objects that are being encoded, outermost first. */
  readonly ancestors: object[] = [];
  /** How many unions are trying their members. */
  unionDepth = 0;
  /** How many async iterables have been met. */
  pending = 0;
  journal: Journal | undefined = undefined;

  constructor(
    limits: Limits,
    readonly format: Format,
  ) {
    super(limits);
  }

  /** The usual cases take few nested calls, or a value that was read could be too deep for the stack here. */
  encode(part: Node, given: unknown): unknown {
    if (this.journal?.covers(part, given)) return this.journal.encode(this, part, given);
    if (part.kind === "element") {
      this.element = part;
      if (part.declaration.constant ?? part.declaration.types) return this.encodeWithOptions(part, given);
    }
    const node = part.kind === "element" ? part.content : part;
    if (node.kind === "atom" && !this.collecting && node.datatype.is(given) && this.passes(node, given)) return given;
    let value = given;
    if (value === undefined) {
      if (node.absence === "omitted") return undefined;
      if (node.defaulted && node.absence !== "required") value = this.compute(node).value;
      else if (!node.optional && (hasCodec(node) ? decodesTo(node, "array") : isArrayNode(node))) value = [];
      else if (!node.optional && decodesTo(node, "set")) value = new Set();
      if (value !== undefined) this.supplied++;
    }
    const start = this.issues.length;
    const count = node.effects.length;
    let encoded: unknown;
    if (count === 0) encoded = this.encodeCore(node, value);
    else encoded = hasCodec(node) ? this.encodeEffects(node, value, count) : this.encodeChecked(node, value, count);
    if (this.issues.length > start) this.claim(start, node);
    verbatims.support?.carry(given, encoded);
    return encoded;
  }

  /** Encodes a part again with its defaults, if they were being left out. */
  withDefaults<T>(encode: () => T): T | undefined {
    if (this.keepsDefaults || !this.format.omitDefaults) return undefined;
    this.keepsDefaults = true;
    const encoded = encode();
    this.keepsDefaults = false;
    return encoded;
  }

  /** Going this way, each member has been given the same value. */
  override areRivals(): boolean {
    return true;
  }

  private encodeWithOptions({ declaration, content }: ElementNode, value: unknown): unknown {
    const { constant } = declaration;
    const { types } = this;
    this.types = declaration.types ?? types;
    const encoded =
      constant?.fixed && isSimple(content) && (value !== undefined || content.absence !== "omitted")
        ? this.encodeFixed(constant, content, value)
        : this.encode(content, value);
    this.types = types;
    return encoded;
  }

  encodeFixed(fixed: ValueConstraint, node: SimpleNode, value: unknown): unknown {
    return checkFixed(this, fixed, node, -1, () => this.encode(node, value));
  }

  /** Encodes a value that is past all effects but the innermost `count`. */
  private encodeEffects(node: Node, value: unknown, count: number): unknown {
    const { effects } = node;
    let inner = count - 1;
    while (inner >= 0 && (effects[inner] as Effect).kind !== "pipe") inner--;
    const start = this.issues.length;
    const pipe = effects[inner];
    if (pipe === undefined) return this.encodeChecked(node, value, count);

    const skipped = value === null ? pipe.skipsNull : value === undefined && pipe.skipsUndefined;
    const side = skipped ? value : this.reverse(node, pipe.schema, value);
    if (this.issues.length > start) return undefined;
    this.check(node, value, inner + 1, count, start);
    return this.encodeEffects(node, side, inner);
  }

  /** Has Zod encode a value by one of a node's schemas. */
  reverse(node: Node, schema: Schema, value: unknown): unknown {
    try {
      const result = runSync(schema, value, { direction: "backward" });
      this.adopt(result.issues, node, value);
      return result.value;
    } catch (error) {
      if (!isEncodeError(error)) throw error;
      throw schemaError(node, "has a one-way transform, so it cannot be written: use z.codec, which goes both ways");
    }
  }

  /** Encodes a value whose innermost `count` effects have no codec. */
  private encodeChecked(node: Node, value: unknown, count: number): unknown {
    const start = this.issues.length;
    const { pending } = this;
    if (node.kind === "atom" && node.datatype.is(value))
      return this.encodeCore(node, this.check(node, value, 0, count, start));
    const encoded = this.encodeCore(node, value);
    if (count === 0 || encoded === undefined || encoded instanceof Pending) return encoded;
    if (this.issues.length > start && this.issues.slice(start).some((issue) => !issue.continue)) return encoded;

    // Zod's own checks on a container only count its items. A user's may look into them, and must find them whole.
    const deep = value !== null && node.effects.some((effect) => effect.custom);
    if (deep && this.pending > pending) {
      throw schemaError(node, "has a refinement, which cannot see items that are streamed: give it an array");
    }
    const whole = deep ? completeCore(this, node, value, encoded) : value;
    const checked = this.check(node, whole, 0, count, start);
    return checked === whole || this.issues.length > start ? encoded : this.encodeCore(node, checked);
  }

  /** Runs the checks among some of a node's effects. */
  check(node: Node, value: unknown, from: number, to: number, start = this.issues.length): unknown {
    if (this.passes(node, value)) return value;
    let payload = { value, issues: [], validation: this } as Payload;
    for (let index = from; index < to; index++) {
      const effect = node.effects[index] as Effect;
      if (effect.kind !== "checks" || (value === undefined && effect.skipsUndefined)) continue;
      const result = runEffects([effect], payload, SYNC);
      if (result instanceof Promise) throw new $ZodAsyncError();
      payload = result;
    }
    if (payload.issues.length > 0 && start <= this.limits.issues) this.adopt(payload.issues, node, value);
    return payload.value;
  }

  protected encodeCore(node: Node, value: unknown): unknown {
    if (node.conditions !== undefined) return node.conditions.encode(this, node as TypeNode, value);
    if (value === null && node.nullable) {
      if (isNullInUnion(node))
        this.reverse(node, chainOf(node.schema).find((link) => definitionOf(link).options) as Schema, null);
      return null;
    }
    if (value === undefined && node.optional) return undefined;
    switch (node.kind) {
      case "atom":
        return encodeAtom(this, node, value);
      case "object":
        return isRecord(value) ? encodeBody(this, node.body.get(), value) : this.mistyped("an object", value);
      case "children":
        if (isPending(this, value)) return [defer(this, node, value)];
        return encodeBody(this, node.body.get(), value);
      case "repeat":
      case "mixed":
      case "list":
        if (node.kind === "repeat" && isPending(this, value)) return defer(this, node, value);
        return Array.isArray(value) ? encodeItems(this, node, value) : this.mistyped("an array", value);
      case "record":
        return encodeRecord(this, node, value);
      case "choice":
      case "derived":
        return encodeAlternative(this, node, value);
      case "union":
      case "complexUnion":
        return encodeUnion(this, node, value);
      case "anyAttributes":
        return checkAttributes(this, node, value) ? value : undefined;
      case "element":
        return this.encode(node, value);
      case "wildcard":
      case "anyType":
        return encodeWildcard(this, node, value);
      case "json":
        throw schemaError(node, "can be written only as JSON");
    }
    node satisfies never;
  }
}

/** Whether a draft may leave the value out, for being an array. */
function isArrayNode(node: Node): boolean {
  if (node.kind === "children") return node.body.get().fields[0]?.repeated === true;
  return definitionOf(node.core).type === "array";
}
