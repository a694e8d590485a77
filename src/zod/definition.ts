import type * as z from "zod";
import { clone } from "zod/v4/core";
import { cached } from "../text/cached.js";
import { XmlSchemaError } from "./schema-error.js";
import { requireZod, ZOD_NEEDED } from "./version.js";

export type Schema = z.core.$ZodType;

/** What schemas of one of Zod's types, such as `"union"`, have in common. */
export type OfType<Type> = { _zod: { def: { type: Type } } };

/** The parts of a Zod definition that binding depends on. `builders` and `restrictions` add keys of their own. */
export interface Definition {
  type: z.core.$ZodTypeDef["type"];
  checks?: z.core.$ZodCheck[];
  error?: z.core.$ZodErrorMap;
  format?: string;
  innerType?: Schema;
  in?: Schema;
  out?: Schema;
  element?: Schema;
  options?: Schema[];
  shape?: Record<string, Schema>;
  catchall?: Schema;
  keyType?: Schema;
  valueType?: Schema;
  partial?: boolean;
  mode?: string;
  items?: Schema[];
  rest?: Schema | null;
  /** Ours: set on the array that a set is planned as. */
  unique?: boolean;
  left?: Schema;
  right?: Schema;
  coerce?: boolean;
  inclusive?: boolean;
  discriminator?: string;
  unionFallback?: boolean;
  defaultValue?: unknown;
  catchValue?: (context: unknown) => unknown;
}

export function definitionOf(schema: Schema): Definition {
  return schema._zod.def as Definition;
}

export function isSchema(value: unknown): value is Schema {
  return typeof value === "object" && value !== null && "_zod" in value;
}

/** What was given in place of a schema, with the cure where it can be guessed. */
export function describeNonSchema(value: unknown): string {
  if (typeof value !== "object" || value === null) return value === null ? "null" : typeof value;
  if ("_def" in value) return `one of Zod 3: ${ZOD_NEEDED} is needed, so upgrade it, and import from "zod"`;
  return Object.values(value).some(isSchema) ? "object: wrap a shape in z.object" : "object";
}

/** Throws unless a builder can work on this, with the Zod that is installed. */
export function requireSchema(value: unknown): asserts value is Schema {
  requireZod();
  if (!isSchema(value)) throw new XmlSchemaError(`Expected a Zod schema, found ${describeNonSchema(value)}`);
}

/** The schema that this one is a copy of, with other checks or builders. */
export function parentOf(schema: Schema): Schema | undefined {
  return schema._zod.parent;
}

/** The values of an enum or a literal. */
export function literalValues(schema: Schema): ReadonlySet<unknown> | undefined {
  const { type } = definitionOf(schema);
  return type === "enum" || type === "literal" ? schema._zod.values : undefined;
}

/** All the values that a schema takes, if it takes only a few. Unlike `literalValues`, this sees through wrappers. */
export function valuesOf(schema: Schema): ReadonlySet<unknown> | undefined {
  return schema._zod.values;
}

/** An object's shape with its getters not yet run. Before 4.6, Zod has it only once they have been. */
function rawShape(definition: Definition): Record<string, Schema> | undefined {
  const { get, value } = Object.getOwnPropertyDescriptor(definition, "shape") ?? {};
  return get === undefined ? value : (get as { raw?: Record<string, Schema> }).raw;
}

/** The schema of the keys that an object does not declare, if it keeps them. */
export function catchallIn(object: Schema): Schema | undefined {
  const { catchall } = definitionOf(object);
  return catchall && definitionOf(catchall).type !== "never" ? catchall : undefined;
}

/** The values of `key` that name this member of a discriminated union. Undefined is one if the key may be absent. */
export function tagValues(member: Schema, key: string): ReadonlySet<unknown> {
  return member._zod.propValues?.[key] ?? new Set();
}

/** Whether this is `.exactOptional()`, whose key may be absent but not undefined. */
export function isExactOptional(schema: Schema): boolean {
  return schema._zod.traits.has("$ZodExactOptional");
}

