import { instanceRulesOf } from "../plan/instance.js";
import { isUnion, narrowTo } from "../plan/members.js";
import type { Body, Declaration, SimpleNode, TypeNode } from "../plan/node.js";
import { show } from "../restrictions/messages.js";
import { trim } from "../restrictions/strings/white-space.js";
import type { Cursor } from "../text/cursor.js";
import { XSI_NAMESPACE } from "../text/names.js";
import type { Rule } from "../validation/issue.js";
import { indexOfAttribute, refusesUnknown } from "./attributes.js";
import type { Binder } from "./binder.js";
import { bindPlain } from "./element.js";
import { bindNilAsAbsent, isNil, readNull, readNullText, refuseNil } from "./xsi-nil.js";
import { bindRestricted, checkType, typeNameIn } from "./xsi-type.js";

/** What holds for one element beyond its declaration, as the types that it was bound through have found. */
export interface Instance {
  /** Whether its `xsi:type` has picked the type that it is being bound as. */
  readonly typed: boolean;
  /** The name in its `xsi:type`, where that may pick a member of a union in its text. */
  readonly member?: string;
  /** Whether it could have been nil, so that any type takes `xsi:nil="false"` on it. */
  readonly nillable: boolean;
  /** Whether it has a child that some member of a union around this type knows. */
  readonly hasKnownChild?: boolean;
  /** Takes the attributes that its type has no field for. */
  readonly otherAttributes: Record<string, string> | undefined;
}

export const AS_DECLARED: Instance = { typed: false, nillable: false, otherAttributes: undefined };

export function instanceAttribute(cursor: Cursor, local: "type" | "nil"): string | undefined {
  const index = indexOfAttribute(cursor, XSI_NAMESPACE, local);
  return index < 0 ? undefined : trim(cursor.attributeValues[index] as string);
}

export function reportXsi(binder: Binder, rule: Rule, local: "type" | "nil", message: string): void {
  binder.report(rule, message, binder.cursor.ordinal, [{ local: `xsi:${local}`, attribute: true }]);
}

export function hasOwnAttributes({ attributeUris, attributeCount }: Cursor): boolean {
  return attributeUris.some((uri, index) => index < attributeCount && uri !== XSI_NAMESPACE);
}

export function isStrict(node: TypeNode, declaration: Declaration): boolean {
  return declaration.strict || instanceRulesOf(node).body?.strict === true;
}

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

function meaningOfNil(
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
