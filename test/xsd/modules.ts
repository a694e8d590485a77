import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";
import { declarationPaths } from "../support/built.js";

const project = fileURLToPath(new URL("../..", import.meta.url));

/** A folder for generated modules. It is inside the project, so that they can import "zod" and "xmlzod". */
export function moduleFolder() {
  mkdirSync(join(project, ".scratch"), { recursive: true });
  const folder = mkdtempSync(join(project, ".scratch", "generated-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return {
    /** Writes modules, and gives a function that imports one of them. */
    write(name, files) {
      mkdirSync(join(folder, name));
      for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, name, file), text);
      return (file = "index.ts") => import(join(folder, name, file));
    },
    /** What `tsc --strict` has to say about all that was written. */
    typeErrors(compiler = "typescript") {
      const compilerOptions = { declaration: true, paths: declarationPaths() };
      const config = { extends: "../../tsconfig.json", compilerOptions, include: ["."] };
      writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
      const tsc = join(project, "node_modules", compiler, "bin/tsc");
      const { stdout, stderr } = spawnSync(process.execPath, [tsc, "-p", folder], { encoding: "utf8" });
      return stdout + stderr;
    },
  };
}
