import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkout, compilers, tsc } from "./package/commands.js";

const typeTests = readdirSync(join(checkout, "test"), { recursive: true }).filter((path) =>
  path.endsWith(".test-d.ts"),
);

test.concurrent.each(compilers)(
  "the source, the examples and the type tests compile with %s",
  async (compiler) => {
    const { code, stdout, stderr } = await tsc(compiler, checkout, "-p", "tsconfig.json", "--listFiles");
    expect(stdout.match(/.*error TS.*(\n .*)*/g) ?? []).toEqual([]);
    expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
    expect(stdout.match(/\.test-d\.ts$/gm)).toHaveLength(typeTests.length);
  },
  300_000,
);
