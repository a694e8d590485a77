import { hasKeys } from "../builders/any-element.js";
import type { DecodingWalk } from "../compile/values/json.js";
import type { PreparedBody } from "../compile/values/prepared-body.js";
import type { PreparedNode } from "../compile/values/prepared-node.js";
import type { ElementNode, Field } from "../plan/node.js";
import { branchOf, listOf, variantOf } from "../plan/young.js";
import { Invalid } from "../restrictions/datatype.js";
import { refuseUnknownKeys } from "../validation/encode/object.js";
import type { Decoder } from "./decoder.js";
import { TAGGED_KEYS } from "./derived.js";
import { checkOrder, decodeField } from "./object.js";
import { isObject } from "./syntax/text.js";

/** Says that nothing has been done with a part. */
const UNUSUAL = /* @__PURE__ */ Symbol("unusual");

/**
 * Takes the usual, valid JSON of an object's fields, and has the decoder do any other part. The decoder alone is slower
 * on large schemas, and nests so many calls that the stack can end before the default limit on depth.
 */
export class DirectDecoder implements DecodingWalk {
  constructor(readonly validation: Decoder) {}

  fields(body: PreparedBody, json: Record<string, unknown>): unknown {
    const start = this.validation.issues.length;
    const value = body.fromJson(this, json, start);
    return this.hasEnded(start) ? undefined : value;
  }

  /** Whether a value that was begun with so many issues has had too many. */
  private hasEnded(start: number): boolean {
    return this.validation.issues.length > start && this.validation.overflows(start);
  }

  field(prepared: PreparedNode, json: unknown, start: number): unknown {
    if (this.hasEnded(start)) return undefined;
    const decoder = this.validation;
    const mark = decoder.issues.length;
    let value = this.usual(prepared, json);
    if (value === UNUSUAL) value = decodeField(decoder, prepared.field as Field, json);
    if (decoder.issues.length > mark) decoder.prefix(mark, prepared.key);
    return value;
  }

  descend(json: unknown): boolean {
    const decoder = this.validation;
    const isUsual = decoder.issues.length === 0 && isObject(json) && decoder.depth + 1 <= decoder.limits.depth;
    if (isUsual) decoder.depth++;
    return isUsual;
  }

  ascend(prepared: PreparedNode, value: unknown): unknown {
    const decoder = this.validation;
    decoder.depth--;
    if (decoder.issues.length === 0) return value;
    decoder.claim(0, prepared.type);
    decoder.prefix(0, prepared.key);
    return this.hasEnded(0) ? undefined : value;
  }

  checkKeys(body: PreparedBody, json: object, present: number, start: number): void {
    if (this.hasEnded(start)) return;
    const decoder = this.validation;
    let keys = 0;
    for (const _ in json) keys++;
    // An instance of a class may have fields that are not among its keys.
    if (keys !== present || json.constructor !== Object) refuseUnknownKeys(decoder, body.plan, json);
    if (body.hasContentModel && decoder.issues.length === start && !body.fitsModel(json as Record<string, unknown>))
      checkOrder(decoder, body.plan, json as Record<string, unknown>);
  }

  private usual(prepared: PreparedNode, json: unknown): unknown {
    if (json === undefined) return UNUSUAL;
    if (prepared.kind === "simple") return this.atom(prepared, json);
    if (prepared.declaration?.types !== undefined) return UNUSUAL;
    const decoder = this.validation;
    const start = decoder.issues.length;
    if (prepared.declaration !== undefined) decoder.element = prepared.node as ElementNode;
    let value: unknown = UNUSUAL;
    if (prepared.kind === "repeat") {
      if (Array.isArray(json) && prepared.passes(json, decoder)) value = this.items(prepared, json);
    } else if (!isObject(json)) return UNUSUAL;
    else if (prepared.role === "anyAttributes") return prepared.type.effects.length > 0 || hasKeys(json) ? UNUSUAL : {};
    else if (prepared.kind === "object" && decoder.depth + 1 <= decoder.limits.depth) {
      decoder.depth++;
      value = this.fields(prepared.body, json);
      decoder.depth--;
    } else if (prepared.kind === "choice" || prepared.kind === "derived") value = this.alternative(prepared, json);
    if (decoder.issues.length > start) decoder.claim(start, prepared.type);
    return value;
  }

  private atom(prepared: PreparedNode, json: unknown): unknown {
    const { datatype } = prepared;
    if (typeof json === "object" || datatype.cuts !== undefined) return UNUSUAL;
    const value = datatype.fromJson(json, this.validation.limits);
    if (typeof value === "object" && value instanceof Invalid) return UNUSUAL;
    // A number for a type that is written as a string counts against a member of a union.
    if (typeof json === "number" && typeof datatype.toJson(value) === "string") return UNUSUAL;
    return prepared.passes(value, this.validation) ? value : UNUSUAL;
  }

  private items({ item, isMixed }: PreparedNode, json: unknown[]): unknown[] {
    const decoder = this.validation;
    const { issues } = decoder;
    const start = issues.length;
    const values = json.length === 1 ? listOf(json[0]) : [...json];
    for (let index = 0; index < values.length; index++) {
      const mark = issues.length;
      const one = json[index];
      const value = isMixed && typeof one === "string" ? one : this.usual(item, one);
      values[index] = value === UNUSUAL ? decoder.decode(item.node, one) : value;
      if (issues.length > mark && decoder.failsAt(index, mark, start)) return values.slice(0, index + 1);
    }
    return values;
  }

  private alternative(prepared: PreparedNode, json: Record<string, unknown>): unknown {
    const key = prepared.kind === "choice" ? json.kind : json.type;
    const option = prepared.option(key);
    if (option === undefined) return UNUSUAL;
    const start = this.validation.issues.length;
    let value = this.usual(option, json.value);
    if (value === UNUSUAL) value = this.validation.decode(option.node, json.value);
    this.validation.prefix(start, "value");
    this.validation.checkFormKeys(json, prepared.kind === "choice" ? TAGGED_KEYS.choice : TAGGED_KEYS.derived);
    return prepared.kind === "choice" ? branchOf(option.key, value) : variantOf(option.key, value);
  }
}
