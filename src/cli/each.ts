// `--each`: documents that are read record by record, and so may have any size.

import { $ZodError } from "zod/v4/core";
import { JsonEncoder } from "../json/encoder.js";
import { toJson } from "../json/to-json.js";
import type { RepeatNode } from "../plan/node.js";
import { planOf } from "../plan/plan.js";
import type { Parent } from "../read/records/parent.js";
import { eachRecord } from "../read/records/records.js";
import { pastLimit } from "../text/limits.js";
import { encodePresent } from "../validation/encode/items.js";
import { errorOf, issueAt, issuesInValue, type XmlError, type XmlIssue } from "../validation/issue.js";
import type { Schema } from "../zod/definition.js";
import type { Flags } from "./command.js";
import { chunksOfInput } from "./files/inputs.js";
import type { Reading } from "./reading.js";
import type { Host } from "./terminal.js";

export const eachFlags = {
  each: { value: "path", help: "Read record by record, at keys such as stmt.ntry, for a file of any size" },
} as const satisfies Flags;

/** What a document is read with. */
export interface Each {
  readonly schema: Schema;
  readonly keys: string;
  /** The read options for a document that begins with these bytes. */
  readonly options: (head: Uint8Array) => Reading;
  readonly host: Host;
}

/** The valid records of a document. Its issues come all together, in one error at its end or at the limit on issues. */
async function* recordsIn<T>(
  path: string,
  { schema, keys, options: optionsFor, host }: Each,
  present: (value: unknown, parent: Parent) => T,
): AsyncGenerator<T> {
  const chunks = chunksOfInput(path, host);
  const head = (await chunks.next()).value ?? new Uint8Array();
  const options = optionsFor(head);
  const { limits } = options;
  const issues: XmlIssue[] = [];
  const onError = (error: XmlError): void => {
    if (issues.push(...error.issues) <= limits.issues) return;
    const [{ xml }] = issues.splice(limits.issues);
    throw errorOf([issueAt({ ...xml, rule: "limit" }, pastLimit("There are more issues", "issues", limits))]);
  };
  async function* source(): AsyncGenerator<Uint8Array> {
    yield head;
    yield* chunks;
  }
  // With no --root the value is `{ kind, value }`, but the keys that a user sees are those of the root element.
  const isTagged = planOf(schema).root.kind === "choice" && !/^value(\.|$)/.test(keys);
  try {
    for await (const record of eachRecord(
      schema,
      source(),
      isTagged ? `value.${keys}` : keys,
      { ...options, onError },
      present,
    ))
      if (issues.length === 0) yield record;
  } catch (error) {
    if (!(error instanceof $ZodError)) throw error;
    issues.push(...(error.issues as XmlIssue[]));
  } finally {
    await chunks.return(undefined);
  }
  if (issues.length > 0) throw errorOf(issues);
}

export async function validateEach(path: string, each: Each): Promise<{ error?: XmlError }> {
  try {
    for await (const _ of recordsIn(path, each, () => undefined));
    return {};
  } catch (error) {
    if (!(error instanceof $ZodError)) throw error;
    return { error: error as XmlError };
  }
}

/** By the record's node, not its schema, which alone would lack the names and types that it has from the document. */
function jsonOf(value: unknown, { level, types }: Parent): string {
  const { item } = level.field.node as RepeatNode;
  const encoder = Object.assign(new JsonEncoder(false), { types });
  const encoded = encodePresent(encoder, item, value);
  if (encoder.issues.length > 0) throw errorOf(issuesInValue(encoder, item, value));
  return JSON.stringify(toJson(item, encoded, false));
}

/** Lines are gathered up to about this many characters. */
const BATCH = 65_536;

/** A document's records as JSON Lines, some at a time. They end at the first issue. */
export async function* jsonLines(path: string, each: Each, newline: string): AsyncGenerator<string> {
  let lines = "";
  try {
    for await (const line of recordsIn(path, each, jsonOf)) {
      lines += line + newline;
      if (lines.length < BATCH) continue;
      const batch = lines;
      lines = "";
      yield batch;
    }
  } finally {
    if (lines !== "") yield lines;
  }
}
