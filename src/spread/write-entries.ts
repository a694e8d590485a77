import {
  type ElementNode,
  isSimple,
  type ObjectNode,
  onlyField,
  partsOf,
  type SpreadNode,
  type TypeNode,
} from "../plan/node.js";
import { show } from "../restrictions/messages.js";
import { toClark } from "../text/names.js";
import type { Chosen, Entry, Slots } from "../validation/encode/encoded.js";
import type { Emitter } from "../write/emitter.js";
import { type EntryLayout, entryFor, type KnownEntry, layoutIn, ownKeyField, withKey } from "./layout.js";
import { refuseUnwritten } from "./spread.js";

/** Writes the slots of an object, or the entries of a record. */
export function writeEntries(emitter: Emitter, node: SpreadNode, encoded: unknown[]): void {
  const { issues } = emitter;
  const start = issues.length;
  const layout = layoutIn(node);
  const { fields } = node.body.get();
  const declared = node.kind === "record" ? [] : fields.map(({ key, slot }): Entry => [key, encoded[slot]]);
  const others = (node.kind === "record" ? encoded : (encoded[fields.length] ?? [])) as Entry[];
  const present = [...declared, ...others].filter(([, value]) => value !== undefined);
  refuseUnwritten(emitter, node, encoded);
  for (const [key, value] of present) {
    const mark = issues.length;
    const { entry } = entryFor(node, key) as KnownEntry;
    writeEntry(emitter, layout, entry, key, layout.hasValue ? [value] : value);
    if (issues.length > mark && emitter.failsAt(key, mark, start)) return;
  }
}

/** Writes an entry whose content has been encoded, and its key with it. */
export function writeEntry(
  emitter: Emitter,
  layout: EntryLayout,
  entry: ElementNode,
  key: string,
  encoded: unknown,
): void {
  const { declaration, content } = entry;
  const start = emitter.issues.length;
  if (writesKey(emitter, layout, content, encoded, key)) emitter.element(declaration, content, encoded);
  else if (layout.key.role === "attribute") {
    emitter.extra = { [toClark(layout.key.uri, layout.key.local)]: key };
    emitter.element(declaration, content, encoded);
  } else {
    const keyed = withKey(content as ObjectNode, layout.key);
    const slots = [...(encoded as Slots)];
    slots[keyed.body.get().children[0].slot] = key;
    emitter.element(declaration, keyed, slots);
  }

  // The attributes that hold the key and a simple value are no parts of that value.
  if (!isSimple(layout.hasValue ? onlyField(content as ObjectNode).type : content)) return;
  for (const { path } of emitter.issues.slice(start)) if (typeof path[0] === "string") path.shift();
}

/** Whether a value has the key in a field of its own. If that has another text, it is reported. */
function writesKey(emitter: Emitter, layout: EntryLayout, type: TypeNode, encoded: unknown, key: string): boolean {
  if (encoded === null) return false;
  if (type.kind === "complexUnion" || type.kind === "derived") {
    const { index, value } = encoded as Chosen;
    return writesKey(emitter, layout, partsOf(type)[index] as TypeNode, value, key);
  }
  const field = ownKeyField(type, layout);
  const own = field && (encoded as Slots)[field.slot];
  if (field === undefined || own === undefined) return false;
  if (!isSimple(field.type) || emitter.textOf(field.type, own) !== key) {
    emitter.report("value", `Expected ${show(key)}, which is the key of this entry`).path.push(field.key);
  }
  return true;
}
