import { instanceRulesOf } from "../plan/instance.js";
import { isUnion, narrowTo } from "../plan/members.js";
import type { Body, Declaration, SimpleNode, TypeNode } from "../plan/node.js";
import { show } from "../restrictions/messages.js";
import { refusesUnknown } from "./attributes.js";
import type { Binder } from "./binder.js";
import { bindPlain } from "./element.js";
import { hasOwnAttributes, type Instance, instanceAttribute, isStrict, reportXsi } from "./instance.js";
import { bindNilAsAbsent, isNil, readNull, readNullText, refuseNil } from "./xsi-nil.js";
import { bindRestricted, checkType, typeNameIn } from "./xsi-type.js";

/** Binds an element that has attributes from the `xsi` namespace. */
export function bindInstance(binder: Binder, node: TypeNode, declaration: Declaration, instance: Instance): unknown {
  const { cursor } = binder;
  const { ordinal } = cursor;
  const start = binder.issues.length;
  const rules = instanceRulesOf(node);
  const type = rules.type === "field" ? undefined : instanceAttribute(cursor, "type");
  const nil = rules.nil === "field" ? undefined : instanceAttribute(cursor, "nil");
  const checked = type !== undefined && rules.type === "checked" && !instance.typed;
  const restriction = checked ? checkType(binder, node, declaration, type) : undefined;

  switch (nil === undefined ? "content" : meaningOfNil(binder, node, nil, declaration, instance)) {
    case "null":
      return binder.refine(node, readNull(binder, node, declaration, instance), start, ordinal);
    case "null text":
      return binder.refine(node, readNullText(binder, rules.body as Body, declaration, instance), start, ordinal);
    case "absent":
      return bindNilAsAbsent(binder, node);
    case "refused":
      return binder.refine(node, refuseNil(binder, node), start, ordinal, true);
    default:
      break;
  }
  const member = type === undefined || (instance.typed && node.kind === "object") ? undefined : typeNameIn(cursor);
  const narrows = member !== undefined && isUnion(node);
  const picked = narrows ? narrowTo(node, member, binder.types, refusesUnknown(binder, declaration.strict)) : node;
  if (restriction !== undefined)
    return bindRestricted(binder, picked as SimpleNode, restriction, declaration, instance);
  return bindPlain(
    binder,
    picked,
    declaration,
    member !== undefined && node.kind === "object" ? { ...instance, member } : instance,
  );
}

export function meaningOfNil(
  binder: Binder,
  node: TypeNode,
  text: string,
  declaration: Declaration,
  instance: Instance,
): "content" | "null" | "null text" | "absent" | "refused" {
  const { cursor, options } = binder;
  const { nil } = instanceRulesOf(node);
  if (isNil(text)) {
    const typed = nil === "member" && instanceAttribute(cursor, "type") !== undefined;
    if (node.nullable && (nil === "whole" || !(typed || hasOwnAttributes(cursor)))) return "null";
    if (nil !== "whole") return nil === "text" ? "null text" : "content";
    // An element that has attributes is not empty, and they would be lost with it.
    const mayGo = options.emptyAsAbsent === "invalid" ? !hasOwnAttributes(cursor) : options.emptyAsAbsent;
    return mayGo && node.absence !== "required" ? "absent" : "refused";
  }
  if (text === "false" || text === "0") {
    const nillable = nil !== "whole" || node.nullable || instance.nillable;
    return nillable || !refusesUnknown(binder, isStrict(node, declaration)) ? "content" : "refused";
  }
  if (nil !== "member") reportXsi(binder, "value", "nil", `Expected xsi:nil to be a boolean, found ${show(text)}`);
  return "content";
}
