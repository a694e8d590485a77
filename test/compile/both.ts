import { isDeepStrictEqual } from "node:util";
import { expect } from "vitest";
import { xml } from "xmlzod";
import * as z from "zod";
import { threshold } from "../../src/compile/profile.js";

/** Runs a function with only the binder. */
export function interpreted(action) {
  z.config({ jitless: true });
  try {
    return action();
  } finally {
    z.config({ jitless: false });
  }
}

/** From here on, a type is compiled at its first use, and again whenever more of it is met. */
export function forceCompilation() {
  threshold.uses = 0;
}

/** All that a user can see of a reading, with the order of keys. */
export function outcomeOf(schema, input, options?) {
  const repairs = [];
  const recover = options?.recover && ((repair) => repairs.push(repair));
  const { value, issues } = xml.parseLenient(schema, input, { ...options, recover });
  const keys = JSON.stringify(value, (_, part) => (typeof part === "bigint" ? `${part}` : part));
  return { value, keys, issues, repairs, strict: xml.safeParse(schema, input, { ...options, recover }).error?.issues };
}

/** Checks that compiled code reads a document as the binder does: while it is being learnt, and after. */
export function expectAgreement(schema, input, options?) {
  const first = outcomeOf(schema, input, options);
  const expected = interpreted(() => outcomeOf(schema, input, options));
  for (const found of [first, outcomeOf(schema, input, options)]) {
    if (isDeepStrictEqual(found, expected)) continue;
    const which = `${JSON.stringify(options)} ${Buffer.from(input).toString().slice(0, 2000)}`;
    expect(found, which).toStrictEqual(expected);
    expect.fail(which);
  }
  return expected;
}
