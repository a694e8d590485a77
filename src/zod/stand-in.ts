import { $ZodAny } from "zod/v4/core";
import type { Schema } from "./definition.js";
import type { Payload } from "./effects.js";

/** A schema that a container takes for `like`, but that hands its input to `run`. */
export function standIn(like: Schema, run: (payload: Payload, context: object) => void): Schema {
  const made = new $ZodAny({ type: "any" });
  made._zod.optin = like._zod.optin as never;
  made._zod.optout = like._zod.optout as never;
  made._zod.run = (payload, context) => {
    run(payload, context);
    return payload;
  };
  return made;
}
