import { schemaError } from "../plan/context.js";
import type { AtomNode, Declaration, ElementNode, TypeNode } from "../plan/node.js";
import { XSI_NAMESPACE } from "../text/names.js";
import type { Binder } from "./binder.js";
import { AS_DECLARED, type Instance } from "./instance.js";
import { bindBody, finishObject } from "./object.js";
import { bindRecord } from "./record.js";
import { bindLeaf, bindSimple } from "./simple.js";
import { bindUnion } from "./union.js";
import { bindInstance } from "./xsi.js";

/** Binds the element whose start tag the cursor is on, and leaves the cursor on its end tag. */
export function bindElement(binder: Binder, { declaration, content }: ElementNode, instance = AS_DECLARED): unknown {
  const { identity, cursor } = binder;
  binder.trace?.(binder);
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
  const { ordinal } = binder.cursor;
  const start = binder.issues.length;
  switch (node.kind) {
    case "object":
    case "children":
      return finishObject(binder, node, bindBody(binder, node.body.get(), declaration, instance), start, ordinal);
    case "record":
      return binder.refine(node, bindRecord(binder, node, declaration, instance), start, ordinal);
    case "derived":
      return node.read(binder, node, declaration, instance);
    case "complexUnion":
      return binder.refineMember(node, bindUnion(binder, node, declaration, instance), start, ordinal);
    case "anyType":
      return binder.refine(node, node.wildcard.reader.content(binder, node.wildcard, declaration), start, ordinal);
    case "atom":
    case "list":
    case "union":
      return bindSimple(binder, node, declaration, instance);
    case "json":
      throw schemaError(node, "can be read only from JSON");
  }
  node satisfies never;
}
