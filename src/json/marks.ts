import { isRecord } from "../builders/any-element.js";
import { isUnion } from "../plan/members.js";
import { type AnyUnion, type Node, partsOf } from "../plan/node.js";
import { hasCodec } from "../plan/wrappers.js";
import { jsonTypesOf, MEMBER } from "../restrictions/json-schema.js";
import { cached } from "../text/cached.js";
import { definitionOf } from "../zod/definition.js";
import { containerOf } from "./containers.js";

function childrenOf(node: Node): readonly Node[] {
  if (node.kind === "json") return [...containerOf(node).parts.values()];
  const hasBody = node.kind === "object" || node.kind === "children" || node.kind === "record";
  return hasBody ? node.body.get().fields.map((field) => field.node) : partsOf(node);
}

function anywhere(root: Node, test: (node: Node) => boolean): boolean {
  const all = new Set([root]);
  for (const node of all) {
    if (test(node)) return true;
    for (const child of childrenOf(node)) all.add(child);
  }
  return false;
}

function isConverted(node: Node): boolean {
  if (node.kind !== "atom") return false;
  const { type } = definitionOf(node.core);
  const isDouble = /^(float|double)$/.test(node.simpleType?.builtin ?? "");
  return (
    isDouble ||
    !/^(string|number|boolean|enum|literal|template_literal|null|transform)$/.test(type) ||
    node.datatype.is(0n)
  );
}

const converting = /* @__PURE__ */ new WeakMap<Node, boolean>();

/** Whether a node has values that JSON lacks, such as dates, and so holds in another type. */
export function converts(node: Node): boolean {
  return cached(converting, node, () => anywhere(node, isConverted));
}

function jsonTypes(node: Node): string[] {
  if (isUnion(node) || node.kind === "element") return partsOf(node).flatMap(jsonTypes);
  if (node.kind !== "atom") return [definitionOf(node.core).type === "array" ? "array" : "object"];
  return jsonTypesOf(node.datatype);
}

const markables = /* @__PURE__ */ new WeakMap<readonly Node[], boolean[]>();

/** Whether an earlier member could take this one's JSON for another value. */
export function mayBeMarked(union: AnyUnion, index: number): boolean {
  const members: readonly Node[] = union.members;
  const all = cached(markables, members, () => {
    const traits = members.map((member) => ({
      types: jsonTypes(member),
      changes: converts(member) || anywhere(member, hasCodec),
    }));
    const isTagged = union.kind === "complexUnion" && union.discriminator !== undefined;
    return traits.map(
      ({ types, changes }, at) =>
        !isTagged &&
        traits
          .slice(0, at)
          .some((earlier) => (changes || earlier.changes) && earlier.types.some((type) => types.includes(type))),
    );
  });
  return all[index] === true;
}

/** The member that a JSON value is marked as, if any. */
export function markedMember(union: AnyUnion, json: unknown): number | undefined {
  if (!isRecord(json) || !Object.hasOwn(json, MEMBER) || !Object.hasOwn(json, "value")) return undefined;
  const index = json[MEMBER];
  return typeof index === "number" && Object.keys(json).length === 2 && mayBeMarked(union, index) ? index : undefined;
}
