import type { ElementNode, Field, TermNode } from "../../plan/node.js";
import { isTuple, itemAt } from "../../plan/shapes/tuple.js";
import { hasCodec } from "../../plan/wrappers.js";
import type { Difference, Patcher } from "../patcher.js";
import { Entries, entryOfValue, joinTexts } from "./entries.js";
import { type Child, type Patched, patchItems, type Site } from "./items.js";

/** Patches the elements of a field. `before` is the field that they were read as. Undefined means that there are issues. */
export function patchField(
  patcher: Patcher,
  site: Site,
  field: Pick<Field, "node" | "type">,
  children: readonly Child[],
  { old, next }: Difference,
  before = field,
): (Patched & { texts: string[] }) | undefined {
  const node = field.node as TermNode;
  const start = patcher.encoder.issues.length;
  // The paths of what follows are those of the list that will be read, in which no two strings are neighbours.
  const value = node.kind === "mixed" && Array.isArray(next) && !hasCodec(node) ? joinTexts(next) : next;
  const nexts = new Entries(patcher, false).add(node, value);
  if (value === undefined && field.type.absence === "required") patcher.encoder.encode(node, value);
  if (patcher.encoder.issues.length > start) return undefined;
  const olds = patcher.quietly(() =>
    new Entries(patcher, true).add(before.node as TermNode, children.length > 0 ? old : undefined),
  );
  // An element that was read as absent can still be given a value.
  if (node.kind === "element" && olds.list.length < children.length) olds.list.push(entryOfValue(node, undefined));

  const read = before.node;
  const patched = patchItems(patcher, site, {
    children: isTuple(read)
      ? children.map(({ element }, at) => ({ element, term: itemAt(read, at) as ElementNode }))
      : children,
    old: olds.list,
    next: nexts.list,
    isConverted: olds.isConverted,
  });
  if (patcher.encoder.issues.length > start || patcher.survey !== undefined) return undefined;
  return { ...patched, texts: nexts.texts };
}
