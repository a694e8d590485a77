// A description that stands somewhere in a tool's own document has no `#/$defs` of its own to point to.
import { withDialectBounds } from "../../restrictions/to-json-schema.js";
import { type Conversion, define } from "../../zod/json-schema.js";
import { mapParts, referenceIn } from "../keywords.js";
import type { Description, JsonSchema } from "../schema.js";

/** Past this many copies, no definition is written out again: those of a large XSD's types would have no end. */
const MAX_COPIES = 200;

/** One document may hold a description several times, and each anchor in it must have a name of its own. */
let anchors = 0;

/** One schema in the words of an older draft, or wider where that has none. Its parts are in them already. */
function inDialect(schema: JsonSchema, conversion: Conversion | undefined): JsonSchema {
  if (conversion === undefined || conversion.target === "draft-2020-12") return schema;
  const { prefixItems, ...rest } = schema;
  if (conversion.target !== "openapi-3.0") {
    const tuple = prefixItems !== undefined && { items: prefixItems, additionalItems: rest.items };
    return withDialectBounds({ ...rest, ...tuple }, conversion);
  }
  const { const: only, propertyNames: _names, contentEncoding: _encoding, examples, ...older } = rest;
  if (older.type === "null") return { type: "string", nullable: true, enum: [null] };
  if (only !== undefined) older.enum = [only];
  if (Array.isArray(examples)) older.example = examples[0];
  if (Array.isArray(prefixItems)) older.items = { anyOf: [...prefixItems, ...(older.items ? [older.items] : [])] };
  if (older.type === "array") older.items ||= {};
  return withDialectBounds(older, conversion);
}

/** A copy of a schema, with what `resolve` gives in place of each reference. */
function copyOf(
  schema: JsonSchema,
  conversion: Conversion | undefined,
  resolve: (name: string) => JsonSchema,
): JsonSchema {
  const name = referenceIn(schema);
  if (name === undefined)
    return inDialect(
      mapParts(schema, (part) => copyOf(part, conversion, resolve)),
      conversion,
    );
  const { $ref: _, ...notes } = schema;
  return Object.keys(notes).length === 0 ? resolve(name) : { ...notes, allOf: [resolve(name)] };
}

/** Adds definitions to Zod's own, and gives the way to refer to them. */
function amongZods({ definitions }: Description, conversion: Conversion): (name: string) => JsonSchema {
  const suffix = conversion.counter++;
  const folder = conversion.target === "draft-2020-12" ? "$defs" : "definitions";
  const resolve = (name: string): JsonSchema => ({ $ref: `#/${folder}/${name}_${suffix}` });
  for (const [name, definition] of Object.entries(definitions))
    define(conversion, `${name}_${suffix}`, copyOf(definition, conversion, resolve));
  return resolve;
}

/** Writes definitions out where they are used. One that contains itself gets an anchor, which works in any place. */
function writtenOut({ definitions }: Description, conversion: Conversion | undefined): (name: string) => JsonSchema {
  const hasAnchors = conversion === undefined || conversion.target === "draft-2020-12";
  const latest = new Map<string, JsonSchema>();
  const open = new Set<string>();
  let copies = 0;
  return function resolve(name) {
    const known = latest.get(name);
    if (known !== undefined && (open.has(name) || copies++ > MAX_COPIES)) {
      if (!hasAnchors) return {};
      known.$anchor ??= `xmlzod${++anchors}`;
      return { $ref: `#${known.$anchor}` };
    }
    const made = {};
    latest.set(name, made);
    open.add(name);
    Object.assign(made, copyOf(definitions[name], conversion, resolve));
    open.delete(name);
    return made;
  };
}

/** A description as one schema, for a run of `z.toJSONSchema` or else for OpenAPI 3.1. */
export function embed(description: Description, conversion?: Conversion): JsonSchema {
  // What Zod defines while it converts a registry goes to a document of its own, which frameworks drop.
  const hasDefinitions = conversion !== undefined && conversion.external === undefined;
  const resolve = hasDefinitions ? amongZods(description, conversion) : writtenOut(description, conversion);
  // Tools look for a type and its properties at the top, so even a recursive root is written there.
  const { $ref: _, ...notes } = description.schema;
  const name = referenceIn(description.schema);
  return copyOf(
    name === undefined ? description.schema : { ...description.definitions[name], ...notes },
    conversion,
    resolve,
  );
}
