import * as z from "zod";
import type { Node } from "../plan/node.js";
import { isError } from "../text/realm.js";
import type { Encoder } from "../validation/encode/encoder.js";
import { finalize } from "../validation/issue.js";
import { encoderFor } from "../write/document.js";
import { chainOf, definitionOf } from "../zod/definition.js";
import { XmlSchemaError } from "../zod/schema-error.js";
import { type Place, TooLarge, Unmet } from "./search.js";

const TRIES = 200;

/** Calls `make` until it reports no issue, and its value can be written. */
export function untilValid<T>(node: Node, place: Place, make: (run: Encoder, attempt: number) => T): T {
  const { search, path } = place;
  search.isOneWay ||= node.effects.some(({ schema }) =>
    [schema, definitionOf(schema).out].some((side) => side && definitionOf(side).type === "transform"),
  );
  let failure: Unmet | undefined;
  let isUsers = false;
  for (let attempt = 0; attempt < TRIES; attempt++) {
    search.step(path, failure);
    const mark = search.undo.length;
    const run = encoderFor(undefined, false);
    run.element = place.element;
    try {
      const value = make(run, attempt);
      if (run.issues.length === 0 && (!search.isOneWay || node.conditions)) run.encode(node, value);
      if (run.issues.length === 0) return value;
    } catch (error) {
      if ([Unmet, TooLarge, XmlSchemaError, z.core.$ZodAsyncError].some((kind) => error instanceof kind)) throw error;
      // A user's function may throw on a text that it was not written for, as `BigInt` and `JSON.parse` do.
      run.report("value", isError(error) ? error.message : String(error));
    }
    search.rollBack(mark);
    // A try that got as far as a refinement says more than a later one that did not.
    const [{ code, ours }] = run.issues;
    if (isUsers && (ours || code !== "custom")) continue;
    isUsers = code === "custom" && !ours;
    const [issue] = finalize(run.issues.slice(0, 1), run.limits, () => [{ path }]);
    const rule = isUsers ? "a refinement or assertion" : "a check";
    const where = issue.path.length > 0 ? ` at "${issue.path.join(".")}"` : "";
    failure = new Unmet(path, `${rule}${where} was not met in ${TRIES} tries. ${issue.message}`);
  }
  throw failure;
}

/** The values that a schema's `.meta()` offers. */
export function examplesOf({ schema }: Node): unknown[] {
  return chainOf(schema).flatMap((link) => z.globalRegistry.get(link)?.examples ?? []);
}
