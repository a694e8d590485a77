import type { JsonNode, Node } from "../plan/node.js";
import type { Invalid } from "../restrictions/datatype.js";
import { MEMBER } from "../restrictions/json-schema.js";
import { show } from "../restrictions/messages.js";
import { resolveLimits } from "../text/limits.js";
import { readsDifferently, withoutEffects } from "../validation/closest.js";
import type { Chosen } from "../validation/encode/encoded.js";
import { type Candidate, Encoder } from "../validation/encode/encoder.js";
import { enter } from "../validation/encode/object.js";
import { sameValue } from "../validation/equal.js";
import { isExclusive } from "../validation/exclusive.js";
import { definitionOf } from "../zod/definition.js";
import { walkContainer } from "./containers.js";
import { Decoder } from "./decoder.js";
import { mayBeMarked } from "./marks.js";
import { toJson } from "./to-json.js";

function readsBack(
  { node, index, encoded, value, marked }: Candidate,
  encoder: Encoder,
): Invalid | Pick<Chosen, "mark"> | undefined {
  if (index === 0 && !isExclusive(node)) return undefined;
  if (marked && mayBeMarked(node, index)) return { mark: MEMBER };
  const member = node.members[index] as Node;
  const json = toJson(member, encoded, (encoder as JsonEncoder).omitNull);
  const read = (type: Node): { value: unknown } | undefined => {
    const decoder = new Decoder({ ...encoder.limits, depth: Infinity, digits: Infinity });
    decoder.types = encoder.types;
    const found = decoder.decode(type, json);
    return decoder.issues.length === 0 ? { value: found } : undefined;
  };
  // What the member itself makes of its JSON, as by trimming a string, is no other member's doing.
  const found = read(withoutEffects(node));
  const same = found !== undefined && (sameValue(found.value, value()) || sameValue(found, read(member)));
  return same ? undefined : readsDifferently(`In JSON, ${show(json)}`);
}

/** An encoder that also takes what only JSON can hold. */
export class JsonEncoder extends Encoder {
  constructor(
    readonly omitNull: boolean,
    omitDefaults = false,
  ) {
    super(resolveLimits(undefined), {
      readsBack,
      nullItems: true,
      omitDefaults: omitDefaults ? () => true : undefined,
    });
  }

  protected override encodeCore(node: Node, value: unknown): unknown {
    const isNothing = value === null ? node.nullable : value === undefined && node.optional;
    return node.kind === "json" && !isNothing ? this.encodeContainer(node, value) : super.encodeCore(node, value);
  }

  private encodeContainer(node: JsonNode, value: unknown): unknown {
    if (value === undefined && node.absence === "required") return this.mistyped("a value", value);
    const part = (inner: Node, given: unknown): unknown => {
      const start = this.issues.length;
      const encoded = this.encode(inner, given);
      // The other side of an intersection may know the keys that this one does not.
      const isWhole = this.issues.slice(start).every(({ code }) => code === "unrecognized_keys");
      return encoded === undefined || !isWhole ? undefined : toJson(inner, encoded, this.omitNull);
    };
    // An intersection hands the same value on to both its sides.
    const { type } = definitionOf(node.core);
    const guarded = typeof value === "object" && value !== null && type !== "intersection";
    if (guarded && !enter(this, value)) return undefined;
    const start = this.issues.length;
    const json = walkContainer({ run: this, direction: "backward", part }, node, value);
    if (guarded) this.ancestors.pop();
    if (this.issues.length > start || typeof json !== "object" || json === null) return json;
    if (!Array.isArray(json)) return Object.fromEntries(Object.entries(json).filter(([, each]) => each !== undefined));
    while (type === "tuple" && json.length > 0 && json.at(-1) === undefined) json.pop();
    const hole = json.indexOf(undefined);
    return hole < 0 ? json : this.reportAt([hole], "Expected an item, as a JSON array cannot hold undefined");
  }
}
