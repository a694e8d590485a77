import { place } from "../builders/placement.js";
import type { Name } from "../text/names.js";
import { definitionOf, type Schema, valuesOf } from "../zod/definition.js";
import { childrenBody } from "./body.js";
import { atomsIn } from "./constant.js";
import { type Context, PlanCache, schemaError, within } from "./context.js";
import {
  type Body,
  type ElementNode,
  isSimple,
  Lazy,
  makeNode,
  onlyField,
  type RecordNode,
  type SimpleNode,
  type TermNode,
} from "./node.js";
import { termOf } from "./term.js";
import { typeOf } from "./type.js";
import type { Wrappers } from "./wrappers.js";

const bodies = /* @__PURE__ */ new PlanCache<Lazy<Body>>();

/** Plans a `z.record`. If `named`, its values are planned as an element with some name, which each key then replaces. */
export function recordOf(wrappers: Wrappers, context: Context, named = true): RecordNode {
  const { valueType } = definitionOf(wrappers.core);
  const keys = keyTypeOf(wrappers.core, context);
  const entry = named ? place(valueType as Schema, { role: "element", name: "entry" }) : (valueType as Schema);
  const plan = (): Body => childrenBody(termOf(entry, "entry", within(context, "*"), "field"));
  const body = bodies.get(valueType as Schema, context, "", () => new Lazy(plan));
  return makeNode(wrappers, { kind: "record", label: context.label, keys, body });
}

export function keyTypeOf(record: Schema, context: Context): SimpleNode {
  const { keyType, mode } = definitionOf(record);
  if (mode === "loose") throw schemaError(context, "is a z.looseRecord, which has no XML form: use z.record");
  const keys = typeOf(keyType as Schema, context);
  if (!isSimple(keys) || keys.kind === "list" || !atomsIn(keys).every(({ datatype }) => datatype.textual)) {
    throw schemaError(
      context,
      "is a z.record whose keys are not strings, so they cannot be the names of elements: use z.string() or z.enum",
    );
  }
  return keys;
}

/** The element that a record's entries are, but for its name. */
export function entryOf(node: RecordNode): ElementNode {
  const term = onlyField(node).node;
  return (term.kind === "repeat" ? term.item : term) as ElementNode;
}

/** The node for a value of a record. An extra of a loose object is an array only if its element is repeated. */
export function termFor(node: RecordNode, value: unknown): TermNode {
  const term = onlyField(node).node as TermNode;
  return term.kind === "repeat" && term.item.kind === "wildcard" && !Array.isArray(value) ? term.item : term;
}

/** A record's term, with the name of one key. */
export function withName(term: TermNode, local: string): TermNode {
  if (term.kind === "element") return { ...term, declaration: { ...term.declaration, local, packed: undefined } };
  if (term.kind !== "repeat") return term;
  return { ...term, item: withName(term.item, local), positions: term.positions?.map((one) => withName(one, local)) };
}

/** Whether a child with this name is an entry of a record. */
export function isEntry(node: RecordNode, { uri, local }: Name, ignoreNamespaces: boolean | undefined): boolean {
  const entry = entryOf(node);
  const isInNamespace = entry.kind !== "element" || uri === entry.declaration.uri || ignoreNamespaces === true;
  return isInNamespace && valuesOf(definitionOf(node.core).keyType as Schema)?.has(local) !== false;
}

/** The keys that a record may have, if they are few; and whether it must have them all. */
export function keysOf({ core }: RecordNode): { allowed: ReadonlySet<unknown> | undefined; needed: string[] } {
  const { keyType, partial } = definitionOf(core);
  const allowed = valuesOf(keyType as Schema);
  return { allowed, needed: partial ? [] : ([...(allowed ?? [])] as string[]) };
}
