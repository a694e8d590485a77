// Gives xml.safeParse mutated documents, and compares it with libxml2; then holds `recover` to its promises.
// npm run fuzz -- [count for each schema] [seed]
import { seeded } from "../test/text/mutations.js";
import { dirtyDocument, recoveryTrial } from "../test/text/recovery-trials.js";
import { inputFor, targets, trial } from "../test/text/trials.js";

const count = Number(process.argv[2] ?? 50_000);
const seed = Number(process.argv[3] ?? Date.now() % 2 ** 32);
if (!Number.isInteger(count) || count < 1 || !Number.isInteger(seed)) {
  console.error(`Expected a count above 0 and a seed, both whole numbers, found "${process.argv.slice(2).join(" ")}"`);
  process.exit(2);
}

console.log(`Seed ${seed}, ${count} documents for each schema`);

function run(name, attempt) {
  const random = seeded(seed);
  const counts = { failures: 0 };
  for (let i = 0; i < count; i++) {
    const { verdict, failure } = attempt(random);
    if (failure === undefined) counts[verdict] = (counts[verdict] ?? 0) + 1;
    else if (counts.failures++ < 10) console.log(failure);
  }
  console.log(`${name}:`, counts);
  if (counts.failures > 0) process.exitCode = 1;
}

for (const target of targets) run(target.name, (random) => trial(target.schema, inputFor(target, random)));
run("recover", (random) => recoveryTrial(dirtyDocument(random), random));
