import { seeded } from "../text/mutations.js";

/**
 * One random case. It passes its input through `note` before it uses it, and gives a word for how the input fared.
 * Whatever it throws is a finding.
 */
export type Trial = (random: (bound: number) => number, note: (input: string) => string) => string | Promise<string>;

/** Runs trials, and gives how many had each verdict, and the first findings. `watch` is told of each input. */
export async function runTrials(trial: Trial, count: number, seed: number, watch?: (input: string) => void) {
  const random = seeded(seed);
  const verdicts: Record<string, number> = {};
  const findings = [];
  let input = "";
  const note = (text: string) => {
    input = text;
    watch?.(text);
    return text;
  };
  for (let i = 0; i < count; i++) {
    let verdict = "finding";
    try {
      verdict = await trial(random, note);
    } catch (error) {
      if (findings.length < 10) findings.push({ input, error });
    }
    verdicts[verdict] = (verdicts[verdict] ?? 0) + 1;
  }
  return { verdicts, findings };
}

/** What an action gives, or undefined if it throws an error of one of these classes. */
export function unless(refusals, action) {
  try {
    return action();
  } catch (error) {
    if (!refusals.some((refusal) => error instanceof refusal)) throw error;
  }
}
