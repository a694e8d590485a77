import type * as z from "zod";
import type { IsTuple, Writable } from "../builders/draft.js";
import { read } from "../read/document/parse.js";
import { told } from "../read/tolerance/skipped.js";
import { isArrayBuffer } from "../text/realm.js";
import { errorOf, issueOfError, valueOrThrow } from "../validation/issue.js";
import type { Schema } from "../zod/definition.js";
import { Origins } from "./children/origins.js";
import { type EditOptions, optionsOf } from "./options.js";
import { rewritten } from "./rewrite.js";
import { Copy, compare } from "./values.js";

/** A value with nothing in it that is `readonly`. Class instances stay as they are. */
type Mutable<T> = T extends readonly (infer Item)[]
  ? IsTuple<T> extends true
    ? { -readonly [K in keyof T]: Mutable<T[K]> }
    : Mutable<Item>[]
  : T extends ReadonlySet<infer Item>
    ? Set<Item>
    : T extends Record<string, unknown>
      ? { -readonly [K in keyof T]: Mutable<T[K]> }
      : T;

/** A function that changes a copy of a document's value, or else the whole new value. */
export type Change<S extends z.core.$ZodType, Given = z.output<S>> =
  NoInfer<(value: Mutable<z.output<S>>) => void> | Writable<S, Given>;

/**
 * Reads a document, applies a change to its value, and gives the document with only the differences rewritten. An
 * invalid source or result is a `ZodError`.
 */
export function edit<S extends z.core.$ZodType, Given = z.output<S>>(
  schema: S,
  source: string,
  change: Change<S, Given>,
  options?: EditOptions,
): string;
export function edit<S extends z.core.$ZodType, Given = z.output<S>>(
  schema: S,
  source: Uint8Array | ArrayBuffer,
  change: Change<S, Given>,
  options?: EditOptions,
): Uint8Array<ArrayBuffer>;
export function edit<S extends z.core.$ZodType, Given = z.output<S>>(
  schema: S,
  source: string | Uint8Array | ArrayBuffer,
  change: Change<S, Given>,
  options?: EditOptions,
): string | Uint8Array<ArrayBuffer>;
export function edit(
  schema: Schema,
  source: string | Uint8Array | ArrayBuffer,
  change: unknown,
  given: EditOptions = {},
): string | Uint8Array {
  const input = typeof source === "string" ? source : bytesOf(source);
  const { first, later: options } = optionsOf(given);
  const old = valueOrThrow(told(read(schema, input, first)));
  const remake = (): unknown => read(schema, input, options).value;
  const copy = typeof change === "function" ? withinStack(() => new Copy(old, remake)) : undefined;
  const returned = copy && (change as (value: unknown) => unknown)(copy.value);
  const next = copy === undefined ? change : copy.value;
  if (typeof (returned as PromiseLike<unknown> | undefined)?.then === "function") {
    Promise.resolve(returned).catch(() => {});
    throw new TypeError("The function of an edit cannot be asynchronous: await what it needs before the edit");
  }

  const result = withinStack(() => {
    const changed = new Map<unknown, unknown>();
    const origins = new Origins(copy);
    const isSame = origins.carriers.size === 0 && compare(old, next, changed);
    return isSame ? input : rewritten(schema, input, { old, next, origins, changed }, options);
  });
  const isValue =
    typeof old === "object" && old !== null
      ? typeof returned === "object" && returned !== null
      : returned !== undefined;
  if (result === input && isValue) {
    throw new TypeError(
      "The function of an edit returned a value and changed nothing: change its argument, or pass the new value in its place",
    );
  }
  if (given.rules !== undefined) valueOrThrow(read(schema, result, { ...options, rules: given.rules }));
  return result;
}

/** Where `limits.depth` has been lifted, a value may be too deep for the call stack. That is an issue, as in reading. */
function withinStack<T>(walk: () => T): T {
  try {
    return walk();
  } catch (error) {
    throw errorOf([issueOfError(error)]);
  }
}

function bytesOf(source: unknown): Uint8Array {
  if (source instanceof Uint8Array) return source;
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  if (isArrayBuffer(source)) return new Uint8Array(source);
  throw new TypeError("Expected the source of an edit as a string or as bytes: a DOM has no text to keep");
}
