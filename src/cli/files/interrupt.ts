import { setImmediate } from "node:timers/promises";
import { Failure } from "../failure.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

type Interruptible<T> = (checkpoint: () => Promise<void>, interrupt: AbortSignal) => Promise<T>;

/**
 * Runs work that must tidy up before a signal such as Ctrl-C's ends the process. The work calls `checkpoint` wherever it
 * can stop, which throws if a signal has come; or it obeys `interrupt`. Once it has ended, the signal takes its usual course.
 */
export async function deferringSignals<T>(work: Interruptible<T>): Promise<T> {
  const controller = new AbortController();
  let received: NodeJS.Signals | undefined;
  const note = (signal: NodeJS.Signals): void => {
    received ??= signal;
    controller.abort(new Failure(`Interrupted by ${signal}`));
  };
  for (const signal of SIGNALS) process.on(signal, note);
  try {
    return await work(async () => {
      await deliverSignals();
      controller.signal.throwIfAborted();
    }, controller.signal);
  } finally {
    await deliverSignals();
    for (const signal of SIGNALS) process.off(signal, note);
    if (received) process.kill(process.pid, received);
  }
}

/** Node hands signals over when its event loop polls, which it is sure to do only between two immediates. */
async function deliverSignals(): Promise<void> {
  await setImmediate();
  await setImmediate();
}
