import { isBytes, isDate } from "../../text/realm.js";

/** What there is in an object that freezing does not protect. */
function contentsOf(object: object): ArrayLike<unknown> | undefined {
  if (isBytes(object)) return Uint8Array.from(object);
  if (isDate(object)) return [object.getTime()];
  if (object instanceof Set) return [...object];
  return object instanceof Map ? [...object].flat() : undefined;
}

function isSame(a: ArrayLike<unknown>, b: ArrayLike<unknown>): boolean {
  return a.length === b.length && Array.prototype.every.call(a, (item, index) => Object.is(item, b[index]));
}

/** The objects within a value, itself included. One for which `descends` says no is not looked into. */
export function objectsIn(value: unknown, descends: (object: object) => boolean = () => true): Set<object> {
  const all = new Set<object>();
  const add = (part: unknown): unknown => typeof part === "object" && part !== null && all.add(part);
  add(value);
  for (const object of all) {
    if (isBytes(object) || !descends(object)) continue;
    for (const part of (contentsOf(object) as unknown[] | undefined) ?? Object.values(object)) add(part);
  }
  return all;
}

/** Freezes a value throughout. Gives a function that says whether the parts that cannot be frozen are still the same. */
export function freeze(value: unknown): () => boolean {
  const watched: [object, ArrayLike<unknown>][] = [];
  for (const object of objectsIn(value)) {
    const contents = contentsOf(object);
    if (contents === undefined) Object.freeze(object);
    else watched.push([object, contents]);
  }
  return () => watched.every(([object, contents]) => isSame(contents, contentsOf(object) as ArrayLike<unknown>));
}
