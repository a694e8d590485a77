import { isRecord } from "../builders/any-element.js";
import { instanceRulesOf } from "../plan/instance.js";
import { isSimple, markupIn, type Node, type ObjectNode, type TypeNode } from "../plan/node.js";
import { hasCodec } from "../plan/wrappers.js";
import { XSI_NAMESPACE } from "../text/names.js";
import { verbatims } from "../validation/encode/verbatim.js";
import { anyTypeEditor } from "./any-type.js";
import { derivedEditor } from "./derived.js";
import type { Element } from "./document/element.js";
import { dropLeftovers, removeContent } from "./leftovers.js";
import { objectEditor, patchBody } from "./object.js";
import type { Difference, Patcher, Revision } from "./patcher.js";
import type { Comparison } from "./read-back.js";
import { recordEditor } from "./record.js";
import { simpleEditor } from "./simple.js";
import { unionEditor } from "./union.js";
import type { Pair } from "./values.js";
import { convertsValue } from "./walk.js";
import { setNil, setType } from "./xsi.js";

/** What an edit needs of one kind of type. Only a simple type is given values that are still behind its codecs. */
export interface Editor<N extends TypeNode> {
  /** Makes an element's attributes and content into a new value. False means that it is better written anew. */
  patch(patcher: Patcher, node: N, revision: Revision): boolean;
  /** Takes out of an element what `old` was read from, but not what reading passed over. Gives the type that it was read as. */
  clear(patcher: Patcher, node: N, element: Element, old: unknown): TypeNode;
  /** Compares a new value with the one that is read back, where they are not simply equal. */
  compare(comparison: Comparison, node: N, pair: Pair): void;
}

export function editorOf(node: TypeNode): Editor<TypeNode> {
  switch (node.kind) {
    case "atom":
    case "list":
    case "union":
      return simpleEditor;
    case "object":
    case "children":
      return objectEditor;
    case "record":
      return recordEditor;
    case "complexUnion":
      return unionEditor;
    case "derived":
      return derivedEditor;
    case "anyType":
      return anyTypeEditor;
    case "json":
      throw new TypeError("Only the plan for JSON has a type that XML cannot hold");
  }
}

/** Has `patch` see two values as the document holds them, before the node's codecs. */
export function throughEffects(
  patcher: Patcher,
  node: Node,
  { old, next }: Difference,
  patch: (sides: Difference) => boolean,
): boolean {
  if (!hasCodec(node)) return patcher.converted(() => patch({ old, next }), convertsValue(node));
  const start = patcher.encoder.issues.length;
  const side = patcher.documentSide(node, next);
  if (patcher.encoder.issues.length > start) return true;
  // Against the old value encoded, not the source: what the codec leaves out of both has not changed.
  const base = patcher.quietly(() => patcher.documentSide(node, old));
  return side !== undefined && patcher.converted(() => patch({ old: base, next: side }));
}

/** Makes an element's attributes and content into a new value. False means that it is better written anew. */
export function patchContent(patcher: Patcher, node: TypeNode, revision: Revision): boolean {
  if (patcher.isUnchanged(node, revision.old, revision.next)) return true;
  if (verbatims.support?.has(revision.next)) return false;
  if (isSimple(node)) return editorOf(node).patch(patcher, node, revision);
  if (node.effects.length === 0) return patchComplex(patcher, node, revision);
  return throughEffects(patcher, node, revision, ({ old, next }) =>
    patchComplex(patcher, node, { ...revision, old, next }),
  );
}

/** The same for a type that is not simple, with the values as the document holds them. */
function patchComplex(patcher: Patcher, node: TypeNode, revision: Revision): boolean {
  const { element, old, next } = revision;
  const editor = editorOf(node);
  if (next === null && node.nullable) {
    editor.clear(patcher, node, element, old);
    removeContent(element);
    const rules = instanceRulesOf(node);
    if (rules.type === "picks") setType(element, undefined);
    // With any attribute, it would be read as an object whose text is null.
    for (const name of rules.nil === "whole" ? [] : element.tag.attributes)
      if (name.uri !== XSI_NAMESPACE) element.tag.set(name, undefined);
    setNil(element, true);
    return true;
  }
  const wasNil = old === null && node.kind !== "complexUnion";
  if (wasNil || old === undefined) setNil(element, false);
  if (!wasNil) return editor.patch(patcher, node, revision);
  const emptied = { ...revision, old: undefined, former: node };
  dropLeftovers(patcher, emptied, node);
  return editor.patch(patcher, node, emptied);
}

/** Patches an element whose type may be another now. The fields that two objects have in common stay where they are. */
export function changeType(
  patcher: Patcher,
  before: TypeNode | undefined,
  after: TypeNode,
  revision: Revision,
): boolean {
  const { element, old, next } = revision;
  if (before === after) return patchContent(patcher, after, revision);
  patcher.drafts.add(next);
  if (isPlainObject(before) && isPlainObject(after) && isRecord(old) && isRecord(next)) {
    patchBody(patcher, after, { ...revision, former: before }, before.body.get());
    return true;
  }
  if (next === undefined) return false;
  const staysText = before !== undefined && isSimple(before) && isSimple(after) && !markupIn(before);
  if (staysText) return patchContent(patcher, after, { ...revision, old: undefined });
  const former = before === undefined ? revision.former : editorOf(before).clear(patcher, before, element, old);
  const cleared = { ...revision, old: undefined, former };
  setNil(element, false);
  dropLeftovers(patcher, cleared, after);
  return patchContent(patcher, after, cleared);
}

function isPlainObject(node: TypeNode | undefined): node is ObjectNode {
  return node?.kind === "object" && !hasCodec(node);
}
