import * as z from "zod";
import { setOwn } from "../builders/any-element.js";
import type { ValueConstraint } from "../builders/constant.js";
import type { Particle } from "../builders/content/particle.js";
import type { JsonNode, ObjectNode, RecordNode, WildcardNode } from "../plan/node.js";
import { type AtomNode, type Body, type Node, onlyField } from "../plan/node.js";
import { keysOf } from "../plan/record.js";
import { Invalid } from "../restrictions/datatype.js";
import { both, listFacets, MEMBER } from "../restrictions/json-schema.js";
import { NAME_PART, NAME_START } from "../text/names.js";
import { hasCodec } from "../validation/encode/complete.js";
import { checkDefinitionsOf } from "../zod/checks.js";
import { chainOf, definitionOf, literalValues, type Schema } from "../zod/definition.js";
import { containerOf } from "./containers.js";
import { contentRules } from "./content-rules.js";
import { mayBeMarked } from "./marks.js";
import { rootOf } from "./plan.js";

/** A JSON Schema, draft 2020-12. */
export type JsonSchema = { [keyword: string]: unknown };

const STRINGS: JsonSchema = { type: "object", additionalProperties: { type: "string" } };

function record(properties: Record<string, unknown>, required = Object.keys(properties)): JsonSchema {
  return { type: "object", properties, ...(required.length > 0 && { required }), additionalProperties: false };
}

function anyOf(options: JsonSchema[]): JsonSchema {
  return options.length > 1 ? { anyOf: options } : (options[0] ?? { not: {} });
}

/** What Zod's own checks on the document's side of a node come to, as far as JSON Schema has words for them. */
function keywordsOf(node: Node, type: unknown): JsonSchema {
  const pipe = node.effects.findIndex(({ kind }) => kind === "pipe");
  const effects = (pipe < 0 ? node.effects : node.effects.slice(0, pipe)).filter(({ kind }) => kind === "checks");
  const checks = effects.flatMap(({ schema }) => checkDefinitionsOf(schema));
  const counted = type === "array" ? "Items" : "Length";
  let keywords: JsonSchema = {};
  for (const given of checks) {
    const numeric = (type === "number" || type === "integer") && typeof given.value === "number";
    const table: Record<string, JsonSchema | false | undefined> = {
      min_length: { [`min${counted}`]: given.minimum },
      max_length: { [`max${counted}`]: given.maximum },
      length_equals: { [`min${counted}`]: given.length, [`max${counted}`]: given.length },
      greater_than: numeric && { [given.inclusive ? "minimum" : "exclusiveMinimum"]: given.value },
      less_than: numeric && { [given.inclusive ? "maximum" : "exclusiveMaximum"]: given.value },
      multiple_of: numeric && Number.isInteger(given.value) && { multipleOf: given.value },
      string_format: isPortable(given.pattern) && { pattern: given.pattern?.source },
    };
    const found = table[given.check];
    if (found) keywords = both({ type, ...keywords }, found);
  }
  return keywords;
}

/** JSON Schema's patterns have no flags, and are read in Unicode mode. */
function isPortable(pattern: RegExp | undefined): boolean {
  try {
    return pattern !== undefined && !/[ims]/.test(pattern.flags) && new RegExp(pattern.source, "u") instanceof RegExp;
  } catch {
    return false;
  }
}

function atomSchema(node: AtomNode, constant: ValueConstraint | undefined): JsonSchema {
  const { datatype } = node;
  if (definitionOf(node.core).type === "null") return { not: {} };
  const values = literalValues(node.core);
  if (values !== undefined) {
    return anyOf(
      [...values].some((value) => datatype.is(value))
        ? [{ enum: [...values].filter((value) => datatype.is(value)).map((value) => datatype.toJson(value)) }]
        : [],
    );
  }
  const own = datatype.jsonSchema();
  // Other types have several spellings of one value, all of which JSON keeps.
  const fixed = constant?.fixed ? constant.valueIn(datatype) : undefined;
  if (
    fixed !== undefined &&
    !(fixed instanceof Invalid) &&
    (datatype.textual || typeof fixed === "boolean" || typeof fixed === "bigint" || own.type === "integer")
  ) {
    return constant?.implied ? { enum: [datatype.toJson(fixed), ""] } : { const: datatype.toJson(fixed) };
  }
  if (!Array.isArray(own.anyOf)) return both(own, keywordsOf(node, own.type));
  return {
    ...own,
    anyOf: own.anyOf.map((option) => (option.type === "number" ? both(option, keywordsOf(node, "number")) : option)),
  };
}

