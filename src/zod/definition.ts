import * as z from "zod";
import type { Placement, Structure } from "../builders/binding.js";
import type { SimpleType } from "../restrictions/datatype.js";
import { XmlSchemaError } from "./schema-error.js";

export type Schema = z.core.$ZodType;

/** The parts of a Zod definition that binding depends on. `xml`, `xmlStructure` and `xs` are ours. */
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
  defaultValue?: unknown;
  catchValue?: (context: unknown) => unknown;
  /** Outermost first: a builder may be given the result of another. */
  xml?: Placement[];
  xmlStructure?: Structure;
  /** Set on the `{ kind, value }` of a choice, and on the `{ type, value }` of derived types. */
  xmlBranch?: true;
  xs?: SimpleType;
}

export function definitionOf(schema: Schema): Definition {
  return schema._zod.def as Definition;
}

export function isSchema(value: unknown): value is Schema {
  return typeof value === "object" && value !== null && "_zod" in value;
}

/** A copy of the schema with more in its definition. Zod carries such keys through `.min()`, `.extend()` and so on. */
export function annotate<T extends z.core.SomeType>(schema: T, more: Partial<Definition>): T {
  if (!isSchema(schema)) {
    const hint = typeof schema === "object" ? ": wrap a shape in z.object" : "";
    throw new XmlSchemaError(`Expected a Zod schema, found ${typeof schema}${hint}`);
  }
  const definition = z.core.util.mergeDefs(schema._zod.def, more, sharedWith(schema));
  return z.core.clone(schema, definition, { parent: true });
}

/** Copies must not run the user's getters again: each run would make new schemas, for every use of a recursive type. */
function sharedWith(schema: Schema): object {
  const definition = definitionOf(schema);
  if (definition.type === "lazy") return { getter: () => innerOf(schema) };
  const raw = definition.type === "object" ? z.core.util.rawShape(definition) : undefined;
  if (raw === undefined || !Object.keys(raw).some((key) => Object.getOwnPropertyDescriptor(raw, key)?.get)) return {};
  let shape = mirrors.get(raw);
  if (shape === undefined) {
    shape = {};
    for (const key of Object.keys(raw)) {
      Object.defineProperty(shape, key, { enumerable: true, get: () => definition.shape?.[key] });
    }
    mirrors.set(raw, shape);
  }
  return { shape };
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
      const single = members.length === 1 && definition.options?.length !== 1;
      return single && !definition.xmlStructure ? members[0] : undefined;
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

/** The builders applied along a chain, outermost first. */
export function placementsOf(chain: Schema[]): Placement[] {
  const placements = chain.flatMap((link) => definitionOf(link).xml ?? []);
  if (placements.length > 0) return placements;
  // As in `z.preprocess(f, xml.attribute(…))`. An object there may well be the root of some other document.
  return chain.flatMap((link) => {
    const { out } = definitionOf(link);
    const beyond = out === undefined ? [] : chainOf(out);
    return out === undefined || definitionOf(beyond.at(-1) as Schema).type === "object" ? [] : placementsOf(beyond);
  });
}

/** A check that the binder and the writer make in their own way, so that only a plain `schema.parse` runs it. */
export function impliedCheck(check: (payload: z.core.ParsePayload) => void): z.core.$ZodCheck<unknown> {
  const made = z.check<unknown>(check);
  Object.assign(made._zod.def, { implied: true });
  return made;
}
