// npm run fuzz -- [cases for each target] [seed] [targets...]
import { targets } from "../test/fuzz/targets.js";
import { runTrials } from "../test/fuzz/trial.js";
import { startWatchdog } from "./watchdog.js";

const [givenCount = 50_000, givenSeed = Date.now() % 2 ** 32, ...givenNames] = process.argv.slice(2);
const [count, seed] = [Number(givenCount), Number(givenSeed)];
const names = givenNames.length > 0 ? givenNames : Object.keys(targets);
if (
  !Number.isInteger(count) ||
  count < 1 ||
  !Number.isInteger(seed) ||
  !names.every((name) => Object.hasOwn(targets, name))
) {
  const expected = `a count above 0, a seed that is a whole number, and any of ${Object.keys(targets).join(", ")}`;
  console.error(`Expected ${expected}; found "${process.argv.slice(2).join(" ")}"`);
  process.exit(2);
}

console.log(`Seed ${seed}, ${count} cases for each target`);
const watch = startWatchdog();
for (const name of names) {
  const { verdicts, findings } = await runTrials(targets[name].trial, count, seed, watch);
  for (const finding of findings) console.log(finding);
  console.log(`${name}:`, verdicts);
  if (findings.length > 0) process.exitCode = 1;
}
