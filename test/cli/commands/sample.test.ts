import { expect, test } from "vitest";
import { libxml2Validator } from "../../xsd/libxml2.js";
import { enter, xmlzod } from "../project.js";

test("libxml2 accepts the sample of each root", async () => {
  enter();
  const validator = libxml2Validator("shop.xsd");
  for (const root of ["Order", "Note"]) {
    const { code, stdout, stderr } = await xmlzod(`sample shop.xsd --root ${root} --seed 3 --optional all`);
    expect([code, stderr, stdout]).toEqual([0, "", expect.stringContaining(`<${root}>`)]);
    expect(validator.accepts(stdout)).toBe(true);
  }
  validator.dispose();
});

test("without --root it is the first element, and a note lists the others", async () => {
  enter();
  const { stdout, stderr } = await xmlzod("sample shop.xsd");
  expect([stdout, stderr]).toEqual([expect.stringContaining("<Order>"), expect.stringMatching(/Order, Note.*--root/)]);
  expect((await xmlzod("sample --schema shop.xsd --seed 0")).stdout).toBe(stdout);
  expect((await xmlzod("sample shop.xsd --seed 1")).stdout).not.toBe(stdout);
});

test("a DTD's sample is valid by it", async () => {
  enter({ "a.dtd": "<!ELEMENT a (b+)><!ELEMENT b EMPTY><!ATTLIST b id ID #REQUIRED to IDREFS #REQUIRED>" });
  const { stdout } = await xmlzod("sample a.dtd");
  expect(stdout).toMatch(/<a>\s*<b id="([^"]+)" to="\1/);
});

test.each([
  ["sample", "Expected a schema"],
  ["sample shop.xsd --seed x", 'Expected --seed to be an integer, found "x"'],
  ["sample endless.dtd", "Cannot make a sample of /a/a/"],
])("xmlzod %s fails, and writes nothing", async (line, message) => {
  enter({ "endless.dtd": "<!ELEMENT a (a)>" });
  expect(await xmlzod(line)).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining(message) });
});
