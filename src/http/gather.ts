/** The default limit on a body, in bytes. */
export const MAX_BYTES = 10 * 1024 * 1024;

/** The end of a message about a body that is too large. */
export function sizeLimit(maxBytes: number): string {
  return `the limit is ${maxBytes} bytes (raise it with the maxBytes option)`;
}

/** Collects chunks up to a limit. They are copied, so that many tiny ones cost no more than their bytes. */
export class Gathering {
  private buffer = new Uint8Array(0);
  private size = 0;

  constructor(private readonly maxBytes: number) {}

  get bytes(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.size);
  }

  /** Gives false if the chunk would pass the limit. */
  add(chunk: Uint8Array): boolean {
    const size = this.size + chunk.length;
    if (size > this.maxBytes) return false;
    if (size > this.buffer.length) {
      const larger = new Uint8Array(Math.min(this.maxBytes, Math.max(size, 2 * this.buffer.length)));
      larger.set(this.bytes);
      this.buffer = larger;
    }
    this.buffer.set(chunk, this.size);
    this.size = size;
    return true;
  }
}

/** The bytes of a web stream, or undefined once they pass the limit. The stream is cancelled then, and on abort. */
export async function gather(
  stream: ReadableStream<Uint8Array> | null,
  maxBytes: number,
  signal: AbortSignal,
): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const gathering = new Gathering(maxBytes);
  if (stream === null) return gathering.bytes;
  const reader = stream.getReader();
  // Not awaited: one branch of a cloned body is not cancelled until the other is.
  const cancel = (): void => void reader.cancel().catch(() => {});
  signal.addEventListener("abort", cancel);
  try {
    for (;;) {
      signal.throwIfAborted();
      const { done, value } = await reader.read();
      signal.throwIfAborted();
      if (done) return gathering.bytes;
      if (!gathering.add(value)) return undefined;
    }
  } finally {
    signal.removeEventListener("abort", cancel);
    cancel();
  }
}
