import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { xml } from "xmlzod";
import { command, manifest } from "./command.js";
import { LibraryElement } from "./fixtures/generated/library/index.js";
import { library } from "./library.js";
import { fixture, readFixture, scratchFolder } from "./support.js";

const xsd = (body: string) => `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">${body}</xs:schema>`;

const files = {
  "shop.xsd": xsd(`
    <xs:element name="Order"><xs:complexType><xs:sequence>
      <xs:element name="Buyer" type="xs:string"/>
      <xs:element name="ItemCount" type="xs:integer"/>
      <xs:element name="Boxes" type="xs:int" minOccurs="0"/>
    </xs:sequence></xs:complexType></xs:element>
    <xs:element name="Note" type="xs:string"/>`),
  "remote.xsd": xsd('<xs:include schemaLocation="https://schemas.example/shop.xsd"/>'),
  "catalog.json": '{ "https://schemas.example/shop.xsd": "shop.xsd" }',
  "broken.xsd": xsd('<xs:element name="a" type="Missing"/>'),
  "good.xml": "<Order><Buyer>Zoë</Buyer><ItemCount>2</ItemCount></Order>",
  "bad.xml": "<Order>\n  <Buyer/>\n  <ItemCount>two</ItemCount>\n</Order>",
  "sloppy.xml": '<order xmlns="urn:x" by="me"><ITEMCOUNT>2</ITEMCOUNT><Buyer>Bo</Buyer><Boxes/><More/></order>',
  "latin.xml": Buffer.from("<Note>Zoë</Note>", "latin1"),
  "orders/a.xml": "<Note>a</Note>",
  "orders/b.xml": "<Note>b</Note>",
  "parts/buyer.xml": "<Buyer>Bo</Buyer>",
  "parts/order.dtd": '<!ENTITY count "2">',
  "split/order.xml": `<!DOCTYPE Order SYSTEM "../parts/order.dtd">
    <Order><include xmlns="http://www.w3.org/2001/XInclude" href="../parts/buyer.xml"/>
    <ItemCount>&count;</ItemCount></Order>`,
  "schemas.js": `import { xml, xs } from "xmlzod";
    export const Note = xml.element("Note", xs.string());
    export const Count = xml.element("Count", xs.int());`,
};

const folder = scratchFolder();
for (const [path, content] of Object.entries(files)) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), content);
}
for (const name of ["xsd", "generated"]) cpSync(fixture(name), join(folder, name), { recursive: true });

const run = command();
const xmlzod = (line: string, input?: string) => run(folder, line, input);
const codeOf = async (line: string, input?: string) => (await xmlzod(line, input)).code;
const read = (path: string) => readFileSync(join(folder, path), "utf8");

async function outputOf(line: string, input?: string) {
  const result = await xmlzod(line, input);
  expect(result).toMatchObject({ code: 0 });
  return result.stdout;
}

const jsonOf = async (line: string, input?: string) => JSON.parse(await outputOf(line, input));

