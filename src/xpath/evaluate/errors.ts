/** What XPath calls a dynamic error or a type error. It is common, so it is no `Error`, whose stack is costly. */
export class DynamicError {
  constructor(readonly message: string) {}
}

/** The evaluation went past a limit, so the test has no answer. */
export class LimitError extends Error {}

export function fail(reason: string): never {
  throw new DynamicError(reason);
}

/** What `work` gives, or undefined for a dynamic error. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof DynamicError) return undefined;
    throw error;
  }
}
