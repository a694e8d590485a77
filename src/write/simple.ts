import type { ValueConstraint } from "../builders/constant.js";
import { type Declaration, type Field, markupIn, type SimpleNode } from "../plan/node.js";
import { Invalid } from "../restrictions/datatype.js";
import { checkFixed, collectImplied } from "../validation/simple.js";
import type { Emitter } from "./emitter.js";
import { readsFromBlank } from "./spell.js";
import { markMember } from "./union.js";

/** Writes a simple value as all the content of the element that was just started. */
export function emitSimple(emitter: Emitter, node: SimpleNode, encoded: unknown, declaration: Declaration): undefined {
  if (node.kind === "union") markMember(emitter, node, encoded);
  emitter.finishStartTag();
  emitText(emitter, node, encoded, declaration);
}

export function emitText(emitter: Emitter, node: SimpleNode, encoded: unknown, { constant, uri }: Declaration): void {
  const text = constant?.fixed ? spelledFixed(emitter, constant, node, encoded) : emitter.spelled(node, encoded);
  if (text === "" && constant?.implied) collectImplied(emitter, constant, node, -1);
  else if (text === "") emitter.avoidDefault(constant, () => readsFromBlank(node, encoded));
  const markup = markupIn(node);
  if (text && markup) markup.write(emitter.writer, text, uri);
  else if (text !== undefined) emitter.writer.text(text);
  if (emitter.collecting || emitter.atoms.length > 0) emitter.identity.text(-1);
}

function spelledFixed(
  emitter: Emitter,
  fixed: ValueConstraint,
  node: SimpleNode,
  encoded: unknown,
): string | undefined {
  const text = checkFixed(emitter, fixed, node, -1, () => emitter.spelled(node, encoded));
  if (node.kind !== "atom" || fixed.namespaces.size > 0 || text === fixed.text) return text;
  // libxml2 compares the text and not the value, so the schema's own spelling is the safer one.
  const value = fixed.valueIn(node.datatype);
  return !(value instanceof Invalid) && node.datatype.format(value, emitter.writer) === text ? fixed.text : text;
}

export function emitAttribute(emitter: Emitter, field: Field, encoded: unknown): void {
  if (encoded === undefined && field.implied === undefined) return;
  const mark = emitter.issues.length;
  const node = field.node as SimpleNode;
  if (encoded === undefined && field.implied) collectImplied(emitter, field.implied, node, -1);
  const text = encoded === undefined ? undefined : emitter.spelled(node, encoded);
  if (text !== undefined) emitter.writer.attribute(field.uri, field.local, text, field.packed, emitter.prefixOf(field));
  if (emitter.collecting || emitter.atoms.length > 0) emitter.identity.attribute(field, -1);
  if (emitter.issues.length > mark) emitter.prefix(mark, field.key);
}
