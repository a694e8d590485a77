import { place } from "../builders/placement.js";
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
} from "./node.js";
import { termOf } from "./term.js";
import { typeOf } from "./type.js";
import type { Wrappers } from "./wrappers.js";

const bodies = /* @__PURE__ */ new PlanCache<Lazy<Body>>();

/** Plans a `z.record`. Its values are planned as an element with some name, which each key then replaces. */
export function recordOf(wrappers: Wrappers, context: Context): RecordNode {
  const { valueType } = definitionOf(wrappers.core);
  const keys = keyTypeOf(wrappers.core, context);
  const entry = place(valueType as Schema, { role: "element", name: "entry" });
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

/** The keys that a record may have, if they are few; and whether it must have them all. */
export function keysOf({ core }: RecordNode): { allowed: ReadonlySet<unknown> | undefined; needed: string[] } {
  const { keyType, partial } = definitionOf(core);
  const allowed = valuesOf(keyType as Schema);
  return { allowed, needed: partial ? [] : ([...(allowed ?? [])] as string[]) };
}
