import { isDictionary, ownValue } from "../builders/any-element.js";
import { isBytes, isDate, isPlain } from "../text/realm.js";
import { verbatims } from "../validation/encode/verbatim.js";
import { sameValue } from "../validation/equal.js";
import { errorOf, issueOfError } from "../validation/issue.js";

/** Whether a value is a date, a time or a duration of ours, which nobody can change. */
function isImmutable(value: object): boolean {
  return "compare" in value && Symbol.toStringTag in value;
}

type Fields = Record<string, unknown>;

function isPlainObject(value: object): value is Fields {
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || (prototype !== null && isPlain(value));
}

/** An array of the original that has objects, and what was made of it. */
export interface CopiedArray {
  readonly original: unknown[];
  /** The copies of its items, in their first order. A moved item is known by these. */
  readonly items: unknown[];
  /** Where in the copy it was put. */
  readonly holder: object;
  readonly key: PropertyKey;
}

/** An unfrozen copy of a value that shares nothing with it which could be changed. */
export class Copy {
  readonly arrays: CopiedArray[] = [];
  private readonly path: PropertyKey[] = [];
  private twin: { value: unknown } | undefined = undefined;

  constructor(
    readonly value: unknown,
    /** Makes the value once more. Only its codecs know how to make another instance of a user's class. */
    private readonly remake: () => unknown,
  ) {
    this.detach(this, "value");
  }

  /** Replaces a part of the original with its copy. */
  private detach<Holder extends object>(holder: Holder, key: keyof Holder): void {
    const original = holder[key];
    if (typeof original !== "object" || original === null) return;
    this.path.push(key);
    const copy = this.copyObject(original);
    this.path.pop();
    holder[key] = copy as typeof original;
    if (Array.isArray(original) && original.some((item) => typeof item === "object")) {
      this.arrays.push({ original, items: (copy as unknown[]).slice(), holder, key });
    }
  }

  private copyObject(value: object): unknown {
    if (Array.isArray(value)) {
      const copy = value.slice();
      for (let index = 0; index < copy.length; index++) this.detach(copy, index);
      return copy;
    }
    if (isPlainObject(value)) {
      const copy = { ...value };
      for (const key in value) if (typeof value[key] === "object") this.detach(copy, key);
      return copy;
    }
    if (isImmutable(value)) return value;
    if (isDate(value) && value.constructor.name === "Date") return new Date(value);
    if (isBytes(value) && value.constructor.name === "Uint8Array") return value.slice();
    this.twin ??= { value: this.remake() };
    const twin = valueAt(this.twin.value, this.path.slice(1)) as object;
    if (!Object.isFrozen(twin) || Object.keys(twin).length === 0) return twin;
    return Object.assign(Object.create(Object.getPrototypeOf(twin)), twin);
  }
}

/** Where `limits.depth` has been lifted, a value may be too deep for the call stack. That is an issue, as in reading. */
export function withinStack<T>(walk: () => T): T {
  try {
    return walk();
  } catch (error) {
    throw errorOf([issueOfError(error)]);
  }
}

export function valueAt(value: unknown, path: readonly PropertyKey[]): unknown {
  return path.reduce(
    (part, key) =>
      typeof part === "object" && part !== null ? ownValue(part as Record<string, unknown>, key as string) : undefined,
    value,
  );
}

/**
 * Whether two values are the same. Undefined means that they look it, but have instances that may hide their state.
 * `changed` is given the objects of `b` on the way to the first difference, each with its counterpart.
 */
export function compare(a: unknown, b: unknown, changed?: Map<unknown, unknown>): boolean | undefined {
  if (Object.is(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  // The text of `xml.verbatim` may differ where its value does not, as in a signature that was skipped.
  if (changed && verbatims.support?.has(b)) return false;
  if (Array.isArray(a) && Array.isArray(b)) return compareArrays(a, b, changed);
  if (isPlainObject(a) && isPlainObject(b)) return compareObjects(a, b, changed);
  return sameValue(a, b) && (isImmutable(a) || isDate(a) || isBytes(a) || undefined);
}

function compareArrays(a: unknown[], b: unknown[], changed?: Map<unknown, unknown>): boolean | undefined {
  let verdict: boolean | undefined = a.length === b.length;
  for (let at = 0; at < a.length && verdict !== false; at++) verdict = both(verdict, compare(a[at], b[at], changed));
  if (verdict === false) changed?.set(b, a);
  return verdict;
}

function compareObjects(a: Fields, b: Fields, changed?: Map<unknown, unknown>): boolean | undefined {
  let verdict: boolean | undefined = true;
  let isFlat = true;
  for (const key in a) {
    // Every object inherits keys such as `constructor`, which are no part of its value.
    const given = b[key];
    const part = typeof given === "function" || key === "__proto__" ? ownValue(b, key) : given;
    isFlat &&= typeof part !== "object";
    verdict = both(verdict, compare(a[key], part, changed));
    if (verdict === false) break;
  }
  if (verdict !== false) for (const key in b) if (b[key] !== undefined && !Object.hasOwn(a, key)) verdict = false;
  // A few simple values cost less to compare again than to remember.
  if (verdict === false && !isFlat) changed?.set(b, a);
  return verdict;
}

function both(a: boolean | undefined, b: boolean | undefined): boolean | undefined {
  return b === true ? a : b;
}

/** A string that equal values share. */
export function fingerprint(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null || isBytes(value)) return String(value);
  if (isDate(value)) return String(+value);
  if (Symbol.iterator in value) return `[${Array.from(value as Iterable<unknown>, fingerprint)}]`;
  const entries = Object.entries(value).filter(([, part]) => part !== undefined);
  if (entries.length === 0 && !isDictionary(value)) return String(value);
  return `{${entries.map(([key, part]) => `${key}:${fingerprint(part)}`).sort()}}`;
}

/** A part of the new value, and what the edited document gives in its place. */
export interface Pair {
  readonly wanted: unknown;
  readonly found: unknown;
}

export function pairAt({ wanted, found }: Pair, key: PropertyKey): Pair {
  return { wanted: valueAt(wanted, [key]), found: valueAt(found, [key]) };
}
