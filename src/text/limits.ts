/** Bounds on what untrusted input may cost. `Infinity` lifts one. */
export interface Limits {
  /** How deeply elements nest. */
  depth: number;
  /** The size of a whole document: bytes for bytes, UTF-16 code units for a string. Streams have `recordSize`. */
  inputSize: number;
  /** The size of one streamed record or message, in UTF-16 code units. */
  recordSize: number;
  /** Attributes on one element, namespace declarations included. */
  attributes: number;
  /** The text that entities, attribute defaults and inclusions add to one document, in UTF-16 code units. */
  entityExpansion: number;
  /** Digits in one number. */
  digits: number;
  /** Issues reported for one document. */
  issues: number;
  /** Steps that assertions and alternatives take in one document, beyond those that its size allows them. */
  xpathSteps: number;
}

const defaults: Limits = {
  depth: 512,
  inputSize: 268_435_456,
  recordSize: 16_777_216,
  attributes: 1024,
  entityExpansion: 4_000_000,
  digits: 4096,
  issues: 100,
  xpathSteps: 20_000_000,
};

/** The limits in force, given those that the user set. */
export function resolveLimits(given: Partial<Limits> | undefined): Limits {
  if (given === undefined) return defaults;
  const limits = { ...defaults };
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(defaults, name)) {
      throw new TypeError(`There is no limit "${name}"; the limits are ${Object.keys(defaults).join(", ")}`);
    }
    if (typeof value !== "number" || !(value >= 0)) throw new TypeError(`limits.${name} must be a number, 0 or more`);
    limits[name as keyof Limits] = value;
  }
  return limits;
}

/** The message for input that is past a limit: `what` is, say, "The document is too large". */
export function pastLimit(what: string, name: keyof Limits, limits: Limits): string {
  return `${what}: the limit is ${limits[name]} (raise it with limits.${name})`;
}

/** The limits for reading what we have written ourselves. */
export function withoutBounds(limits: Limits = defaults): Limits {
  return { ...limits, depth: Infinity, attributes: Infinity, inputSize: Infinity, digits: Infinity };
}
