import { isDerived } from "../components/derivation.js";
import { clarkOf, type Element, type Type } from "../components/model.js";
import {
  call,
  type Declaration,
  type Entry,
  type Expression,
  reachableFrom,
  record,
  reference,
  referencesIn,
  shape,
} from "../description.js";
import type { Lowering } from "./context.js";

/** Those of these types that were lowered and that an `xsi:type` can name, by Clark name. */
export function namedTypeEntries(types: readonly Type[], lowering: Lowering): Entry[] {
  return types.flatMap((type) => {
    const declaration = lowering.made<Declaration>(type, "declaration");
    if (!type.name || !declaration || (type.kind === "complex" && type.abstract)) return [];
    return [{ key: clarkOf(type.name), value: reference(declaration) }];
  });
}

/**
 * Gives root elements the named simple types that an `xsi:type` may put in place of an element's own, and returns
 * the schema of each element as a root.
 *
 * An element that nothing refers to is taken for a root, and gets them in its own declaration. It gets only those of
 * namespaces that its own imports, since the others would make its module depend on those that depend on it.
 */
export function withSimpleTypes(roots: readonly Element[], lowering: Lowering): Expression[] {
  const declarations = roots.map((root) => lowering.made(root, "declaration") as Declaration);
  const declared = new Set(lowering.schema.elements.map(({ type }) => type).filter(({ kind }) => kind === "simple"));
  const substitutes = lowering.schema.types.filter(
    (type) =>
      type.kind === "simple" && type.name && [...declared].some((base) => base !== type && isDerived(type, base)),
  );
  const all = namedTypeEntries(substitutes, lowering);
  if (all.length === 0) return declarations.map(reference);

  const isReferred = new Set(
    reachableFrom(declarations).flatMap(({ role, value }) => (role === "function" ? [] : referencesIn(value))),
  );
  const functions = new Map<string | undefined, Declaration>();
  const typesIn = (namespace: string | undefined, entries: Entry[]): Expression => {
    const doc = "The simple types that an `xsi:type` may name in place of an element's own.";
    const made: Declaration = {
      role: "function",
      names: ["simpleTypes"],
      namespace,
      invented: true,
      doc,
      value: shape(entries),
    };
    if (!functions.has(namespace)) functions.set(namespace, made);
    return reference(functions.get(namespace) as Declaration);
  };

  let complete: Expression | undefined;
  return roots.map(({ name, type }, index) => {
    const declaration = declarations[index];
    const content = type.kind === "complex" ? type.content.kind : undefined;
    if (content ? content !== "elements" : !substitutes.some((other) => other !== type && isDerived(other, type))) {
      return reference(declaration);
    }
    const visible = importedBy(name.uri, lowering);
    const near = namedTypeEntries(
      substitutes.filter((other) => visible.has(other.name?.uri ?? "")),
      lowering,
    );
    if (!isReferred.has(declaration) && near.length > 0) {
      declaration.value = withOption(declaration.value, { key: "types", value: typesIn(name.uri, near) });
      if (near.length === all.length) return reference(declaration);
    }
    complete ??= near.length === all.length ? typesIn(name.uri, all) : typesIn(undefined, all);
    return call("xml.element", reference(declaration), record({ types: complete }));
  });
}

/** A namespace, and those that it imports, however indirectly. */
function importedBy(namespace: string, { schema }: Lowering): Set<string> {
  const found = new Set([namespace]);
  for (const next of found) {
    for (const { document } of schema.roots) {
      if (document.namespace === next) for (const imported of document.imports) found.add(imported);
    }
  }
  return found;
}

/** A global element's call, whose last argument is always its options, with one option more. */
function withOption(element: Expression, option: Entry): Expression {
  const { callee, args } = element as Expression & { kind: "call" };
  const { entries } = args.at(-1) as Expression & { kind: "record" };
  return call(callee, ...args.slice(0, -1), { kind: "record", entries: [...entries, option] });
}
