// In the source, `w` is the walk, `v` a field's value, `x` what it becomes, and `x3` that for the field in slot 3.
import { setOwn } from "../../builders/any-element.js";
import type { Field } from "../../plan/node.js";
import { listOf } from "../../plan/young.js";
import { Invalid } from "../../restrictions/datatype.js";
import type { Validation } from "../../validation/validation.js";
import { passing, validity } from "../reading/simple.js";
import { literal, Source } from "../source.js";
import type { Shape } from "./prepared-body.js";
import type { Part } from "./prepared-node.js";

/** What goes through the fields of objects, towards JSON or from it. */
export interface Walk {
  readonly validation: Validation;
  /** Takes a field's value, which is undefined if it is absent and yet needed. Gives what it becomes. */
  field(part: Part, value: unknown, start: number): unknown;
  /** Is told when all fields are done, and how many the object had, unless that is sure to be as it should. */
  close(shape: Shape, object: object, present: number, start: number): void;
}

/** Gives a walk the fields of an object that need any work, and makes an object of the results. `start` is passed on. */
export type Mapper = (walk: Walk, object: Record<string, unknown>, start: number) => unknown;

export function mapFields(shape: Shape, walk: Walk, object: Record<string, unknown>, start: number): unknown {
  const { parts } = shape;
  const result = {};
  const slots = shape.hasPlainKeys ? undefined : shape.body.toSlots(object);
  let present = 0;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index];
    const given = slots === undefined ? object[part.key] : slots[(part.field as Field).slot];
    if (given !== undefined) {
      present++;
      part.isMapped = true;
    } else if (part.isOmitted) continue;
    const isEmpty = part.mayBeEmpty && Array.isArray(given) && given.length === 0;
    const value = isEmpty ? listOf() : walk.field(part, given, start);
    if (value !== undefined) setOwn(result, part.key, value);
  }
  walk.close(shape, object, present, start);
  return result;
}

/** A condition that holds if `v` is the usual JSON of a valid atom, and then leaves that in `x`. */
function decoded(source: Source, part: Part): string {
  const { fromJson, toJson, cuts } = part.datatype;
  if (cuts !== undefined) return "false";
  return [
    `typeof v !== "object"`,
    `(typeof (x = ${source.call(fromJson, "v, run.limits")}) !== "object" || !(x instanceof ${source.constant(Invalid)}))`,
    `(typeof v !== "number" || typeof ${source.call(toJson, "x")} !== "string")`,
    ...passing(source, part, "x"),
  ].join(" && ");
}

/** The same the other way. */
function encoded(source: Source, part: Part): string {
  return `${validity(source, part, "v")} && (x = ${source.call(part.datatype.toJson, "v")}, true)`;
}

/** `mapFields`, written out, with the atoms that it has met. */
export function compileMap(shape: Shape, decodes: boolean): Mapper {
  const source = new Source();
  const { parts, strict, hasModel } = shape;
  const k = source.constant(shape);
  const fields = parts.map((part, slot) => {
    const other = `w.field(${source.constant(part)}, v, start)`;
    let given = other;
    if (part.mayBeEmpty) given = `Array.isArray(v) && v.length === 0 ? ${source.call(listOf)} : ${other}`;
    else if (part.kind === "atom" && part.isMapped)
      given = `${(decodes ? decoded : encoded)(source, part)} ? x : ${other}`;
    else if (decodes && part.kind === "object" && part.knownShape && part.declaration?.types === undefined) {
      const inner = `${source.constant(part.knownShape)}.decode(w, v, 0)`;
      given = `w.descend(v) ? w.ascend(${source.constant(part)}, ${inner}) : ${other}`;
    }
    const absent = part.isOmitted ? "" : `else x${slot} = ${other};`;
    return `if ((v = object[${literal(part.key)}]) !== undefined) { present++; x${slot} = ${given}; } ${absent}`;
  });
  const doubts = decodes ? ["object.constructor !== Object", hasModel && `!${k}.fits(object)`] : [];
  const close = `v = 0; for (x in object) v++;
    if (${["v !== present", ...doubts].join(" || ")}) w.close(${k}, object, present, start);`;
  const stores = parts.map(({ key }, slot) => `if (x${slot} !== undefined) this[${literal(key)}] = x${slot};`);
  // A constructor's instances have room for all their properties, where `{}` would have to grow for the fifth.
  return source.run(`function Mapped(w, object, start) {
      const run = w.validation;
      let ${["v", "x", "present = 0", ...parts.map((_, slot) => `x${slot}`)]};
      ${fields.join("\n")}
      ${decodes || strict ? close : ""}
      ${stores.join("\n")}
    }
    Mapped.prototype = Object.prototype;
    return (w, object, start) => new Mapped(w, object, start);`);
}
