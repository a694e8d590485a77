/** Whether two values have the same types and contents. A property that is undefined counts as absent. */
export function sameValue(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  if (a instanceof Date || b instanceof Date) return a instanceof Date && b instanceof Date && +a === +b;
  if (Symbol.iterator in a && Symbol.iterator in b) {
    const [x, y] = [[...(a as Iterable<unknown>)], [...(b as Iterable<unknown>)]];
    return x.length === y.length && x.every((item, index) => sameValue(item, y[index]));
  }
  if ((a.constructor ?? Object) !== (b.constructor ?? Object) && !Object.hasOwn(a, "constructor")) return false;
  const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
  // A class such as URL or RegExp has no properties to compare.
  if (keys.size === 0 && typeof a.toString === "function" && typeof b.toString === "function")
    return String(a) === String(b);
  return [...keys].every((key) => sameValue((a as Record<string, unknown>)[key], (b as Record<string, unknown>)[key]));
}
