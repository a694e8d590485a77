import { isDictionary, ownValue } from "../builders/any-element.js";
import { onlyField, type RecordNode, type TermNode } from "../plan/node.js";
import { isEntry, termFor, withName } from "../plan/record.js";
import { cached } from "../text/cached.js";
import { encodeKey } from "../validation/encode/record.js";
import { valueOfText } from "../write/spell.js";
import { patchField } from "./children/field.js";
import type { Child } from "./children/items.js";
import { placeItems } from "./children/place-items.js";
import type { Editor } from "./content.js";
import type { Element } from "./document/element.js";
import { type Place, placeAfter, Rearrangement } from "./document/layout.js";
import { removeContent } from "./leftovers.js";
import type { Patcher, Revision } from "./patcher.js";
import { pairAt } from "./values.js";

/**
 * Patches `children` by their names. A new key goes after the one that it follows in the record, or if it is the first,
 * at `first`.
 */
export function patchEntries(
  patcher: Patcher,
  node: RecordNode,
  { element: parent, old, next }: Revision,
  children: readonly Element[],
  first: Place,
): undefined {
  const { encoder } = patcher;
  if (!isDictionary(next)) return encoder.mistyped("a record", next);
  const field = onlyField(node);
  const scope = { limits: encoder.limits, lookup: () => "" };
  const byKey = new Map<unknown, Element[]>();
  for (const child of children) cached(byKey, valueOfText(node.keys, child.local, scope), () => []).push(child);

  const olds = isDictionary(old) ? old : {};
  const changes = new Rearrangement(parent);
  const changesOf = (): Rearrangement => changes;
  let place = first;
  for (const key of new Set([...Object.keys(next), ...Object.keys(olds)])) {
    const elements = byKey.get(key) ?? [];
    const [from, to] = [ownValue(olds, key), ownValue(next, key)];
    if (!patcher.isUnchanged(field.node, from, to) && !patcher.hasTooManyIssues) {
      const local = elements[0]?.local ?? encodeKey(encoder, node, key);
      if (local === undefined) continue;
      const named = withName(field.node as TermNode, local);
      const term = (named.kind === "repeat" ? named.item : named) as Child["term"];
      const type = { ...field.type, absence: "omitted" } as const;
      const [before, after] = [from, to].map((value) => ({
        node: termFor(node, value) === field.node ? named : term,
        type,
      }));
      const site = { parent, style: parent.style, body: node.body.get(), inline: false };
      patcher.at([key], () => {
        const own = elements.map((element) => ({ element, term }));
        const patched = patchField(patcher, site, after, own, { old: from, next: to }, before);
        if (patched !== undefined) placeItems(patched, changesOf, () => place);
      });
    }
    if (elements.length > 0) place = placeAfter(elements[elements.length - 1]);
  }
  changes.apply();
}

export const recordEditor: Editor<RecordNode> = {
  patch(patcher, node, revision) {
    const { element: parent } = revision;
    patcher.step(() => {
      const children = parent.children.filter((child) => isEntry(node, child, patcher.options.ignoreNamespaces));
      patchEntries(patcher, node, revision, children, { parent, gap: 0 });
    });
    return true;
  },

  clear(_patcher, node, element) {
    removeContent(element);
    return node;
  },

  compare(comparison, node, pair) {
    const { wanted, found } = pair;
    if (!isDictionary(wanted) || !isDictionary(found)) comparison.differ(pair);
    else
      for (const key in { ...wanted, ...found }) comparison.part([key], termFor(node, wanted[key]), pairAt(pair, key));
  },
};
