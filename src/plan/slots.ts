import * as z from "zod";
import { setOwn } from "../builders/any-element.js";
import type { Body, Field } from "./node.js";

type Accessors = Pick<Body, "toObject" | "toSlots">;

/** Generating code pays off only for a type that is used again and again. */
const USES_BEFORE_COMPILING = 20;

/**
 * How a body's values go between an object and an array with one slot a field. They start as loops. Where `new
 * Function` is allowed, they soon replace themselves on the body with code that has the keys written out, for which
 * the engine keeps inline caches.
 */
export function slotAccessors(body: Body): () => Accessors {
  const { fields } = body;
  const loops: Accessors = {
    toObject(slots) {
      const object: Record<string, unknown> = {};
      for (const field of fields) {
        const value = slots[field.slot];
        if (value !== undefined) setOwn(object, field.key, value);
        else if (startsEmpty(field)) setOwn(object, field.key, []);
      }
      return object;
    },
    toSlots: (object) =>
      fields.map(({ key }) => (isInherited(key) && !Object.hasOwn(object, key) ? undefined : object[key])),
  };

  let uses = 0;
  return () => {
    if (++uses === USES_BEFORE_COMPILING) {
      const allowed = !z.config().jitless && z.core.util.allowsEval.value;
      Object.assign(body, allowed && !fields.some(({ key }) => isInherited(key)) ? compile(fields) : loops);
    }
    return loops;
  };
}

function isInherited(key: string): boolean {
  return key in Object.prototype;
}

function startsEmpty({ carrier }: Field): boolean {
  return carrier.absence === "empty";
}

function compile(fields: readonly Field[]): Accessors {
  const keys = fields.map(({ key }) => JSON.stringify(key));
  const stores = fields.map((field, slot) => {
    if (startsEmpty(field)) return `this[${keys[slot]}] = s[${slot}] === undefined ? [] : s[${slot}];`;
    return `if (s[${slot}] !== undefined) this[${keys[slot]}] = s[${slot}];`;
  });
  // A constructor's instances have room for all their properties, where `{}` would have to grow for the fifth.
  const source = `function O(s) { ${stores.join(" ")} } O.prototype = Object.prototype; return (s) => new O(s);`;
  return {
    toObject: new Function(source)() as Accessors["toObject"],
    toSlots: new Function(
      `return function toSlots(o) { return [${keys.map((key) => `o[${key}]`).join()}]; };`,
    )() as Accessors["toSlots"],
  };
}
