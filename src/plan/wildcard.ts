import { namespaceTest } from "../builders/any-element.js";
import type {
  AnyOptions,
  Declarations,
  ElementPlacement,
  NamedTypes,
  NamespaceConstraint,
  WildcardStructure,
} from "../builders/binding.js";
import { placementsOf } from "../builders/placement.js";
import type { Catalogue } from "../restrictions/catalogue.js";
import { cached } from "../text/cached.js";
import { fromClark, toClark } from "../text/names.js";
import { nullableOf } from "../zod/core.js";
import { chainOf, type Schema } from "../zod/definition.js";
import { attributeField } from "./body.js";
import { type Context, rootContext, schemaError, within, withNamespaces } from "./context.js";
import { typesIn, undefer } from "./named-type.js";
import { xmlName } from "./names.js";
import { type Declaration, type ElementNode, type Field, Lazy, type TypeNode } from "./node.js";
import { joined, termOf } from "./term.js";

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
}

/** Declarations by Clark name. Each is planned when a document first has it, as there may be thousands. */
export type Known<T> = Lazy<ReadonlyMap<string, Lazy<T>>>;

const knownByList = /* @__PURE__ */ new WeakMap<object, Map<string, ReadonlyMap<string, Lazy<unknown>>>>();

function known<T>(
  given: Declarations | undefined,
  role: "element" | "attribute",
  context: Context,
  plan: (schema: Schema, key: string, context: Context) => T,
): Known<T> {
  return new Lazy(() => {
    const list = undefer(given ?? []);
    const variants = cached(knownByList, list, () => new Map());
    return cached(variants, `${role} ${context.namespace} ${[...context.namespaces]}`, () => {
      const entries = Object.entries(list as Record<string, Schema>).map(([key, schema]) => {
        const inner = within(
          { ...rootContext(context.namespace, context.namespaces), label: context.label },
          `known.${key}`,
        );
        const placements = placementsOf(chainOf(schema)).filter((placement) => placement.role === role);
        const options = joined(placements) as ElementPlacement;
        const scope = { ...inner, names: options.names, namespaces: withNamespaces(inner, options.namespaces) };
        const { uri = role === "element" ? context.namespace : "", local } = xmlName(
          role,
          options,
          Array.isArray(list) ? undefined : key,
          scope,
        );
        return [toClark(uri, local), new Lazy(() => plan(schema, key, inner))] as const;
      });
      return new Map(entries);
    }) as ReadonlyMap<string, Lazy<T>>;
  });
}

function knownElement(schema: Schema, key: string, context: Context): ElementNode {
  const node = termOf(schema, key, context, "single");
  if (node.kind !== "element") throw schemaError(context, "must be a single element: wrap it in xml.element");
  return node;
}

function describe(constraint: NamespaceConstraint): string {
  if (typeof constraint === "string") return JSON.stringify(constraint);
  const quoted = ("not" in constraint ? constraint.not : constraint).map((uri) => JSON.stringify(uri || "##local"));
  return "not" in constraint ? `a namespace other than ${quoted.join(" and ")}` : quoted.join(" or ");
}

export function wildcardOf(options: WildcardStructure, ofAttributes: boolean, context: Context): Wildcard {
  const attributes = ofAttributes ? options.known : options.attributes;
  const inNamespace = namespaceTest(options.namespace, context.namespace);
  const notQName = new Set(options.notQName);
  return {
    allows:
      notQName.size === 0 ? inNamespace : (uri, local = "") => inNamespace(uri) && !notQName.has(toClark(uri, local)),
    notQName,
    namesakes: options.namesakes,
    namespace: options.namespace ?? "##any",
    description: describe(options.namespace ?? "##any"),
    process: options.processContents ?? "lax",
    informed: (options.known ?? options.attributes ?? options.types) !== undefined,
    elements: known(ofAttributes ? undefined : options.known, "element", context, knownElement),
    attributes: known(attributes, "attribute", context, (schema, key, inner) => attributeField(schema, key, 0, inner)),
    types: typesIn(options.types, context),
    builtins: options.builtins,
    keepsUnknownTypes: options.unknownTypes === "keep",
  };
}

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
