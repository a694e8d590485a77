// What a large schema costs: UBL 2.1's Invoice, loaded and generated.
import { execFileSync } from "node:child_process";
import { copyFileSync, cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { generate } from "../src/xsd/generate.js";

const project = fileURLToPath(new URL("..", import.meta.url));
const data = process.env.XMLZOD_DATA ?? join(project, "../shared/data");
const invoice = join(data, "real/ubl/xsd/maindoc/UBL-Invoice-2.1.xsd");
if (!existsSync(invoice)) {
  console.log("skipped: ../shared/data is absent");
  process.exit(0);
}

mkdirSync(join(project, ".scratch"), { recursive: true });
const folder = mkdtempSync(join(project, ".scratch", "bench-xsd-"));
const node = (...args: string[]): string => execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
const tsc = (compiler: string, ...args: string[]): string =>
  node(join(project, "node_modules", compiler, "bin/tsc"), ...args);

/** Times a statement in a new process, as a program's start would have it. */
function cold(statement: string): number {
  const script = `const start = performance.now(); ${statement}; console.log(performance.now() - start);`;
  return Number(node("--input-type=module", "--eval", script));
}

function timed(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

function report(what: string, runs: number, measure: () => number): void {
  const times = Array.from({ length: runs }, measure).sort((a, b) => a - b);
  console.log(`${what.padEnd(56)}${(times[runs >> 1] / 1000).toFixed(2)} s (median of ${runs})`);
}

try {
  // The library is installed as a user would have it, so that no time goes to a TypeScript loader.
  const installed = join(folder, "node_modules/xmlzod");
  cpSync(join(project, "dist"), join(installed, "dist"), { recursive: true });
  copyFileSync(join(project, "package.json"), join(installed, "package.json"));
  const compilerOptions = { strict: true, target: "ES2022", module: "NodeNext", skipLibCheck: true, types: [] };
  const files = {
    ...(await generate(invoice)),
    "package.json": JSON.stringify({ type: "module" }),
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["*.ts"] }),
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  tsc("typescript", "-p", ".");

  const load = `(await (await import("xmlzod/xsd")).loadXsd(${JSON.stringify(invoice)})).element("Invoice")`;
  report("importing the library alone, with Zod", 5, () => cold('await import("xmlzod")'));
  report("loadXsd, with importing the library", 5, () => cold(load));
  report("importing the generated code, with the library", 5, () => cold('await import("./index.js")'));
  report("type-checking the generated code, TypeScript 7", 3, () => timed(() => tsc("typescript", "--noEmit")));
  report("type-checking the generated code, TypeScript 5", 1, () => timed(() => tsc("typescript5", "--noEmit")));
} finally {
  rmSync(folder, { recursive: true, force: true });
}
