import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { enter, list, read, SHOP, xmlzod } from "../project.js";

const GOOD = SHOP["good.xml"];

test("XML goes to JSON and back, through pipes", async () => {
  enter();
  const { stdout } = await xmlzod("convert -s shop.xsd --to json -", { stdin: GOOD });
  expect(JSON.parse(stdout)).toEqual({ kind: "Order", value: { buyer: "Zoë", itemCount: "2" } });
  expect((await xmlzod("convert -s shop.xsd --to xml --indent 0", { stdin: stdout })).stdout).toContain(GOOD);
});

test("--root, --keys and --integers shape the JSON, and --out's extension picks the format", async () => {
  enter();
  await xmlzod("convert -s shop.xsd --root Order --keys preserve --integers number --indent tab -o a.json good.xml");
  expect(read("a.json")).toBe('{\n\t"Buyer": "Zoë",\n\t"ItemCount": 2\n}\n');
});

test.each([
  ["UTF-8 with a mark", (text) => Buffer.from(`\uFEFF${text}`), ""],
  ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le"), ""],
  ["a code page", (text) => Buffer.from(text, "latin1"), "--encoding windows-1252"],
])("both formats are read in %s", async (_, encode, flag) => {
  enter();
  for (const text of [GOOD, '{"buyer": "Zoë", "itemCount": 2}']) {
    const { stdout } = await xmlzod(`convert -s shop.xsd --root Order -t json ${flag}`, { stdin: encode(text) });
    expect(JSON.parse(stdout)).toEqual({ buyer: "Zoë", itemCount: "2" });
  }
});

test.each([
  ['{"buyer": "", "itemCount": 2}', "name that with --root"],
  ['{\n"kind": Order}', '<stdin>:2:9\n✖ The JSON is malformed: expected a value, found "Order"'],
  ['{"kind": "Order", "value": {"buyer": 1, "itemCount": 2}}', "at value.buyer (/Order/Buyer)"],
])("the JSON %j is refused", async (stdin, message) => {
  enter();
  const stderr = expect.stringContaining(message);
  expect(await xmlzod("convert -s shop.xsd -t xml", { stdin })).toEqual({ code: 1, stdout: "", stderr });
});

test("a folder's documents keep their places, and two never share a file", async () => {
  enter({ "in/good.xml": GOOD, "in/old/b.xml": GOOD });
  expect((await xmlzod("convert -s shop.xsd -t json -o out in good.xml")).stderr).toContain("would be written to");
  expect((await xmlzod("convert -s shop.xsd -t json -o out in")).code).toBe(0);
  expect([list("out"), list("out/old")]).toEqual([["good.json", "old"], ["b.json"]]);
});

test.each([
  ["an invalid document", "bad.xml", 1],
  ["a missing one", "none.xml", 2],
  ["a file that cannot be written", "taken.xml", 2],
])("%s leaves the output as it was", async (_, second, code) => {
  enter({ "out/good.json": "old", "out/taken.json/x": "", "taken.xml": GOOD });
  expect((await xmlzod(`convert -s shop.xsd -t json -o out good.xml ${second}`)).code).toBe(code);
  expect([list("out"), read("out/good.json")]).toEqual([["good.json", "taken.json"], "old"]);
});

