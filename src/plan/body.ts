import type { AttributePlacement, SequenceStructure } from "../builders/binding.js";
import type { Token } from "../builders/content/particle.js";
import { AnyOrder } from "../builders/content/state.js";
import { placementsOf } from "../builders/placement.js";
import { cached } from "../text/cached.js";
import { toClark, XMLNS_NAMESPACE } from "../text/names.js";
import { pack } from "../text/packed.js";
import { internalize } from "../text/reader/qname.js";
import {
  catchallIn,
  definitionOf,
  describeNonSchema,
  isExactOptional,
  isSchema,
  parentOf,
  type Schema,
} from "../zod/definition.js";
import type { XmlSchemaError } from "../zod/schema-error.js";
import { constantOf } from "./constant.js";
import { type Context, PlanCache, schemaError, within } from "./context.js";
import { Faults } from "./faults/faults.js";
import { planOrphans } from "./faults/orphans.js";
import { xmlName } from "./names.js";
import {
  type Body,
  type Branch,
  type Catchall,
  type ElementNode,
  type Field,
  isRepeat,
  isSpread,
  Lazy,
  type Leaf,
  makeNode,
  type Node,
  partsOf,
  type TermNode,
} from "./node.js";
import { catchallOf } from "./shapes/catchall.js";
import { plannedChain, plannedCore } from "./shapes/chain.js";
import { slotAccessors } from "./slots.js";
import { joined, termOf } from "./term.js";
import { simpleTypeOf, typeOf } from "./type.js";
import { wrappersOf } from "./wrappers.js";

const bodies = /* @__PURE__ */ new PlanCache<Lazy<Body>>();

/** The body of a `z.object`. Copies of it that differ only in checks or builders share one. */
export function objectBody(core: Schema, outer: Context): Lazy<Body> {
  let origin = core;
  for (let parent = parentOf(core); parent && catchallIn(parent) === catchallIn(core); parent = parentOf(parent))
    origin = parent;
  const { catchall, xmlStructure: structure, xmlBranch } = definitionOf(core);
  if (xmlBranch)
    throw schemaError(
      outer,
      "is a branch that was taken out of its xml.choice or xml.derived, as z.deepPartial does: leave that field as it was",
    );
  const sequence = structure?.kind === "sequence" ? structure : undefined;
  const extras = catchallIn(core);
  const strict = catchall !== undefined && extras === undefined;

  const context = { ...outer, strict, namespace: sequence?.namespace ?? outer.namespace };
  const plan = (): Body => {
    const shape = definitionOf(origin).shape as Record<string, Schema>;
    const faults = new Faults();
    const fields = Object.keys(shape).flatMap((key, slot) => {
      const field = faults.attempt(() => fieldOf(shape[key], key, slot, within(context, key)));
      if (field === undefined) planOrphans(shape[key], within(context, key), faults);
      return field ?? [];
    });
    const others = extras && faults.attempt(() => catchallOf(extras, context));
    return bodyOf(fields, { isObject: true, strict, sequence, catchall: others, label: context.label }, faults);
  };
  return bodies.get(origin, context, "", () => new Lazy(plan));
}

export function childrenBody(node: TermNode): Body {
  return bodyOf([makeField("children", "", 0, node)], { isObject: false, strict: false, label: node.label });
}

export function fieldOf(schema: Schema | undefined, key: string, slot: number, context: Context): Field {
  if (!isSchema(schema)) throw schemaError(context, `is not a Zod schema, but ${describeNonSchema(schema)}`);
  const chain = plannedChain(schema);
  const { xmlStructure: structure, element } = definitionOf(chain.at(-1) as Schema);
  const placement = placementsOf(chain)[0] ?? (element && placementsOf(plannedChain(element))[0]);

  if (structure?.kind === "anyAttributes") {
    const wildcard = structure.plan(structure, context);
    const node = makeNode(wrappersOf(chain), { kind: "anyAttributes", label: context.label, wildcard });
    return makeField("anyAttributes", key, slot, node);
  }
  switch (placement?.role) {
    case "attribute":
      return attributeField(schema, key, slot, context);
    case "text":
      return makeField("text", key, slot, simpleTypeOf(schema, context, "a text"));
    case "xpath": {
      const namespaces = { ...Object.fromEntries(context.namespaces), ...placement.namespaces };
      return makeField("xpath", key, slot, selectionOf(schema, context), { xpath: { ...placement, namespaces } });
    }
    default:
      return makeField("children", key, slot, termOf(schema, key, context, "field"));
  }
}

