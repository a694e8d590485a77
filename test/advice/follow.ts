import { expect } from "vitest";

// A message that names an option has a case in this folder, which follows it and checks the whole result.

/** The message that `attempt` fails with, given no options. */
export async function messageOf(attempt) {
  try {
    await attempt({});
  } catch (error) {
    return error.issues?.map(({ message }) => message).join("\n") ?? error.message;
  }
  throw new Error("Expected a failure");
}

/** Checks that `attempt` fails with this advice, and gives `expected` with the options that follow it. */
export async function expectCure(advice, attempt, options, expected) {
  expect(await messageOf(attempt)).toContain(advice);
  expect(await attempt(options)).toEqual(expected);
}
