import { instanceRulesOf } from "../plan/instance.js";
import type { DerivedNode, Variant } from "../plan/node.js";
import { alternativeOf } from "../validation/encode/derived.js";
import type { Chosen } from "../validation/encode/encoded.js";
import { changeType, type Editor, editorOf } from "./content.js";
import { variantOf } from "./parts.js";
import { pairAt, valueAt } from "./values.js";
import { setType, XSI_TYPE } from "./xsi.js";

/** Whether a value of a type is written with `xsi:nil`. */
function isNilValue({ node }: Variant, value: unknown): boolean {
  const text = instanceRulesOf(node).body?.text;
  return value === null || (text !== undefined && valueAt(value, [text.key]) === null);
}

/** The types that an `xsi:type` chooses among. */
export const derivedEditor: Editor<DerivedNode> = {
  patch(patcher, node, { element, old, next, former }) {
    const variant = node.options[alternativeOf(patcher.encoder, node, next)];
    if (variant === undefined) return true;
    const before = variantOf(node, old);
    const inner = { element, old: valueAt(old, ["value"]), next: valueAt(next, ["value"]), former };
    if (before !== variant) {
      // Where attributes select the type, only encoding the whole tells whether it needs to be named.
      const chosen =
        node.conditions &&
        (patcher.quietly(() => patcher.encoder.encode({ ...node, effects: [] }, next)) as Chosen | undefined);
      setType(element, (chosen?.selected ?? variant === node.fallback) ? undefined : variant);
    }
    // With no type, a nil element would be read back as null, where the whole can be that.
    if (node.nullable && isNilValue(variant, inner.next) && !element.tag.get(XSI_TYPE)) setType(element, variant);
    return patcher.at(["value"], () => changeType(patcher, before?.node, variant.node, inner));
  },

  clear(patcher, node, element, old) {
    const type = variantOf(node, patcher.sideIfEncodable(node, old) ?? old)?.node;
    return type === undefined ? node : editorOf(type).clear(patcher, type, element, valueAt(old, ["value"]));
  },

  compare(comparison, node, pair) {
    const variant = variantOf(node, pair.wanted);
    if (variant === undefined || variant !== variantOf(node, pair.found)) comparison.differ(pair);
    else comparison.part(["value"], variant.node, pairAt(pair, "value"));
  },
};
