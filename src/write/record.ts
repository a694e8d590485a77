import { onlyField, type RecordNode } from "../plan/node.js";
import { entryOf, keysOf } from "../plan/record.js";
import type { Entry } from "../validation/encode/encoded.js";
import type { Emitter } from "./emitter.js";

/** Writes a record's entries as the children of the element that was just started. */
export function emitRecord(emitter: Emitter, node: RecordNode, entries: Entry[]): undefined {
  const { issues } = emitter;
  const start = issues.length;
  const { declaration, content } = entryOf(node);
  const { repeated } = onlyField(node);
  emitter.finishStartTag();
  for (const [local, encoded] of entries) {
    const mark = issues.length;
    const named = { ...declaration, local, packed: undefined };
    if (!repeated) emitter.element(named, content, encoded);
    else if ((encoded as unknown[]).length === 0 && !keysOf(node).needed.includes(local)) {
      emitter.report("required", "Expected at least one item, as an empty array would leave no key to read back");
    } else {
      for (const [index, item] of (encoded as unknown[]).entries()) {
        const before = issues.length;
        emitter.element(named, content, item);
        emitter.prefix(before, index);
      }
    }
    if (issues.length > mark && emitter.failsAt(local, mark, start)) return;
  }
}
