import { ownValue, setOwn } from "../builders/any-element.js";
import { onlyField, type RecordNode } from "../plan/node.js";
import { keysOf } from "../plan/record.js";
import { hasCodec } from "../plan/wrappers.js";
import { show } from "../restrictions/messages.js";
import { NAME_PART, NAME_START } from "../text/names.js";
import { checkKey, checkName, keysToWalk } from "../validation/encode/record.js";
import type { Decoder } from "./decoder.js";
import { isWritten } from "./keywords.js";
import type { Describer, JsonSchema } from "./schema.js";

export function decodeRecord(decoder: Decoder, node: RecordNode, json: Record<string, unknown>): unknown {
  const { issues } = decoder;
  const start = issues.length;
  const { node: part } = onlyField(node);
  const record: Record<string, unknown> = {};
  for (const name of keysToWalk(decoder, node, json)) {
    const key = checkKey(decoder, node, name, () => checkName(decoder, node, name) && decoder.decode(node.keys, name));
    const mark = issues.length;
    if (key !== undefined && Object.hasOwn(record, key))
      decoder.report("value", `Two names both give the key ${show(key)}`);
    else if (key !== undefined) {
      const given = ownValue(json, name);
      const value = given === undefined ? decoder.lacking(part) : decoder.decode(part, given);
      if (value !== undefined) setOwn(record, key, value);
    }
    if (issues.length > start && decoder.failsAt(name, mark, start)) break;
  }
  return record;
}

export function describeRecord(describer: Describer, node: RecordNode): JsonSchema {
  const { node: part, type } = onlyField(node);
  const required = isWritten(type) && !hasCodec(node.keys) ? keysOf(node).needed : [];
  const name = { type: "string", pattern: `^[${NAME_START}][${NAME_PART}]*$` };
  const keys = describer.describe(node.keys);
  const propertyNames = node.spread === undefined ? { allOf: [name, keys] } : keys;
  return {
    type: "object",
    propertyNames,
    additionalProperties: describer.describe(part),
    ...(required.length > 0 && { required }),
  };
}
