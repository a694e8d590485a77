import type { AtomNode, Declaration, ElementNode, ObjectNode, SimpleNode, TypeNode } from "../plan/node.js";
import { markupIn } from "../plan/node.js";
import { Invalid, type ReadScope } from "../restrictions/datatype.js";
import { notBlank } from "../text/characters.js";
import { XSI_NAMESPACE } from "../text/names.js";
import { acceptsEmpty, bindFixed, bindText } from "../validation/simple.js";
import { bindAnyType } from "./any-type.js";
import { bindAttributes } from "./attributes.js";
import type { Binder } from "./binder.js";
import { AS_DECLARED, bindInstance, type Instance } from "./instance.js";
import { bindBody } from "./object.js";
import { bindRecord } from "./record.js";
import { readInterrupted, readMarkup } from "./text.js";
import { hintAtEmpty } from "./tolerance/empty.js";
import { bindUnion } from "./union.js";
import { bindDerived } from "./xsi-type.js";

/** Binds the element whose start tag the cursor is on, and leaves the cursor on its end tag. */
export function bindElement(binder: Binder, { declaration, content }: ElementNode, instance = AS_DECLARED): unknown {
  const { identity, cursor } = binder;
  if (declaration.plain && cursor.attributeCount === 0 && !identity.watching)
    return bindLeaf(binder, content as AtomNode, declaration);
  if (
    !identity.watching &&
    (declaration.constraints ?? declaration.types ?? declaration.unknownElements) === undefined
  ) {
    return bindContent(binder, content, declaration, instance);
  }
  const { types, unknownElements } = binder;
  binder.unknownElements = binder.options.unknownElements ?? declaration.unknownElements ?? unknownElements;
  binder.types = declaration.types ?? types;
  const entered =
    (identity.watching || declaration.constraints !== undefined) &&
    identity.enter(declaration, binder.cursor.ordinal, content.nullable);
  const value = bindContent(binder, content, declaration, instance);
  if (entered) identity.leave();
  binder.types = types;
  binder.unknownElements = unknownElements;
  return value;
}

/** The short way for most elements, which have only a value. */
function bindLeaf(binder: Binder, node: AtomNode, declaration: Declaration): unknown {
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

/** Binds the attributes and content of the element at hand. */
export function bindContent(binder: Binder, node: TypeNode, declaration: Declaration, instance: Instance): unknown {
  if (node.conditions !== undefined) return node.conditions.read(binder, node, declaration, instance);
  const { attributeCount, attributeUris } = binder.cursor;
  const start = binder.issues.length;
  let index = 0;
  while (index < attributeCount && attributeUris[index] !== XSI_NAMESPACE) index++;
  const value =
    index < attributeCount
      ? bindInstance(binder, node, declaration, instance)
      : bindPlain(binder, node, declaration, instance);
  if (binder.issues.length > start) binder.claim(start, node);
  return value;
}

/** The same, once `xsi:nil` and `xsi:type` have been dealt with. */
export function bindPlain(binder: Binder, node: TypeNode, declaration: Declaration, instance: Instance): unknown {
  const { cursor } = binder;
  const { ordinal } = cursor;
  const start = binder.issues.length;
  switch (node.kind) {
    case "object":
    case "children":
      return finishObject(binder, node, bindBody(binder, node.body.get(), declaration, instance), start, ordinal);
    case "record":
      return binder.refine(node, bindRecord(binder, node, declaration, instance), start, ordinal);
    case "derived":
      return bindDerived(binder, node, declaration, instance);
    case "complexUnion":
      return binder.refineMember(node, bindUnion(binder, node, declaration, instance), start, ordinal);
    case "anyType":
      return binder.refine(node, bindAnyType(binder, node.wildcard, declaration), start, ordinal);
    default:
      if (cursor.attributeCount > 0) bindAttributes(binder, undefined, [], declaration.strict, instance);
      if (markupIn(node))
        return bindSimpleContent(binder, node as AtomNode, readMarkup(binder, node as AtomNode), declaration, ordinal);
      if (cursor.next(true)) return bindInterrupted(binder, node as SimpleNode, declaration, ordinal);
      return bindSimpleContent(binder, node as SimpleNode, cursor.text, declaration, ordinal);
  }
}

/** Runs the effects on what a body has come to. */
export function finishObject(
  binder: Binder,
  node: ObjectNode,
  value: unknown,
  start: number,
  ordinal: number,
): unknown {
  if (value === undefined) return node.absence === "computed" ? binder.compute(node, ordinal).value : undefined;
  return node.effects.length === 0 ? value : binder.refine(node, value, start, ordinal);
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
