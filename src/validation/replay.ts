import * as z from "zod";
import { type Layer, runSchema } from "../plan/wrappers.js";
import { definitionOf } from "../zod/definition.js";

export type Payload = z.core.ParsePayload;

export const SYNC: z.core.ParseContextInternal = { async: false };

/** Passes a value, with the issues of its parts, outwards through its layers, as Zod's wrappers would. */
export function runLayers(
  layers: readonly Layer[],
  given: Payload,
  context: z.core.ParseContextInternal,
  from = 0,
): Payload | Promise<Payload> {
  let payload = given;
  for (let index = from; index < layers.length; index++) {
    const { kind, schema, skipsNull } = layers[index] as Layer;
    if (skipsNull && payload.value === null) continue;
    if (kind === "catch") {
      if (payload.issues.length === 0) continue;
      const issues = payload.issues.map((issue) => z.core.util.finalizeIssue(issue, context, z.config()));
      const value = definitionOf(schema).catchValue?.({ ...payload, error: { issues }, input: payload.value });
      payload = { value, issues: [] };
    } else if (kind === "readonly") {
      if (!ArrayBuffer.isView(payload.value)) Object.freeze(payload.value);
    } else if (!payload.aborted) {
      const result = runSchema(schema, payload, context);
      if (result instanceof Promise) return result.then((done) => runLayers(layers, done, context, index + 1));
      payload = result;
    }
  }
  return payload;
}

/**
 * Lets a synchronous binder wait for asynchronous checks. A pass over the document starts every check whose input is
 * ready; once they have answered, the next pass reuses their results and starts the checks that depend on them.
 */
export class Replay {
  waiting: Promise<unknown>[] = [];
  /** How often a result was not there yet. */
  misses = 0;
  private readonly results = new Map<object, Map<string, Payload | undefined>>();

  /** The result of `run` for this owner and place, which is called only once; undefined until it has answered. */
  result(owner: object, place: string, run: () => Payload | Promise<Payload>): Payload | undefined {
    const results = this.results.get(owner) ?? new Map<string, Payload | undefined>();
    this.results.set(owner, results);
    if (!results.has(place)) {
      const result = run();
      results.set(place, result instanceof Promise ? undefined : result);
      if (result instanceof Promise) this.waiting.push(result.then((done) => results.set(place, done)));
    }
    const result = results.get(place);
    if (result === undefined) this.misses++;
    return result && { value: result.value, issues: result.issues.map(copyIssue) };
  }
}

/** Paths are completed in place as an issue travels outwards, so one that is kept for later must be copied. */
export function copyIssue<T extends { path?: PropertyKey[] | undefined; at?: unknown }>(issue: T): T {
  return { ...issue, path: [...(issue.path ?? [])], at: issue.at && { ...issue.at } };
}
