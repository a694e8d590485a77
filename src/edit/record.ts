import { isDictionary, ownValue } from "../builders/any-element.js";
import { onlyField, type RecordNode } from "../plan/node.js";
import { entryOf, keysOf } from "../plan/record.js";
import { cached } from "../text/cached.js";
import { encodeKey } from "../validation/encode/record.js";
import { valueOfText } from "../write/spell.js";
import { patchField } from "./children/field.js";
import { placeItems } from "./children/place-items.js";
import type { Editor } from "./content.js";
import type { Element } from "./document/element.js";
import { type Place, placeAfter, Rearrangement } from "./document/layout.js";
import { removeContent } from "./leftovers.js";
import type { Patcher, Revision } from "./patcher.js";
import { pairAt } from "./values.js";

/** Patches the children of an element by their names. A new key goes after the one that it follows in the record. */
function patchRecord(patcher: Patcher, node: RecordNode, { element: parent, old, next }: Revision): undefined {
  const { encoder, options } = patcher;
  if (!isDictionary(next)) return encoder.mistyped("a record", next);
  const field = onlyField(node);
  const entry = entryOf(node);
  const { allowed } = keysOf(node);
  const scope = { limits: encoder.limits, lookup: () => "" };
  const byKey = new Map<unknown, Element[]>();
  for (const child of parent.children) {
    if ((child.uri !== entry.declaration.uri && !options.ignoreNamespaces) || allowed?.has(child.local) === false)
      continue;
    cached(byKey, valueOfText(node.keys, child.local, scope), () => []).push(child);
  }

  const olds = isDictionary(old) ? old : {};
  const changes = new Rearrangement(parent);
  let place: Place = { parent, gap: 0 };
  for (const key of new Set([...Object.keys(next), ...Object.keys(olds)])) {
    const elements = byKey.get(key) ?? [];
    const [from, to] = [ownValue(olds, key), ownValue(next, key)];
    if (!patcher.isUnchanged(field.node, from, to) && !patcher.hasTooManyIssues) {
      const local = elements[0]?.local ?? encodeKey(encoder, node, key);
      if (local === undefined) continue;
      const term = { ...entry, declaration: { ...entry.declaration, local, packed: undefined } };
      const type = { ...field.type, absence: "omitted" } as const;
      const named = { node: field.node.kind === "repeat" ? { ...field.node, item: term } : term, type };
      const site = { parent, style: parent.style, body: node.body.get(), inline: false };
      patcher.at([key], () => {
        const children = elements.map((element) => ({ element, term }));
        const patched = patchField(patcher, site, named, children, { old: from, next: to });
        if (patched !== undefined)
          placeItems(
            patched,
            () => changes,
            () => place,
          );
      });
    }
    if (elements.length > 0) place = placeAfter(elements[elements.length - 1]);
  }
  changes.apply();
}

export const recordEditor: Editor<RecordNode> = {
  patch(patcher, node, revision) {
    patcher.step(() => patchRecord(patcher, node, revision));
    return true;
  },

  clear(_patcher, node, element) {
    removeContent(element);
    return node;
  },

  compare(comparison, node, pair) {
    const { wanted, found } = pair;
    if (!isDictionary(wanted) || !isDictionary(found)) comparison.differ(pair);
    else for (const key in { ...wanted, ...found }) comparison.part([key], onlyField(node).node, pairAt(pair, key));
  },
};