function notesOf(schema: Schema): JsonSchema {
  const notes = chainOf(schema).map((link) => z.globalRegistry.get(link));
  const { title, description, deprecated } = Object.assign({}, ...notes.reverse());
  return Object.fromEntries(
    Object.entries({ title, description, deprecated }).filter(([, note]) => note !== undefined),
  );
}

/** Builds a JSON Schema, in which each object that is used more than once, as a recursive one is, is defined once. */
class Describer {
  readonly definitions: Record<string, JsonSchema> = {};
  private readonly uses = new Map<object, { schema: JsonSchema; name?: string }>();
  private readonly queue: (() => void)[] = [];

  describeAll(root: Node): JsonSchema {
    const schema = this.describe(root);
    for (const task of this.queue) task();
    return schema;
  }

  private describe(node: Node, constant?: ValueConstraint): JsonSchema {
    if (node.kind === "element") return this.describe(node.content, node.declaration.constant);
    const core = this.describeCore(node, constant);
    const notes = notesOf(node.schema);
    const schema = node.nullable ? { anyOf: [core, { type: "null" }] } : core;
    // A body's schema is filled in later, so it is wrapped rather than copied.
    return Object.keys(notes).length === 0
      ? schema
      : { ...notes, ...(node.kind === "json" || ("body" in node && node.body) ? { allOf: [schema] } : schema) };
  }

  private describeCore(node: Node, constant: ValueConstraint | undefined): JsonSchema {
    switch (node.kind) {
      case "atom":
        return atomSchema(node, constant);
      case "object":
        return this.shared(node.body.get(), node.body.get().typeName ?? node.label, () =>
          this.describeObject(node.body.get(), definitionOf(node.core)),
        );
      case "children": {
        const held = this.shared(node.body.get(), node.label, () => this.describe(onlyField(node).node));
        const bounds = onlyField(node).repeated ? keywordsOf(node, "array") : {};
        return Object.keys(bounds).length === 0
          ? held
          : { ...bounds, allOf: [held, ...((bounds.allOf as unknown[]) ?? [])] };
      }
      case "list":
      case "repeat":
      case "mixed": {
        const item = this.describe(node.item);
        const items = node.kind === "mixed" ? { anyOf: [{ type: "string" }, item] } : item;
        return both(
          { type: "array", items, ...(node.kind === "list" && listFacets(node.simpleType)) },
          keywordsOf(node, "array"),
        );
      }
      case "choice":
      case "derived":
        return anyOf(
          node.options.map((one) => record({ [node.tag]: { const: one.key }, value: this.describe(one.node) })),
        );
      case "union":
      case "complexUnion":
        return anyOf(
          (node.members as Node[]).flatMap((member, index) => {
            const marked = mayBeMarked(node, index)
              ? [record({ [MEMBER]: { const: index }, value: this.describe(member) })]
              : [];
            return [this.describe(member), ...marked];
          }),
        );
      case "record":
        return this.shared(node.core, node.label, () => this.describeRecord(node));
      case "json":
        return this.shared(node.core, node.label, () => this.describeContainer(node));
      case "anyAttributes":
        return STRINGS;
      default:
        return this.describeWildcard((node as WildcardNode).wildcard.process === "skip");
    }
  }

  private describeWildcard(skipped: boolean): JsonSchema {
    const element = { $ref: "#/$defs/AnyElement" };
    const text = { type: "string" };
    const type = { anyOf: [text, { type: "null" }] };
    const typed = { qname: text, type, value: {}, attributes: STRINGS };
    const children = {
      type: "array",
      items: { anyOf: [element, record({ ...typed, tail: text }, Object.keys(typed))] },
    };
    this.definitions.AnyElement ??= record({
      qname: text,
      text,
      tail: text,
      attributes: STRINGS,
      namespaces: STRINGS,
      children,
    });
    if (skipped) return element;
    this.definitions.DerivedElement ??= record(typed);
    return { anyOf: [element, { $ref: "#/$defs/DerivedElement" }] };
  }

