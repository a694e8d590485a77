// `--each`: documents that are read record by record, and so may have any size.

import { $ZodError } from "zod/v4/core";
import { JsonEncoder } from "../json/encoder.js";
import { toJson } from "../json/to-json.js";
import type { RepeatNode } from "../plan/node.js";
import { planOf } from "../plan/plan.js";
import { pump } from "../read/document/pump.js";
import type { Parent } from "../read/records/parent.js";
import { Walk } from "../read/records/walk.js";
import { abortable } from "../text/abortable.js";
import { pastLimit } from "../text/limits.js";
import { encodePresent } from "../validation/encode/items.js";
import { errorOf, issueAt, issuesInValue, type XmlError, type XmlIssue } from "../validation/issue.js";
import type { Schema } from "../zod/definition.js";
import type { Flags } from "./command.js";
import { chunksOfInput, labelOf } from "./files/inputs.js";
import type { Write } from "./files/output.js";
import type { Reading } from "./reading.js";
import { type Host, printable } from "./terminal.js";

export const eachFlags = {
  each: { value: "path", help: "Read record by record, at keys such as stmt.ntry, for a file of any size" },
} as const satisfies Flags;

/** What a document is read with. */
interface Each {
  readonly schema: Schema;
  readonly keys: string;
  /** The read options for a document that begins with these bytes. */
  readonly optionsFor: (head: Uint8Array) => Reading;
  readonly host: Host;
}

/** Where JSON Lines go. The signal ends the reading, even while the input is silent. */
interface Output {
  readonly write: Write;
  readonly newline: string;
  readonly signal?: AbortSignal;
}

/** Gives the issues of a document, up to their limit. The output gets the records before the first of them. */
export async function readEach(
  path: string,
  { schema, keys, optionsFor, host }: Each,
  output?: Output,
): Promise<XmlIssue[]> {
  const chunks = abortable(chunksOfInput(path, host), output?.signal);
  const head = (await chunks.next()).value ?? new Uint8Array();
  const options = optionsFor(head);
  const { limits } = options;
  const issues: XmlIssue[] = [];
  const onError = (error: XmlError): void => {
    if (issues.push(...error.issues) <= limits.issues) return;
    const [{ xml }] = issues.splice(limits.issues);
    throw errorOf([issueAt({ ...xml, rule: "limit" }, pastLimit("There are more issues", "issues", limits))]);
  };
  const lines: string[] = [];
  let isEmpty = true;
  const flush = (): unknown => lines.length > 0 && output?.write(lines.splice(0).join(""));
  async function* source(): AsyncGenerator<Uint8Array> {
    for (let chunk = head; chunk !== undefined; chunk = (await chunks.next()).value) {
      yield chunk;
      await flush();
    }
  }
  try {
    // With no --root the value is `{ kind, value }`, but the keys that a user sees are those of the root element.
    const isTagged = planOf(schema).root.kind === "choice" && !/^value(\.|$)/.test(keys);
    const walk = new Walk(schema, isTagged ? `value.${keys}` : keys, options);
    for await (const { value } of pump(source(), walk.reader, walk.events(), { onError })) {
      isEmpty = false;
      if (output && issues.length === 0) lines.push(jsonOf(value, walk.parent) + output.newline);
    }
  } catch (error) {
    if (!(error instanceof $ZodError)) throw error;
    issues.push(...(error.issues as XmlIssue[]));
  } finally {
    await chunks.return(undefined);
  }
  await flush();
  // It may well be valid as another of the schema's roots, and so not be the file that was meant.
  if (output && isEmpty && issues.length === 0)
    host.stderr.write(`${printable(labelOf(path))} has no records at ${keys}\n`);
  return issues;
}

/** By the record's node, not its schema, which alone would lack the names and types that it has from the document. */
function jsonOf(value: unknown, { level, types }: Parent): string {
  const { item } = level.field.node as RepeatNode;
  const encoder = Object.assign(new JsonEncoder(false), { types });
  const encoded = encodePresent(encoder, item, value);
  if (encoder.issues.length > 0) throw errorOf(issuesInValue(encoder, item, value));
  return JSON.stringify(toJson(item, encoded, false));
}
