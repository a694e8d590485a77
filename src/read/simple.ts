import { type AtomNode, type Declaration, markupIn, type SimpleNode } from "../plan/node.js";
import { Invalid, type ReadScope } from "../restrictions/datatype.js";
import { notBlank } from "../text/characters.js";
import { acceptsEmpty, bindFixed, bindText } from "../validation/simple.js";
import { bindAttributes } from "./attributes.js";
import type { Binder } from "./binder.js";
import type { Instance } from "./instance.js";
import { readInterrupted, readMarkup } from "./text.js";
import { hintAtEmpty } from "./tolerance/empty.js";

/** The short way for most elements, which have only a value. */
export function bindLeaf(binder: Binder, node: AtomNode, declaration: Declaration): unknown {
  const { cursor } = binder;
  const { ordinal } = cursor;
  if (cursor.next(true)) return bindInterrupted(binder, node, declaration, ordinal);
  const { text } = cursor;
  if (node.pureChecks !== undefined && !node.defaulted) {
    const value = node.datatype.parse(text, binder);
    // A date that is cut takes the long way, which tells a union so.
    const converts = typeof value !== "object" || !(value instanceof Invalid || node.datatype.cuts?.(text));
    if (converts && (node.effects.length === 0 || binder.passes(node, value))) return value;
  }
  return bindSimpleContent(binder, node, text, declaration, ordinal);
}

/** Binds an element that has only text. */
export function bindSimple(binder: Binder, node: SimpleNode, declaration: Declaration, instance: Instance): unknown {
  const { cursor } = binder;
  const { ordinal } = cursor;
  if (cursor.attributeCount > 0) bindAttributes(binder, undefined, [], declaration.strict, instance);
  if (markupIn(node))
    return bindSimpleContent(binder, node, readMarkup(binder, node as AtomNode), declaration, ordinal);
  if (cursor.next(true)) return bindInterrupted(binder, node, declaration, ordinal);
  return bindSimpleContent(binder, node, cursor.text, declaration, ordinal);
}

/** Binds the text of an element, from its first child on. */
function bindInterrupted(binder: Binder, node: SimpleNode, declaration: Declaration, ordinal: number): unknown {
  const [type, text] = readInterrupted(binder, node);
  return bindSimpleContent(binder, type, text, declaration, ordinal);
}

/** Binds an element's text. `omissible` says that an empty one may stand for undefined. */
export function bindSimpleContent(
  binder: Binder,
  node: SimpleNode,
  found: string,
  { constant }: Declaration,
  ordinal: number,
  omissible = false,
): unknown {
  const { issues } = binder;
  const mark = issues.length;
  let text = found;
  let scope: ReadScope = binder;
  if (constant !== undefined && text === "") {
    text = constant.text;
    scope = constant.scope;
  } else if ((node.defaulted || omissible) && !notBlank.test(text) && !acceptsEmpty(node)) {
    return node.absence === "omitted" ? undefined : binder.compute(node, ordinal).value;
  }

  const value = constant?.fixed
    ? bindFixed(binder, constant, node, text, scope, ordinal)
    : bindText(binder, node, text, scope, ordinal);
  if (binder.collecting || binder.atoms.length > 0) binder.identity.text(ordinal);
  if (issues.length > mark) hintAtEmpty(binder, node, text, mark);
  return constant?.implied && found === "" ? "" : value;
}
