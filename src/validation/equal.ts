import { isDate, isPlain } from "../text/realm.js";

/** Whether two values have the same types and contents. A property that is undefined counts as absent. */
export function sameValue(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  if (isDate(a) || isDate(b)) return isDate(a) && isDate(b) && +a === +b;
  if (Symbol.iterator in a && Symbol.iterator in b) {
    const [x, y] = [[...(a as Iterable<unknown>)], [...(b as Iterable<unknown>)]];
    return x.length === y.length && x.every((item, index) => sameValue(item, y[index]));
  }
  if (a.constructor !== b.constructor && !(isPlain(a) && isPlain(b))) return false;
  const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
  // A class such as URL or RegExp has no properties to compare.
  if (keys.size === 0 && typeof a.toString === "function" && typeof b.toString === "function")
    return String(a) === String(b);
  return [...keys].every((key) => sameValue((a as Record<string, unknown>)[key], (b as Record<string, unknown>)[key]));
}
