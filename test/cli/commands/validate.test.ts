import { expect, test } from "vitest";
import { enter, SHOP, xmlzod, xsd } from "../project.js";

const IMPORTS = 'import { xml } from "xmlzod"; import * as z from "zod";';

test("each file gets a verdict, and each issue a code frame", async () => {
  enter();
  const stdout = `✔ good.xml
bad.xml:3:3
✖ Expected an integer, found "two"
  → at /Order/ItemCount (line 3, column 3)
  3 |   <ItemCount>two</ItemCount>
    |   ^

2 files: 1 valid, 1 invalid
`;
  expect(await xmlzod("validate --schema shop.xsd good.xml bad.xml")).toEqual({ code: 1, stdout, stderr: "" });
  expect(await xmlzod("validate -q -s shop.xsd good.xml")).toEqual({ code: 0, stdout: "", stderr: "" });
});

test("--format json lists every file, and one that cannot be read makes the exit code 2", async () => {
  enter();
  const { code, stdout } = await xmlzod("validate -s shop.xsd --format json none.xml bad.xml good.xml");
  const message = 'Expected an integer, found "two"';
  expect(code).toBe(2);
  expect(JSON.parse(stdout)).toEqual([
    { file: "none.xml", valid: false, issues: [], error: "Cannot read none.xml: no such file or directory" },
    {
      file: "bad.xml",
      valid: false,
      issues: [{ message, rule: "value", path: "/Order/ItemCount", line: 3, column: 3 }],
    },
    { file: "good.xml", valid: true, issues: [] },
  ]);
});

test.each([
  ["", ["<stdin>"]],
  ["good.xml -", ["good.xml", "<stdin>"]],
  ["in", ["in/a (1).XML", "in/b.xml", "in/old/c.xml"]],
  ["in/*.xml g*", ["in/b.xml", "good.xml"]],
  ["in/*(1).*", ["in/a (1).XML"]],
])("the operands %j stand for %j", async (operands, files) => {
  const note = "<Note/>";
  enter({ "in/a (1).XML": note, "in/b.xml": note, "in/old/c.xml": note, "in/.d.xml": "", "in/e.txt": "" });
  const { code, stdout } = await xmlzod(`validate -s shop.xsd --format json ${operands}`, { stdin: note });
  expect([code, JSON.parse(stdout).map(({ file }) => file.replaceAll("\\", "/"))]).toEqual([0, files]);
});

test.each([
  ["--unknown-elements ignore", "<Order><Buyer/><Gift/><ItemCount>1</ItemCount></Order>"],
  ["--unknown-attributes ignore", '<Note lang="en"/>'],
  ["--order any", "<Order><ItemCount>1</ItemCount><Buyer/></Order>"],
  ["--ignore-case", "<note/>"],
  ["--namespace-alias urn:x=", '<Note xmlns="urn:x"/>'],
  ["--encoding latin1", Buffer.from("<Note>é</Note>", "latin1")],
  ["--load-dtd", '<!DOCTYPE Note SYSTEM "note.dtd"><Note>&who;</Note>'],
  ["--xinclude", '<Order><Buyer/><include xmlns="http://www.w3.org/2001/XInclude" href="count.xml"/></Order>'],
  ["--limit digits=99999", SHOP["good.xml"].replace("2", "9".repeat(50_000))],
])("an issue that %s cures names it", async (flag, document) => {
  enter({ "a.xml": document, "count.xml": "<ItemCount>1</ItemCount>", "note.dtd": '<!ENTITY who "me">' });
  const { code, stdout } = await xmlzod("validate -s shop.xsd a.xml");
  expect([code, stdout]).toEqual([1, expect.stringContaining(flag.split(" ")[0])]);
  expect((await xmlzod(`validate -s shop.xsd ${flag} a.xml`)).code).toBe(0);
});

test("--root refuses the other global elements", async () => {
  enter();
  expect((await xmlzod("validate -s shop.xsd --root Order good.xml")).code).toBe(0);
  expect((await xmlzod("validate -s shop.xsd --root Note good.xml")).code).toBe(1);
});

test("of a folder of XSDs, neither an included file nor a module is loaded by itself", async () => {
  enter({
    "xsd/a-part.xsd": xsd('<xs:element name="n" type="xs:int"/>'),
    "xsd/main.xsd": xsd('<xs:include schemaLocation="a-part.xsd"/>', 'targetNamespace="urn:m"'),
    "xsd/index.ts": "throw new Error()",
  });
  expect((await xmlzod("validate -s xsd", { stdin: '<n xmlns="urn:m">1</n>' })).code).toBe(0);
  expect((await xmlzod("validate -s xsd", { stdin: "<n>1</n>" })).code).toBe(1);
});

test("a module's schema is its only one, or the one that --export names", async () => {
  const note = 'export const Note = xml.element("Note", z.string().refine(async (text) => text !== "", "Say more"));';
  enter({ "one.ts": IMPORTS + note, "two.ts": `${IMPORTS}${note} export const N = xml.element("n", z.int());` });
  const stdin = "<Note/>";
  expect((await xmlzod("validate -s one.ts", { stdin })).stdout).toContain("Say more");
  expect((await xmlzod("validate -s two.ts", { stdin })).stderr).toContain("Pick one with --export: Note, N");
  expect((await xmlzod("validate -s two.ts --export N", { stdin: "<n>1</n>" })).code).toBe(0);
});
