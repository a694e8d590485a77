import { isDictionary, setOwn } from "../../builders/any-element.js";
import { Invalid } from "../../restrictions/datatype.js";
import { pastLimit } from "../../text/limits.js";
import type { Validation } from "../../validation/validation.js";
import { exactNumber, Numeral } from "./text.js";

/** A copy of data that no schema describes. JSON must be able to hold it as it is. */
export function plainJson(run: Validation, given: unknown, depth = 0): unknown {
  const value = given instanceof Numeral ? exactNumber(given) : given;
  if (value instanceof Invalid) return run.reportAt([], value.message);
  if (value == null || typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)) return value;
  if (!Array.isArray(value) && !isDictionary(value)) return run.mistyped("a value that JSON can hold", value);
  if (depth >= run.limits.depth)
    return void run.report("limit", pastLimit("The value is nested too deeply", "depth", run.limits));

  const start = run.issues.length;
  const copy = (Array.isArray(value) ? [] : {}) as Record<string, unknown>;
  for (const [key, part] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    const mark = run.issues.length;
    if (part !== undefined) setOwn(copy, String(key), plainJson(run, part, depth + 1));
    else if (Array.isArray(value)) run.mistyped("a value that JSON can hold", part);
    if (run.issues.length > mark && run.failsAt(key, mark, start)) break;
  }
  return copy;
}
