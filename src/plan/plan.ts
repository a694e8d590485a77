import type * as z from "zod";
import { placementsOf } from "../builders/placement.js";
import { mayBind } from "../text/names.js";
import { annotate, chainOf, definitionOf, describeNonSchema, isSchema, type Schema } from "../zod/definition.js";
import { XmlSchemaError } from "../zod/schema-error.js";
import { requireZod } from "../zod/version.js";
import { childrenBody } from "./body.js";
import { type Namespaces, rootContext, schemaError } from "./context.js";
import { Faults } from "./faults/faults.js";
import { planOrphans } from "./faults/orphans.js";
import { type Body, type Field, isRepeat, isSpread, Lazy, type Node, partsOf, type TermNode } from "./node.js";
import { isWiderInJson } from "./shapes/chain.js";
import { termOf } from "./term.js";

/** How a schema binds to a document. */
export interface Plan {
  readonly root: TermNode;
  /** The document, as a body whose only field is the root. */
  readonly body: Body;
  readonly xpaths: readonly Field[];
  /** What the `namespaces` options say, from the root down: each prefix's first URI, and each URI's first prefix. */
  readonly namespaces: Namespaces;
  readonly prefixes: ReadonlyMap<string, string>;
  /** The namespaces that its names are in, as far as it has been planned. Only an element counts as being in `""`. */
  readonly uris: ReadonlySet<string>;
  /** Whether some element has a function for its `unknownElements`. */
  readonly listens: boolean;
  /** Whether it has a tuple, an intersection or a catchall, for which JSON has a plan of its own. */
  readonly widerInJson: boolean;
  /** For a large choice of roots: the plan of just the branch that has this key. All the rest is then made on demand. */
  readonly branch?: (key: unknown) => Plan | undefined;
}

/** A schema that makes new schemas as it is read has no end. Past this many types, the rest is planned on demand. */
const MAX_EAGER_BODIES = 5000;

/**
 * An XSD, which shows in strict sequences that have names, may have thousands of types, and loading it has checked them
 * all. Past this many nodes, they wait until a document needs them.
 */
const MAX_EAGER_FROM_XSD = 200;

const MAX_EAGER_ROOTS = 200;

const plans = /* @__PURE__ */ new WeakMap<Schema, Map<string, Plan>>();

/**
 * The plan of a schema, made once. A root that has no name gets `name`, where that is given, and `namespace` is what
 * it inherits.
 */
export function planOf(schema: z.core.SomeType, name?: string, namespace = ""): Plan {
  const variant = `${name ?? ""} ${namespace}`;
  const cached = plans.get(schema as Schema)?.get(variant);
  if (cached !== undefined) return cached;
  requireZod();
  if (!isSchema(schema))
    throw new XmlSchemaError(`Expected a Zod schema as the first argument, found ${describeNonSchema(schema)}`);

  const make = (one: Schema): Plan => wholePlan(one, name, namespace);
  const { xmlStructure, options = [], checks = [], xml } = definitionOf(schema);
  const isLarge = xmlStructure?.kind === "choice" && options.length > MAX_EAGER_ROOTS && checks.length === 0 && !xml;
  const plan = isLarge ? planByBranch(schema, make) : make(schema);
  plans.set(schema, (plans.get(schema) ?? new Map()).set(variant, plan));
  return plan;
}

/** The plan for one value of a schema, which may need only a part of the whole. */
export function planFor(schema: z.core.SomeType, value: unknown): Plan {
  const plan = planOf(schema);
  return plan.branch?.((value as { kind?: unknown } | undefined)?.kind) ?? plan;
}

function wholePlan(schema: Schema, name: string | undefined, namespace: string): Plan {
  const faults = new Faults();
  const root = faults.attempt(() => rootOf(schema, name, namespace));
  if (root === undefined) planOrphans(schema, rootContext(namespace), faults);
  const body = root && faults.attempt(() => childrenBody(root));
  // This throws if there is any fault, so past it there are a root and a body.
  const found = survey(root, faults);
  return { root: root as TermNode, body: body as Body, ...found };
}

