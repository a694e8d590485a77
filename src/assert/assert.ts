import * as z from "zod";
import { atomicDatatype } from "../builders/atomic.js";
import { show } from "../restrictions/messages.js";
import { resolveLimits } from "../text/limits.js";
import type { Validation } from "../validation/validation.js";
import { Budget } from "../xpath/evaluate/budget.js";
import { attempt } from "../xpath/evaluate/errors.js";
import { weightOf } from "../xpath/functions/types/atomic.js";
import { spell } from "../xpath/functions/types/casts.js";
import { annotate, chainOf, definitionOf, isSchema, type Schema, withInner } from "../zod/definition.js";
import { XmlSchemaError } from "../zod/schema-error.js";
import { withRules } from "./object-rules.js";
import { Test, type TestOptions } from "./test.js";
import { typedValueOf } from "./typed-value.js";
import { walkOf } from "./walk.js";

/** The steps that a test may take for each step that it takes to go through its value once. */
const STEPS_PER_WEIGHT = 64;

/** The `assertion` facet is a check like any other facet, so unions, restrictions and Zod's own `parse` all obey it. */
function facetCheck(schema: Schema, test: Test): z.core.$ZodCheck<unknown> {
  const typedValue = typedValueOf(schema);
  return z.check((payload) => {
    const { value: input, validation } = payload as { value: unknown; validation?: Validation };
    const value = attempt(() => typedValue(input));
    // Another check has refused it.
    if (value === undefined) return;
    const budget = validation ? walkOf(validation).budget : new Budget(resolveLimits(undefined));
    budget.allow(value.reduce((sum, atomic) => sum + weightOf(atomic), 0) * STEPS_PER_WEIGHT);
    const failure = test.failureOn({ value: () => value }, budget);
    if (failure === undefined) return;
    const message = test.complaint(failure, show(Array.isArray(input) ? value.map(spell).join(" ") : input));
    const limit = failure.rule === "limit" && { cause: { pastLimit: true } };
    payload.issues.push({ code: "custom", input, message, params: { test: test.source }, continue: true, ...limit });
  });
}

/**
 * Adds tests in XPath 2.0 that must be true. On an object they are XSD's `assert`, and see its element. On a simple
 * type they are the `assertion` facet, and see `$value`.
 */
export function assert<T extends z.core.SomeType>(
  schema: T,
  tests: string | readonly string[],
  options: TestOptions = {},
): T {
  if (!isSchema(schema)) return annotate(schema, {});
  if (definitionOf(schema).type === "lazy") return withInner<T>(schema, assert(chainOf(schema)[1], tests, options));
  const assertions = [tests].flat().map((test) => new Test(test, options, "assertion"));
  const { type, checks = [], xmlStructure } = definitionOf(schema);
  if (type === "object") return withRules(schema, { assertions });
  if (xmlStructure !== undefined || (atomicDatatype(schema) === undefined && type !== "array" && type !== "union")) {
    const found = xmlStructure === undefined ? `z.${type}` : `xml.${xmlStructure.kind}`;
    throw new XmlSchemaError(
      `Expected an object or a simple type to assert on, found ${found}: assert on what is inside it`,
    );
  }
  return annotate(schema, { checks: [...checks, ...assertions.map((test) => facetCheck(schema, test))] });
}
