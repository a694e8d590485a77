import type { RecordNode } from "../plan/node.js";
import { keysOf, termFor, withName } from "../plan/record.js";
import type { Entry } from "../validation/encode/encoded.js";
import type { Emitter } from "./emitter.js";

/** Writes a record's entries as the children of the element that was just started. */
export function emitRecord(emitter: Emitter, node: RecordNode, entries: Entry[]): undefined {
  const { issues } = emitter;
  const start = issues.length;
  emitter.finishStartTag();
  for (const [local, encoded] of entries) {
    const mark = issues.length;
    const term = withName(termFor(node, encoded), local);
    if (term.kind === "repeat" && (encoded as unknown[]).length === 0 && !keysOf(node).needed.includes(local)) {
      emitter.report("required", "Expected at least one item, as an empty array would leave no key to read back");
    } else emitter.term(term, encoded, node.body.get());
    if (issues.length > mark && emitter.failsAt(local, mark, start)) return;
  }
}
