import type { ElementPlacement, Placement } from "../builders/binding.js";
import { branchesOf, isGroup } from "../builders/choice.js";
import { placementsOf } from "../builders/placement.js";
import { isQualified } from "../restrictions/datatype.js";
import { pack } from "../text/packed.js";
import { internalize } from "../text/reader/qname.js";
import { definitionOf, membersOf, type Schema } from "../zod/definition.js";
import { childrenBody } from "./body.js";
import { constantOf } from "./constant.js";
import { constraintsOf } from "./constraint.js";
import { type Context, PlanCache, schemaError, within, withNamespaces } from "./context.js";
import { planEach } from "./faults/faults.js";
import { typesIn } from "./named-type.js";
import { type GivenName, xmlName } from "./names.js";
import { type Body, type ElementNode, Lazy, makeNode, type ObjectNode, type TermNode, type TypeNode } from "./node.js";
import { plannedChain, plannedCore } from "./shapes/chain.js";
import { itemsOf, leastItemsOf } from "./shapes/tuple.js";
import { nested, typeOf } from "./type.js";
import { type Wrappers, withoutWrappers, wrappersOf } from "./wrappers.js";

type Options = Omit<ElementPlacement, "role">;

/** Where a term stands. A `"single"` one cannot repeat, so an array there is the content of one element. */
type Position = "field" | "branch" | "single";

/** What `xml.group` and `xml.entries` put in a definition's `xmlSpread`. */
export type SpreadPlanner = (wrappers: Wrappers, context: Context) => TermNode;

/** The item of a plain array: not that of `xs.list` or `xml.mixed`. */
function itemOf(core: Schema): Schema | undefined {
  const { element, xs, xmlStructure } = definitionOf(core);
  return xs === undefined && xmlStructure === undefined ? element : undefined;
}

/** Whether a schema, as the content of an element, is that element's children. */
export function holdsElements(core: Schema): boolean {
  const item = itemOf(core);
  if (item === undefined) return isGroup(core);
  return (
    isGroup(plannedCore(item)) || placementsOf(plannedChain(item)).some((placement) => placement.role === "element")
  );
}

/** Joins builders that were applied one to the other: the outer has the last word, and their prefixes add up. */
export function joined<P extends Partial<Placement> | Options>(placements: readonly P[]): P {
  const all: Record<string, unknown> = {};
  for (const placement of placements.toReversed() as Options[]) {
    // A name that says its namespace replaces the old name and the namespace that went with it.
    if (/[:}]/.test(placement.name ?? "")) all.namespace = undefined;
    for (const [option, value] of Object.entries(placement)) {
      if (value === undefined) continue;
      all[option] = option === "namespaces" && all[option] ? Object.assign({}, all[option], value) : value;
    }
  }
  return all as P;
}

function elementOptions(chain: Schema[], context: Context): Options | undefined {
  const placements = placementsOf(chain).filter(({ role }) => role !== "xpath");
  const other = placements.find(({ role }) => role !== "element");
  if (other !== undefined) {
    throw schemaError(context, `has an xml.${other.role} where only an element can be: make it a field of a z.object`);
  }
  if (placements.length > 0) return joined(placements as ElementPlacement[]);

  const core = chain.at(-1) as Schema;
  if (definitionOf(core).xmlStructure !== undefined) return undefined;
  const inside = membersOf(core)
    .flatMap((member) => placementsOf(plannedChain(member)))
    .find(({ role }) => role === "attribute" || role === "text");
  if (inside !== undefined)
    throw schemaError(context, `is a union around an xml.${inside.role}: put the union inside the builder`);
  const members = nested(context, () => membersOf(core).map((member) => elementOptions(plannedChain(member), context)));
  const [first] = members;
  if (members.some((member) => member?.name !== first?.name || member?.namespace !== first?.namespace)) {
    throw schemaError(
      context,
      "is a union of different elements: use xml.choice, or for one element put the union inside xml.element",
    );
  }
  return first;
}

