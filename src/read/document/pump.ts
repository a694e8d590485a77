import { abortable, type Chunks } from "../../text/abortable.js";
import { TextError } from "../../text/error.js";
import { isBytes } from "../../text/realm.js";
import type { StreamReader } from "../../text/stream/stream.js";
import { errorOf, isStackOverflow, issueOfError, type XmlError, type XmlIssue } from "../../validation/issue.js";
import type { ReadOptions } from "../options.js";

/** A Node or web stream, or any async iterable of text or bytes. */
export type StreamSource = Chunks<string | Uint8Array>;

export interface MessagesOptions extends ReadOptions {
  /** Ends the iteration with the signal's reason, and closes the source. */
  signal?: AbortSignal;
  /** Is given the error of each invalid record or message, which is then skipped. Without it, the error is thrown. */
  onError?: (error: XmlError) => void;
}

/** A valid item, the issues of an invalid one, something to wait for, or undefined where more of the source is needed. */
export type Event<T> = { readonly item: T } | XmlIssue[] | Promise<unknown> | undefined;

function chunksOf(source: StreamSource): Chunks<string | Uint8Array> {
  if (typeof source === "string" || isBytes(source)) return [source];
  if (["getReader", Symbol.asyncIterator, Symbol.iterator].some((key) => key in Object(source))) return source;
  const found = source?.constructor?.name ?? source;
  throw new TypeError(`Expected the source to be a stream, or an iterable of strings or bytes, found ${found}`);
}

/** Feeds a reader as `events` asks, and gives the items that come of it. The source is closed however that ends. */
export async function* pump<T>(
  source: StreamSource,
  reader: StreamReader<unknown>,
  events: Iterable<Event<T>>,
  { signal, onError }: MessagesOptions,
): AsyncGenerator<T, void> {
  const chunks = abortable(chunksOf(source), signal);
  try {
    for (const event of events) {
      if (event === undefined) {
        const chunk = await chunks.next();
        if (chunk.done) reader.end();
        else reader.push(chunk.value);
      } else if (event instanceof Promise) await event;
      else if ("item" in event) yield event.item;
      else if (onError === undefined) throw errorOf(event);
      else onError(errorOf(event, false));
      signal?.throwIfAborted();
    }
  } catch (error) {
    throw error instanceof TextError || isStackOverflow(error) ? errorOf([issueOfError(error)]) : error;
  } finally {
    await chunks.return(undefined);
  }
}
