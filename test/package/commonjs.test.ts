import { join } from "node:path";
import { expect, test } from "vitest";
import { attempt, checkout, run } from "./commands.js";
import { entryPoints } from "./consumer.js";
import { entries } from "./exports.js";
import { consumer } from "./packed.js";

test("every entry point is CommonJS when it is required, with the same exports", async () => {
  const source = `for (const name of ${JSON.stringify(entryPoints)}) {
    const loaded = require(name);
    console.log(JSON.stringify([name, require("node:util").types.isModuleNamespaceObject(loaded) || Object.keys(loaded).sort()]));
  }`;
  const lines = (await run(consumer, process.execPath, "--input-type=commonjs", "--eval", source)).trim().split("\n");
  expect(Object.fromEntries(lines.map((line) => JSON.parse(line)))).toEqual(entries);
});

test("it works under Jest with no configuration, where built-ins come from another realm", async () => {
  const jest = join(checkout, "node_modules/jest/bin/jest.js");
  const { code, stderr } = await attempt(join(consumer, "jest"), process.execPath, jest);
  expect(code, stderr).toBe(0);
});

test.each(["import", "require"])(
  "schemas, dates and errors of each build work in the other, with %s first",
  async (how) => {
    expect(await run(consumer, process.execPath, "both-builds.js", how)).toBe("ok\n");
  },
);
