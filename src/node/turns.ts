import { withDeadline } from "../http/deadline.js";

/** By a file's real path, the end of the last work that is waiting for it. */
const queues = new Map<string, Promise<unknown>>();

/** Runs work on a file once all that this process asked for earlier has ended. `signal` ends the wait. */
export async function inTurn<T>(realPath: string, signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
  const earlier = queues.get(realPath) ?? Promise.resolve();
  // The wait has no time limit of its own, as each call before it has one.
  const result = withDeadline({ signal, timeout: Infinity }, Error, () => earlier).then(work);
  const ended = Promise.allSettled([earlier, result]).then(() => {
    if (queues.get(realPath) === ended) queues.delete(realPath);
  });
  queues.set(realPath, ended);
  return result;
}
