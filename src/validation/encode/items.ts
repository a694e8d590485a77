import { schemaError } from "../../plan/context.js";
import type { ChoiceNode, ListNode, Node, RepeatNode } from "../../plan/node.js";
import { isSurplus, itemAt, presentItems } from "../../plan/shapes/tuple.js";
import { definitionOf } from "../../zod/definition.js";
import { type Chosen, Pending } from "./encoded.js";
import type { Encoder } from "./encoder.js";
import { enter } from "./object.js";

/** Encodes a value that has a place of its own, and so cannot be absent. */
export function encodePresent(encoder: Encoder, node: Node, value: unknown): unknown {
  const start = encoder.issues.length;
  const encoded = encoder.encode(node, value);
  if (encoded !== undefined || encoder.issues.length > start) return encoded;
  const content = node.kind === "element" ? node.content : node;
  const emptiable = content.kind === "children" && content.body.get().fields[0]?.type.absence === "omitted";
  return emptiable ? [undefined] : encoder.mistyped("a value", undefined);
}

export function encodeItems(encoder: Encoder, node: RepeatNode | ListNode, given: unknown[]): unknown[] | undefined {
  const values = presentItems(node, given);
  const { issues } = encoder;
  const start = issues.length;
  const nests = node.item.kind === "element" && node.item.content.kind === "children";
  if (nests && !enter(encoder, given)) return undefined;
  const items: unknown[] = [];
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    const mark = issues.length;
    if (isSurplus(node, index)) break;
    const item =
      node.kind === "mixed" && typeof value === "string" ? value : encodePresent(encoder, itemAt(node, index), value);
    if (item === null && node.kind === "list" && !encoder.format.nullItems) encoder.mistyped("an item of a list", null);
    else if (issues.length === mark && node.item.kind === "choice")
      refuseAdjacentRuns(encoder, node.item, items.at(-1), item);
    items.push(item);
    if (issues.length > mark && encoder.failsAt(index, mark, start)) break;
  }
  if (nests) encoder.ancestors.pop();
  return items;
}

function refuseAdjacentRuns(encoder: Encoder, choice: ChoiceNode, before: unknown, item: unknown): void {
  if (typeof before !== "object" || typeof item !== "object" || (before as Chosen).index !== (item as Chosen).index)
    return;
  const branch = choice.options[(item as Chosen).index];
  if (branch?.node.kind === "choice")
    refuseAdjacentRuns(encoder, branch.node, (before as Chosen).value, (item as Chosen).value);
  else if (branch?.node.kind === "repeat") {
    encoder.report("value", `Two arrays of "${branch.key}" in a row would be read back as one: join them`);
  }
}

export function isPending(encoder: Encoder, value: unknown): value is AsyncIterable<unknown> {
  return (
    encoder.format.streams === true && typeof value === "object" && value !== null && Symbol.asyncIterator in value
  );
}

export function defer(encoder: Encoder, node: Node, items: AsyncIterable<unknown>): Pending {
  if (encoder.unionDepth > 0 || node.effects.some((effect) => effect.custom)) {
    throw schemaError(
      node,
      "is in a union or has a refinement, which cannot see items that are streamed: give it an array",
    );
  }
  if (definitionOf(node.core).items) throw schemaError(node, "is a tuple, which cannot be streamed: give it an array");
  encoder.pending++;
  return new Pending(items, node);
}
