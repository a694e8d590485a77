import * as z from "zod";
import { isRecord, ownValue, setOwn } from "../builders/any-element.js";
import type { JsonNode, Node, ObjectNode } from "../plan/node.js";
import { both } from "../restrictions/json-schema.js";
import { cached } from "../text/cached.js";
import type { Validation } from "../validation/validation.js";
import { annotate, definitionOf, type Schema } from "../zod/definition.js";
import { type Payload, runSync } from "../zod/effects.js";
import { standIn } from "../zod/stand-in.js";
import { anyOf, isWritten, keywordsOf } from "./keywords.js";
import { describeObject } from "./object.js";
import { partOf } from "./plan.js";
import type { Describer, JsonSchema } from "./schema.js";
import { plainJson } from "./syntax/plain.js";
import { Numeral } from "./syntax/text.js";

/** One direction of the way between a value and its JSON form. */
export interface Walk {
  readonly run: Validation;
  readonly direction: "forward" | "backward";
  part(node: Node, given: unknown): unknown;
}

/** Zod's own container, so that it means just what it means in Zod, with stand-ins that walk its parts our way. */
interface Container {
  readonly schema: Schema;
  readonly parts: ReadonlyMap<Schema, Node>;
  /** For an object with a catchall: its declared keys. `schema` is then a record of the others. */
  readonly declared: Node | undefined;
}

interface Pass {
  readonly walk: Walk;
  /** How many issues the parts have had. */
  issues: number;
}

const containers = /* @__PURE__ */ new WeakMap<Schema, Container>();

export function containerOf({ core, label }: JsonNode): Container {
  return cached(containers, core, () => {
    const parts = new Map<Schema, Node>();
    const part = (schema: Schema): Schema => {
      const node = partOf(schema, label);
      parts.set(schema, node);
      return standIn(schema, (payload, context) => walkPart(node, payload, context as Pass));
    };
    const { type, element, items, rest, valueType, left, right, innerType, catchall } = definitionOf(core);
    if (type === "object") {
      const known = annotate(core, { catchall: undefined, checks: [] });
      part(known);
      return { schema: z.record(z.string(), part(catchall as Schema)), parts, declared: parts.get(known) };
    }
    const replaced = Object.entries({ element, rest, valueType, left, right, innerType }).map(([key, one]) => [
      key,
      one && part(one),
    ]);
    const schema = annotate(core, { ...Object.fromEntries(replaced), items: items?.map(part), checks: [] });
    return { schema, parts, declared: undefined };
  });
}

function walkPart(node: Node, payload: Payload, context: Pass): void {
  const { walk } = context;
  const { issues, limits, lenient } = walk.run;
  if (context.issues > limits.issues && !lenient) return;
  const start = issues.length;
  payload.value = walk.part(node, payload.value);
  context.issues += issues.length - start;
  for (const issue of issues.splice(start)) payload.issues.push(issue as never);
}

function runContainer(schema: Schema, input: unknown, context: Pass): Payload {
  try {
    return runSync(schema, input, context);
  } catch (error) {
    // Zod throws this on mere input, where we promise an issue.
    if (!(error instanceof Error && error.message.startsWith("Unmergable intersection"))) throw error;
    return { value: undefined, issues: [{ code: "custom", input, message: error.message }] };
  }
}

/** Zod leaves the key `__proto__` out of a record, but to a document it is a name like any other. */
function keepProtoKey(walk: Walk, node: JsonNode, given: object, made: object): void {
  const key = "__proto__";
  const { keyType, valueType, catchall, shape = {} } = definitionOf(node.core);
  if (!Object.hasOwn(given, key) || Object.hasOwn(shape, key)) return;
  if (keyType !== undefined && runSync(keyType, key).issues.length > 0) return;
  const start = walk.run.issues.length;
  const part = containerOf(node).parts.get((valueType ?? catchall) as Schema) as Node;
  setOwn(made as Record<string, unknown>, key, walk.part(part, ownValue(given as Record<string, unknown>, key)));
  walk.run.prefix(start, key);
}

/** Walks what only JSON can hold. */
export function walkContainer(walk: Walk, node: JsonNode, given: unknown): unknown {
  const { type, shape = {}, mode } = definitionOf(node.core);
  const isFree = type === "any" || type === "unknown" || type === "custom";
  if (isFree || given instanceof Numeral) {
    const plain = plainJson(walk.run, given);
    if (isFree || plain === undefined) return plain;
    return walkContainer(walk, node, plain);
  }
  const { schema, declared } = containerOf(node);
  const start = walk.run.issues.length;
  if (declared !== undefined && !isRecord(given)) return walk.run.mistyped("an object", given);
  const pick = (known: boolean): object =>
    Object.fromEntries(Object.entries(given as object).filter(([key]) => Object.hasOwn(shape, key) === known));
  const own = declared && walk.part(declared, pick(true));

  const context = { direction: walk.direction, walk, issues: walk.run.issues.length - start };
  const { value, issues: raised } = runContainer(schema, declared ? pick(false) : given, context);
  // Zod itself refuses the unknown keys of a record whose keys are few.
  const issues = walk.run.refusesKeys(true) ? raised : raised.filter(({ code }) => code !== "unrecognized_keys");
  walk.run.adopt(issues, node, given);
  if (issues.length === 0 && (type === "record" || declared))
    keepProtoKey(walk, node, given as object, value as object);
  if (declared !== undefined) return { ...(own as object), ...(value as object) };
  // A loose record passes on, as they are, the entries whose keys it does not know.
  for (const [key, part] of mode === "loose" && issues.length === 0 ? Object.entries(value as object) : []) {
    if (part !== ownValue(given as Record<string, unknown>, key)) continue;
    const mark = walk.run.issues.length;
    setOwn(value as Record<string, unknown>, key, plainJson(walk.run, part));
    walk.run.prefix(mark, key);
  }
  return value;
}

export function describeContainer(describer: Describer, node: JsonNode): JsonSchema {
  const { type, element, items = [], rest, valueType, catchall, left, right, mode } = definitionOf(node.core);
  const { parts, declared } = containerOf(node);
  const part = (schema: Schema | undefined): JsonSchema => describer.describe(parts.get(schema as Schema) as Node);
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
        ...describeObject(describer, (declared as ObjectNode).body.get()),
        additionalProperties: part(catchall),
      };
    case "intersection":
      return { allOf: [left, right].map((side) => describeSide(describer, parts.get(side as Schema) as Node)) };
    default:
      return type === "never" ? { not: {} } : {};
  }
}

/** One side of an intersection, which must let the other's keys pass. */
function describeSide(describer: Describer, node: Node): JsonSchema {
  if (node.kind === "complexUnion") return anyOf(node.members.map((member) => describeSide(describer, member)));
  if (node.kind !== "object" && node.kind !== "record") return describer.describe(node);
  const closed = node.kind === "object" ? describeObject(describer, node.body.get()) : { type: "object" };
  const open = { ...closed, additionalProperties: true };
  return node.nullable ? { anyOf: [open, { type: "null" }] } : open;
}
