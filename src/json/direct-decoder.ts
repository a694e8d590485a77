import { hasKeys } from "../builders/any-element.js";
import type { Walk } from "../compile/values/json.js";
import type { Shape } from "../compile/values/prepared-body.js";
import type { Part } from "../compile/values/prepared-node.js";
import type { ElementNode, Field } from "../plan/node.js";
import { branchOf, listOf, variantOf } from "../plan/young.js";
import { Invalid } from "../restrictions/datatype.js";
import { refuseUnknownKeys } from "../validation/encode-object.js";
import type { Decoder } from "./decoder.js";
import { isObject } from "./text.js";

/** Says that nothing has been done with a part. */
const UNUSUAL = /* @__PURE__ */ Symbol("unusual");

/** Takes the usual, valid JSON of an object's fields, and has the decoder do any other part. */
export class DirectDecoder implements Walk {
  constructor(readonly validation: Decoder) {}

  fields(shape: Shape, json: Record<string, unknown>): unknown {
    const start = this.validation.issues.length;
    const value = shape.decode(this, json, start);
    return this.hasEnded(start) ? undefined : value;
  }

  /** Whether a value that was begun with so many issues has had too many. */
  private hasEnded(start: number): boolean {
    const { issues, limits } = this.validation;
    return issues.length > start && issues.length > limits.issues;
  }

  field(part: Part, json: unknown, start: number): unknown {
    if (this.hasEnded(start)) return undefined;
    const decoder = this.validation;
    const mark = decoder.issues.length;
    let value = this.usual(part, json);
    if (value === UNUSUAL) value = decoder.decodeField(part.field as Field, json);
    if (decoder.issues.length > mark) decoder.prefix(mark, part.key);
    return value;
  }

  /** For compiled code: goes into a field's object, unless there is any more to it than its own fields. */
  descend(json: unknown): boolean {
    const decoder = this.validation;
    const isUsual = decoder.issues.length === 0 && isObject(json) && decoder.depth + 1 <= decoder.limits.depth;
    if (isUsual) decoder.depth++;
    return isUsual;
  }

  ascend(part: Part, value: unknown): unknown {
    const decoder = this.validation;
    decoder.depth--;
    if (decoder.issues.length === 0) return value;
    decoder.claim(0, part.type);
    decoder.prefix(0, part.key);
    return this.hasEnded(0) ? undefined : value;
  }

  close(shape: Shape, json: object, present: number, start: number): void {
    if (this.hasEnded(start)) return;
    const decoder = this.validation;
    let keys = 0;
    for (const _ in json) keys++;
    // An instance of a class may have fields that are not among its keys.
    if (keys !== present || json.constructor !== Object) refuseUnknownKeys(decoder, shape.body, json);
    if (shape.hasModel && decoder.issues.length === start && !shape.fits(json as Record<string, unknown>))
      decoder.checkOrder(shape.body, json as Record<string, unknown>);
  }

  private usual(part: Part, json: unknown): unknown {
    if (json === undefined) return UNUSUAL;
    if (part.kind === "atom") return this.atom(part, json);
    if (part.declaration?.types !== undefined) return UNUSUAL;
    const decoder = this.validation;
    const start = decoder.issues.length;
    if (part.declaration !== undefined) decoder.element = part.node as ElementNode;
    let value: unknown = UNUSUAL;
    if (part.kind === "repeat") {
      if (Array.isArray(json) && part.passes(json, decoder)) value = this.items(part, json);
    } else if (!isObject(json)) return UNUSUAL;
    else if (part.role === "anyAttributes") return part.type.effects.length > 0 || hasKeys(json) ? UNUSUAL : {};
    else if (part.kind === "object" && decoder.depth + 1 <= decoder.limits.depth) {
      decoder.depth++;
      value = this.fields(part.shape, json);
      decoder.depth--;
    } else if (part.kind === "choice" || part.kind === "derived") value = this.alternative(part, json);
    if (decoder.issues.length > start) decoder.claim(start, part.type);
    return value;
  }

  private atom(part: Part, json: unknown): unknown {
    const { datatype } = part;
    if (typeof json === "object" || datatype.cuts !== undefined) return UNUSUAL;
    const value = datatype.fromJson(json, this.validation.limits);
    if (typeof value === "object" && value instanceof Invalid) return UNUSUAL;
    // A number for a type that is written as a string counts against a member of a union.
    if (typeof json === "number" && typeof datatype.toJson(value) === "string") return UNUSUAL;
    return part.passes(value, this.validation) ? value : UNUSUAL;
  }

  private present(part: Part, json: unknown): unknown {
    const value = this.usual(part, json);
    return value === UNUSUAL ? this.validation.decode(part.node, json) : value;
  }

  private items({ item, isMixed }: Part, json: unknown[]): unknown[] {
    const decoder = this.validation;
    const { issues } = decoder;
    const start = issues.length;
    const values = json.length === 1 ? listOf(json[0]) : [...json];
    for (let index = 0; index < values.length; index++) {
      const mark = issues.length;
      const one = json[index];
      values[index] = isMixed && typeof one === "string" ? one : this.present(item, one);
      if (issues.length > mark && decoder.failsAt(index, mark, start)) return values.slice(0, index + 1);
    }
    return values;
  }

  private alternative(part: Part, json: Record<string, unknown>): unknown {
    const key = part.kind === "choice" ? json.kind : json.type;
    const option = part.option(key);
    if (option === undefined) return UNUSUAL;
    const start = this.validation.issues.length;
    const value = this.present(option, json.value);
    this.validation.prefix(start, "value");
    return part.kind === "choice" ? branchOf(option.key, value) : variantOf(option.key, value);
  }
}