  private describeRecord(node: RecordNode): JsonSchema {
    const { node: part, type } = onlyField(node);
    const required = isWritten(type) && !hasCodec(node.keys) ? keysOf(node).needed : [];
    const name = { type: "string", pattern: `^[${NAME_START}][${NAME_PART}]*$` };
    const propertyNames = { allOf: [name, this.describe(node.keys)] };
    return {
      type: "object",
      propertyNames,
      additionalProperties: this.describe(part),
      ...(required.length > 0 && { required }),
    };
  }

  private describeContainer(node: JsonNode): JsonSchema {
    const { type, element, items = [], rest, valueType, catchall, left, right, mode } = definitionOf(node.core);
    const { parts, declared } = containerOf(node);
    const part = (schema: Schema | undefined): JsonSchema => this.describe(parts.get(schema as Schema) as Node);
    switch (type) {
      case "array":
        return both({ type, items: part(element) }, keywordsOf(node, type));
      case "tuple": {
        const minItems = items.findLastIndex((item) => isWritten(parts.get(item) as Node)) + 1;
        return {
          type: "array",
          ...(items.length > 0 && { prefixItems: items.map(part) }),
          items: rest ? part(rest) : false,
          minItems,
        };
      }
      case "record":
        return { type: "object", ...(mode !== "loose" && { additionalProperties: part(valueType) }) };
      case "object":
        return {
          ...this.describeObject((declared as ObjectNode).body.get(), {}),
          additionalProperties: part(catchall),
        };
      case "intersection":
        return { allOf: [left, right].map((side) => this.describeSide(parts.get(side as Schema) as Node)) };
      default:
        return type === "never" ? { not: {} } : {};
    }
  }

  /** One side of an intersection, which must let the other's keys pass. */
  private describeSide(node: Node): JsonSchema {
    if (node.kind === "complexUnion") return anyOf(node.members.map((member) => this.describeSide(member)));
    if (node.kind !== "object" && node.kind !== "record") return this.describe(node);
    const closed = node.kind === "object" ? this.describeObject(node.body.get(), {}) : { type: "object" };
    const open = { ...closed, additionalProperties: true };
    return node.nullable ? { anyOf: [open, { type: "null" }] } : open;
  }

  private shared(body: object, label: string, describe: () => JsonSchema): JsonSchema {
    let use = this.uses.get(body);
    if (use === undefined) {
      const created: { schema: JsonSchema; name?: string } = { schema: {} };
      this.uses.set(body, created);
      this.queue.push(() => {
        const described = describe();
        Object.assign(
          created.name === undefined ? created.schema : (this.definitions[created.name] as JsonSchema),
          described,
        );
      });
      return created.schema;
    }
    if (use.name === undefined) {
      const stem = label
        .replace(/.*[.}]/, "")
        .replace(/[^\w-]/g, "_")
        .replace(/^_*$/, "value");
      let name = stem;
      for (let nth = 2; name in this.definitions || /^(Any|Derived)Element$/.test(name); nth++) name = `${stem}${nth}`;
      this.definitions[name] = { ...use.schema };
      for (const keyword of Object.keys(use.schema)) delete use.schema[keyword];
      use.schema.$ref = `#/$defs/${name}`;
      use = Object.assign(use, { name });
    }
    return { $ref: `#/$defs/${use.name}` };
  }

  private describeObject(
    body: Body,
    { xmlStructure }: { xmlStructure?: { kind: string; content?: Particle } },
  ): JsonSchema {
    const properties: Record<string, JsonSchema> = {};
    for (const { key, node, fixed } of body.fields) setOwn(properties, key, this.describe(node, fixed));
    const required = body.fields.filter(({ type }) => isWritten(type));
    const rules = xmlStructure?.content === undefined ? [] : contentRules(xmlStructure.content, body);
    return {
      ...record(
        properties,
        required.map(({ key }) => key),
      ),
      ...(rules.length > 0 && { allOf: rules }),
    };
  }
}

/** Whether the JSON always has a value for this. */
function isWritten({ absence, defaulted, optional }: Node): boolean {
  return absence !== "omitted" && (defaulted || !optional);
}

/** The JSON Schema (2020-12) of what `json.stringify` writes for a schema. */
export function schema(root: z.core.$ZodType): JsonSchema {
  const describer = new Describer();
  const described = describer.describeAll(rootOf(root));
  const defined = Object.keys(describer.definitions).length > 0;
  return {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    ...described,
    ...(defined && { $defs: describer.definitions }),
  };
}
