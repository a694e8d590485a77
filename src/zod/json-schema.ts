import type * as z from "zod";
import { cached } from "../text/cached.js";
import { definitionOf, type Schema } from "./definition.js";

export type JsonSchema = Record<string, unknown>;

/** One run of `z.toJSONSchema`. */
export type Conversion = z.core.ToJSONSchemaContext;

/** Gives a schema's JSON Schema. `byZod` gives what Zod would make of that schema, or of another. */
export type Describe = (schema: Schema, byZod: (other?: Schema) => JsonSchema, conversion: Conversion) => JsonSchema;

type Maker = (new (definition: unknown) => Schema) & { original?: Maker };

const makers = /* @__PURE__ */ new WeakMap<Describe, WeakMap<Maker, Maker>>();

/** Has `z.toJSONSchema` ask `describe` about this new schema, and about the copies that Zod's methods make of it. */
export function describedBy<T extends Schema>(describe: Describe, schema: T): T {
  const internals = schema._zod;
  const maker = internals.constr as Maker;
  if (maker.original !== undefined) return schema;
  // Zod makes its copies with `constr`. A subclass would do too, but tools know Zod's classes by their names.
  internals.constr = cached(
    cached(makers, describe, () => new WeakMap()),
    maker,
    () => {
      function copy(definition: unknown): Schema {
        return describedBy(describe, new maker(definition));
      }
      return Object.assign(copy as unknown as Maker, { prototype: maker.prototype, original: maker });
    },
  );
  const own = internals.processJSONSchema;
  internals.processJSONSchema = (conversion, json, params) => {
    const byZod = (other?: Schema): JsonSchema => {
      const made = {};
      (other === undefined ? own : other._zod.processJSONSchema)?.(conversion, made, params);
      return made;
    };
    Object.assign(json, describe(schema, byZod, conversion));
  };
  return schema;
}

/** As `describedBy`, but `describe` is asked at the end: only then does a conversion know whether it is of a registry. */
export function describedLast<T extends Schema>(describe: (conversion: Conversion) => JsonSchema, schema: T): T {
  return describedBy((described, _, conversion) => {
    const { override } = conversion;
    conversion.override = (site) => {
      if (site.zodSchema === described) Object.assign(site.jsonSchema, describe(conversion));
      override(site);
    };
    return {};
  }, schema);
}

/** Adds to the definitions of a conversion's result. Zod collects them from what it has seen, whatever the key. */
export function define(conversion: Conversion, defId: string, def: JsonSchema): void {
  conversion.seen.set({} as Schema, { schema: {}, count: 1, ref: null, def, defId });
}

const converting = /* @__PURE__ */ new WeakSet<Conversion>();

/**
 * Has a conversion write defaults as `toJson` does, where that gives anything. Zod puts them through `JSON.stringify`,
 * which refuses a bigint and garbles bytes and `Infinity`, and a schema has no say in what `.default()` does around it.
 */
export function convertDefaults(conversion: Conversion, toJson: (schema: Schema, value: unknown) => unknown): void {
  if (converting.has(conversion)) return;
  converting.add(conversion);
  const { unrepresentable, override } = conversion;
  const defaultOf = (schema: Schema, written?: unknown): unknown => {
    const { type, defaultValue = written } = definitionOf(schema);
    return /^(default|prefault|catch)$/.test(type) ? toJson(schema, defaultValue) : undefined;
  };
  conversion.unrepresentable = (site) => {
    const value = defaultOf(site.zodSchema);
    if (value === undefined) return typeof unrepresentable === "function" ? unrepresentable(site) : unrepresentable;
    return definitionOf(site.zodSchema).type === "default" || conversion.io === "input" ? { default: value } : {};
  };
  conversion.override = (site) => {
    const { zodSchema, jsonSchema } = site;
    if ("default" in jsonSchema) jsonSchema.default = defaultOf(zodSchema, jsonSchema.default) ?? jsonSchema.default;
    override(site);
  };
}
