import { count, show } from "../restrictions/messages.js";
import { isDictionary } from "../validation/record.js";
import type { Validation } from "../validation/validation.js";
import type { Expectation } from "./patcher.js";
import { compare, valueAt } from "./values.js";

/** Where what was read is not what was expected, if anywhere. A draft may leave out an empty array. */
function firstDifference(expected: unknown, found: unknown): PropertyKey[] | undefined {
  const isNone = (value: unknown): boolean => value === undefined || (Array.isArray(value) && value.length === 0);
  if (compare(expected, found) !== false || (isNone(expected) && isNone(found))) return undefined;
  const areLists = Array.isArray(expected) && Array.isArray(found) && expected.length === found.length;
  if (!areLists && !(isDictionary(expected) && isDictionary(found))) return [];
  const keys = areLists
    ? expected.keys()
    : new Set([...Object.keys(expected as object), ...Object.keys(found as object)]);
  for (const key of keys) {
    const below = firstDifference(valueAt(expected, [key]), valueAt(found, [key]));
    if (below !== undefined) return [key, ...below];
  }
  return undefined;
}

/** Reports each change that the edited document does not give back. */
export function verify(run: Validation, expectations: readonly Expectation[], value: unknown): void {
  for (const { path, value: expected, isCount } of expectations) {
    const found = valueAt(value, path);
    const length = Array.isArray(found) ? found.length : 0;
    if (isCount && length !== expected) {
      run.reportAt(path, `The edited document would be read back with ${count(length, "item")} here, not ${expected}`);
    }
    const below = isCount ? undefined : firstDifference(expected, found);
    if (below === undefined) continue;
    const [got, wanted] = [found, expected]
      .map((one) => valueAt(one, below))
      .map((one) => (one === undefined ? "nothing" : show(one)));
    run.reportAt([...path, ...below], `The edited document would be read back with ${got} here, not ${wanted}`);
  }
}