/** Plans a schema as children of an element. `outer` is what a builder around its array says about it. */
export function termOf(
  schema: Schema,
  key: string | undefined,
  context: Context,
  position: Position,
  outer?: Options,
): TermNode {
  const chain = plannedChain(schema);
  const core = chain.at(-1) as Schema;
  const inner = elementOptions(chain, context);
  const own = outer === undefined ? inner : joined([outer, inner ?? {}]);
  const item = itemOf(core);

  if (item !== undefined) {
    const itemOwn = elementOptions(plannedChain(item), context);
    const wrapper = own?.wrapper ?? (itemOf(plannedCore(item)) === undefined ? itemOwn?.wrapper : undefined);
    if (wrapper !== undefined) {
      const { namespace, names, namespaces } = joined([own ?? {}, itemOwn ?? {}]);
      const unnamed = itemOwn === undefined && own?.name === undefined && isGroup(plannedCore(item));
      const items = unnamed ? undefined : own;
      return elementOf(
        {
          name: wrapper,
          namespace: /[:}]/.test(wrapper) ? undefined : namespace,
          names,
          namespaces,
          unknownElements: own?.unknownElements,
        },
        key,
        context,
        (inside) => childrenTypeOf(chain, key, { items, wrapper: true }, inside),
      );
    }
    const wraps = own?.name !== undefined && itemOwn?.name !== undefined;
    if (wraps) return elementOf(own, key, context, (inside) => childrenTypeOf(chain, key, { wrapper: true }, inside));
    const isContent = own !== undefined && itemOwn === undefined && isGroup(plannedCore(item));
    if (position !== "single" && !isContent) return repeatOf(item, key, context, own, repeatWrappers(chain, context));
  } else if (own?.wrapper !== undefined && outer === undefined) {
    throw schemaError(
      context,
      "has a wrapper, which only an array can have: add .array(), or use a z.object as the wrapper",
    );
  } else if (own === undefined && isGroup(core)) {
    // As a branch, mixed content is that of the element which the key names.
    const isMixed = definitionOf(core).xmlStructure?.kind === "mixed";
    if (!isMixed || position === "field" || key === undefined) {
      const wrappers = isMixed ? repeatWrappers(chain, context) : wrappersOf(chain);
      if (wrappers.nullable)
        throw schemaError(context, "is nullable, but is no element that could have xsi:nil: use .optional()");
      return groupOf(core, context, wrappers);
    }
  }
  return elementOf(own ?? {}, key, context, (inside) => typeOf(schema, inside));
}

function repeatWrappers(chain: Schema[], context: Context): Wrappers {
  const wrappers = wrappersOf(chain, true);
  const advice = "repeated elements are simply absent when there are none. Give them a wrapper";
  if (wrappers.nullable) throw schemaError(context, `is a nullable array, but ${advice}, or make the items nullable`);
  // A tuple that needs an item is not empty, so no elements at all can stand for its default.
  if (leastItemsOf(wrappers.core) > 0) return wrappers;
  for (const [index, link] of chain.entries()) {
    const { type, defaultValue } = definitionOf(link);
    const decoded = chain.slice(index).some((later) => definitionOf(later).type === "pipe");
    if (type === "default" && !decoded && Array.isArray(defaultValue) && defaultValue.length > 0) {
      throw schemaError(context, `has a default other than [], but ${advice}`);
    }
  }
  return wrappers;
}

function repeatOf(
  item: Schema,
  key: string | undefined,
  context: Context,
  options: Options | undefined,
  wrappers: Wrappers,
): TermNode {
  const named = options !== undefined || elementOptions(plannedChain(item), context) !== undefined;
  const outer = named ? { ...options, wrapper: undefined } : undefined;
  const plan = (one: Schema): TermNode => nested(context, () => termOf(one, key, context, "single", outer));
  const parts = itemsOf(wrappers.core, plan);
  if (parts.positions && [...parts.positions, parts.item].some(({ kind }) => kind !== "element")) {
    throw schemaError(
      context,
      "is a tuple with a choice, a group or a wildcard as an item: put an xml.element around that",
    );
  }
  return makeNode(wrappers, { kind: "repeat", label: context.label, ...parts });
}

