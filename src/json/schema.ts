import * as z from "zod";
import type { ValueConstraint } from "../builders/constant.js";
import type { Particle } from "../builders/content/particle.js";
import { type ElementNode, type Node, onlyField } from "../plan/node.js";
import { both, listFacets } from "../restrictions/json-schema.js";
import { chainOf, definitionOf, type Schema } from "../zod/definition.js";
import { describeWildcard } from "./any-type.js";
import { describeContainer } from "./containers.js";
import type { Decoder } from "./decoder.js";
import { describeAlternatives } from "./derived.js";
import { keywordsOf, STRINGS } from "./keywords.js";
import { describeObject } from "./object.js";
import { rootOf } from "./plan.js";
import { describeRecord } from "./record.js";
import { atomSchema } from "./simple.js";
import { describeUnion } from "./union.js";

/** A JSON Schema, draft 2020-12. */
export type JsonSchema = { [keyword: string]: unknown };

/** A schema, and the definitions that it refers to as `#/$defs/name`. */
export interface Description {
  readonly schema: JsonSchema;
  readonly definitions: Readonly<Record<string, JsonSchema>>;
}

/** A schema's metadata, as JSON. Its `id` is Zod's name for it, and no keyword. */
export function notesOf(schema: Schema): JsonSchema {
  const notes = chainOf(schema).map((link) => z.globalRegistry.get(link));
  const merged = Object.assign({}, ...notes.reverse(), { id: undefined });
  return JSON.parse(JSON.stringify(merged, (_, note) => (typeof note === "bigint" ? String(note) : note)));
}

/** Builds a JSON Schema, in which each object that is used more than once, as a recursive one is, is defined once. */
export class Describer {
  readonly definitions: Record<string, JsonSchema> = {};
  private readonly uses = new Map<object, { schema: JsonSchema; name?: string }>();
  private readonly queue: (() => void)[] = [];

  /** With a `reader`, it describes what that takes, and not what is written: defaults may be absent, for one. */
  constructor(readonly reader?: Decoder) {}

  describeAll(root: Node): Description {
    const schema = this.describe(root);
    for (const task of this.queue) task();
    return { schema, definitions: this.definitions };
  }

  describe(node: Node, constant?: ValueConstraint): JsonSchema {
    if (node.kind === "element") return this.describe(node.content, node.declaration.constant);
    const core = this.describeCore(node, constant);
    const notes = notesOf(node.schema);
    const schema = node.nullable ? { anyOf: [core, { type: "null" }] } : core;
    // A body's schema is filled in later, so it is wrapped rather than copied.
    return Object.keys(notes).length === 0
      ? schema
      : { ...(node.kind === "json" || ("body" in node && node.body) ? { allOf: [schema] } : schema), ...notes };
  }

  private describeCore(node: Exclude<Node, ElementNode>, constant: ValueConstraint | undefined): JsonSchema {
    switch (node.kind) {
      case "atom":
        return atomSchema(node, constant);
      case "object": {
        const body = node.body.get();
        const { content } = (definitionOf(node.core).xmlStructure ?? {}) as { content?: Particle };
        return this.shared(body, body.typeName ?? node.label, () => describeObject(this, body, content));
      }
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
        const prefixItems = node.positions?.map((one) => this.describe(one));
        return both(
          {
            type: "array",
            ...(prefixItems?.length && { prefixItems }),
            items,
            ...(node.kind === "list" && listFacets(node.simpleType)),
          },
          keywordsOf(node, "array"),
        );
      }
      case "choice":
      case "derived":
        return describeAlternatives(this, node);
      case "union":
      case "complexUnion":
        return describeUnion(this, node);
      case "record":
        return this.shared(node.core, node.label, () => describeRecord(this, node));
      case "json":
        return this.shared(node.core, node.label, () => describeContainer(this, node));
      case "anyAttributes":
        return STRINGS;
      case "wildcard":
      case "anyType":
        return describeWildcard(this, node.wildcard.process === "skip");
    }
  }

  /** A schema that is filled in later, and so must not be copied. It becomes a definition if `body` comes again. */
  protected shared(body: object, label: string, describe: () => JsonSchema): JsonSchema {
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
}

/** The JSON Schema (2020-12) of what `json.stringify` writes for a schema. */
export function schema(root: z.core.$ZodType): JsonSchema {
  const { schema: described, definitions } = new Describer().describeAll(rootOf(root));
  const defined = Object.keys(definitions).length > 0;
  return {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    ...described,
    ...(defined && { $defs: definitions }),
  };
}
