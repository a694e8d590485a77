import * as z from "zod";
import { place } from "../builders/placement.js";
import { bodyOf, fieldOf, makeField } from "../plan/body.js";
import { type Context, PlanCache, schemaError, within } from "../plan/context.js";
import { planEach } from "../plan/faults/faults.js";
import {
  type Body,
  type ElementNode,
  type Field,
  Lazy,
  makeNode,
  onlyField,
  type RecordNode,
  type Spread,
  type SpreadNode,
} from "../plan/node.js";
import { property, stepsOf, stepsOfField } from "../plan/path.js";
import { keyTypeOf } from "../plan/record.js";
import { elementOf, enterElement, termOf } from "../plan/term.js";
import { type Wrappers, withoutWrappers } from "../plan/wrappers.js";
import type { Binder } from "../read/binder.js";
import type { Lookahead } from "../read/children.js";
import type { Emitter } from "../write/emitter.js";
import { catchallIn, definitionOf, isSchema, type OfType, type Schema } from "../zod/definition.js";
import { XmlSchemaError } from "../zod/schema-error.js";
import { checkSpreads } from "./check.js";
import { type EntryLayout, entryFor, hasRoomForChild, keysIn } from "./layout.js";
import { finishEntries, Gathered, readEntry, sourceOrders } from "./read-entries.js";
import { spread } from "./spread.js";
import { writeEntries } from "./write-entries.js";

export interface EntriesOptions {
  /** Where an entry has its key: `"@attribute"` or `"child"`. */
  key: string;
  /** The same for its value. Without this, the value is the element itself. */
  value?: string;
}

/** Repeated elements that each have a key, as the `z.record` or the `z.object` that `schema` is. */
export function entries<T extends z.core.SomeType & OfType<"record" | "object">>(
  name: string,
  schema: T,
  options: EntriesOptions,
): T {
  const { key, value = "" } = options ?? {};
  if (typeof name !== "string" || typeof key !== "string" || typeof value !== "string" || key === value) {
    throw new XmlSchemaError(
      'xml.entries takes a name, a schema, and two places such as { key: "@name", value: "@value" }',
    );
  }
  const layouts = new PlanCache<EntryLayout>();
  return spread("xml.entries", ["record", "object"], schema, (wrappers, context) => {
    const layout = layouts.get(wrappers.core, context, "", () => layoutOf(name, options, wrappers.core, context));
    return entriesNode(wrappers, layout, context);
  });
}

/** The field for a schema at `"@attribute"` or `"child"`. */
function fieldAt(where: string, schema: Schema, context: Context): Field {
  const placement = where.startsWith("@")
    ? ({ role: "attribute", name: where.slice(1) } as const)
    : ({ role: "element", name: where } as const);
  return fieldOf(isSchema(schema) ? place(schema, placement) : schema, "", 0, context);
}

function layoutOf(name: string, options: EntriesOptions, core: Schema, outer: Context): EntryLayout {
  const { type, catchall, valueType } = definitionOf(core);
  const extras = catchallIn(core);
  const inside = (context: Context): Context => enterElement({ name }, undefined, context).inside;
  const key = fieldAt(options.key, z.string(), inside(outer));
  const entryOf = (schema: Schema, context = outer): ElementNode => {
    if (options.value === undefined) {
      const entry = termOf(place(schema, { role: "element", name }), undefined, context, "single") as ElementNode;
      if (key.role === "attribute" || hasRoomForChild(entry.content)) return entry;
      throw schemaError(
        context,
        `has no room for the key <${options.key}> among its own children: give xml.entries a value option`,
      );
    }
    const body = bodyOf([fieldAt(options.value, schema, inside(context))], {
      isObject: false,
      strict: false,
      label: context.label,
    });
    const content = makeNode(withoutWrappers(z.any()), {
      kind: "children",
      label: context.label,
      body: new Lazy(() => body),
    });
    return elementOf({ name }, undefined, context, () => content);
  };

  const hasValue = options.value !== undefined;
  const elements: ElementNode[] = [];
  const plan = (): Body => {
    const parts =
      type === "object" ? Object.entries(definitionOf(core).shape ?? {}) : [["*", valueType as Schema] as const];
    const fields = planEach([...parts.entries()], ([slot, [key, schema]]) => {
      const entry = entryOf(schema, within(outer, key));
      elements[slot] = entry;
      const { node, fixed } = hasValue ? onlyField(entry.content as SpreadNode) : { node: entry, fixed: undefined };
      return makeField("json", key, slot, node, { fixed });
    });
    const record =
      extras && (termOf(entries(name, z.record(z.string(), extras), options), undefined, outer, "field") as RecordNode);
    const others = record && { record, loose: false, uri: outer.namespace };
    return bodyOf(fields, {
      isObject: type === "object",
      strict: catchall !== extras,
      catchall: others,
      label: outer.label,
    });
  };
  // The content depends on the key. Its stand-in is not simple, or `emptyAsAbsent` could drop an entry with attributes.
  const element = termOf(
    place(z.record(z.string(), z.string()), { role: "element", name }),
    undefined,
    outer,
    "single",
  ) as ElementNode;
  return { element, key, hasValue, body: new Lazy(plan), entries: elements, entryOf };
}

function entriesNode(wrappers: Wrappers, layout: EntryLayout, context: Context): SpreadNode {
  const { element, body } = layout;
  const { local } = element.declaration;
  const spread: Spread = {
    kind: "entries",
    layout,
    terms: () => [element],
    leaves: () => [{ node: element }],
    mayBeEmpty: () => true,
    check: checkSpreads,
    read: (binder: Binder, { slot }, { slots }: Lookahead) =>
      readEntry(binder, node, (slots[slot] as Gathered) ?? new Gathered()),
    finish: (binder: Binder, slot: Gathered = new Gathered(), ordinal) => finishEntries(binder, node, slot, ordinal),
    write: (emitter: Emitter, encoded: unknown[]) => writeEntries(emitter, node, encoded),
    locals: (value) => keysIn(node, Object(value)).map(() => local),
    steps(value, [key, ...rest]) {
      const nth = (sourceOrders.get(value as object) ?? keysIn(node, Object(value))).indexOf(key as string) + 1;
      const content = entryFor(node, key as string)?.entry.content;
      if (nth === 0 || content === undefined) return [];
      const part = property(value, key);
      const below = layout.hasValue
        ? stepsOfField(onlyField(content as SpreadNode), part, rest)
        : stepsOf(content, part, rest);
      return [{ local, nth }, ...below];
    },
  };
  const parts = { label: context.label, body, spread };
  const node: SpreadNode =
    definitionOf(wrappers.core).type === "object"
      ? makeNode(wrappers, { ...parts, kind: "object" })
      : makeNode(wrappers, { ...parts, kind: "record", keys: keyTypeOf(wrappers.core, context) });
  return node;
}
