import { isDictionary, ownValue } from "../../builders/any-element.js";
import { schemaError } from "../../plan/context.js";
import type { Node, RecordNode } from "../../plan/node.js";
import { keysOf, termFor } from "../../plan/record.js";
import { hasCodec } from "../../plan/wrappers.js";
import { show } from "../../restrictions/messages.js";
import { isNCName } from "../../text/names.js";
import { finalize } from "../issue.js";
import type { Validation } from "../validation.js";
import type { Chosen, Entry } from "./encoded.js";
import type { Encoder } from "./encoder.js";
import { enter } from "./object.js";

/** Runs `walk` on a record's key, and reports what it finds as one issue, as Zod does. Undefined means that it failed. */
export function checkKey(
  run: Validation,
  node: RecordNode,
  key: string,
  walk: () => unknown,
  ordinal = -1,
): string | undefined {
  const start = run.issues.length;
  const found = walk();
  if (run.issues.some((issue, index) => index >= start && issue.pending)) return undefined;
  if (run.issues.length === start) return found as string;
  const issues = finalize(run.issues.splice(start), run.limits, (kept) => kept.map(() => ({ path: "/" })));
  const issue = run.report("value", `Invalid key. ${issues[0]?.message}`, ordinal);
  Object.assign(issue, { code: "invalid_key", origin: "record", issues, input: key, node }).path.push(key);
  return undefined;
}

/** Whether a key, as the document has it, can be the name of an element. If not, that is reported. */
export function checkName(run: Validation, node: RecordNode, name: string): boolean {
  // The keys of `xml.entries` are texts.
  if (node.spread !== undefined) return true;
  if (!isNCName(name)) run.report("value", `Expected an XML name, found ${show(name)}`);
  return isNCName(name);
}

/** The keys to walk: those that the object has, and those that it must have. Any that it may not have are reported. */
export function keysToWalk(run: Validation, node: RecordNode, object: object, all = keysOf(node)): string[] {
  const own = Object.keys(object);
  const keys = all.allowed === undefined ? [] : own.filter((key) => !all.allowed?.has(key));
  run.meetUnknownKeys(keys, true);
  return [...new Set([...all.needed, ...(keys.length > 0 ? own.filter((key) => all.allowed?.has(key)) : own)])];
}

/** The name that a key is written as. Undefined means that it has none, which is then reported. */
export function encodeKey(encoder: Encoder, node: RecordNode, key: string): string | undefined {
  return checkKey(encoder, node, key, () => {
    let [type, encoded]: [Node, unknown] = [node.keys, encoder.encode(node.keys, key)];
    while (type.kind === "union" && encoded) {
      const { index, value } = encoded as Chosen;
      [type, encoded] = [type.members[index], value];
    }
    return encoded !== undefined && checkName(encoder, node, encoded as string) && encoded;
  });
}

export function encodeRecord(encoder: Encoder, node: RecordNode, value: unknown): Entry[] | undefined {
  if (!isDictionary(value)) return encoder.mistyped("a record", value);
  if (!enter(encoder, value)) return undefined;
  const { issues, pending } = encoder;
  const start = issues.length;
  const entries = new Map<string, unknown>();
  // Behind a codec, the keys that the document may have are not those of the value.
  const few = hasCodec(node.keys) ? { allowed: undefined, needed: [] } : keysOf(node);
  for (const key of keysToWalk(encoder, node, value, few)) {
    const name = encodeKey(encoder, node, key);
    const given = ownValue(value, key);
    const mark = issues.length;
    if (name !== undefined && entries.has(name))
      encoder.report("value", `Two keys would both be written as ${show(name)}`);
    else if (name !== undefined) entries.set(name, encoder.encode(termFor(node, given), given));
    if (issues.length > start && encoder.failsAt(key, mark, start)) break;
  }
  encoder.ancestors.pop();
  if (encoder.pending > pending)
    throw schemaError(node, "is a record, whose values cannot be streamed: give them arrays");
  return [...entries].filter(([, encoded]) => encoded !== undefined);
}
