// In the source, `v` is a field's value, `x` what it becomes, and `x3` that for the field in slot 3.
import { setOwn } from "../../builders/any-element.js";
import type { Field } from "../../plan/node.js";
import { listOf } from "../../plan/young.js";
import { Invalid } from "../../restrictions/datatype.js";
import type { Validation } from "../../validation/validation.js";
import { literal, named, Source } from "../source.js";
import type { PreparedBody } from "./prepared-body.js";
import type { PreparedNode } from "./prepared-node.js";
import { passing, validity } from "./simple.js";

/** What a mapper hands fields to, towards JSON or from it. `start` is the number of issues when the object was begun. */
export interface JsonWalk {
  readonly validation: Validation;
  /** Takes a field's value, which is undefined if it is absent and yet needed. Gives what it becomes. */
  field(field: PreparedNode, value: unknown, start: number): unknown;
  /** Checks the object as a whole, given how many fields it had. A mapper that is sure of it leaves this out. */
  checkKeys(body: PreparedBody, object: object, present: number, start: number): void;
}

/** From JSON, the code for one object calls that for the next, between these two. */
export interface DecodingWalk extends JsonWalk {
  /** Goes into a field's object, unless there is any more to it than its own fields. Says whether it did. */
  descend(json: unknown): boolean;
  ascend(field: PreparedNode, value: unknown): unknown;
}

/** Gives a walk the fields of an object that need any work, and makes an object of the results. */
export type Mapper = (walk: JsonWalk, object: Record<string, unknown>, start: number) => unknown;

const walk = /* @__PURE__ */ named<DecodingWalk>("walk");
const run = /* @__PURE__ */ named<Validation>("run");

/** The mapper for a body that is not compiled. */
export function mapFields(body: PreparedBody, walk: JsonWalk, object: Record<string, unknown>, start: number): unknown {
  const { fields } = body;
  const result = {};
  const slots = body.hasPlainKeys ? undefined : body.plan.toSlots(object);
  let present = 0;
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index];
    const given = slots === undefined ? object[field.key] : slots[(field.field as Field).slot];
    if (given !== undefined) {
      present++;
      field.seenInJson = true;
    } else if (field.mayBeAbsent) continue;
    const isEmpty = field.mayBeEmpty && Array.isArray(given) && given.length === 0;
    const value = isEmpty ? listOf() : walk.field(field, given, start);
    if (value !== undefined) setOwn(result, field.key, value);
  }
  walk.checkKeys(body, object, present, start);
  return result;
}

/** A condition that holds if `v` is the usual JSON of a valid simple value, and then leaves that value in `x`. */
function decoded(source: Source, simple: PreparedNode): string {
  const { fromJson, toJson, cuts } = simple.datatype;
  if (cuts !== undefined) return "false";
  return [
    `typeof v !== "object"`,
    `(typeof (x = ${source.call(fromJson, "v", run.limits)}) !== "object" || !(x instanceof ${source.constant(Invalid)}))`,
    `(typeof v !== "number" || typeof ${source.call(toJson, "x")} !== "string")`,
    ...passing(source, simple, "x"),
  ].join(" && ");
}

/** A condition that holds if `v` is a valid simple value, and then leaves its JSON in `x`. */
function encoded(source: Source, simple: PreparedNode): string {
  return `${validity(source, simple, "v")} && (x = ${source.call(simple.datatype.toJson, "v")}, true)`;
}

/** `mapFields`, written out, with the simple fields and the objects that it has seen. */
export function compileMapper(body: PreparedBody, direction: "toJson" | "fromJson"): Mapper {
  const source = new Source();
  const decodes = direction === "fromJson";
  const mappings = body.fields.map((field, slot) => {
    const byWalk = walk.field(source.constant(field), "v", "start");
    let mapped = byWalk;
    if (field.mayBeEmpty) mapped = `Array.isArray(v) && v.length === 0 ? ${source.call(listOf)} : ${byWalk}`;
    else if (field.kind === "simple" && field.seenInJson)
      mapped = `${(decodes ? decoded : encoded)(source, field)} ? x : ${byWalk}`;
    else if (decodes && field.kind === "object" && field.bodyIfSeen && field.declaration?.types === undefined) {
      const inner = source.object(field.bodyIfSeen).fromJson(walk, "v", 0);
      mapped = `${walk.descend("v")} ? ${walk.ascend(source.constant(field), inner)} : ${byWalk}`;
    }
    const absent = field.mayBeAbsent ? "" : `else x${slot} = ${byWalk};`;
    return `if ((v = object[${literal(field.key)}]) !== undefined) { present++; x${slot} = ${mapped}; } ${absent}`;
  });
  const doubts = ["v !== present"];
  if (decodes) doubts.push("object.constructor !== Object");
  if (decodes && body.hasContentModel) doubts.push(`!${source.object(body).fitsModel("object")}`);
  const checkKeys = `v = 0; for (x in object) v++;
    if (${doubts.join(" || ")}) ${walk.checkKeys(source.constant(body), "object", "present", "start")};`;
  const stores = body.fields.map(({ key }, slot) => `if (x${slot} !== undefined) this[${literal(key)}] = x${slot};`);
  // A constructor's instances have room for all their properties, where `{}` would have to grow for the fifth.
  return source.run(`function Mapped(walk, object, start) {
      const run = ${walk.validation};
      let ${["v", "x", "present = 0", ...body.fields.map((_, slot) => `x${slot}`)]};
      ${mappings.join("\n")}
      ${decodes || body.strict ? checkKeys : ""}
      ${stores.join("\n")}
    }
    Mapped.prototype = Object.prototype;
    return (walk, object, start) => new Mapped(walk, object, start);`);
}
