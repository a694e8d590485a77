import type { AtomNode, Declaration, ElementNode, SimpleNode, TypeNode } from "../plan/node.js";
import { Invalid, type ReadScope } from "../restrictions/datatype.js";
import { notBlank } from "../text/characters.js";
import { XSI_NAMESPACE } from "../text/names.js";
import { skipElement } from "../text/tree.js";
import { tag } from "../validation/phrases.js";
import { acceptsEmpty, bindFixed, bindText } from "../validation/simple.js";
import { bindAttributes, hintAtEmpty } from "./attributes.js";
import type { Binder } from "./binder.js";
import { bindBody } from "./body.js";
import { cureForElement } from "./hints.js";
import { AS_DECLARED, bindInstance, type Instance } from "./instance.js";
import { bindUnion } from "./union.js";
import { bindAnyType } from "./wildcard.js";
import { bindDerived } from "./xsi-type.js";

/** Binds the element whose start tag the cursor is on, and leaves the cursor on its end tag. */
export function bindElement(binder: Binder, { declaration, content }: ElementNode, instance = AS_DECLARED): unknown {
  const { identity, cursor } = binder;
  if (declaration.plain && cursor.attributeCount === 0 && !identity.watching)
    return bindLeaf(binder, content as AtomNode, declaration);
  if (!identity.watching && declaration.constraints === undefined && declaration.types === undefined) {
    return bindContent(binder, content, declaration, instance);
  }
  const { types } = binder;
  binder.types = declaration.types ?? types;
  const entered =
    (identity.watching || declaration.constraints !== undefined) &&
    identity.enter(declaration, binder.cursor.ordinal, declaration.constraints, content.nullable);
  const value = bindContent(binder, content, declaration, instance);
  if (entered) identity.leave();
  binder.types = types;
  return value;
}

/** The short way for most elements, which have only a value. */
function bindLeaf(binder: Binder, node: AtomNode, declaration: Declaration): unknown {
  const { cursor } = binder;
  const { ordinal } = cursor;
  const text = readText(binder);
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
  const { attributeCount, attributeUris } = binder.cursor;
  for (let index = 0; index < attributeCount; index++) {
    if (attributeUris[index] === XSI_NAMESPACE) return bindInstance(binder, node, declaration, instance);
  }
  return bindPlain(binder, node, declaration, instance);
}

/** The same, once `xsi:nil` and `xsi:type` have been dealt with. */
export function bindPlain(binder: Binder, node: TypeNode, declaration: Declaration, instance: Instance): unknown {
  const { cursor } = binder;
  const { ordinal } = cursor;
  const start = binder.issues.length;
  switch (node.kind) {
    case "object":
    case "children": {
      const value = bindBody(binder, node.body.get(), declaration, instance);
      if (value === undefined) return node.absence === "computed" ? binder.compute(node, ordinal).value : undefined;
      return node.effects.length === 0 ? value : binder.refine(node, value, start, ordinal);
    }
    case "derived":
      return bindDerived(binder, node, declaration, instance);
    case "complexUnion":
      return binder.refine(
        node,
        bindUnion(binder, node, declaration, instance),
        start,
        ordinal,
        binder.issues.length > start,
      );
    case "anyType":
      return binder.refine(node, bindAnyType(binder, node.wildcard, declaration), start, ordinal);
    default:
      if (cursor.attributeCount > 0) bindAttributes(binder, undefined, [], declaration.strict, instance);
      return bindSimpleContent(binder, node, readText(binder), declaration, ordinal);
  }
}

/** Reads up to the end tag of an element that should have only text. */
export function readText(binder: Binder): string {
  const { cursor } = binder;
  if (!cursor.next(true)) return cursor.text;
  const start = binder.issues.length;
  let text = "";
  do {
    text += cursor.text;
    if (binder.options.unknownElements === "ignore") binder.ignored++;
    else {
      const cure = cureForElement(cursor.uri);
      binder.report(
        "unexpected",
        `Expected only text, found the element ${tag(cursor.local)}. ${cure}`,
        cursor.ordinal,
      );
      if (binder.overflows(start)) return text;
    }
    skipElement(cursor);
  } while (cursor.next(true));
  return text + cursor.text;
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
  return value;
}
