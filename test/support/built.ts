// What is compiled from `src` for tests: once in a run, and only if a test asks for it.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, renameSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { inject } from "vitest";

declare module "vitest" {
  interface ProvidedContext {
    /** From `run-folder.ts`. */
    runFolder: string;
  }
}

const checkout = fileURLToPath(new URL("../..", import.meta.url));

/** The folder that `fill` fills. Two workers may both do so, but neither sees one that is half full. */
export function once(name: string, fill: (folder: string) => void): string {
  const folder = join(inject("runFolder"), name);
  if (existsSync(folder)) return folder;
  const draft = mkdtempSync(`${folder}-`);
  fill(draft);
  try {
    renameSync(draft, folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  }
  return folder;
}

const node = (cwd: string, ...args: string[]) => execFileSync(process.execPath, args, { cwd, encoding: "utf8" });

/** The `paths` of a tsconfig under which "xmlzod" is its declarations, so that `tsc` does not check `src` again. */
export function declarationPaths() {
  const folder = once("declarations", (draft) => {
    const flags = ["--noCheck", "--emitDeclarationOnly", "--outDir", draft];
    node(checkout, "node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json", ...flags);
  });
  const { compilerOptions } = JSON.parse(readFileSync(join(checkout, "tsconfig.json"), "utf8"));
  const paths: Record<string, string[]> = compilerOptions.paths;
  const declarationOf = (source: string) => join(folder, source.slice("./src/".length).replace(/\.ts$/, ".d.ts"));
  return Object.fromEntries(Object.entries(paths).map(([name, sources]) => [name, sources.map(declarationOf)]));
}

/** A copy of the package in which `npm run build` has run. The checkout's `dist` is left alone. */
export function builtPackage(): string {
  return once("package", (draft) => {
    for (const name of ["src", "scripts", "package.json", "tsconfig.json", "tsconfig.build.json"]) {
      cpSync(join(checkout, name), join(draft, name), { recursive: true });
    }
    symlinkSync(join(checkout, "node_modules"), join(draft, "node_modules"), "junction");
    node(draft, "scripts/build.js");
  });
}
