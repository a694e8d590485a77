import type { Names } from "../builders/binding.js";
import { cached } from "../text/cached.js";
import { XML_NAMESPACE } from "../text/names.js";
import type { Schema } from "../zod/definition.js";
import { XmlSchemaError } from "../zod/schema-error.js";

/** URIs by prefix. */
export type Namespaces = ReadonlyMap<string, string>;

const XML_ONLY: Namespaces = /* @__PURE__ */ new Map([["xml", XML_NAMESPACE]]);

/** What a schema inherits from the place where it is used. */
export interface Context {
  readonly namespace: string;
  readonly names: Names | undefined;
  readonly namespaces: Namespaces;
  /** Whether the enclosing object refuses unknown attributes, for children that have no object of their own. */
  readonly strict: boolean;
  /** The keys that lead here. */
  readonly label: string;
}

export function rootContext(namespace = "", namespaces = XML_ONLY): Context {
  return { namespace, names: undefined, namespaces, strict: false, label: "" };
}

export function within(context: Context, key: string): Context {
  return { ...context, label: context.label === "" ? key : `${context.label}.${key}` };
}

export function schemaError({ label }: { label: string }, problem: string): XmlSchemaError {
  return new XmlSchemaError(`${label === "" ? "The root schema" : `The field "${label}"`} ${problem}`);
}

/** The elements of an XSD share one option, and so get one map, which is quick to compare. */
const scopes = /* @__PURE__ */ new WeakMap<object, WeakMap<Namespaces, Namespaces>>();

/** The prefixes in scope once an element's `namespaces` option has been added. */
export function withNamespaces(context: Context, own: Readonly<Record<string, string>> | undefined): Namespaces {
  const outer = context.namespaces;
  if (own === undefined) return outer;
  return cached(
    cached(scopes, own, () => new WeakMap()),
    outer,
    () => {
      const added = Object.entries(own).filter(([prefix, uri]) => prefix !== "" && outer.get(prefix) !== uri);
      return added.length === 0 ? outer : new Map([...outer, ...added]);
    },
  );
}

function sameNamespaces(a: Namespaces, b: Namespaces): boolean {
  return a === b || (a.size === b.size && [...a].every(([prefix, uri]) => b.get(prefix) === uri));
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
        entry.context.strict === context.strict &&
        sameNamespaces(entry.context.namespaces, context.namespaces),
    );
    if (found !== undefined) return found.part;
    const part = make();
    entries.push({ context, variant, part });
    return part;
  }
}
