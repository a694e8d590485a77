// Under Jest, in `node:vm` and across frames, a built-in may come from another realm, where `instanceof` misses it.

function hasTag(value: unknown, tag: string): boolean {
  return typeof value === "object" && Object.prototype.toString.call(value) === `[object ${tag}]`;
}

export function isBytes(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array || (ArrayBuffer.isView(value) && hasTag(value, "Uint8Array"));
}

export function isArrayBuffer(value: unknown): value is ArrayBuffer {
  return hasTag(value, "ArrayBuffer");
}

/** The bytes of an `ArrayBuffer`, or of any view on one, with no copy. */
export function bytesOf(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return isArrayBuffer(value) ? new Uint8Array(value) : undefined;
}

export function isDate(value: unknown): value is Date {
  return (
    value instanceof Date ||
    (typeof value === "object" && value !== null && "getTime" in value && hasTag(value, "Date"))
  );
}

export function isError(value: unknown): value is Error {
  return value instanceof Error || hasTag(value, "Error") || hasTag(value, "DOMException");
}

export function isPromise(value: unknown): value is Promise<unknown> {
  return hasTag(value, "Promise");
}

export function isUrl(value: unknown): value is URL {
  return hasTag(value, "URL");
}

/** Whether an object was made by a literal or by `Object.create(null)`, and so by no class. */
export function isPlain(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}