const NOTE = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:n"><xs:element name="n">
  <xs:complexType><xs:attribute name="by" default="Zoë"/></xs:complexType></xs:element></xs:schema>`;
const [BARE, XSI] = ['<n xmlns="urn:n"/>', 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'];
const TO_XML = "convert -s n.xsd --root n --to xml";

test.each([
  ["", BARE],
  ["--no-self-close", '<n xmlns="urn:n"></n>'],
  ["--namespace p=urn:n", '<p:n xmlns:p="urn:n"/>'],
  ["--doctype", `<!DOCTYPE n>\n${BARE}`],
  ["--doctype-public P --doctype-system n.dtd", `<!DOCTYPE n PUBLIC "P" "n.dtd">\n${BARE}`],
  ["--instruction a\tb='c' --instruction d", `<?a b='c'?>\n<?d?>\n${BARE}`],
  ["--schema-location urn:n\tn.xsd", `<n xmlns="urn:n" ${XSI} xsi:schemaLocation="urn:n&#x9;n.xsd"/>`],
  ["--no-namespace-schema-location n.xsd", `<n xmlns="urn:n" ${XSI} xsi:noNamespaceSchemaLocation="n.xsd"/>`],
])("the write options are flags: %s", async (flags, expected) => {
  enter({ "n.xsd": NOTE });
  const { stdout } = await xmlzod(`${TO_XML} --omit-defaults --no-declaration ${flags}`, { stdin: "{}" });
  expect(stdout).toBe(`${expected}\n`);
});

test("--no-prefixes outranks a prefix", async () => {
  enter({ "n.xsd": NOTE });
  expect((await xmlzod(`${TO_XML} --namespace p=urn:n --no-prefixes`, { stdin: "{}" })).stdout).toContain("<n ");
});

test.each([
  ["ISO-8859-1", "latin1", ""],
  ["UTF-16LE", "utf16le", "\uFEFF"],
])("the whole file is in %s, with its declaration and line ends", async (name, encoding, mark) => {
  enter({ "n.xsd": NOTE });
  await xmlzod(`${TO_XML} -o n.xml --out-encoding ${name} --xml-version 1.1 --standalone no --newline crlf`, {
    stdin: "{}",
  });
  expect(readFileSync("n.xml", encoding).replace(mark, "")).toBe(
    `<?xml version="1.1" encoding="${name}" standalone="no"?>\r\n<n xmlns="urn:n" by="Zoë"/>\r\n`,
  );
});

test.each([
  ["-s shop.xsd -t json --omit-defaults good.xml", "--omit-defaults applies only to --to xml"],
  ["-s shop.xsd -t xml --doctype-public P good.xml", "--doctype-public needs --doctype-system"],
  ["-s shop.xsd -t xml --standalone yes --no-declaration good.xml", "without a declaration"],
  ["-s shop.xsd -t xml --namespace urn:n good.xml", "--namespace to be like"],
  ["-s shop.xsd -t xml --out-encoding EBCDIC good.xml", "EBCDIC"],
  ["-t xml good.xml", "--schema is required to write XML"],
  ["a.json", "--schema is required to read JSON"],
  ["--root Order good.xml", "--root needs --schema"],
])("convert %s is bad usage", async (line, message) => {
  enter({ "a.json": "{}" });
  expect(await xmlzod(`convert ${line}`)).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("with no schema, XML becomes JSON by an inferred one, and each repair is printed once", async () => {
  enter();
  const stdin = '<r xmlns:dc="urn:dc" n="1"><dc:creator>A&nbsp;B</dc:creator><at>10 Jun 2003 04:00 EST</at></r>';
  const { code, stdout, stderr } = await xmlzod("convert --recover", { stdin });
  expect([code, JSON.parse(stdout)]).toEqual([0, { n: 1, "dc:creator": "A\u00A0B", at: "2003-06-10T04:00:00-05:00" }]);
  expect(stderr).toMatch(/^No --schema: .*xmlzod infer.*\n<stdin>:1:\d+: repaired: .*\n$/);
  expect(await xmlzod("convert", { stdin })).toEqual({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining("use --recover"),
  });
});

test("with no schema, the documents of a folder share one", async () => {
  enter({ "in/a.rss": "<r><i>1</i></r>", "in/b.pom": "<r><i>1</i><i>2</i></r>", "in/notes.txt": "text" });
  await xmlzod("convert in -o out");
  expect(list("out").map((name) => JSON.parse(read(`out/${name}`)))).toEqual([{ i: [1] }, { i: [1, 2] }]);
});
