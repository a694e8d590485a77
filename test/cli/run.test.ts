import { expect, test } from "vitest";
import { enter, list, SHOP, xmlzod } from "./project.js";

test.each(["", "validate", "convert", "generate", "infer"])("xmlzod %s --help has examples", async (name) => {
  const help = await xmlzod(`${name} --help`);
  expect(help).toEqual({ code: 0, stderr: "", stdout: expect.stringMatching(`Examples:\n  xmlzod ${name}`) });
  expect(await xmlzod(`help ${name}`)).toEqual(help);
});

test.each([
  ["", "Usage: xmlzod <command>"],
  ["valdate", "Did you mean validate?"],
  ["validate --shema shop.xsd", "Did you mean --schema?"],
  ["validate good.xml", "--schema is required"],
  ["validate --schema --quiet", "--schema needs a value"],
  ["validate -s shop.xsd --format yaml", 'Expected --format to be text or json, found "yaml"'],
  ["validate -s shop.xsd --root Order --root Note", "only once"],
  ["validate -s shop.xsd --root Ordr", 'found "Ordr"'],
  ["validate -s shop.xsd --export Order", "--export applies only where --schema is a module"],
  ["validate -s shop.xsd --encoding utf-9", 'The encoding "utf-9" is not supported'],
  ["validate -s shop.xsd --limit dept=3", 'There is no limit "dept"'],
  ["validate -s none.xsd good.xml", "Cannot read none.xsd"],
  ["validate -s good.xml good.xml", "good.xml:1:1: Expected <schema>"],
  ["validate -s shop.wsdl good.xml", "Run xmlzod generate"],
  ["convert -s shop.xsd good.xml", "--to is required"],
  ["convert -s shop.xsd -t json good.xml bad.xml", "Several documents need --out <dir>"],
  ["convert -s shop.xsd -o all.json good.xml bad.xml", "Expected --out to be a folder"],
  ["generate shop.xsd", "--out is required"],
  ["generate shop.xsd -o out --root Ordr", 'found "Ordr"'],
  ["infer good.xml -o order.xsd", "Expected --out to be a .ts or .js file"],
  ["infer good.xml -o src/", "Expected --out to be a .ts or .js file"],
])("xmlzod %s exits with 2, says why, and writes nothing", async (line, message) => {
  enter();
  expect(await xmlzod(line)).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining(message) });
  expect(list()).toEqual(Object.keys(SHOP).sort());
});

test("colour and progress are for terminals, and colour heeds NO_COLOR", async () => {
  enter();
  const line = "validate -s shop.xsd good.xml bad.xml";
  const [piped, shown] = [await xmlzod(line), await xmlzod(line, { isTTY: true })];
  expect(piped.stdout).not.toContain("\x1B");
  expect(piped.stderr).toBe("");
  expect(shown.stdout).toContain("\x1B[31m✖");
  expect(shown.stderr).toContain("[2/2] bad.xml");
  expect((await xmlzod(line, { isTTY: true, env: { NO_COLOR: "1" } })).stdout).toBe(piped.stdout);
  expect(await xmlzod(line, { isTTY: true, env: { TERM: "dumb" } })).toEqual(piped);
});

test("with no file, a terminal is not waited for", async () => {
  enter();
  const { code, stderr } = await xmlzod("validate -s shop.xsd", { isTTY: true });
  expect([code, stderr]).toEqual([2, expect.stringContaining("Expected a file")]);
});
