import { leavesOf } from "../../../builders/content/model.js";
import { anyType } from "../../components/builtins.js";
import { isDerived, substitutesOf } from "../../components/derivation.js";
import type { SimpleType } from "../../components/model.js";
import { clarkOf, type Element, type Term, type Type } from "../../components/model.js";
import { wholeParticle } from "../../components/open-content.js";
import { type Declaration, type Entry, type Expression, reference, shape } from "../../description.js";
import type { Lowering } from "../context.js";

/** Those of these types that were lowered and that an `xsi:type` can name, by Clark name. */
export function namedTypeEntries(types: readonly Type[], lowering: Lowering): Entry[] {
  return types.flatMap((type) => {
    const declaration = lowering.made<Declaration>(type, "declaration");
    if (!type.name || !declaration || (type.kind === "complex" && type.abstract)) return [];
    return [{ key: clarkOf(type.name), value: reference(declaration) }];
  });
}

/**
 * The `types` option of an element's declaration: the simple types that an `xsi:type` may put in place of its own or a
 * descendant's. Only an element that nothing refers to has it, as it is inherited. It has only the types of namespaces
 * that its own imports, since the others would make its module depend on those that depend on it.
 */
export function declaredSimpleTypes(element: Element, lowering: Lowering): Expression | undefined {
  if (!needsSimpleTypes(element, lowering) || isReferredTo(element, lowering)) return undefined;
  return simpleTypesIn(element.name.uri, lowering);
}

/** The `types` option to add to an element as a root, if its declaration does not have them all. */
export function rootSimpleTypes(element: Element, lowering: Lowering): Expression | undefined {
  if (!needsSimpleTypes(element, lowering)) return undefined;
  const { uri } = element.name;
  if (visibleIn(uri, lowering).length < substitutes(lowering).length) return simpleTypesIn(undefined, lowering);
  return isReferredTo(element, lowering) ? simpleTypesIn(uri, lowering) : undefined;
}

function simpleTypesIn(namespace: string | undefined, lowering: Lowering): Expression | undefined {
  const types = namespace === undefined ? substitutes(lowering) : visibleIn(namespace, lowering);
  if (types.length === 0) return undefined;
  const doc = "The simple types that an `xsi:type` may name in place of an element's own.";
  const head = { role: "function", names: ["simpleTypes"], namespace, invented: true, doc } as const;
  return reference(
    lowering.memo(types, "function", () => lowering.declare(head, () => shape(namedTypeEntries(types, lowering)))),
  );
}

/** An element's declared type, and those of its alternatives. */
function typesOf({ type, alternatives = [] }: Element): Type[] {
  return [type, ...alternatives.map((alternative) => alternative.type)];
}

function needsSimpleTypes(element: Element, lowering: Lowering): boolean {
  const open = lowering.memo(lowering, "open", () => openTypes(lowering));
  return typesOf(element).some((type) => open.has(type));
}

/** The types of the elements on which, or within which, an `xsi:type` may name one of the substitutes. */
function openTypes(lowering: Lowering): Set<Type> {
  const all = substitutes(lowering);
  if (all.length === 0) return new Set();
  const { types } = lowering.schema;
  const open = new Set<Type>([anyType, ...all.flatMap((type) => declaredBases(type, lowering))]);

  const holders = new Map<Type, Set<Type>>();
  const hold = (holder: Type, held: Type): unknown =>
    holders.set(held, (holders.get(held) ?? new Set<Type>()).add(holder));
  for (const type of types) {
    if (type.kind === "simple" || type.content.kind !== "elements") continue;
    // An element of the base type may turn out to have this one.
    if (type.base && type.base !== anyType) hold(type.base, type);
    for (const { term } of leavesOf(wholeParticle(type.content))) {
      if (term.kind === "element") for (const each of substitutesOf(term).flatMap(typesOf)) hold(type, each);
      else if (term.process !== "skip") hold(type, anyType);
    }
  }
  for (const type of open) for (const holder of holders.get(type) ?? []) open.add(holder);
  return open;
}

/** The named simple types that derive from the type of some element. */
function substitutes(lowering: Lowering): Type[] {
  return lowering.memo(lowering, "substitutes", () =>
    lowering.schema.types.filter(
      (type) => type.kind === "simple" && type.name && declaredBases(type, lowering).length > 0,
    ),
  );
}

/** The simple types of elements from which a type derives. */
function declaredBases(type: Type, lowering: Lowering): Type[] {
  const { declared, indirect } = lowering.memo(lowering, "declared", () => {
    const all = new Set(lowering.schema.elements.flatMap(typesOf).filter(({ kind }) => kind === "simple"));
    // A type may derive from these without having them as a base.
    const isIndirect = (one: Type): boolean =>
      (one as SimpleType).members !== undefined || one.name?.local === "anyAtomicType";
    return { declared: all, indirect: [...all].filter(isIndirect) };
  });
  const bases = indirect.filter((base) => base !== type && isDerived(type, base));
  for (let base = type.base; base !== undefined && base !== anyType; base = base.base)
    if (declared.has(base)) bases.push(base);
  return bases;
}

/** Those of them that are in a namespace, or in one that it imports, however indirectly. */
function visibleIn(namespace: string, lowering: Lowering): Type[] {
  return lowering.memo(lowering, `visible ${namespace}`, () => {
    const visible = new Set([namespace]);
    for (const next of visible) {
      for (const { document } of lowering.schema.roots) {
        if (document.namespace === next) for (const imported of document.imports) visible.add(imported);
      }
    }
    return substitutes(lowering).filter(({ name }) => visible.has(name?.uri ?? ""));
  });
}

function isReferredTo(element: Element, lowering: Lowering): boolean {
  const terms = lowering.memo(lowering, "terms", () => {
    const contents = lowering.schema.types.flatMap((type) => (type.kind === "complex" ? [type.content] : []));
    const leaves = contents.flatMap((content) => (content.kind === "elements" ? leavesOf(content.particle) : []));
    return new Set<Term>(leaves.map(({ term }) => term));
  });
  return terms.has(element) || element.heads.some((head) => isReferredTo(head, lowering));
}
