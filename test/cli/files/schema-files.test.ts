import { expect, test } from "vitest";
import { enter, read, xmlzod, xsd } from "../project.js";

const files = {
  "job.xsd": xsd(`<xs:element name="job" type="xs:int" default="3"/><xs:element name="lost" type="Lost"/>`),
  "job.xml": "<job/>",
};

test.each(["generate job.xsd --out out", "validate -s job.xsd job.xml", "convert -s job.xsd --to json job.xml"])(
  "%s names --lax, which prints the warnings",
  async (line) => {
    enter(files);
    expect(await xmlzod(line)).toMatchObject({ code: 2, stderr: expect.stringMatching(/no type Lost.*use --lax\n$/) });
    const { code, stderr } = await xmlzod(`${line} --lax`);
    expect(code).toBe(0);
    expect(stderr).toMatch(/^warning: job\.xsd:1:\d+: There is no type Lost.*\n$/);
  },
);

test("--no-defaults leaves an empty element empty", async () => {
  enter(files);
  const convert = "convert -s job.xsd --lax --root job --to json job.xml";
  expect((await xmlzod(convert)).stdout).toBe("3\n");
  expect((await xmlzod(`${convert} --no-defaults`)).stdout).toBe('""\n');
  await xmlzod("generate job.xsd --out out --lax --no-defaults");
  expect(read("out/index.ts")).toContain('implied: "3"');
});

test("--xsd-version chooses the rules, and a refusal names it", async () => {
  enter({ "a.xsd": xsd('<xs:element name="a" type="xs:dayTimeDuration"/>'), "a.xml": "<a>P1D</a>" });
  expect(await xmlzod("validate -s a.xsd a.xml --xsd-version 1.1")).toMatchObject({ code: 0 });
  expect(await xmlzod("generate a.xsd --out out --xsd-version 1.0")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("is XSD 1.1. To accept it, use --xsd-version 1.1"),
  });
});
