import type { AnyOptions, NamedTypes, NamespaceConstraint } from "../builders/binding.js";
import type { Catalogue } from "../restrictions/catalogue.js";
import { cached } from "../text/cached.js";
import { fromClark, type Name } from "../text/names.js";
import { nullableOf } from "../zod/core.js";
import type { Declaration, ElementNode, Field, Lazy, TypeNode } from "./node.js";

export interface Wildcard {
  /** Whether it takes a name; with no local part, some names of that namespace. */
  readonly allows: (uri: string, local?: string) => boolean;
  readonly notQName: ReadonlySet<string>;
  readonly namesakes: AnyOptions["namesakes"];
  /** The constraint as it was given, and in words. */
  readonly namespace: NamespaceConstraint;
  readonly description: string;
  readonly process: "skip" | "lax" | "strict";
  /** Whether it was given anything to validate against. */
  readonly informed: boolean;
  readonly elements: Known<ElementNode>;
  readonly attributes: Known<Field>;
  readonly types: NamedTypes | undefined;
  readonly builtins: Catalogue;
  readonly keepsUnknownTypes: boolean;
  readonly reader: WildcardReader;
}

/** What the binder calls for an element, the content of one, or an attribute, that a wildcard takes. */
export interface WildcardReader {
  element(binder: object, wildcard: Wildcard): unknown;
  content(binder: object, wildcard: Wildcard, declaration: Declaration): unknown;
  attribute(binder: object, wildcard: Wildcard, process: string, name: Name, text: string, ordinal: number): void;
}

/** Declarations by Clark name. Each is planned when a document first has it, as there may be thousands. */
export type Known<T> = Lazy<ReadonlyMap<string, Lazy<T>>>;

/** Why a wildcard does not take an element or an attribute of this name, if it does not. */
export function refusalOf(wildcard: Wildcard, what: "an element" | "an attribute", name: string): string | undefined {
  const found = what === "an element" ? name : `"${name}"`;
  if (!wildcard.allows(fromClark(name).uri)) return `Expected ${what} in ${wildcard.description}, found ${found}`;
  return wildcard.notQName.has(name)
    ? `Expected ${what} that the wildcard does not exclude, found ${found}`
    : undefined;
}

/** Why an element cannot have this `xsi:type`, or none, beside the namesake that its content model declares. */
export function inconsistencyOf({ namesakes }: Wildcard, name: string, type = ""): string | undefined {
  if (namesakes === undefined || !Object.hasOwn(namesakes, name) || namesakes[name].includes(type)) return undefined;
  const found = type === "" ? "that of its global declaration" : type;
  return `Expected ${name} to have the type that it has elsewhere in this content model, found ${found}`;
}

/** The declaration of an element that has none. */
export function undeclared(uri: string, local: string, strict = false): Declaration {
  return {
    uri,
    local,
    prefix: undefined,
    namespaces: undefined,
    shown: local,
    packed: undefined,
    plain: false,
    cdata: undefined,
    constant: undefined,
    strict,
    block: false,
    unknownElements: undefined,
    types: undefined,
    constraints: undefined,
    xsdVersion: undefined,
  };
}

/** An element with no declaration may be nil, whatever its type. */
export function nillable(type: TypeNode): TypeNode {
  return cached(nillables, type, () => ({
    ...type,
    schema: nullableOf(type.schema),
    nullable: true,
    effects: type.effects.map((effect) => ({ ...effect, skipsNull: true })),
  }));
}

const nillables = /* @__PURE__ */ new WeakMap<TypeNode, TypeNode>();
