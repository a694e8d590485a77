import { setOwn } from "../builders/any-element.js";
import { type Body, type Field, isRepeat, type Node, partsOf } from "../plan/node.js";
import { isInherited } from "../plan/slots.js";
import { listOf } from "../plan/young.js";
import { XSI_NAMESPACE } from "../text/names.js";
import { hasCodec } from "../validation/complete.js";
import { mayCompile } from "../zod/effects.js";
import { Part } from "./parts.js";
import { threshold } from "./profile.js";
import { literal, Source } from "./source.js";

/** What goes through the fields of objects: towards XML, towards JSON or from it. */
export interface Walk {
  /** Takes a field's value, which is undefined if it is absent and yet needed. Gives what it becomes. */
  field(part: Part, value: unknown, start: number): unknown;
  /** Is told when all fields are done, and how many the object had. */
  close(shape: Shape, object: object, present: number, start: number): void;
}

/** Gives a walk the fields of an object that need any work. `start` is passed on. */
type Visit = (walk: Walk, object: Record<string, unknown>, start: number) => unknown;

/**
 * The ways through one body's fields. Each starts as a loop, and is compiled to source once it is hot. That source only
 * finds the fields that have something in them, which in real schemas are few of many. What is done with them is code
 * that all types share: written out for each type, it took engines seconds to optimise, and ran no faster.
 */
export class Shape {
  readonly parts: readonly Part[];
  /** In the order of XML: attributes first. */
  visit: Visit;
  /** In the order of the keys. It gives an object of the results. */
  map: Visit;
  /** Whether the fields can be encoded one by one as they are written. */
  readonly isWritable: boolean;
  /** Whether its children must fit a content model. */
  readonly hasModel: boolean;
  readonly strict: boolean;
  /** Whether its fields can be read as plain properties: `{}.constructor` is no value of a field. */
  readonly hasPlainKeys: boolean;
  readonly anyAttributes: Part | undefined;

  constructor(readonly body: Body) {
    this.parts = body.fields.map((field) => new Part(field.node, body, field));
    const inXml = this.parts.toSorted((a, b) => rankInXml(a) - rankInXml(b));
    this.visit = this.warming("visit", inXml);
    this.map = this.warming("map", this.parts);
    this.isWritable = isWritable(body);
    this.hasModel = body.order === "content";
    this.anyAttributes = this.parts.find(({ role }) => role === "anyAttributes");
    this.strict = body.strict;
    this.hasPlainKeys = !body.fields.some(({ key }) => isInherited(key));
  }

  private warming(way: "visit" | "map", parts: readonly Part[]): Visit {
    let uses = 0;
    return (walk, object, start) => {
      if (uses++ !== threshold.uses || !mayCompile() || !this.hasPlainKeys)
        return loop(this, parts, walk, object, start, way === "map" ? {} : undefined);
      this[way] = compile(this, parts, way === "map");
      return this[way](walk, object, start);
    };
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
  const { fields, children, attributeFields, text, anyAttributes } = body;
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
  // The user's functions are called in the order of the keys.
  const first = fields.findIndex(({ role }) => role === "children" || role === "text");
  return first < 0 || !fields.slice(first).some((field) => field.role === "attribute" && !isPure(field.node));
}

/** Whether the elements that are written for a field may be others than its value shows. */
function mayOccurOtherwise({ type, node }: Field): boolean {
  const terms = isRepeat(node) ? [node, node.item] : [node];
  return type.absence === "computed" || terms.some((term) => term.kind !== "element" && hasCodec(term));
}

function isPure(node: Node): boolean {
  return node.pureChecks !== undefined && node.absence !== "computed" && partsOf(node).every(isPure);
}

function loop(
  shape: Shape,
  parts: readonly Part[],
  walk: Walk,
  object: Record<string, unknown>,
  start: number,
  result: Record<string, unknown> | undefined,
): unknown {
  const slots = shape.hasPlainKeys ? undefined : shape.body.toSlots(object);
  let present = 0;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index];
    const given = slots === undefined ? object[part.key] : slots[(part.field as Field).slot];
    if (given !== undefined) present++;
    else if (part.isOmitted) continue;
    const isEmpty = part.mayBeEmpty && Array.isArray(given) && given.length === 0;
    const value = isEmpty ? result && listOf() : walk.field(part, given, start);
    if (result !== undefined && value !== undefined) setOwn(result, part.key, value);
  }
  walk.close(shape, object, present, start);
  return result;
}

/** `loop`, written out. */
function compile(shape: Shape, parts: readonly Part[], maps: boolean): Visit {
  const source = new Source();
  const fields = parts.map((part, index) => {
    const keep = maps ? `x${index} = ` : "";
    const call = `${keep}walk.field(${source.constant(part)}, v, start);`;
    const given = part.mayBeEmpty
      ? `if (!Array.isArray(v) || v.length > 0) ${call} ${maps ? `else ${keep}${source.constant(listOf)}();` : ""}`
      : call;
    const absent = part.isOmitted ? "" : `else ${call}`;
    return `if ((v = object[${literal(part.key)}]) !== undefined) { present++; ${given} } ${absent}`;
  });
  const results = maps ? parts.map((_, index) => `x${index}`) : [];
  const stores = results.map((x, index) => `if (${x} !== undefined) this[${literal(parts[index].key)}] = ${x};`);
  // A constructor's instances have room for all their properties, where `{}` would have to grow for the fifth.
  return source.run(`function Visit(walk, object, start) {
      let ${["v", "present = 0", ...results]};
      ${fields.join("\n")}
      walk.close(${source.constant(shape)}, object, present, start);
      ${stores.join("\n")}
    }
    Visit.prototype = Object.prototype;
    return ${maps ? "(walk, object, start) => new Visit(walk, object, start)" : "Visit"};`);
}
