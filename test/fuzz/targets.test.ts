import { expect, test } from "vitest";
import { targets } from "./targets.js";
import { runTrials } from "./trial.js";

test.each(Object.keys(targets))("a short run of %s finds nothing, and reaches every verdict", async (name) => {
  const { verdicts, findings } = await runTrials(targets[name].trial, 1000, 1);
  expect(findings).toEqual([]);
  for (const verdict of targets[name].verdicts) expect(verdicts[verdict], verdict).toBeGreaterThan(10);
});

test("what a trial throws is a finding, with its input", async () => {
  const error = new RangeError();
  const failing = (_, note) => note("input") && Promise.reject(error);
  expect(await runTrials(failing, 1, 1)).toEqual({ verdicts: { finding: 1 }, findings: [{ input: "input", error }] });
});
