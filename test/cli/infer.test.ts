import { expect, test } from "vitest";
import { enter, list, read, xmlzod } from "./project.js";

test.each(["order.ts", "order.mjs"])("%s accepts its samples", async (out) => {
  enter();
  expect((await xmlzod(`infer good.xml bad.xml -o ${out}`)).stdout).toBe(`Wrote ${out} from 2 samples\n`);
  expect((await xmlzod(`validate -s ${out} good.xml bad.xml`)).code).toBe(0);
});

test("a module that exists is replaced only with --force", async () => {
  enter({ "order.ts": "// edited" });
  expect((await xmlzod("infer good.xml -o order.ts")).code).toBe(2);
  expect(read("order.ts")).toBe("// edited");
  await xmlzod("infer good.xml -o order.ts --force");
  expect(read("order.ts")).toBe((await xmlzod("infer good.xml")).stdout);
});

test("a malformed sample gets a code frame, and nothing is written", async () => {
  enter();
  const { code, stderr } = await xmlzod("infer good.xml - -o order.ts", { stdin: "<a><b></a>" });
  expect([code, stderr]).toEqual([1, expect.stringContaining("<stdin>:1:7")]);
  expect(list()).not.toContain("order.ts");
});
