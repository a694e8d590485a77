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
  let state: "idle" | "waiting" | "done" = "idle";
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
    else if (state === "waiting") {
      // An iterator that is waiting would not answer before its next chunk. A Node stream can be ended at once.
      Promise.resolve(iterator.return?.()).catch(() => {});
      (source as { destroy?: () => void }).destroy?.();
    }
  }
}
