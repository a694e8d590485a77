import type { JsonWalk } from "../compile/values/json.js";
import type { PreparedNode } from "../compile/values/prepared-node.js";
import { DirectWalk } from "../compile/values/walk.js";
import type { ElementNode } from "../plan/node.js";
import { branchOf, listOf, variantOf } from "../plan/young.js";
import type { JsonEncoder } from "./encoder.js";
import { omitsNull } from "./object.js";
import { type JsonValue, toJson } from "./to-json.js";

/** Makes the JSON form of a value in one pass. */
export class DirectJson extends DirectWalk implements JsonWalk {
  constructor(readonly validation: JsonEncoder) {
    super(validation);
  }

  field(prepared: PreparedNode, value: unknown): JsonValue | undefined {
    const json = this.usual(prepared, value);
    if (json !== undefined) return json;
    const encoded = this.encodeField(prepared, value);
    const isLeftOut =
      encoded === undefined || (encoded === null && this.validation.omitNull && omitsNull(prepared.type));
    return isLeftOut ? undefined : toJson(prepared.type, encoded, this.validation.omitNull);
  }

  protected present(prepared: PreparedNode, value: unknown): JsonValue {
    return (
      this.usual(prepared, value) ??
      toJson(prepared.node, this.encodePresent(prepared, value), this.validation.omitNull)
    );
  }

  /** The JSON form of a value; or undefined, and then nothing has been done. */
  private usual(prepared: PreparedNode, value: unknown): JsonValue | undefined {
    const { encoder } = this;
    if (prepared.kind === "simple")
      return prepared.isValid(value, encoder) ? prepared.datatype.toJson(value) : undefined;
    const { types } = encoder;
    if (prepared.declaration !== undefined) {
      encoder.types = prepared.declaration.types ?? types;
      encoder.element = prepared.node as ElementNode;
    }
    const json = prepared.kind === "repeat" ? this.items(prepared, value) : this.composite(prepared, value);
    encoder.types = types;
    return json;
  }

  private items(prepared: PreparedNode, values: unknown): JsonValue | undefined {
    if (!Array.isArray(values) || !prepared.passes(values, this.encoder)) return undefined;
    const { item } = prepared;
    const nests = item.type.kind === "children";
    if (nests) this.enter(values);
    const json = listOf<JsonValue>();
    for (let index = 0; index < values.length; index++) {
      const one = values[index];
      json.push(prepared.isMixed && typeof one === "string" ? one : this.present(item, one));
    }
    if (nests) this.leave();
    return json;
  }

  private composite(prepared: PreparedNode, value: unknown): JsonValue | undefined {
    const option = prepared.optionIn(value);
    if (option === undefined && !this.hasFields(prepared, value)) return undefined;
    if (prepared.kind === "children") return this.field(prepared.body.fields[0] as PreparedNode, value) ?? null;
    const given = value as Record<string, unknown>;
    this.enter(given);
    let json: unknown;
    if (option === undefined) json = prepared.body.toJson(this, given, 0);
    else json = (prepared.kind === "choice" ? branchOf : variantOf)(option.key, this.present(option, given.value));
    this.leave();
    return json as JsonValue;
  }
}
