/** A Node or web stream, or any iterable of chunks, asynchronous or not. */
export type Chunks<T> = AsyncIterable<T> | Iterable<T> | { getReader(): unknown };

function iteratorOf<T>(source: Chunks<T>): AsyncIterator<T> | Iterator<T> {
  if ("getReader" in source) {
    // Not every browser can iterate over a web stream, and only a reader can be cancelled in the middle of a read.
    const reader = (source as ReadableStream<T>).getReader();
    const cancel = async (): Promise<IteratorResult<T>> => ({ done: true, value: await reader.cancel() });
    return { next: () => reader.read() as Promise<IteratorResult<T>>, return: cancel };
  }
  return Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
}

/** Iterates over a source until a signal says otherwise, even while the source is silent. Leaving early closes it. */
export async function* abortable<T>(source: Chunks<T>, signal: AbortSignal | undefined): AsyncGenerator<T> {
  const iterator = iteratorOf(source);
  let interrupt: ((reason: unknown) => void) | undefined;
  const onAbort = (): void => interrupt?.(signal?.reason);
  signal?.addEventListener("abort", onAbort);
  let state: "new" | "idle" | "waiting" | "done" = "new";
  try {
    for (;;) {
      signal?.throwIfAborted();
      state = "waiting";
      // Racing against one long-lived promise would keep every result alive.
      const { done, value } = await new Promise<IteratorResult<T>>((resolve, reject) => {
        interrupt = reject;
        Promise.resolve(iterator.next()).then(resolve, reject);
      });
      state = done ? "done" : "idle";
      if (done) return;
      yield value;
    }
  } finally {
    signal?.removeEventListener("abort", onAbort);
    if (state === "idle") await iterator.return?.();
    else if (state !== "done") close(source, iterator);
  }
}

/** Closes a source without waiting for it: an iterator that is at work would not answer before its next chunk. */
export function close(source: unknown, iterator?: AsyncIterator<unknown> | Iterator<unknown>): void {
  const stream = source as { on?(event: string, listener: () => void): void; destroy?(): void } | undefined;
  const ignore = (): void => {};
  // A Node stream's iterator closes it only once it has begun. A file that is missing still says so after this.
  stream?.on?.("error", ignore);
  stream?.destroy?.();
  const end = async (): Promise<unknown> => (iterator ?? iteratorOf(source as Chunks<unknown>)).return?.();
  end().catch(ignore);
}

/**
 * Makes a generator that reads a source, and closes that if the generator cannot be made, or is ended before its first
 * step. A generator's own `finally` covers neither.
 */
export function owning<T>(source: unknown, make: () => AsyncGenerator<T, void>): AsyncGenerator<T, void> {
  let generator: AsyncGenerator<T, void>;
  try {
    generator = make();
  } catch (error) {
    close(source);
    throw error;
  }
  let begun = false;
  for (const method of ["next", "return", "throw"] as const) {
    const original = generator[method].bind(generator);
    generator[method] = (value?: unknown) => {
      if (!begun && method !== "next") close(source);
      begun = true;
      return original(value as undefined);
    };
  }
  return generator;
}
