import { type Body, type Field, isRepeat, type Node, partsOf } from "../../plan/node.js";
import { isInherited } from "../../plan/slots.js";
import { hasCodec } from "../../plan/wrappers.js";
import { XSI_NAMESPACE } from "../../text/names.js";
import { afterField, fitsKeyOrder } from "../../validation/encode/object.js";
import { mayCompile } from "../../zod/effects.js";
import { Profile, threshold } from "../profile.js";
import { literal, named, Source } from "../source.js";
import type { CompiledWrite } from "../writing/handover.js";
import { compileMapper, type Mapper, mapFields } from "./json.js";
import { PreparedNode } from "./prepared-node.js";

/** A body's prepared fields, and the functions that go through them. */
export class PreparedBody {
  readonly fields: readonly PreparedNode[];
  /** The attributes, and their wildcard. */
  readonly inStartTag: readonly PreparedNode[];
  readonly writing = new Profile<CompiledWrite | undefined, PreparedNode>(undefined);
  // These three start as loops, and are replaced by compiled code once they are hot.
  toJson: Mapper;
  fromJson: Mapper;
  /** Whether an object's children fit the content model in the order of their keys. */
  fitsModel: (object: Record<string, unknown>) => boolean;
  /** Whether each field can be checked and written without a look at the others. */
  readonly hasIndependentFields: boolean;
  /** The keys of late attributes that have a default. An object that lacks one is for the encoder. */
  readonly lateDefaults: readonly string[];
  readonly hasContentModel: boolean;
  readonly strict: boolean;
  /** Whether its fields can be read as plain properties: `{}.constructor` is no value of a field. */
  readonly hasPlainKeys: boolean;

  constructor(readonly plan: Body) {
    this.fields = plan.fields.map((field) => new PreparedNode(field.node, plan, field));
    this.inStartTag = this.fields.filter(({ role }) => role === "attribute" || role === "anyAttributes");
    const map: Mapper = (walk, object, start) => mapFields(this, walk, object, start);
    this.toJson = this.untilHot("toJson", map, () => compileMapper(this, "toJson"));
    this.fromJson = this.untilHot("fromJson", map, () => compileMapper(this, "fromJson"));
    this.fitsModel = this.untilHot("fitsModel", (object) => fitsKeyOrder(plan, plan.toSlots(object)), compileFitsModel);
    this.hasIndependentFields = hasIndependentFields(plan);
    this.lateDefaults = lateAttributes(plan).flatMap(({ key, type }) => (type.absence === "computed" ? [key] : []));
    this.hasContentModel = plan.order === "content";
    this.strict = plan.strict;
    this.hasPlainKeys = !plan.fields.some(({ key }) => isInherited(key));
  }

  /** A function that runs `loop` and counts, until it puts compiled code in its own place. */
  private untilHot<K extends "toJson" | "fromJson" | "fitsModel">(
    key: K,
    loop: PreparedBody[K],
    compile: (body: Body) => PreparedBody[K],
  ): PreparedBody[K] {
    let uses = 0;
    return ((...given: Parameters<Mapper>) => {
      if (uses++ === threshold.uses)
        (this as PreparedBody)[key] = mayCompile() && this.hasPlainKeys ? compile(this.plan) : loop;
      return (loop as Mapper)(...given);
    }) as PreparedBody[K];
  }
}

export function preparedBody(body: Body): PreparedBody {
  body.prepared ??= new PreparedBody(body);
  return body.prepared as PreparedBody;
}

function hasIndependentFields(body: Body): boolean {
  const { children, attributeFields, text, anyAttributes } = body;
  const hasRuleAcrossFields =
    body.xpaths.length > 0 ||
    body.exact.length > 0 ||
    body.wildcards.length > 1 ||
    body.interleaved !== undefined ||
    (body.mixed !== undefined && children.length > 1) ||
    (body.order === "content" && children.some(mayGainOrLoseElements));
  // These have a say on `xsi:type` or `xsi:nil`, which the start tag needs first.
  const usesXsi =
    text?.node.kind === "union" || text?.node.nullable || attributeFields.some(({ uri }) => uri === XSI_NAMESPACE);
  if (hasRuleAcrossFields || usesXsi || (anyAttributes !== undefined && isInherited(anyAttributes.key))) return false;
  return lateAttributes(body).every(({ node }) => isPure(node));
}

/**
 * The attributes whose keys come after a child's or the text's. In `{ child, id }`, the attribute `id` is written first,
 * but the user's checks and defaults must still run in the order of the keys, as in Zod.
 */
function lateAttributes({ fields }: Body): Field[] {
  const first = fields.findIndex(({ role }) => role === "children" || role === "text");
  return first < 0 ? [] : fields.slice(first).filter(({ role }) => role === "attribute");
}

/** By a default or a codec. The content model can then not be checked on the value as it was given. */
function mayGainOrLoseElements({ type, node }: Field): boolean {
  const terms = isRepeat(node) ? [node, node.item] : [node];
  return type.absence === "computed" || terms.some((term) => term.kind !== "element" && hasCodec(term));
}

function isPure(node: Node): boolean {
  return node.pureChecks !== undefined && partsOf(node).every(isPure);
}

/** `fitsKeyOrder`, written out. */
function compileFitsModel(body: Body): PreparedBody["fitsModel"] {
  const source = new Source();
  const state = named<Body["start"]>("state");
  const moves = body.children.map((field) => {
    const token = field.repeated ? undefined : field.tokens.get(undefined);
    const move = token
      ? state.after(source.constant(token))
      : source.call(afterField, source.constant(body), state, source.constant(field), "v");
    const isEmpty = field.repeated && "Array.isArray(v) && v.length === 0";
    return `v = object[${literal(field.key)}];
      if (v !== undefined && !(${isEmpty}) && (state = ${move}) === undefined) return false;`;
  });
  return source.run(`return function fitsModel(object) {
    let v, state = ${source.constant(body.start)};
    ${moves.join("\n")}
    return ${state.accepting};
  }`);
}
