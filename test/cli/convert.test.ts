import { expect, test } from "vitest";
import { enter, list, read, SHOP, xmlzod } from "./project.js";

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
