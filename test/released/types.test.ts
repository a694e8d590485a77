import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { declarationPaths } from "../support/built.js";
import { checkout, scratchFolder, silence, tsc } from "./support.js";

const folder = scratchFolder();

test.each(["typescript", "typescript5"])(
  "the release's generated modules, and programs written for it, compile with %s",
  async (compiler) => {
    const config = {
      extends: join(checkout, "test/released/tsconfig.json"),
      compilerOptions: { paths: declarationPaths() },
    };
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
    expect(await tsc(compiler, "-p", folder)).toEqual(silence);
  },
  300_000,
);
