import type * as z from "zod";
import { owning } from "../../text/abortable.js";
import { type MessagesOptions, pump, type StreamSource } from "../document/pump.js";
import type { RecordAt, RecordPath } from "./path-type.js";
import { Walk } from "./walk.js";

/** The options of `xml.stream`, less its `path`. `limits.recordSize` bounds each record, and what a parent has beside them. */
export interface RecordsOptions extends MessagesOptions {}

/**
 * Validates a document of any size, and gives the items of one of its arrays one by one, each with the objects around it.
 * `path` is the keys that lead to that array, such as `"statements.entries"`.
 */
export function records<S extends z.core.$ZodType, Path extends string>(
  schema: S,
  source: StreamSource,
  path: RecordPath<z.output<S>, Path>,
  options: RecordsOptions = {},
): AsyncGenerator<RecordAt<z.output<S>, Path>, void> {
  return owning(source, () => {
    const walk = new Walk(schema, path, options);
    return pump(source, walk.reader, walk.events(), options) as AsyncGenerator<RecordAt<z.output<S>, Path>, void>;
  });
}
