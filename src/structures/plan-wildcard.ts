import { namespaceTest } from "../builders/any-element.js";
import type { Declarations, ElementPlacement, NamespaceConstraint, WildcardStructure } from "../builders/binding.js";
import { placementsOf } from "../builders/placement.js";
import { attributeField } from "../plan/body.js";
import { type Context, rootContext, schemaError, within, withNamespaces } from "../plan/context.js";
import { typesIn, undefer } from "../plan/named-type.js";
import { xmlName } from "../plan/names.js";
import { type ElementNode, Lazy } from "../plan/node.js";
import { joined, termOf } from "../plan/term.js";
import type { Known, Wildcard, WildcardReader } from "../plan/wildcard.js";
import { bindAnyType, bindWildcard } from "../read/any-type.js";
import { assessAttribute } from "../read/attributes.js";
import { builtins } from "../restrictions/builtins.js";
import { cached } from "../text/cached.js";
import { toClark } from "../text/names.js";
import { chainOf, type Schema } from "../zod/definition.js";

const reader: WildcardReader = { element: bindWildcard, content: bindAnyType, attribute: assessAttribute };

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

export function planWildcard(options: WildcardStructure, context: Context): Wildcard {
  const ofAttributes = options.kind === "anyAttributes";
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
    builtins,
    keepsUnknownTypes: options.unknownTypes === "keep",
    reader,
  };
}
