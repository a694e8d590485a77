import type * as z from "zod";
import { planOf } from "../../plan/plan.js";
import { resultOf, type SafeParseResult, valueOrThrow, type XmlIssue } from "../../validation/issue.js";
import type { Schema } from "../../zod/definition.js";
import { limitsOf, type ReadOptions, type XmlInput } from "../options.js";
import { type Reading, told } from "../tolerance/skipped.js";
import { readDocument, readDocumentAsync } from "./document.js";
import { sourceOf } from "./source.js";

/** Reads a document, and leaves it to the caller to tell of what was skipped. */
export function read(schema: Schema, input: XmlInput, options: ReadOptions = {}, lenient = false): Reading {
  const limits = limitsOf(options);
  const plan = planOf(schema);
  return readDocument(plan, sourceOf(input, options, limits, false, plan), options, { limits, lenient });
}

export function readAsync(schema: Schema, input: XmlInput, options: ReadOptions = {}): Promise<Reading> {
  const limits = limitsOf(options);
  const plan = planOf(schema);
  return readDocumentAsync(plan, sourceOf(input, options, limits, true, plan), options, { limits });
}

/** Reads and validates a document, or throws a `ZodError`. */
export function parse<S extends Schema>(schema: S, input: XmlInput, options?: ReadOptions): z.output<S> {
  return valueOrThrow(told(read(schema, input, options)));
}

/** Reads and validates a document. Bad input gives an error in the result, and is never thrown. */
export function safeParse<S extends Schema>(
  schema: S,
  input: XmlInput,
  options?: ReadOptions,
): SafeParseResult<z.output<S>> {
  return resultOf(told(read(schema, input, options)));
}

/** `parse`, for a schema with asynchronous checks or a `resolve` that gives promises. */
export async function parseAsync<S extends Schema>(
  schema: S,
  input: XmlInput,
  options?: ReadOptions,
): Promise<z.output<S>> {
  return valueOrThrow(told(await readAsync(schema, input, options)));
}

/** `safeParse`, for a schema with asynchronous checks or a `resolve` that gives promises. */
export async function safeParseAsync<S extends Schema>(
  schema: S,
  input: XmlInput,
  options?: ReadOptions,
): Promise<SafeParseResult<z.output<S>>> {
  return resultOf(told(await readAsync(schema, input, options)));
}

/** Reads as much of a document as can be read. Text that does not convert is kept as text. */
export function parseLenient(
  schema: Schema,
  input: XmlInput,
  options?: ReadOptions,
): { value: unknown; issues: XmlIssue[] } {
  return told(read(schema, input, options, true));
}
