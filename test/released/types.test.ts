import { expect, test } from "vitest";
import { silence, tsc } from "./support.js";

test.each(["typescript", "typescript5"])(
  "the release's generated modules, and programs written for it, compile with %s",
  async (compiler) => {
    expect(await tsc(compiler, "-p", "test/released/tsconfig.json")).toEqual(silence);
  },
  300_000,
);
