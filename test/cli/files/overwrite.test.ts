import { linkSync, mkdirSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { enter, list, read, SHOP, xmlzod, xsd } from "../project.js";

const NOTE = '{"kind":"Note","value":"a"}';

function enterProject() {
  enter({
    "main.xsd": xsd('<xs:include schemaLocation="https://a.example/shop.xsd"/>'),
    "catalog.json": '{ "https://a.example/shop.xsd": "shop.xsd" }',
    "note.dtd": '<!ENTITY % m SYSTEM "note.mod">%m;',
    "note.mod": "<!ELEMENT Note (#PCDATA)>",
    "note.json": NOTE,
    "note.xml": "<Note>a</Note>",
    "outer.xml": '<Note><include xmlns="http://www.w3.org/2001/XInclude" href="part.txt" parse="text"/></Note>',
    "part.txt": "a",
    "schema.js": 'export { document } from "./loader.js";',
    "loader.js": 'import { loadXsd } from "xmlzod/xsd"; export const { document } = await loadXsd("shop.xsd");',
    "in/good.xml": SHOP["good.xml"],
    "in/misnamed.json": SHOP["good.xml"],
    "deep/er/keep": "",
  });
  symlinkSync("good.xml", "soft.json");
  linkSync("good.xml", "hard.json");
  symlinkSync(".", "here");
  symlinkSync("deep/er", "down");
  mkdirSync("out");
  symlinkSync("../in/good.xml", "out/good.json");
}

test.each([
  ["-t json good.xml -o good.xml", "good.xml"],
  ["-s shop.xsd -t xml note.json -o ./note.json", "note.json"],
  ["-s shop.xsd good.xml -o soft.json", "good.xml"],
  ["-s shop.xsd good.xml -o hard.json", "hard.json"],
  ["-s shop.xsd -t json soft.json -o good.xml", "good.xml"],
  ["-s shop.xsd -t json good.xml -o here/good.xml", "good.xml"],
  ["-s shop.xsd -t json good.xml -o absent/../good.xml", "good.xml"],
  ["-s shop.xsd -t json good.xml -o down/../../good.xml", "good.xml"],
  ["-s shop.xsd -t json in -o out", "in/good.xml"],
  ["-s shop.xsd -t json in/misnamed.json -o in", "in/misnamed.json"],
  ["-s shop.xsd -t json note.xml good.xml soft.json -o .", "good.xml"],
  ["-s shop.xsd -t json --xinclude outer.xml -o part.txt", "part.txt"],
  ["-s shop.xsd -t xml good.xml -o shop.xsd", "shop.xsd"],
  ["-s main.xsd --catalog catalog.json -t xml good.xml -o here/shop.xsd", "shop.xsd"],
  ["-s main.xsd --catalog catalog.json good.xml -o catalog.json", "catalog.json"],
  ["-s note.dtd -t json note.xml -o note.mod", "note.mod"],
  ["-s schema.js -t json good.xml -o schema.js", "schema.js"],
  ["-s schema.js -t json good.xml -o loader.js", "loader.js"],
  ["-s schema.js -t json good.xml -o shop.xsd", "shop.xsd"],
])("convert %s needs --force", async (line, file) => {
  enterProject();
  const [before, files] = [read(file), list()];
  const stderr = expect.stringMatching(/would replace .* use --force/);
  expect(await xmlzod(`convert ${line}`)).toMatchObject({ code: 2, stderr });
  expect([read(file), list()]).toEqual([before, files]);
  expect(await xmlzod(`convert ${line} --force`)).toMatchObject({ code: 0 });
  expect(read(file)).not.toBe(before);
});

test.each([
  ["good.xml -o good.xml", "good.xml", "\n  <Buyer>"],
  ["-t xml good.xml -o soft.json", "good.xml", "\n  <Buyer>"],
  ["-t xml in/good.xml -o in", "in/good.xml", "\n  <Buyer>"],
  ["note.json -o note.json", "note.json", '\n  "kind"'],
  ["good.xml -o note.json", "note.json", "Zoë"],
])("convert %s reformats in place, or replaces an earlier result", async (line, file, expected) => {
  enterProject();
  expect(await xmlzod(`convert -s shop.xsd ${line}`)).toMatchObject({ code: 0 });
  expect(read(file)).toContain(expected);
});

test.each(["infer good.xml -o soft.ts", "infer good.xml -o absent/../soft.ts", "generate shop.xsd -o absent/.."])(
  "%s does not write through a link to what it reads",
  async (line) => {
    enter();
    symlinkSync("good.xml", "soft.ts");
    symlinkSync("shop.xsd", "index.ts");
    expect(await xmlzod(line)).toMatchObject({ code: 2 });
    expect([read("good.xml"), read("shop.xsd")]).toEqual([SHOP["good.xml"], SHOP["shop.xsd"]]);
  },
);
