import { cached } from "../text/cached.js";
import { XSI_NAMESPACE } from "../text/names.js";
import { type Body, hasAttribute, isOnlyNil, isSimple, partsOf, type TypeNode } from "./node.js";
/** What `xsi:type` and `xsi:nil` mean on an element of some type. */
export interface InstanceRules {
  readonly body: Body | undefined;
  /** The type has a `field` for the attribute; it `picks` among types, or leaves that to its members; or it is `checked`. */
  readonly type: "field" | "picks" | "checked";
  /** The same, or else what can be null beside the whole: nothing, the element's `text`, or some `member`. */
  readonly nil: "field" | "whole" | "text" | "member";
  /** The members of a union that are worth trying: one that can only be nil is for nil elements, and they for it. */
  readonly members: readonly number[] | undefined;
  readonly nilMembers: readonly number[] | undefined;
}

/** Whether a type can be nil in a way of its own, which keeps more than a bare null does. */
function keepsNil(node: TypeNode): boolean {
  if (node.kind === "object") return node.body.get().text?.node.nullable ?? false;
  return !isSimple(node) && (partsOf(node) as TypeNode[]).some(canBeNil);
}

function canBeNil(node: TypeNode): boolean {
  return node.nullable || keepsNil(node);
}

const known = /* @__PURE__ */ new WeakMap<TypeNode, InstanceRules>();

/** Worked out on first use, since the bodies of a recursive type are not there before. */
export function instanceRulesOf(node: TypeNode): InstanceRules {
  return known.get(node) ?? cached(known, node, () => planRules(node));
}

function planRules(node: TypeNode): InstanceRules {
  const body = node.kind === "object" || node.kind === "children" ? node.body.get() : undefined;
  const hasField = (local: string): boolean => hasAttribute(body, { uri: XSI_NAMESPACE, local });
  const all = node.kind === "complexUnion" ? node.members : [];
  const fitting = (test: (member: TypeNode) => boolean): number[] | undefined =>
    all.some(isOnlyNil) && all.some(test) ? all.flatMap((member, index) => (test(member) ? [index] : [])) : undefined;
  return {
    body,
    type: hasField("type")
      ? "field"
      : body !== undefined || isSimple(node) || node.kind === "record"
        ? "checked"
        : "picks",
    nil: hasField("nil") ? "field" : !keepsNil(node) ? "whole" : body !== undefined ? "text" : "member",
    members: fitting((member) => !isOnlyNil(member)),
    nilMembers: fitting(canBeNil),
  };
}
