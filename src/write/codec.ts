import * as z from "zod";
import { safeParse, safeParseAsync } from "../read/document/parse.js";
import type { ReadOptions } from "../read/options.js";
import { onceEach } from "../text/reader/repair.js";
import { type Outcome, passOn } from "../validation/issue.js";
import { isAsyncError } from "../zod/issues.js";
import type { WriteOptions } from "./options.js";
import { write } from "./stringify.js";

/** A Zod codec between XML text and a schema's value, and so a Standard Schema. */
export function codec<S extends z.core.$ZodType>(
  schema: S,
  options?: ReadOptions & WriteOptions,
): z.ZodCodec<z.ZodString, z.ZodType<z.output<S>, z.output<S>>> {
  const outcome = ({ data, error }: ReturnType<typeof safeParse>): Outcome => ({
    value: data,
    issues: error?.issues ?? [],
  });

  // Reading and writing have validated the value already; doing so again would run the user's codecs twice.
  return z.codec(z.string(), z.any() as z.ZodType<z.output<S>, z.output<S>>, {
    decode(text, payload) {
      // An asynchronous schema has the text read twice.
      const nextListener = typeof options?.recover === "function" ? onceEach(options.recover) : undefined;
      const reading = (): ReadOptions | undefined => (nextListener ? { ...options, recover: nextListener() } : options);
      try {
        return passOn(outcome(safeParse(schema, text, reading())), payload);
      } catch (error) {
        if (!isAsyncError(error)) throw error;
        return safeParseAsync(schema, text, reading()).then((result) => passOn(outcome(result), payload));
      }
    },
    encode: (value, payload) => passOn(write(schema, value, options), payload),
  });
}
