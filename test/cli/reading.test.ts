import { expect, test } from "vitest";
import { enter, xmlzod } from "./project.js";

const files = { "dirty.xml": "<Note>\ncaf&eacute;</Note>", "prefixed.xml": '<a p:b="1"><p:c/><d>1</d></a>' };

test.each([
  ["validate -s shop.xsd", "✔ dirty.xml"],
  ["convert -s shop.xsd --to json", "café"],
  ["infer", '"Note"'],
])("%s prints each repair of --recover, and without it names the flag", async (command, output) => {
  enter(files);
  expect(await xmlzod(`${command} --recover dirty.xml`)).toEqual({
    code: 0,
    stdout: expect.stringContaining(output),
    stderr: expect.stringMatching(/^dirty\.xml:2:4: repaired: The entity &eacute; .*\n$/),
  });
  const { code, stdout, stderr } = await xmlzod(`${command} dirty.xml`);
  expect([code, stdout + stderr]).toEqual([1, expect.stringContaining("use --recover")]);
});

test("infer leaves out the names whose prefix is not declared", async () => {
  enter({ ...files, "plain.xml": "<a><d>1</d></a>" });
  expect((await xmlzod("infer --recover prefixed.xml")).stdout).toBe((await xmlzod("infer plain.xml")).stdout);
});
