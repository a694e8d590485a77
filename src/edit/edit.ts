import type * as z from "zod";
import type { Writable } from "../builders/draft.js";
import type { Editable } from "../builders/editable.js";
import { planFor } from "../plan/plan.js";
import { read } from "../read/document/parse.js";
import { told } from "../read/tolerance/skipped.js";
import { isArrayBuffer } from "../text/realm.js";
import { valueOrThrow } from "../validation/issue.js";
import type { Schema } from "../zod/definition.js";
import { Origins } from "./children/origins.js";
import { acceptDrafts, addersIn } from "./drafts.js";
import { type EditOptions, optionsOf } from "./options.js";
import { rewritten } from "./rewrite.js";
import { Copy, compare, withinStack } from "./values.js";

/** A function that changes a copy of a document's value, or else the whole new value. */
export type Change<S extends z.core.$ZodType, Given = z.output<S>> =
  NoInfer<(value: Editable<S>) => void> | Writable<S, Given>;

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
  const adders = copy && addersIn(change);
  if (adders?.length) withinStack(() => acceptDrafts(planFor(schema, old).root, copy?.value, adders));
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

function bytesOf(source: unknown): Uint8Array {
  if (source instanceof Uint8Array) return source;
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  if (isArrayBuffer(source)) return new Uint8Array(source);
  throw new TypeError("Expected the source of an edit as a string or as bytes: a DOM has no text to keep");
}
