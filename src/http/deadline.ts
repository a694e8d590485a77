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
 * `late`'s error, even if the work pays no heed to the signal that it is given. That is made only once it is asked for,
 * since it costs Node more than the reading of a small body.
 */
export async function withDeadline<T>(
  options: { signal?: AbortSignal; timeout?: number },
  late: (allowance: string) => Error,
  work: (stop: Pick<AbortController, "signal">) => Promise<T>,
): Promise<T> {
  const { signal } = options;
  const timeout = boundOf("timeout", options.timeout, TIMEOUT);
  signal?.throwIfAborted();
  const stop = new AbortController();
  let fail: (reason: unknown) => void;
  const end = (reason: unknown): void => {
    fail(reason);
    stop.abort(reason);
  };
  const onAbort = (): void => end(signal?.reason);
  signal?.addEventListener("abort", onAbort);
  const timer = startTimer(timeout, () => end(late(`${timeout} ms (raise it with the timeout option)`)));
  try {
    return await new Promise((resolve, reject) => {
      fail = reject;
      work(stop).then(resolve, reject);
    });
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", onAbort);
  }
}