export function attributeField(schema: Schema, key: string, slot: number, context: Context): Field {
  const own = placementsOf(plannedChain(schema));
  const { element } = definitionOf(plannedCore(schema));
  const placements = own.length === 0 && element !== undefined ? placementsOf(plannedChain(element)) : own;
  const options = joined(placements.filter(({ role }) => role === "attribute") as AttributePlacement[]);
  const node = simpleTypeOf(schema, context, "an attribute");
  const { uri: namespace = "", local, prefix } = xmlName("attribute", options, key, context);
  if (namespace === XMLNS_NAMESPACE || (namespace === "" && local === "xmlns")) {
    throw schemaError(context, "is a namespace declaration, not an attribute: use the namespace option");
  }
  if (node.nullable) throw schemaError(context, "is nullable, but an attribute cannot be nil: use .optional()");
  return makeField("attribute", key, slot, node, {
    uri: internalize(namespace),
    local,
    prefix,
    fixed: constantOf({ ...options, implied: undefined }, node),
    implied: constantOf({ implied: options.implied }, node),
  });
}

/** An XPath field is one value for each node that is selected. */
function selectionOf(schema: Schema, context: Context): Node {
  const chain = plannedChain(schema);
  const { element, items, xs, xmlStructure } = definitionOf(chain.at(-1) as Schema);
  if (items !== undefined) throw schemaError(context, "is a tuple in an xml.xpath: use an array, or a field for each");
  const one = (given: Schema): Node =>
    definitionOf(plannedCore(given)).xmlStructure?.kind === "any"
      ? termOf(given, undefined, context, "single")
      : typeOf(given, context);
  if (element === undefined || xs !== undefined || xmlStructure !== undefined) return one(schema);
  return makeNode(wrappersOf(chain, true), { kind: "repeat", label: context.label, item: one(element) as TermNode });
}

export function makeField(
  role: Field["role"],
  key: string,
  slot: number,
  node: Node,
  more: Partial<Field> = {},
): Field {
  const item = isRepeat(node) ? node.item : node;
  const branches = item.kind === "choice" ? item.options.map((branch) => branch.key) : [undefined];
  return {
    role,
    key,
    slot,
    node,
    type: node.kind === "element" ? node.content : node,
    repeated: isRepeat(node),
    recurs: isRepeat(node) || node.spread?.kind === "entries",
    uri: more.uri ?? "",
    local: more.local ?? "",
    prefix: more.prefix,
    packed: more.local === undefined ? undefined : pack(more.local),
    fixed: more.fixed,
    implied: more.implied,
    xpath: more.xpath,
    tokens: new Map(branches.map((branch) => [branch, { key, branch }])),
    nextAttribute: undefined,
  };
}

function leavesOf(field: Field, node: TermNode, route: Branch[]): Leaf[] {
  if (isRepeat(node)) {
    if (node.positions === undefined) return leavesOf(field, node.item, route);
    // A tuple has a leaf for each name. Which of its items a child is depends on how many came before.
    const byName = (partsOf(node) as ElementNode[]).map(
      (item) => [toClark(item.declaration.uri, item.declaration.local), item] as const,
    );
    return [...new Map(byName).values()].flatMap((item) => leavesOf(field, item, route));
  }
  if (node.kind === "choice") return node.options.flatMap((branch) => leavesOf(field, branch.node, [...route, branch]));
  const token = field.tokens.get(route[0]?.key) as Token;
  if (!isSpread(node)) return [{ field, node, route, token, inArray: route.some((branch) => isRepeat(branch.node)) }];
  return node.spread.leaves().map((leaf) => ({ ...leaf, field, route, token, inArray: true, within: node }));
}

interface Traits {
  isObject: boolean;
  strict: boolean;
  sequence?: SequenceStructure;
  catchall?: Catchall;
  label: string;
}

