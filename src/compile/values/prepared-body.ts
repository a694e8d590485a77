import { type Body, type Field, isRepeat, type Node, partsOf } from "../../plan/node.js";
import { isInherited } from "../../plan/slots.js";
import { XSI_NAMESPACE } from "../../text/names.js";
import { hasCodec } from "../../validation/complete.js";
import { afterField, fitsKeyOrder } from "../../validation/encode-object.js";
import { mayCompile } from "../../zod/effects.js";
import { Profile, threshold } from "../profile.js";
import { literal, Source } from "../source.js";
import type { CompiledWrite } from "../writing/object.js";
import { compileMap, type Mapper, mapFields } from "./json.js";
import { Part } from "./prepared-node.js";

/** The ways through one body's fields. Each starts as a loop, and is compiled to source once it is hot. */
export class Shape {
  readonly parts: readonly Part[];
  /** In the order of XML: attributes first. */
  readonly inXml: readonly Part[];
  readonly writing = new Profile<CompiledWrite>(() => false);
  encode: Mapper;
  decode: Mapper;
  /** Whether an object's children fit the content model in the order of their keys. */
  fits: (object: Record<string, unknown>) => boolean;
  /** Whether the fields can be encoded one by one as they are written. */
  readonly isWritable: boolean;
  /** The keys whose defaults would be made out of turn. */
  readonly needed: readonly string[];
  /** Whether its children must fit a content model. */
  readonly hasModel: boolean;
  readonly strict: boolean;
  /** Whether its fields can be read as plain properties: `{}.constructor` is no value of a field. */
  readonly hasPlainKeys: boolean;
  readonly anyAttributes: Part | undefined;

  constructor(readonly body: Body) {
    this.parts = body.fields.map((field) => new Part(field.node, body, field));
    this.inXml = this.parts.toSorted((a, b) => rankInXml(a) - rankInXml(b));
    const map: Mapper = (walk, object, start) => mapFields(this, walk, object, start);
    this.encode = this.warming("encode", map, () => compileMap(this, false));
    this.decode = this.warming("decode", map, () => compileMap(this, true));
    this.fits = this.warming("fits", (object) => fitsKeyOrder(body, body.toSlots(object)), compileFits);
    this.isWritable = isWritable(body);
    this.needed = lateAttributes(body).flatMap(({ key, type }) => (type.absence === "computed" ? [key] : []));
    this.hasModel = body.order === "content";
    this.anyAttributes = this.parts.find(({ role }) => role === "anyAttributes");
    this.strict = body.strict;
    this.hasPlainKeys = !body.fields.some(({ key }) => isInherited(key));
  }

  private warming<W extends "encode" | "decode" | "fits">(
    way: W,
    slow: Shape[W],
    compile: (shape: Shape) => Shape[W],
  ): Shape[W] {
    let uses = 0;
    return ((...given: Parameters<Mapper>) => {
      if (uses++ === threshold.uses) (this as Shape)[way] = mayCompile() && this.hasPlainKeys ? compile(this) : slow;
      return (slow as Mapper)(...given);
    }) as Shape[W];
  }
}

export function shapeOf(body: Body): Shape {
  body.shape ??= new Shape(body);
  return body.shape as Shape;
}

function rankInXml({ role }: Part): number {
  return role === "attribute" ? 0 : role === "anyAttributes" ? 1 : 2;
}

function isWritable(body: Body): boolean {
  const { children, attributeFields, text, anyAttributes } = body;
  const isTangled =
    body.xpaths.length > 0 ||
    body.exact.length > 0 ||
    body.wildcards.length > 1 ||
    body.interleaved !== undefined ||
    (body.mixed !== undefined && children.length > 1) ||
    (body.order === "content" && children.some(mayOccurOtherwise));
  // These have a say on `xsi:type` or `xsi:nil`, which the start tag needs first.
  const usesXsi =
    text?.node.kind === "union" || text?.node.nullable || attributeFields.some(({ uri }) => uri === XSI_NAMESPACE);
  if (isTangled || usesXsi || (anyAttributes !== undefined && isInherited(anyAttributes.key))) return false;
  return lateAttributes(body).every(({ node }) => isPure(node));
}

/** The user's functions are called in the order of the keys, in which these come after what they are written before. */
function lateAttributes({ fields }: Body): Field[] {
  const first = fields.findIndex(({ role }) => role === "children" || role === "text");
  return first < 0 ? [] : fields.slice(first).filter(({ role }) => role === "attribute");
}

/** Whether the elements that are written for a field may be others than its value shows. */
function mayOccurOtherwise({ type, node }: Field): boolean {
  const terms = isRepeat(node) ? [node, node.item] : [node];
  return type.absence === "computed" || terms.some((term) => term.kind !== "element" && hasCodec(term));
}

function isPure(node: Node): boolean {
  return node.pureChecks !== undefined && partsOf(node).every(isPure);
}

/** `fitsKeyOrder`, written out. */
function compileFits({ body }: Shape): Shape["fits"] {
  const source = new Source();
  const moves = body.children.map((field) => {
    const move = source.call(afterField, source.constant(body), "state", source.constant(field), "v");
    return `if ((v = object[${literal(field.key)}]) !== undefined && (state = ${move}) === undefined) return false;`;
  });
  return source.run(`return function fits(object) {
    let v, state = ${source.constant(body.start)};
    ${moves.join("\n")}
    return state.accepting;
  }`);
}
