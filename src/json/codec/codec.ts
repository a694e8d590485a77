import * as z from "zod";
import { Lazy } from "../../plan/node.js";
import { resolveLimits } from "../../text/limits.js";
import { passOn } from "../../validation/issue.js";
import type { Schema } from "../../zod/definition.js";
import { describedLast } from "../../zod/json-schema.js";
import { type JsonReadOptions, read, write } from "../convert.js";
import { Decoder } from "../decoder.js";
import { rootOf } from "../plan.js";
import { Describer } from "../schema.js";
import type { JsonValue } from "../to-json.js";
import { embed } from "./embed.js";

/** A Zod codec between the JSON form and a schema's value, for a framework that validates with Zod. */
export function codec<S extends Schema>(
  schema: S,
  options: Omit<JsonReadOptions, "encoding"> = {},
): z.ZodCodec<z.ZodType<JsonValue, JsonValue>, z.ZodType<z.output<S>, z.output<S>>> {
  const root = rootOf(schema);
  const taken = new Describer(new Decoder(resolveLimits(options.limits), options.unknownKeys));

  // Neither side checks anything: the walks in between do, and to do so again would run the user's codecs twice.
  // Both stand for JSON, since tools describe a response by a schema's output, and send what `encode` gives.
  const side = <T>(describer: Describer): z.ZodType<T, T> => {
    const description = new Lazy(() => describer.describeAll(root));
    const any = describedLast((conversion) => embed(description.get(), conversion), z.any());
    // Generators that walk schemas themselves, as Hono's does, know nothing of `z.any()` but its metadata.
    return Object.defineProperty(any, "meta", { value: () => embed(description.get()) }) as z.ZodType<T, T>;
  };
  return z.codec(side<JsonValue>(taken), side<z.output<S>>(new Describer()), {
    decode: (json, payload) =>
      passOn(
        read(schema, () => json, options),
        payload,
      ),
    encode: (value, payload) => passOn(write(schema, value, {}), payload),
  });
}
