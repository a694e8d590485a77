import type { Node } from "../plan/node.js";
import type { Payload } from "../zod/effects.js";
import type { Source } from "./source.js";

/** Zod's checks take their value in one of these. All compiled code shares it, to allocate none. */
const payload: Payload = { value: undefined, issues: [] };

function holding(value: unknown): Payload {
  payload.value = value;
  return payload;
}

/** Whether the check that has just run found no issue, and left the value as it was. */
function isUntouched(value: unknown): boolean {
  const untouched = payload.issues.length === 0 && payload.value === value;
  if (!untouched) payload.issues = [];
  payload.value = undefined;
  return untouched;
}

/** A condition for each of a node's pure checks: those that call none of the user's functions. */
export function pureConditions(source: Source, { pureChecks = [] }: Node, value: string): string[] {
  return pureChecks.map(({ test, check }) =>
    test
      ? source.call(test, value)
      : `(${source.call(check, source.call(holding, value))}, ${source.call(isUntouched, value)})`,
  );
}
