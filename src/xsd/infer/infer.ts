import type { Schema } from "../../zod/definition.js";
import { Runner } from "../run.js";
import { describe, type Inference } from "./describe.js";
import { printModule } from "./print.js";
import { profileOf } from "./profile.js";
import type { Sample } from "./sample.js";

/** A module whose `document` accepts all the samples, written as a person would write it. */
export function infer(
  samples: readonly Sample[],
  { javascript = false, ...inference }: Inference & { javascript?: boolean } = {},
): string {
  return printModule(describe(profileOf(samples), inference), samples.length, !javascript);
}

/** The `document` of that module. */
export function inferSchema(samples: readonly Sample[]): Schema {
  return new Runner().evaluate(describe(profileOf(samples))) as Schema;
}
