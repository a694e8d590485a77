import * as z from "zod";
import { $ZodAsyncError } from "zod/v4/core";
import type { Node } from "../plan/node.js";
import { isError } from "../text/realm.js";
import type { Encoder } from "../validation/encode/encoder.js";
import { finalize } from "../validation/issue.js";
import { encoderFor } from "../write/document.js";
import { chainOf, definitionOf } from "../zod/definition.js";
import { XmlSchemaError } from "../zod/schema-error.js";
import { type Place, TooLarge, Unmet } from "./search.js";

const TRIES = 200;

/** Whether a node has a transform, whose output cannot be written. */
export function isOneWay({ effects }: Node): boolean {
  const sides = effects.flatMap(({ schema }) => [schema, definitionOf(schema).out ?? schema]);
  return sides.some((side) => definitionOf(side).type === "transform");
}

/** Calls `make` until it reports no issue, and its value can be written. */
export function untilValid<T>(node: Node, place: Place, make: (run: Encoder, place: Place, attempt: number) => T): T {
  const { search, path } = place;
  search.isOneWay ||= isOneWay(node);
  let failure: Unmet | undefined;
  let rule: Unmet | undefined;
  let inner = place;
  for (let attempt = 0; attempt < TRIES; attempt++) {
    search.step(path, rule);
    search.tries++;
    const mark = search.undo.length;
    const run = encoderFor(undefined, false);
    run.element = place.element;
    try {
      const value = make(run, inner, attempt);
      if (run.issues.length === 0 && (!search.isOneWay || node.conditions)) run.encode(node, value);
      if (run.issues.length === 0) return value;
    } catch (error) {
      if (error instanceof $ZodAsyncError) throw new Unmet(path, "its check is asynchronous");
      if (error instanceof Unmet || error instanceof TooLarge || error instanceof XmlSchemaError) throw error;
      // A user's function may throw on a text that it was not written for, as `BigInt` and `JSON.parse` do.
      run.report("value", isError(error) ? error.message : String(error));
    }
    search.rollBack(mark);

    const [first] = run.issues;
    const [issue] = finalize([first], run.limits, () => [{ path }]);
    const isRule = node.conditions !== undefined || (first.code === "custom" && !first.ours);
    const what = isRule ? "a refinement or assertion" : "a check";
    const where = issue.path.length > 0 ? ` at "${issue.path.join(".")}"` : "";
    failure = new Unmet(path, `${what}${where} was not met in ${TRIES} tries. ${issue.message}`);
    if (!isRule) continue;
    // A try that got as far as the schema's own rule says more than a later one that did not.
    rule = failure;
    inner = { ...place, hints: [...(place.hints ?? []), ...literalsIn(issue.message)] };
  }
  throw rule ?? failure;
}

/** What a rule asks for is often in its message: `Expected "@kind = 'price'" to be true`. */
function literalsIn(message: string): string[] {
  const literals = message.replace(/, found .*/s, "").matchAll(/'([^']*)'|\d+(?:\.\d+)?/g);
  return Array.from(literals, ([number, text]) => text ?? number);
}

/** The values that a schema's `.meta()` offers. */
export function examplesOf({ schema }: Node): unknown[] {
  return chainOf(schema).flatMap((link) => z.globalRegistry.get(link)?.examples ?? []);
}