/** Whether a key with this schema may be missing from an object's input, and from its output. */
export function optionalityOf({ _zod }: Schema): { input: string | undefined; output: string | undefined } {
  return { input: _zod.optin, output: _zod.optout };
}

/** The pattern of a template literal. */
export function templatePattern(schema: Schema): RegExp | undefined {
  return schema._zod.pattern;
}

/** A copy of the schema with more in its definition. Zod carries such keys through `.min()`, `.extend()` and so on. */
export function annotate<T extends z.core.SomeType>(schema: T, more: Partial<Definition>): T {
  requireSchema(schema);
  return clone(schema, mergeDefinitions(schema._zod.def, more, sharedWith(schema)), { parent: true });
}

/** By their descriptors, so that no getter runs. */
export function mergeDefinitions<Merged extends z.core.$ZodTypeDef>(...parts: object[]): Merged {
  return Object.defineProperties({}, Object.assign({}, ...parts.map(Object.getOwnPropertyDescriptors))) as Merged;
}

/** A copy of a lazy schema with another schema inside. */
export function withInner<T extends z.core.SomeType>(lazy: T & Schema, inner: Schema): T {
  return clone(lazy, mergeDefinitions(lazy._zod.def, { getter: () => inner, _cachedInner: undefined }));
}

/** Copies must not run the user's getters again: each run would make new schemas, for every use of a recursive type. */
function sharedWith(schema: Schema): object {
  const definition = definitionOf(schema);
  if (definition.type === "lazy") return { getter: () => innerOf(schema) };
  if (definition.type !== "object") return {};
  const raw = rawShape(definition);
  if (raw === undefined) {
    // Before 4.6, a copy of Zod's own accessor would run them each time that it is read.
    return {
      get shape() {
        return definition.shape;
      },
    };
  }
  if (!Object.keys(raw).some((key) => Object.getOwnPropertyDescriptor(raw, key)?.get)) return {};
  const mirrored = (key: string): [string, PropertyDescriptor] => [
    key,
    { enumerable: true, get: () => definition.shape?.[key] },
  ];
  return {
    shape: cached(mirrors, raw, () => Object.defineProperties({}, Object.fromEntries(Object.keys(raw).map(mirrored)))),
  };
}

const mirrors = /* @__PURE__ */ new WeakMap<object, object>();

/** What a wrapper such as `.optional()` wraps. For a pipe, that is the side which the document holds. */
function innerOf(schema: Schema): Schema | undefined {
  const definition = definitionOf(schema);
  switch (definition.type) {
    case "optional":
    case "nonoptional":
    case "nullable":
    case "default":
    case "prefault":
    case "catch":
    case "readonly":
      return definition.innerType;
    case "pipe":
      return definition.in;
    case "lazy":
      return (schema as z.core.$ZodLazy)._zod.innerType;
    case "union": {
      // A union with `z.null()` or `z.undefined()` is another way to say nullable or optional.
      const members = membersOf(schema);
      return members.length === 1 && definition.options?.length !== 1 ? members[0] : undefined;
    }
    default:
      return undefined;
  }
}

/** The members of a union that stand for some text or content. */
export function membersOf(union: Schema): Schema[] {
  const options = definitionOf(union).options ?? [];
  return options.filter((option) => !["null", "undefined"].includes(definitionOf(option).type));
}

/** The schema, each wrapper inside it, and last the schema that says what the value is. */
export function chainOf(schema: Schema): Schema[] {
  const chain: Schema[] = [];
  for (let link: Schema | undefined = schema; link !== undefined; link = innerOf(link)) {
    if (chain.length > 1000) throw new XmlSchemaError("A schema wraps itself, with no element in between");
    chain.push(link);
  }
  return chain;
}

export function coreOf(schema: Schema): Schema {
  return chainOf(schema).at(-1) as Schema;
}
