import { setOwn } from "../builders/any-element.js";
import type { Token } from "../builders/content/particle.js";
import { mayCompile } from "../zod/effects.js";
import type { Body, Field } from "./node.js";
import { listOf } from "./young.js";

type Accessors = Pick<Body, "toObject" | "toSlots">;

/** An empty slot means that its field is absent, so one whose value is undefined holds this. */
const UNDEFINED = /* @__PURE__ */ Symbol("undefined");

export function toSlot(value: unknown): unknown {
  return value === undefined ? UNDEFINED : value;
}

export function fromSlot(slot: unknown): unknown {
  return slot === UNDEFINED ? undefined : slot;
}

/** Generating code pays off only for a type that is used again and again. */
const USES_BEFORE_COMPILING = 20;

/**
 * How a body's values go between an object and an array with one slot a field. They start as loops. Where `new
 * Function` is allowed, they soon replace themselves on the body with code that has the keys written out, for which
 * the engine keeps inline caches.
 */
export function slotAccessors(body: Body): () => Accessors {
  const { fields } = body;
  let empty: boolean[] | undefined;
  let inherited: boolean[] | undefined;
  const loops: Accessors = {
    toObject(slots) {
      const object: Record<string, unknown> = {};
      empty ??= fields.map(startsEmpty);
      for (let slot = 0; slot < empty.length; slot++) {
        const value = slots[slot];
        if (value === undefined ? empty[slot] : value !== UNDEFINED)
          setOwn(object, fields[slot].key, value === undefined ? listOf() : value);
      }
      return object;
    },
    toSlots(object) {
      inherited ??= fields.map(({ key }) => isInherited(key));
      const slots: unknown[] = new Array(fields.length);
      for (let slot = 0; slot < fields.length; slot++) {
        const { key } = fields[slot];
        slots[slot] = inherited[slot] && !Object.hasOwn(object, key) ? undefined : object[key];
      }
      return slots;
    },
  };

  let uses = 0;
  return () => {
    if (++uses === USES_BEFORE_COMPILING) {
      Object.assign(body, mayCompile() && !fields.some(({ key }) => isInherited(key)) ? compile(fields) : loops);
    }
    return loops;
  };
}

export function isInherited(key: string): boolean {
  return key in Object.prototype;
}

function startsEmpty({ type }: Field): boolean {
  return type.absence === "empty";
}

function compile(fields: readonly Field[]): Accessors {
  const keys = fields.map(({ key }) => JSON.stringify(key));
  const stores = fields.map((field, slot) => {
    const store = `if ((v = s[${slot}]) !== undefined && v !== U) this[${keys[slot]}] = v;`;
    return startsEmpty(field) ? `${store} else if (v !== U) this[${keys[slot]}] = L();` : store;
  });
  // A constructor's instances have room for all their properties, where `{}` would have to grow for the fifth.
  const source = `function O(s) { let v; ${stores.join(" ")} } O.prototype = Object.prototype; return (s) => new O(s);`;
  return {
    toObject: new Function("U", "L", source)(UNDEFINED, listOf) as Accessors["toObject"],
    toSlots: new Function(
      `return function toSlots(o) { return [${keys.map((key) => `o[${key}]`).join()}]; };`,
    )() as Accessors["toSlots"],
  };
}

/** The occurrences that the bound fields stand for. */
export function occurrencesOf(body: Body, slots: unknown[]): Map<string, Token[]> {
  const tokensOf = ({ tokens, slot, repeated, node }: Field): Token[] => {
    const values = slots[slot] === undefined ? [] : repeated ? (slots[slot] as unknown[]) : [slots[slot]];
    return values.flatMap((value) => {
      if (node.kind === "mixed" && typeof value === "string") return [];
      return tokens.get(undefined) ?? tokens.get((value as { kind?: string } | null)?.kind) ?? [];
    });
  };
  return new Map(body.children.map((field) => [field.key, tokensOf(field)]));
}