describe.concurrent("the command line", () => {
  test.each([
    ["--help", 0],
    ["generate -h", 0],
    ["", 2],
    ["no-such-command", 2],
    ["validate --no-such-flag -s shop.xsd good.xml", 2],
    ["validate --schema shop.xsd --schema xsd/people.xsd good.xml orders", 0],
    ["validate -s shop.xsd --root Note good.xml", 1],
    ["validate -s shop.xsd --limit depth=1 --limit issues=Infinity good.xml", 1],
    ["validate -s shop.xsd absent.xml", 2],
    ["validate -s broken.xsd good.xml", 2],
    ["validate -s remote.xsd --catalog catalog.json --keys camel --integers bigint --format text -q good.xml", 0],
    ["validate -s schemas.js --export Note orders/*.xml", 0],
    ["generate broken.xsd --out never", 2],
  ])("xmlzod %s exits with %i", async (line, code) => {
    expect(await xmlzod(line)).toMatchObject({ code });
  });

  test.each(["--version", "-v"])("%s", async (flag) => {
    expect(await outputOf(flag)).toBe(`${manifest.version}\n`);
  });

  test("validate --format json", async () => {
    const { code, stdout } = await xmlzod("validate -s shop.xsd --format json good.xml bad.xml");
    const issue = { message: expect.any(String), rule: "value", path: "/Order/ItemCount", line: 3, column: 3 };
    expect(code).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject([
      { file: "good.xml", valid: true, issues: [] },
      { file: "bad.xml", valid: false, issues: [issue] },
    ]);
  });

  test("validate --quiet", async () => {
    const { code, stdout } = await xmlzod("validate -s shop.xsd --quiet - bad.xml good.xml", files["good.xml"]);
    expect(code).toBe(1);
    expect(stdout).toContain("bad.xml");
    expect(stdout).not.toContain("good.xml");
  });

  test("convert writes the release's JSON", async () => {
    const line = "convert --schema xsd/library.xsd --root Library --to json xsd/library.xml";
    expect(await outputOf(line)).toBe(readFixture("xsd/library.json"));
  });

  test("convert reads the release's JSON with the release's modules", async () => {
    await outputOf("convert -s generated/library --export LibraryElement --out library.xml xsd/library.json");
    expect(xml.parse(LibraryElement, read("library.xml"))).toStrictEqual(library);
  });

  test("convert without --root names the root", async () => {
    const text = await outputOf("convert -s shop.xsd -t json --indent 0", files["good.xml"]);
    expect(text).toBe('{"kind":"Order","value":{"buyer":"Zoë","itemCount":"2"}}\n');
    expect(await outputOf("convert -s shop.xsd -t xml --indent tab -", text)).toContain("\n\t<Buyer>Zoë</Buyer>\n");
  });

  test("convert --keys, --integers and --catalog", async () => {
    const flags = "--catalog catalog.json --root Order --keys preserve --integers number";
    expect(await jsonOf(`convert -s remote.xsd ${flags} -t json good.xml`)).toEqual({ Buyer: "Zoë", ItemCount: 2 });
  });

  test("convert of a folder", async () => {
    await outputOf("convert -s shop.xsd --root Note -t json -o converted orders");
    expect(readdirSync(join(folder, "converted")).sort()).toEqual(["a.json", "b.json"]);
    expect(JSON.parse(read("converted/b.json"))).toBe("b");
  });

  test("convert writes nothing for an invalid document", async () => {
    expect(await codeOf("convert -s shop.xsd -o bad.json bad.xml")).toBe(1);
    expect(existsSync(join(folder, "bad.json"))).toBe(false);
  });

  const loose =
    "--unknown-elements ignore --unknown-attributes ignore --order any --ignore-case --ignore-namespaces --empty-as-absent";
  const external = "--xinclude --load-dtd --resolve-in .";

  test.each([
    [`${loose} sloppy.xml`, { buyer: "Bo", itemCount: "2" }],
    [`${external} --limit depth=9 split/order.xml`, { buyer: "Bo", itemCount: "2" }],
    ["--encoding latin1 latin.xml", "Zoë"],
  ])("convert and validate %s", async (flags, value) => {
    expect((await jsonOf(`convert -s shop.xsd -t json ${flags}`)).value).toEqual(value);
    expect(await codeOf(`validate -s shop.xsd ${flags}`)).toBe(0);
  });

  test("generate --check", async () => {
    const line = "generate remote.xsd --catalog catalog.json -o shop";
    expect(await codeOf(`${line} --check`)).toBe(1);
    expect(await codeOf(line)).toBe(0);
    expect(await codeOf(`${line} --check`)).toBe(0);
  });

  test("generate replaces the release's modules, and leaves the user's files", async () => {
    cpSync(fixture("generated/library"), join(folder, "again"), { recursive: true });
    writeFileSync(join(folder, "again/mine.ts"), "export {};");
    await outputOf("generate shop.xsd --out again");
    expect(readdirSync(join(folder, "again"))).not.toContain("ppl.ts");
    expect(read("again/index.ts")).toContain("Order");
    expect(read("again/mine.ts")).toBe("export {};");
  });

  test("infer writes a module whose document reads the samples", async () => {
    writeFileSync(join(folder, "inferred.ts"), "// mine");
    expect(await codeOf("infer good.xml --out inferred.ts")).toBe(2);
    expect(read("inferred.ts")).toBe("// mine");
    await outputOf("infer good.xml -o inferred.ts --force");
    const { document } = await import(join(folder, "inferred.ts"));
    expect(xml.parse(document, files["good.xml"])).toEqual({ buyer: "Zoë", itemCount: 2 });
  });

  test("infer takes the flags for reading", async () => {
    expect(await outputOf(`infer ${external} --encoding utf-8 --limit depth=9 split/order.xml`)).toContain("document");
  });
});
