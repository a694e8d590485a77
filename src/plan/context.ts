import type { Names } from "../builders/binding.js";
import { cached } from "../text/cached.js";
import { isNCName } from "../text/names.js";
import { internalize } from "../text/qname.js";
import type { Schema } from "../zod/definition.js";
import { XmlSchemaError } from "../zod/schema-error.js";

/** What a schema inherits from the place where it is used. */
export interface Context {
  readonly namespace: string;
  readonly names: Names | undefined;
  /** Whether the enclosing object refuses unknown attributes, for children that have no object of their own. */
  readonly strict: boolean;
  /** The keys that lead here. */
  readonly label: string;
}

export function rootContext(namespace = ""): Context {
  return { namespace, names: undefined, strict: false, label: "" };
}

export function within(context: Context, key: string): Context {
  return { ...context, label: context.label === "" ? key : `${context.label}.${key}` };
}

export function schemaError({ label }: { label: string }, problem: string): XmlSchemaError {
  return new XmlSchemaError(`${label === "" ? "The root schema" : `The field "${label}"`} ${problem}`);
}

/** The XML name of a field: the one that it was given, or its key in the style of `names`. */
export function xmlName(given: string | undefined, key: string | undefined, context: Context): string {
  if (given === undefined && key === undefined) {
    throw schemaError(context, 'needs a name: wrap it in xml.element("name", schema)');
  }
  const name = given ?? rename(key as string, context.names);
  if (!isNCName(name)) {
    const hint = /[:{]/.test(name) ? "give the local name, and the namespace as an option" : "give it one that is";
    throw schemaError(context, `has the name ${JSON.stringify(name)}, which is not an XML name: ${hint}`);
  }
  return internalize(name);
}

function rename(key: string, names: Names | undefined): string {
  if (names === undefined) return key;
  if (typeof names === "function") return names(key);
  const words = key.match(/\p{Lu}+(?!\p{Ll})\d*|\p{Lu}?[^\p{Lu}_\-\s]+/gu) ?? [key];
  if (names === "kebab" || names === "snake") return words.join(names === "kebab" ? "-" : "_").toLowerCase();
  const [first = "", ...others] = words.map((word) => word.replace(/^./u, (initial) => initial.toUpperCase()));
  if (names === "camel" || names === "pascal")
    return (names === "camel" ? first.toLowerCase() : first) + others.join("");
  throw new XmlSchemaError(`names must be "kebab", "snake", "camel", "pascal" or a function, found "${names}"`);
}

/** Remembers one part of a plan for each schema and context, so that a recursive schema has a finite plan. */
export class PlanCache<T> {
  private readonly entries = new WeakMap<Schema, { context: Context; variant: string; part: T }[]>();

  get(schema: Schema, context: Context, variant: string, make: () => T): T {
    const entries = cached(this.entries, schema, () => []);
    const found = entries.find(
      (entry) =>
        entry.variant === variant &&
        entry.context.namespace === context.namespace &&
        entry.context.names === context.names &&
        entry.context.strict === context.strict,
    );
    if (found !== undefined) return found.part;
    const part = make();
    entries.push({ context, variant, part });
    return part;
  }
}
