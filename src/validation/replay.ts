import { cached } from "../text/cached.js";
import type { Payload } from "../zod/effects.js";

/**
 * Lets a synchronous binder wait for asynchronous checks. A pass over the document starts every check whose input is
 * ready; once they have answered, the next pass reuses their results and starts the checks that depend on them.
 */
export class Replay {
  waiting: Promise<unknown>[] = [];
  /** How often a result was not there yet. */
  misses = 0;
  private readonly results = new Map<object, Map<string, Payload | undefined>>();

  /** The result of `run` for this owner and place, which is called only once; undefined until it has answered. */
  result(owner: object, place: string, run: () => Payload | Promise<Payload>): Payload | undefined {
    const results = cached(this.results, owner, () => new Map());
    if (!results.has(place)) {
      const result = run();
      results.set(place, result instanceof Promise ? undefined : result);
      if (result instanceof Promise) this.waiting.push(result.then((done) => results.set(place, done)));
    }
    const result = results.get(place);
    if (result === undefined) this.misses++;
    return result && { value: result.value, issues: result.issues.map(copyIssue) };
  }
}

/** Paths are completed in place as an issue travels outwards, so one that is kept for later must be copied. */
export function copyIssue<T extends { path?: PropertyKey[] | undefined; at?: unknown }>(issue: T): T {
  return { ...issue, path: [...(issue.path ?? [])], at: issue.at && { ...issue.at } };
}
