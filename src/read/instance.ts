import { instanceRulesOf } from "../plan/instance.js";
import type { Declaration, TypeNode } from "../plan/node.js";
import { trim } from "../restrictions/strings/white-space.js";
import { type Cursor, indexOfAttribute } from "../text/cursor.js";
import { XSI_NAMESPACE } from "../text/names.js";
import type { Rule } from "../validation/issue.js";
import type { Binder } from "./binder.js";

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
