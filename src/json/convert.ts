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
  type XmlIssue,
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
  /** Whether a key that the schema lacks is an issue or is dropped. By default, it is an issue in strict objects. */
  unknownKeys?: "error" | "ignore";
}

export interface JsonWriteOptions {
  /** As the third argument of `JSON.stringify`. */
  indent?: number | string;
  /** Leave out properties that are null. A required one reads back as null; an optional one, as absent. */
  omitNull?: boolean;
  /** Leave out properties whose value is their `.default()`. */
  omitDefaults?: boolean;
}

function guarded(run: () => Outcome): Outcome {
  try {
    return run();
  } catch (error) {
    return { value: undefined, issues: [issueOfError(error)] };
  }
}

/** Validates the JSON form that `json` gives, which may throw for text that it cannot parse. */
export function read(
  schema: Schema,
  json: (limits: Limits) => unknown,
  options: JsonReadOptions = {},
  lenient = false,
): Outcome {
  const root = rootOf(schema);
  const decoder = new Decoder(resolveLimits(options.limits), options.unknownKeys, lenient);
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

/** Validates a value, and gives what `finish` makes of its JSON form. */
export function write(
  schema: Schema,
  value: unknown,
  { omitNull = false, omitDefaults }: JsonWriteOptions,
  finish = (json: JsonValue): unknown => json,
): Outcome {
  const root = rootOf(schema);
  const walk = new DirectJson(new JsonEncoder(omitNull, omitDefaults));
  return guarded(() => {
    if (direct.enabled && !omitDefaults && walk.run(root, value))
      return { value: finish(walk.result as JsonValue), issues: [] };
    const encoder = walk.handTo(new JsonEncoder(omitNull, omitDefaults));
    const encoded = encodePresent(encoder, root, value);
    const issues = issuesInValue(encoder, root, value);
    return { value: issues.length === 0 ? finish(toJson(root, encoded, omitNull)) : undefined, issues };
  });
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

/** Reads as much of a JSON text as can be read. What does not convert is kept as the JSON has it. */
export function parseLenient(
  schema: Schema,
  input: JsonInput,
  options?: JsonReadOptions,
): { value: unknown; issues: XmlIssue[] } {
  return read(schema, (limits) => readJson(input, limits, options?.encoding), options, true);
}

/** Validates a value and writes it as JSON text, or throws a `ZodError`. */
export function stringify<S extends Schema, Given = z.output<S>>(
  schema: S,
  value: Writable<S, Given>,
  options: JsonWriteOptions = {},
): string {
  return valueOrThrow(write(schema, value, options, (json) => JSON.stringify(json, null, options.indent)));
}

/** Validates a value and gives its JSON form, in which there are only strings, numbers, booleans, arrays and objects. */
export function encode<S extends Schema, Given = z.output<S>>(schema: S, value: Writable<S, Given>): JsonValue {
  return valueOrThrow(write(schema, value, {}));
}

/** Validates a JSON form and gives its value, or throws a `ZodError`. */
export function decode<S extends Schema>(schema: S, json: unknown, options?: JsonReadOptions): z.output<S> {
  return valueOrThrow(read(schema, () => json, options));
}
