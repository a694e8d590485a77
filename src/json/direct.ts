import type { Walk } from "../compile/values/json.js";
import type { Part } from "../compile/values/prepared-node.js";
import { DirectWalk } from "../compile/values/walk.js";
import type { ElementNode } from "../plan/node.js";
import { branchOf, listOf, variantOf } from "../plan/young.js";
import type { JsonEncoder } from "./encoder.js";
import { type JsonValue, omitsNull, toJson } from "./to-json.js";

/** Makes the JSON form of a value in one pass. */
export class DirectJson extends DirectWalk implements Walk {
  readonly validation: JsonEncoder;
  private readonly omitNull: boolean;

  constructor(encoder: JsonEncoder) {
    super(encoder);
    this.validation = encoder;
    this.omitNull = encoder.omitNull;
  }

  field(part: Part, value: unknown): JsonValue | undefined {
    const json = this.usual(part, value);
    if (json !== undefined) return json;
    const encoded = this.encodeField(part, value);
    const isLeftOut = encoded === undefined || (encoded === null && this.omitNull && omitsNull(part.type));
    return isLeftOut ? undefined : toJson(part.type, encoded, this.omitNull);
  }

  protected present(part: Part, value: unknown): JsonValue {
    return this.usual(part, value) ?? toJson(part.node, this.encodePresent(part, value), this.omitNull);
  }

  /** The JSON form of a value; or undefined, and then nothing has been done. */
  private usual(part: Part, value: unknown): JsonValue | undefined {
    const { encoder } = this;
    if (part.kind === "atom") return part.isAtom(value, encoder) ? part.datatype.toJson(value) : undefined;
    const { types } = encoder;
    if (part.declaration !== undefined) {
      encoder.types = part.declaration.types ?? types;
      encoder.element = part.node as ElementNode;
    }
    const json = part.kind === "repeat" ? this.items(part, value) : this.composite(part, value);
    encoder.types = types;
    return json;
  }

  private items(part: Part, values: unknown): JsonValue | undefined {
    if (!Array.isArray(values) || !part.passes(values, this.encoder)) return undefined;
    const { item } = part;
    const nests = item.type.kind === "children";
    if (nests) this.enter(values);
    const json = listOf<JsonValue>();
    for (let index = 0; index < values.length; index++) {
      const one = values[index];
      json.push(part.isMixed && typeof one === "string" ? one : this.present(item, one));
    }
    if (nests) this.ancestors.pop();
    return json;
  }

  private composite(part: Part, value: unknown): JsonValue | undefined {
    const option = part.kind === "choice" || part.kind === "derived" ? this.optionOf(part, value) : undefined;
    if (option === undefined && !this.hasFields(part, value)) return undefined;
    if (part.kind === "children") return this.field(part.shape.parts[0] as Part, value) ?? null;
    const given = value as Record<string, unknown>;
    this.enter(given);
    let json: unknown;
    if (option === undefined) json = part.shape.encode(this, given, 0);
    else json = (part.kind === "choice" ? branchOf : variantOf)(option.key, this.present(option, given.value));
    this.ancestors.pop();
    return json as JsonValue;
  }
}
