import type * as z from "zod";
import type { Writable } from "../builders/draft.js";
import { direct } from "../compile/values/walk.js";
import { TextError } from "../text/error.js";
import { type Limits, pastLimit, resolveLimits } from "../text/limits.js";
import { encodePresent } from "../validation/encode/items.js";
import {
  isStackOverflow,
  issueOfError,
  issuesInValue,
  type Outcome,
  resultOf,
  type SafeParseResult,
  valueOrThrow,
} from "../validation/issue.js";
import type { Schema } from "../zod/definition.js";
import { Decoder } from "./decoder.js";
import { DirectJson } from "./direct.js";
import { JsonEncoder } from "./encoder.js";
import { rootOf } from "./plan.js";
import { isDeeperThan, type JsonInput, readJson } from "./syntax/text.js";
import { type JsonValue, toJson } from "./to-json.js";

export interface JsonReadOptions {
  /** The encoding of bytes that are not UTF-8 or UTF-16. A byte order mark outranks it. */
  encoding?: string;
  /** `depth`, `inputSize`, `digits` and `issues` apply to JSON. */
  limits?: Partial<Limits>;
}

export interface JsonWriteOptions {
  /** As the third argument of `JSON.stringify`. */
  indent?: number | string;
  /** Leave out properties that are null. A required one reads back as null; an optional one, as absent. */
  omitNull?: boolean;
}

function guarded(run: () => Outcome): Outcome {
  try {
    return run();
  } catch (error) {
    return { value: undefined, issues: [issueOfError(error)] };
  }
}

function read(schema: Schema, json: (limits: Limits) => unknown, options: JsonReadOptions = {}): Outcome {
  const root = rootOf(schema);
  const decoder = new Decoder(resolveLimits(options.limits));
  return guarded(() => {
    const given = json(decoder.limits);
    try {
      return { value: decoder.decode(root, given), issues: issuesInValue(decoder, root, given) };
    } catch (error) {
      // Unions and free content may use up the call stack before the decoder has counted to the limit.
      const { limits } = decoder;
      if (!isStackOverflow(error) || limits.depth === Infinity || !isDeeperThan(given, limits.depth)) throw error;
      throw new TextError("limit", pastLimit("The value is nested too deeply", "depth", limits));
    }
  });
}

function write<T>(schema: Schema, value: unknown, omitNull: boolean, finish: (json: JsonValue) => T): T {
  const root = rootOf(schema);
  const walk = new DirectJson(new JsonEncoder(omitNull));
  const outcome = guarded(() => {
    if (direct.enabled && walk.run(root, value)) return { value: finish(walk.result as JsonValue), issues: [] };
    const encoder = walk.handTo(new JsonEncoder(omitNull));
    const encoded = encodePresent(encoder, root, value);
    const issues = issuesInValue(encoder, root, value);
    return { value: issues.length === 0 ? finish(toJson(root, encoded, omitNull)) : undefined, issues };
  });
  return valueOrThrow(outcome);
}

/** Reads and validates JSON text, or throws a `ZodError`. */
export function parse<S extends Schema>(schema: S, input: JsonInput, options?: JsonReadOptions): z.output<S> {
  return valueOrThrow(read(schema, (limits) => readJson(input, limits, options?.encoding), options));
}

/** Reads and validates JSON text. Bad input gives an error in the result, and is never thrown. */
export function safeParse<S extends Schema>(
  schema: S,
  input: JsonInput,
  options?: JsonReadOptions,
): SafeParseResult<z.output<S>> {
  return resultOf(read(schema, (limits) => readJson(input, limits, options?.encoding), options));
}

/** Validates a value and writes it as JSON text, or throws a `ZodError`. */
export function stringify<S extends Schema, Given = z.output<S>>(
  schema: S,
  value: Writable<S, Given>,
  options: JsonWriteOptions = {},
): string {
  return write(schema, value, options.omitNull === true, (json) => JSON.stringify(json, null, options.indent));
}

/** Validates a value and gives its JSON form, in which there are only strings, numbers, booleans, arrays and objects. */
export function encode<S extends Schema, Given = z.output<S>>(schema: S, value: Writable<S, Given>): JsonValue {
  return write(schema, value, false, (json) => json);
}

/** Validates a JSON form and gives its value, or throws a `ZodError`. */
export function decode<S extends Schema>(schema: S, json: unknown, options?: JsonReadOptions): z.output<S> {
  return valueOrThrow(read(schema, () => json, options));
}