function groupOf(core: Schema, context: Context, wrappers: Wrappers): TermNode {
  const { xmlStructure: structure, xmlSpread, element } = definitionOf(core);
  const { label } = context;
  if (xmlSpread !== undefined) return (xmlSpread as SpreadPlanner)(wrappers, context);
  if (structure?.kind === "any") {
    return makeNode(wrappers, { kind: "wildcard", label, wildcard: structure.plan(structure, context) });
  }
  if (structure?.kind === "mixed") {
    const choice = definitionOf(element as Schema).options?.[1] as Schema;
    return makeNode(wrappers, { kind: "mixed", label, item: groupOf(choice, context, withoutWrappers(choice)) });
  }
  const branches = planEach(branchesOf(core, "kind"), ([key, schema]) => ({
    key,
    node: nested(context, () => termOf(schema, key, within(context, key), "branch")),
  }));
  return makeNode(wrappers, { kind: "choice", label, tag: "kind", options: branches });
}

/** An element's name, and what its content inherits. */
export function enterElement(
  options: Options,
  key: string | undefined,
  context: Context,
): GivenName & { inside: Context } {
  const { names = context.names, strict = context.strict } = options;
  const inside = { ...context, names, strict, namespaces: withNamespaces(context, options.namespaces) };
  const name = xmlName("element", options, key, inside);
  inside.namespace = name.uri ?? context.namespace;
  return { ...name, inside };
}

export function elementOf(
  options: Options,
  key: string | undefined,
  context: Context,
  contentOf: (inside: Context) => TypeNode,
): ElementNode {
  const { local, prefix, inside } = enterElement(options, key, context);
  const { namespace, namespaces, strict } = inside;
  const { childNamespace, unknownElements } = options;
  if (typeof unknownElements !== "function" && ![undefined, "error", "ignore"].includes(unknownElements)) {
    throw schemaError(
      context,
      `has unknownElements: ${JSON.stringify(unknownElements)}, which must be "error" or "ignore" or a function`,
    );
  }
  const content = contentOf(childNamespace === undefined ? inside : { ...inside, namespace: childNamespace });
  const constant = constantOf(options, content);
  const constraints = constraintsOf(options, inside);
  const free = content.kind === "atom" && !content.identifier && !content.markup && !isQualified(content.datatype);
  const declaration = {
    uri: internalize(namespace),
    local,
    prefix,
    namespaces,
    shown: prefix === undefined ? local : `${prefix}:${local}`,
    packed: pack(local),
    plain: free && (options.cdata ?? constant ?? constraints ?? unknownElements) === undefined,
    cdata: options.cdata,
    constant,
    // An object has its own say on unknown attributes, unless the option overrules it.
    strict: options.strict ?? (strict && content.kind !== "object" && content.kind !== "derived"),
    block: options.block === true,
    unknownElements,
    types: typesIn(options.types, inside),
    constraints,
    xsdVersion: options.xsdVersion,
  };
  return makeNode({ ...content, effects: [] }, { kind: "element", label: context.label, declaration, content });
}

const childrenBodies = /* @__PURE__ */ new PlanCache<Lazy<Body>>();

/** Plans a group, or an array of elements, as the content of an element. The type gets all Zod wrappers. */
export function childrenTypeOf(
  chain: Schema[],
  key: string | undefined,
  { items, wrapper = false }: { items?: Options; wrapper?: boolean },
  context: Context,
): ObjectNode {
  const core = chain.at(-1) as Schema;
  const item = itemOf(core);
  const isArray = definitionOf(core).type === "array";
  // In `xml.element("x", choice.optional())`, it is the choice that may be missing.
  const inside = chain.slice(chain.findLastIndex((link) => definitionOf(link).xml !== undefined) >>> 0);
  const emptiable = inside.some((link) => ["optional", "default", "prefault"].includes(definitionOf(link).type));
  const none = withoutWrappers(core, isArray ? "empty" : emptiable ? "omitted" : "required");

  const body = childrenBodies.get(chain[0] as Schema, context, `${key} ${items?.name}`, () => {
    return new Lazy(() =>
      childrenBody(item === undefined ? groupOf(core, context, none) : repeatOf(item, key, context, items, none)),
    );
  });
  return makeNode(wrappersOf(chain, wrapper), { kind: "children", label: context.label, body });
}
