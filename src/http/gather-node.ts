import { Gathering, MAX_BYTES } from "./gather.js";
import type { NodeMessage } from "./message.js";

/**
 * Lets go of a message that is no longer wanted. A request's socket must live to carry the answer, and many clients
 * read no answer until they have sent everything, so some more is read and dropped.
 */
function abandon(message: NodeMessage): void {
  let dropped = 0;
  message.on("error", () => {});
  message.on("data", (chunk) => {
    dropped += (chunk as Uint8Array).length;
    if (dropped > MAX_BYTES) message.pause();
  });
}

/** The bytes of a Node message, or undefined once they pass the limit. */
export function gatherNode(
  message: NodeMessage,
  maxBytes: number,
  signal: AbortSignal,
): Promise<Uint8Array | undefined> {
  return new Promise((resolve, reject) => {
    const gathering = new Gathering(maxBytes);
    const settle = (outcome: () => void): void => {
      for (const [event, listener] of listeners) message.off(event, listener);
      signal.removeEventListener("abort", onAbort);
      if (!message.readableEnded) abandon(message);
      outcome();
    };
    const fail = (error: unknown): void => settle(() => reject(error));
    const onAbort = (): void => fail(signal.reason);
    const listeners = Object.entries({
      data(chunk: unknown): void {
        const bytes = typeof chunk === "string" ? new TextEncoder().encode(chunk) : (chunk as Uint8Array);
        if (!gathering.add(bytes)) settle(() => resolve(undefined));
      },
      end: (): void => settle(() => resolve(gathering.bytes)),
      error: fail,
      close: (): void => fail(new Error("the connection closed")),
    });

    if (message.destroyed) return fail(new Error("the connection closed"));
    for (const [event, listener] of listeners) message.on(event, listener);
    signal.addEventListener("abort", onAbort);
    message.resume();
  });
}
