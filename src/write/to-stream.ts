import type * as z from "zod";
import type { State } from "../builders/content/state.js";
import type { StreamDraft, Writable } from "../builders/draft.js";
import { arrayOfLength, maximaOf } from "../plan/counts.js";
import { formatSteps, stepsOf } from "../plan/path.js";
import { type Plan, planOf } from "../plan/plan.js";
import { abortable, close } from "../text/abortable.js";
import type { Encoder } from "../validation/encode/encoder.js";
import { encodePresent } from "../validation/encode/items.js";
import { tokenOf } from "../validation/encode/object.js";
import { errorOf, finalize, issueAt, issueOfError, valueOrThrow } from "../validation/issue.js";
import { refuseRules } from "../validation/rules.js";
import type { Validation } from "../validation/validation.js";
import { encoderFor, writeDocument } from "./document.js";
import type { Emitter, Hole } from "./emitter.js";
import { type Layout, layoutOf, type WriteOptions } from "./options.js";

export interface StreamWriteOptions extends WriteOptions {
  /** Ends the stream with the signal's reason. */
  signal?: AbortSignal;
}

/** Not every version of TypeScript's DOM library knows that a web stream is iterable. */
type ByteStream = ReadableStream<Uint8Array> & AsyncIterable<Uint8Array>;

/** Text is gathered up to about this many characters, unless the items keep it waiting. */
const CHUNK = 32_768;

/** The async iterables in a value, each with its path. */
function iterablesIn(whole: unknown): Map<object, PropertyKey[]> {
  const found = new Map<object, PropertyKey[]>();
  const parts = new Map<unknown, PropertyKey[]>([[whole, []]]);
  for (const [value, path] of parts) {
    if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) continue;
    if (Symbol.asyncIterator in value) found.set(value, path);
    else {
      for (const [key, part] of Array.isArray(value) ? value.entries() : Object.entries(value))
        if (typeof part === "object" && !parts.has(part)) parts.set(part, [...path, key]);
    }
  }
  return found;
}

/** Writes the items of one async iterable, checking each, and their number and order. */
class Filler {
  private count = 0;
  private state: State | undefined;
  private readonly place: number;
  private readonly most: number;

  constructor(
    private readonly hole: Hole,
    private readonly emitter: Emitter,
    private readonly encoder: Encoder,
    private readonly document: { plan: Plan; value: unknown },
  ) {
    const { order = [], field, body } = hole;
    this.place = order.findIndex(({ key }) => key === field.key);
    this.state =
      hole.order && order.slice(0, this.place).reduce((state, token) => state.after(token) as State, body.start);
    this.most = Math.min(...maximaOf(hole.pending.type));
    emitter.writer = hole.writer;
    emitter.types = encoder.types = hole.types;
  }

  write(item: unknown): string {
    const { hole, emitter, encoder } = this;
    let encoded: unknown;
    try {
      encoded = encodePresent(encoder, hole.node.item, item);
      if (encoder.issues.length === 0) emitter.term(hole.node.item, encoded, hole.body);
    } catch (error) {
      throw errorOf([issueOfError(error)]);
    }
    if (this.state !== undefined && encoder.issues.length === 0) {
      this.state = this.state.after(tokenOf(hole.field, encoded));
      if (this.state === undefined) encoder.report("unexpected", "The content model has no place for this item");
    }
    this.check(encoder, item);
    this.check(emitter, item);
    if (++this.count > this.most) this.finish();
    return hole.writer.take();
  }

  finish(): void {
    const { hole, encoder, state } = this;
    const { type } = hole.pending;
    encoder.check(type, arrayOfLength(this.count), 0, type.effects.length);
    const last = hole.order?.slice(this.place + 1).reduce((from, token) => from?.after(token), state);
    if (state !== undefined && !last?.accepting) {
      encoder.report("required", `The content model does not allow ${this.count} items here`);
    }
    this.check(encoder);
  }

