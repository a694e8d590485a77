import { atomicDatatype } from "../builders/atomic.js";
import { bodyOf, fieldOf, makeField } from "../plan/body.js";
import { type Context, rootContext, schemaError, within } from "../plan/context.js";
import { discriminatorOf } from "../plan/discriminator.js";
import { asXml } from "../plan/faults/faults.js";
import { type Body, Lazy, makeNode, type Node, partsOf, type TypeNode } from "../plan/node.js";
import { planOf, survey } from "../plan/plan.js";
import { plannedChain } from "../plan/shapes/chain.js";
import { nested, typeOf } from "../plan/type.js";
import { type Wrappers, wrappersOf } from "../plan/wrappers.js";
import { cached } from "../text/cached.js";
import { checkDefinitionOf } from "../zod/checks.js";
import { anything } from "../zod/core.js";
import {
  annotate,
  catchallIn,
  chainOf,
  coreOf,
  definitionOf,
  isSchema,
  membersOf,
  type Schema,
} from "../zod/definition.js";
import { requireZod } from "../zod/version.js";
import { containerOf } from "./containers.js";

// JSON follows the XML plan wherever there is one. Where XML has no form for a schema, as for an array as the root, or a
// narrower one, as for a loose object, its outermost container is planned here, and each part again by the same rule.

const nodes = /* @__PURE__ */ new WeakMap<Schema, Node>();
const CONTAINERS = /^(array|tuple|record|intersection|any|unknown|custom|never|undefined|void|success)$/;
/** As for XML, a schema that makes new schemas as it is read is planned on demand past this many parts. */
const MAX_EAGER_PARTS = 5000;

function xmlRootOf(schema: Schema): Node | undefined {
  const plan = asXml(() => planOf(schema, "value"));
  return plan && asXml(() => (plan.widerInJson ? undefined : plan.root));
}

/** The node for a whole JSON document. A schema with no JSON form fails now, whatever the document has. */
export function rootOf(schema: Schema): Node {
  const known = nodes.get(schema);
  if (known !== undefined) return known;
  requireZod();
  if (!isSchema(schema)) planOf(schema);
  const root = xmlRootOf(schema) ?? checked(partOf(schema, ""));
  nodes.set(schema, root);
  return root;
}

function checked(root: Node): Node {
  const all = new Set([root]);
  for (const node of all) {
    if (all.size > MAX_EAGER_PARTS) break;
    const fields = node.kind === "object" ? node.body.get().fields.filter(({ role }) => role === "json") : [];
    const inner = node.kind === "json" ? [...containerOf(node).parts.values()] : partsOf(node);
    for (const part of [...inner, ...fields.map((field) => field.node)]) all.add(part);
  }
  return root;
}

const parts = /* @__PURE__ */ new WeakMap<Schema, Node>();

/** The node for a part of a JSON document. */
export function partOf(schema: Schema, label: string): Node {
  return cached(parts, schema, () => {
    const root = xmlRootOf(schema);
    if (root === undefined) return withoutXml(schema, { ...rootContext(), label });
    return root.kind === "element" && root.declaration.constant === undefined ? root.content : root;
  });
}

function withoutXml(schema: Schema, context: Context): Node {
  const chain = definitionOf(coreOf(schema)).type === "set" ? plannedChain(schema) : chainOf(schema);
  const core = chain.at(-1) as Schema;
  const { type, xmlStructure, xmlConditions } = definitionOf(core);
  if (xmlConditions !== undefined) {
    // Tests are about XML, so they need its plan. If there is none, this throws the reason.
    planOf(core, "value");
    return typeOf(schema, context);
  }
  const { label } = context;
  const wrappers = wrappersOf(chain, type === "array");
  if (type === "union") {
    const members = nested(context, () => membersOf(core).map((member) => partOf(member, label) as TypeNode));
    const discriminator = discriminatorOf(core, (object) => withoutXml(object, context));
    return makeNode(wrappers, { kind: "complexUnion", label, members, discriminator });
  }
  const isLoose = catchallIn(core) !== undefined;
  if (type === "object" && !isLoose) {
    return makeNode(withImplied(wrappers), { kind: "object", label, body: new Lazy(() => jsonBody(core, context)) });
  }
  if (isLoose || CONTAINERS.test(type)) return makeNode(withImplied(wrappers), { kind: "json", label });
  if (atomicDatatype(core) !== undefined || xmlStructure !== undefined || /^(enum|literal|null)$/.test(type))
    return typeOf(schema, context);
  throw schemaError(context, `is a z.${type}, which has no JSON form: use z.codec to make it from one that has`);
}

/** With no XML plan to enforce a content model or a wildcard, the checks that Zod's own `parse` runs do so. */
function withImplied(wrappers: Wrappers): Wrappers {
  const checks = definitionOf(wrappers.core).checks?.filter((check) => checkDefinitionOf(check).implied) ?? [];
  if (checks.length === 0) return wrappers;
  const schema = annotate(anything(), { checks });
  const implied = { kind: "checks", schema, custom: true, skipsNull: true, skipsUndefined: true } as const;
  return { ...wrappers, effects: [implied, ...wrappers.effects], pureChecks: undefined };
}

function jsonBody(core: Schema, context: Context): Body {
  const { shape = {}, catchall } = definitionOf(core);
  const fields = Object.entries(shape).map(([key, schema], slot) => {
    const inner = within(context, key);
    const field = asXml(() => {
      const planned = fieldOf(schema, "value", slot, inner);
      return survey(planned.node).widerInJson ? undefined : planned;
    });
    return { ...(field ?? makeField("json", key, slot, partOf(schema, inner.label))), key, role: "json" as const };
  });
  return bodyOf(fields, { isObject: true, strict: catchall !== undefined, label: context.label });
}
