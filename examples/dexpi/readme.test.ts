import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { it, onTestFinished } from "vitest";
import { projectRoot, samplesOf, withAssertions } from "../../test/support/samples.js";

it.each(samplesOf("examples/dexpi/README.md"))("the sample at line $line gives what it says", async ({ code }) => {
  mkdirSync(join(projectRoot, ".samples"), { recursive: true });
  const folder = mkdtempSync(join(projectRoot, ".samples", "dexpi-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "sample.ts"), withAssertions(code.replaceAll('"./', '"../../examples/dexpi/')));
  await import(join(folder, "sample.ts"));
});