  private check({ issues, limits }: Validation, item?: unknown): void {
    if (issues.length === 0) return;
    const { plan, value } = this.document;
    const outer = iterablesIn(value).get(this.hole.pending.items) ?? [];
    const own = stepsOf(this.hole.node, undefined, []).length;
    const steps = stepsOf(plan.root, value, outer);
    const parent = this.hole.body.isObject ? steps.slice(0, steps.length - own) : steps;
    const places = issues.map(({ path }) => {
      const [first, ...below] = item === undefined ? [] : stepsOf(this.hole.node.item, item, path);
      return { path: formatSteps(first ? [...parent, { ...first, nth: this.count + 1 }, ...below] : steps) };
    });
    for (const { path } of issues) path.unshift(...outer, ...(item === undefined ? [] : [this.count]));
    throw errorOf(finalize(issues, limits, () => places));
  }
}

async function* pieces(
  plan: Plan,
  value: unknown,
  layout: Layout,
  options: StreamWriteOptions,
  itemsOf: (iterable: AsyncIterable<unknown>) => AsyncIterable<unknown>,
): AsyncGenerator<string> {
  const emitter = valueOrThrow<Emitter>(writeDocument(plan, value, layout, encoderFor(options, true)));
  const ending = emitter.writer.take();
  let text = emitter.prolog;
  for (const hole of emitter.holes) {
    const filler = new Filler(hole, emitter, encoderFor(options, false), { plan, value });
    yield text + hole.before;
    text = "";
    for await (const item of itemsOf(hole.pending.items)) yield filler.write(item);
    filler.finish();
  }
  if (emitter.holes.length > 0 && emitter.identity.unresolved() !== undefined) {
    const message = "Expected every IDREF to be the ID of an element, found one that is not";
    throw errorOf([issueAt({ rule: "identity", path: "/" }, message)]);
  }
  yield text + ending;
}

/**
 * Writes a document as a stream of bytes, taking an async iterable in place of any array. Items are validated as they
 * come, so an invalid one ends the stream with a `ZodError` before the document is complete.
 */
export function toStream<S extends z.core.$ZodType, Given = z.output<S>>(
  schema: S,
  value: Writable<S, Given, StreamDraft<S>>,
  options: StreamWriteOptions = {},
): ByteStream {
  const begun = new Set<object>();
  const closeTheRest = (): void => {
    for (const iterable of iterablesIn(value).keys()) if (!begun.has(iterable)) close(iterable);
  };
  try {
    return byteStream(planOf(schema), value, options, begun, closeTheRest);
  } catch (error) {
    closeTheRest();
    throw error;
  }
}

/** An iterable that is begun is noted in `begun`, and closed by its loop. `onFailure` is for the others. */
function byteStream(
  plan: Plan,
  value: unknown,
  options: StreamWriteOptions,
  begun: Set<object>,
  onFailure: () => void,
): ByteStream {
  refuseRules(options, "by xml.toStream, which never holds the whole document: use xml.toBytes");
  const layout = layoutOf(options);
  const { bom, encode } = layout.encoding;
  const stop = new AbortController();
  const onAbort = (): void => stop.abort(options.signal?.reason);
  const source = pieces(plan, value, layout, options, (iterable) => {
    begun.add(iterable);
    return abortable(iterable, stop.signal);
  });
  let gathered = "";
  let timer: ReturnType<typeof setTimeout> | undefined;
  const release = (): void => {
    clearTimeout(timer);
    options.signal?.removeEventListener("abort", onAbort);
  };

  return new ReadableStream<Uint8Array>(
    {
      start(controller): void {
        if (options.signal?.aborted) onAbort();
        else options.signal?.addEventListener("abort", onAbort);
        if (bom.length > 0) controller.enqueue(bom);
      },
      async pull(controller): Promise<void> {
        let flushed = false;
        const flush = (): void => {
          clearTimeout(timer);
          timer = undefined;
          if (gathered !== "") controller.enqueue(encode(gathered));
          gathered = "";
          flushed = true;
        };
        try {
          while (!flushed) {
            stop.signal.throwIfAborted();
            const { done, value: piece } = await source.next();
            gathered += piece ?? "";
            if (done || flushed || gathered.length >= CHUNK) flush();
            else timer ??= setTimeout(flush);
            if (!done) continue;
            release();
            controller.close();
          }
        } catch (error) {
          release();
          onFailure();
          source.return(undefined).catch(() => {});
          throw error;
        }
      },
      async cancel(reason): Promise<void> {
        release();
        stop.abort(reason);
        onFailure();
        await source.return(undefined).catch(() => {});
      },
    },
    { highWaterMark: 0 },
  ) as ByteStream;
}
