// Compares the reader with libxml2 on mutated documents: npx tsx scripts/fuzz.ts [count] [seed]
import { existsSync } from "node:fs";
import { fault } from "../test/text/events.js";
import { disagreement, mutant, seeded } from "../test/text/mutations.js";

const count = Number(process.argv[2] ?? 200_000);
const seed = Number(process.argv[3] ?? Date.now() % 2 ** 32);

const entry = new URL("../src/index.ts", import.meta.url);
const xml = existsSync(entry) ? (await import(entry.href)).xml : undefined;
const anything = xml?.any();

/** Why the document is not well-formed, or undefined. */
function verdict(bytes: Uint8Array): string | undefined {
  if (xml === undefined) return fault(bytes)?.message;
  const issues: { message: string; xml: { rule: string } }[] = xml.safeParse(anything, bytes).error?.issues ?? [];
  return issues.find((issue) => issue.xml.rule === "syntax")?.message;
}

const random = seeded(seed);
let refused = 0;
let failures = 0;
for (let i = 0; i < count; i++) {
  const bytes = mutant(random);
  let failure: unknown;
  try {
    const ours = verdict(bytes);
    if (ours !== undefined) refused++;
    failure = disagreement(bytes, ours);
  } catch (error) {
    failure = { text: Buffer.from(bytes).toString(), error };
  }
  if (failure !== undefined && failures++ < 20) console.log(failure);
}
console.log(`Seed ${seed}: ${count} documents, ${refused} refused, ${failures} failures`);
process.exitCode = failures > 0 ? 1 : 0;
