import type { Constraint } from "../../plan/constraint.js";
import type { Node, TypeNode } from "../../plan/node.js";
import { definitionOf } from "../../zod/definition.js";

/** The sets that an `xs:unique` stands for, so that no loss is reported for them. */
export const constrainedSets = /* @__PURE__ */ new WeakSet<Node>();

/** Whether XSD takes two items for equal just when a set does. To it, the decimals "1.0" and "1" are one value. */
function comparesAlike(item: TypeNode): boolean {
  if (item.kind !== "atom" || item.pureChecks === undefined || item.nullable || item.defaulted) return false;
  const { datatype } = item;
  return (
    datatype.builtin === "string" || datatype.is(true) || ((datatype.is(1) || datatype.is(1n)) && !datatype.is(0.5))
  );
}

/** The constraints by which no item of a type's sets occurs twice, for those whose items XSD can compare. */
export function uniqueItemsIn(content: TypeNode): Constraint[] {
  const body = content.kind === "object" ? content.body.get() : undefined;
  return (body?.children ?? []).flatMap(({ node }): Constraint[] => {
    if (node.kind !== "repeat" || !definitionOf(node.core).unique || node.item.kind !== "element") return [];
    const { declaration, content: item } = node.item;
    // A selector goes by name, and would also pick the elements of another field.
    const isOnly = body?.named.get(declaration.local)?.length === 1 && body.wildcards.length === 0;
    if (!isOnly || !comparesAlike(item) || declaration.constant !== undefined) return [];
    constrainedSets.add(node);
    const selector = [{ descendant: false, steps: [declaration], attribute: undefined }];
    const paths = [{ descendant: false, field: 0, steps: [], attribute: undefined }];
    return [{ kind: "unique", name: `${declaration.local}Items`, refer: undefined, selector, fields: ["."], paths }];
  });
}
