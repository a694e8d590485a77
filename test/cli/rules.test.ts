import { DOMParser } from "@xmldom/xmldom";
import { expect, test } from "vitest";
import xpath from "xpath";
import { patternOf, schemaOf } from "../schematron/rules.js";
import { enter, SHOP, xmlzod } from "./project.js";

const FILES = {
  "count.sch": schemaOf(patternOf("ItemCount", `<assert id="C" flag="fatal" test=". != '0'">Order something</assert>`)),
  "buyer.sch": schemaOf(
    `<phase id="none"/>${patternOf("Buyer", '<report id="B" role="warning" test="1">Who?</report>')}`,
  ),
  "in/a.xml": SHOP["good.xml"],
  "in/b.xml": SHOP["good.xml"].replace("2", "0"),
};

test.each(["", "--schema shop.xsd"])("errors fail a file, and warnings are shown: %s", async (schema) => {
  enter(FILES);
  const stdout = `in/a.xml:1:8: warning: [B] Who?
✔ in/a.xml
in/b.xml:1:8: warning: [B] Who?
in/b.xml:1:26
✖ [C] Order something
  → at /Order/ItemCount (line 1, column 26)
  1 | <Order><Buyer>Zoë</Buyer><ItemCount>0</ItemCount></Order>
    |                          ^

2 files: 1 valid, 1 invalid
`;
  expect(await xmlzod(`validate ${schema} --rules count.sch --rules buyer.sch in`)).toEqual({
    code: 1,
    stdout,
    stderr: "",
  });
  expect((await xmlzod(`validate ${schema} --rules buyer.sch in`)).code).toBe(0);
  expect((await xmlzod(`validate ${schema} --rules buyer.sch --phase none in/a.xml`)).stdout).toBe("✔ in/a.xml\n");
  expect((await xmlzod(`validate ${schema} --rules count.sch bad.xml`)).code).toBe(schema ? 1 : 0);
});

test("without a schema, nothing but the rules judges a document", async () => {
  enter(FILES);
  const stdin =
    '<a xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:type="no:such" i:nil="x"><b i:nil="true">1</b></a>';
  expect((await xmlzod("validate --rules count.sch -", { stdin })).code).toBe(0);
});

test("--format json has the ids and the other findings", async () => {
  enter(FILES);
  const { stdout } = await xmlzod("validate --rules count.sch --rules buyer.sch --format json in/b.xml");
  expect(JSON.parse(stdout)).toMatchObject([
    {
      valid: false,
      issues: [{ rule: "schematron", id: "C", flag: "fatal", line: 1 }],
      findings: [{ id: "B", severity: "warning" }],
    },
  ]);
});

test("--svrl prints one report, and nothing else", async () => {
  enter(FILES);
  const { code, stdout, stderr } = await xmlzod("validate --rules count.sch --rules buyer.sch --svrl in");
  const select = (query) =>
    xpath.useNamespaces({ s: "http://purl.oclc.org/dsdl/svrl" })(
      query,
      new DOMParser().parseFromString(stdout, "text/xml"),
    );
  expect([code, select("count(//s:active-pattern)"), select("count(//s:successful-report)")]).toEqual([1, 4, 2]);
  expect(select("string(//s:failed-assert/preceding-sibling::s:active-pattern[1]/@documents)")).toMatch(/in\/b\.xml$/);
  expect(stderr).toContain("1 valid, 1 invalid");
});

test.each([
  ["--rules none.sch", "Cannot read none.sch"],
  ["--rules shop.xsd", "shop.xsd:1:1: Expected <schema>"],
  ["--rules buyer.sch --phase x", 'There is no phase "x", only none'],
  ["--rules buyer.sch --ignore-case", "--ignore-case cannot be used with --rules"],
  ["--rules buyer.sch --svrl --format json", "--svrl cannot be used with --format json"],
  ["--schema shop.xsd --svrl", "--svrl needs --rules"],
])("%s is refused", async (flags, message) => {
  enter(FILES);
  expect(await xmlzod(`validate ${flags} good.xml`)).toEqual({
    code: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});
