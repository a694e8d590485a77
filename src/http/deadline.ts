/** How long anything may take by default, in milliseconds. */
export const TIMEOUT = 30_000;

/** Timers fire at once when given more than this. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** A time or size that the user may have set, checked. */
export function boundOf(name: string, given: number | undefined, fallback: number): number {
  if (given === undefined) return fallback;
  if (typeof given === "number" && given > 0) return given;
  throw new TypeError(`${name} must be a number above 0, or Infinity for no limit; found ${String(given)}`);
}

/** `setTimeout`, for a delay that may be `Infinity`. */
export function startTimer(delay: number, action: () => void): ReturnType<typeof setTimeout> | undefined {
  return delay === Infinity ? undefined : setTimeout(action, Math.min(delay, LONGEST_DELAY));
}

/**
 * Runs work until the user's signal aborts or the time is up, and then rejects with the signal's reason or with
 * `late`'s error, even if the work pays no heed to the signal that it is given.
 */
export async function withDeadline<T>(
  options: { signal?: AbortSignal; timeout?: number },
  late: (allowance: string) => Error,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const { signal } = options;
  const timeout = boundOf("timeout", options.timeout, TIMEOUT);
  signal?.throwIfAborted();
  const stop = new AbortController();
  const stopped = new Promise<never>((_, reject) => {
    stop.signal.addEventListener("abort", () => reject(stop.signal.reason));
  });
  const onAbort = (): void => stop.abort(signal?.reason);
  signal?.addEventListener("abort", onAbort);
  const timer = startTimer(timeout, () => stop.abort(late(`${timeout} ms (raise it with the timeout option)`)));
  try {
    return await Promise.race([stopped, work(stop.signal)]);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", onAbort);
  }
}
