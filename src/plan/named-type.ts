import type { Deferred, NamedTypes } from "../builders/binding.js";
import type { Catalogue } from "../restrictions/catalogue.js";
import { cached } from "../text/cached.js";
import { fromClark, XSD_NAMESPACE } from "../text/names.js";
import type { Schema } from "../zod/definition.js";
import { type Context, type Namespaces, PlanCache, rootContext, within } from "./context.js";
import type { TypeNode } from "./node.js";
import { typeOf } from "./type.js";

const undeferred = /* @__PURE__ */ new WeakMap<object, unknown>();

export function undefer<T extends object>(given: Deferred<T>): T {
  return typeof given === "function" ? (cached(undeferred, given, given as () => T) as T) : given;
}

const typeScopes = /* @__PURE__ */ new WeakMap<NamedTypes, Namespaces>();

/** Notes which prefixes some named types may use, as they are planned only when a document names them. */
export function typesIn(types: NamedTypes | undefined, { namespaces }: Context): NamedTypes | undefined {
  if (types !== undefined) cached(typeScopes, types, () => namespaces);
  return types;
}

const namedTypes = /* @__PURE__ */ new PlanCache<TypeNode>();

/** The type that an `xsi:type` names: one of the user's, or a built-in. */
export function namedType(name: string, types: NamedTypes | undefined, builtins: Catalogue): TypeNode | undefined {
  const { uri, local } = fromClark(name);
  const record = types === undefined ? {} : undefer(types);
  let schema = Object.hasOwn(record, name) ? (record[name] as Schema) : undefined;
  if (uri === XSD_NAMESPACE) schema ??= builtins.schema(local);
  if (schema === undefined) return undefined;
  const context = within(rootContext(uri, types && typeScopes.get(types)), name);
  return namedTypes.get(schema, context, "", () => typeOf(schema, context));
}