/** `faults` has those of the fields that could not be planned. */
export function bodyOf(fields: Field[], traits: Traits, faults = new Faults()): Body {
  const { isObject, strict, sequence, catchall, label } = traits;
  const refuse = ({ node }: Field | Leaf, problem: string): void => faults.add(schemaError(node, problem));
  const failure = (): XmlSchemaError => {
    for (const { node } of fields) faults.orphans.push(node);
    return faults.toError();
  };
  const only = (test: (field: Field) => boolean, what: string): Field | undefined => {
    const [first, ...others] = fields.filter(test);
    for (const other of others) refuse(other, `is a second ${what}, after "${first?.key}": keep one of them`);
    return first;
  };
  const children = fields.filter(({ role }) => role === "children");
  const text = only(({ role }) => role === "text", "xml.text");
  const anyAttributes = only(({ role }) => role === "anyAttributes", "xml.anyAttributes");
  const mixed = only(({ node }) => node.kind === "mixed", "xml.mixed");
  if (text !== undefined && children.length > 0) {
    refuse(text, `is text beside the element "${children[0]?.key}": use xml.mixed for that`);
  }

  const takesAll = catchall && (mixed ?? fields.find(({ role }) => role === "xpath"));
  if (takesAll) refuse(takesAll, "reads any child, so its object cannot keep the others: use z.object, or xml.any()");

  const attributes = new Map<string, Field[]>();
  const attributeFields = fields.filter(({ role }) => role === "attribute");
  for (const field of attributeFields) {
    const twin = attributes.get(field.local)?.find(({ uri }) => uri === field.uri);
    if (twin) refuse(field, `is the attribute ${toClark(field.uri, field.local)}, as "${twin.key}" is: rename one`);
    cached(attributes, field.local, () => []).push(field);
  }

  const named = new Map<string, Leaf[]>();
  // A group's own fields are first planned here.
  const leaves = children.flatMap((field) => faults.attempt(() => leavesOf(field, field.node as TermNode, [])) ?? []);
  // A child is first tried as what it can begin.
  for (const leaf of leaves.toSorted((a, b) => Number(a.follows ?? false) - Number(b.follows ?? false))) {
    if (leaf.node.kind !== "element") continue;
    const { uri, local } = leaf.node.declaration;
    const twin = named.get(local)?.find(({ node }) => node.kind === "element" && node.declaration.uri === uri);
    // A content model can tell two uses of one name apart by their place. So can a group, which has its own check.
    const isInGroup = [twin, leaf].some((one) => one?.within?.spread.kind === "group");
    if (twin !== undefined && !isInGroup && (sequence?.content === undefined || twin.token === leaf.token)) {
      const cure = "rename one, or make them one array";
      refuse(leaf, `is the element ${toClark(uri, local)}, as "${twin.node.label}" is: ${cure}`);
    }
    cached(named, local, () => []).push(leaf);
  }
  for (const alike of named.values()) if (alike.length > 1) tellApart(alike);

  const anyOrder = new AnyOrder(children.map(({ key }) => ({ key, branch: undefined })));
  // A content model would name the fields that are missing for a fault.
  const start = faults.found
    ? undefined
    : faults.attempt(() => sequence?.ordering.start(children, sequence, label) ?? anyOrder);
  if (start === undefined) throw failure();
  const { content, interleave } = sequence ?? {};
  const body: Body = {
    fields,
    byKey: new Map(fields.map((field) => [field.key, field])),
    isObject,
    strict,
    typeName: sequence?.name,
    attributeFields,
    attributes,
    firstAttribute: undefined,
    anyAttributes,
    text,
    mixed,
    xpaths: fields.filter(({ role }) => role === "xpath"),
    children,
    named,
    wildcards: leaves.filter(({ node }) => node.kind === "wildcard"),
    catchall,
    order: (content ?? interleave) !== undefined ? "content" : sequence !== undefined ? "keys" : "any",
    ordering: sequence?.ordering,
    start,
    interleaved: children.find(({ key }) => key === interleave),
    anyOrder,
    empty: content !== undefined && children.length === 0 && (text ?? catchall) === undefined,
    exact: fields.filter(({ type }) => type.absence === "omitted" && minds(type)),
    unfinished: fields.filter(needsFinishing),
    profile: undefined,
    toObject: (slots) => accessors().toObject(slots),
    toSlots: (object) => accessors().toSlots(object),
    prepared: undefined,
  };
  const accessors = slotAccessors(body);
  faults.attempt(() => leaves.find(({ within }) => within)?.within?.spread.check(body));
  if (faults.found) throw failure();
  return body;
}

/** Has messages give the namespaces of elements whose names differ in nothing else. */
function tellApart(leaves: Leaf[]): void {
  const declarations = leaves.map(({ node }) => (node as ElementNode).declaration);
  if (new Set(declarations.map(({ uri }) => uri)).size === 1) return;
  for (const one of declarations) if (one.prefix === undefined) one.shown = toClark(one.uri, one.local);
}

function minds({ schema, effects }: Node): boolean {
  return plannedChain(schema).some(isExactOptional) || effects.some(({ skipsUndefined }) => !skipsUndefined);
}

function needsFinishing({ type, repeated, role, implied }: Field): boolean {
  if (role === "anyAttributes" || implied !== undefined || type.spread?.kind === "entries") return true;
  if (type.absence === "omitted") return repeated && type.effects.length > 0;
  return type.absence !== "empty" || type.effects.length > 0;
}
