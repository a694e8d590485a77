import { expect, test } from "vitest";
import { runReadme, testCommandLine } from "../../test/support/examples.js";

testCommandLine("feed");

test("the README's command prints every quote", () => {
  const [{ stdout, stderr }] = runReadme("feed").outcomes;
  expect(stdout).toMatch(/ada logged in.*ACME is at 101\.50.*101\.75.*100\.90/s);
  expect(stderr).toBe("");
});
