import type * as z from "zod";
import { planOf } from "../../plan/plan.js";
import { owning } from "../../text/abortable.js";
import { TextError } from "../../text/error.js";
import { errorOf, isStackOverflow, issueOfError } from "../../validation/issue.js";
import { refuseRules } from "../../validation/rules.js";
import { chunksOf, type MessagesOptions, type StreamSource } from "../document/stream.js";
import { limitsOf } from "../options.js";
import type { Parent } from "./parent.js";
import { levelOf } from "./path.js";
import type { RecordAt, RecordPath } from "./path-type.js";
import { Walk } from "./walk.js";

/** The options of `xml.stream`, less its `path`. `limits.recordSize` bounds each record, and what a parent has beside them. */
export interface RecordsOptions extends MessagesOptions {}

type Presenter<T> = (value: unknown, parent: Parent) => T;

async function* drive<T>(
  walk: Walk,
  source: StreamSource,
  options: RecordsOptions,
  present: Presenter<T>,
): AsyncGenerator<T, void> {
  const { signal, onError } = options;
  const chunks = chunksOf(source, signal);
  const events = walk.events();
  const advance = (): ReturnType<typeof events.next> => {
    try {
      return events.next();
    } catch (error) {
      throw error instanceof TextError || isStackOverflow(error) ? errorOf([issueOfError(error)]) : error;
    }
  };
  try {
    for (let step = advance(); !step.done; step = advance()) {
      const event = step.value;
      if (event === undefined) {
        const chunk = await chunks.next();
        if (chunk.done) walk.reader.end();
        else walk.reader.push(chunk.value);
        continue;
      }
      if (event instanceof Promise) await event;
      signal?.throwIfAborted();
      if ("parent" in event) yield present(event.value, event.parent);
      else if (!Array.isArray(event)) continue;
      else if (onError === undefined) throw errorOf(event);
      else onError(errorOf(event, false));
    }
  } finally {
    await chunks.return(undefined);
  }
}

/** `records`, for a caller that makes something else of each. */
export function eachRecord<T>(
  schema: z.core.$ZodType,
  source: StreamSource,
  path: string,
  options: RecordsOptions,
  present: Presenter<T>,
): AsyncGenerator<T, void> {
  return owning(source, () => {
    refuseRules(options, "by xml.records, which never holds the whole document: use xml.parse");
    const limits = limitsOf(options);
    const plan = planOf(schema);
    return drive(new Walk(plan, levelOf(plan, path), options, limits), source, options, present);
  });
}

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
  const present: Presenter<unknown> = (value, { objects }) => ({ value, parents: objects.slice() });
  return eachRecord(schema, source, path as string, options, present as Presenter<RecordAt<z.output<S>, Path>>);
}