function rootOf(schema: Schema, name: string | undefined, namespace: string): TermNode {
  if (name === undefined) refuseType(schema);
  const root = termOf(schema, name, rootContext(namespace), "single");
  const isSeveral = (node: TermNode): boolean => isRepeat(node) || isSpread(node);
  if (isSeveral(root) || (root.kind === "choice" && root.options.some(({ node }) => isSeveral(node)))) {
    throw schemaError(root, "repeats, but a document has one root element: put an xml.element around it");
  }
  return root;
}

/** Generated code exports types beside their elements, and a type often has the plainer name. */
function refuseType(schema: Schema): void {
  const chain = chainOf(schema);
  const { xmlStructure: type } = definitionOf(chain.at(-1) as Schema);
  if (type?.kind !== "sequence" || !(type.elementExports ?? type.name) || placementsOf(chain).length > 0) return;
  const cure = type.elementExports
    ? `the export ${type.elementExports.join(" or ")}`
    : 'the export of its element, which ends in "Element" if both have one name';
  const problem = `needs a name: it is a type, not an element. Use ${cure}, or wrap it in xml.element("name", schema)`;
  throw schemaError({ label: "" }, problem);
}

/** A document has one root, so of the thousands that an XSD may allow, only that one needs a plan. */
function planByBranch(choice: Schema, make: (schema: Schema) => Plan): Plan {
  const whole = new Lazy(() => make(choice));
  const entries = definitionOf(choice).options?.map((option): [unknown, Lazy<Plan>] => {
    const key = definitionOf(option).xmlBranch?.key;
    return [key, new Lazy(() => make(annotate(choice, { options: [option] })))];
  });
  const branches = new Map(entries);
  const plan = { branch: (key: unknown) => branches.get(key)?.get() };
  for (const part of ["root", "body", "xpaths", "namespaces", "prefixes", "uris", "listens", "widerInJson"] as const) {
    Object.defineProperty(plan, part, { get: () => whole.get()[part] });
  }
  return plan as Plan;
}

/**
 * Plans all that the root leads to, so that a schema which cannot be bound fails now, whatever the document has.
 * The error lists every fault, with those that `faults` has already.
 */
export function survey(root: Node | undefined, faults = new Faults()): Omit<Plan, "root" | "body"> {
  const seen = new Set<Lazy<Body>>();
  const xpaths: Field[] = [];
  const scopes = new Set<Namespaces | undefined>();
  const queue = root === undefined ? faults.orphans.splice(0) : [root];
  const uris = new Set<string>();
  let listens = false;
  let widerInJson = false;
  let isFromXsd = false;
  for (const node of queue) {
    // The parts of a group are planned on demand, like a body.
    queue.push(...(faults.attempt(() => partsOf(node)) ?? faults.orphans.splice(0)));
    widerInJson ||= node.kind !== "element" && isWiderInJson(node.schema);
    if (node.kind === "element") {
      scopes.add(node.declaration.namespaces);
      uris.add(node.declaration.uri);
      listens ||= typeof node.declaration.unknownElements === "function";
    }
    if ((node.kind !== "object" && node.kind !== "children" && node.kind !== "record") || seen.has(node.body)) continue;
    const { xmlStructure } = definitionOf(node.core);
    if (xmlStructure?.kind === "sequence" && xmlStructure.strict) {
      isFromXsd ||= xmlStructure.name !== undefined;
      if (isFromXsd && queue.length > MAX_EAGER_FROM_XSD) continue;
    }
    if (seen.add(node.body).size > MAX_EAGER_BODIES) break;
    const body = faults.attempt(() => node.body.get());
    if (body === undefined) {
      queue.push(...faults.orphans.splice(0));
      continue;
    }
    queue.push(...body.fields.map((field) => field.node));
    if (body.catchall !== undefined) queue.push(body.catchall.record);
    xpaths.push(...body.xpaths);
    for (const { uri } of body.attributeFields) if (uri !== "") uris.add(uri);
  }
  if (faults.found) throw faults.toError();
  const bindings = [...scopes].flatMap((scope) => [...(scope ?? [])]).reverse();
  const writable = bindings.filter(([prefix, uri]) => mayBind(prefix, uri));
  return {
    xpaths,
    uris,
    listens,
    widerInJson,
    namespaces: new Map(bindings),
    prefixes: new Map(writable.map(([prefix, uri]) => [uri, prefix])),
  };
}
