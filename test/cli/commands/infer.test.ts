import { expect, test } from "vitest";
import { enter, list, read, xmlzod } from "../project.js";

test.each(["order.ts", "order.mjs"])("%s accepts its samples", async (out) => {
  enter();
  expect((await xmlzod(`infer good.xml bad.xml -o ${out}`)).stdout).toBe(`Wrote ${out} from 2 samples\n`);
  expect((await xmlzod(`validate -s ${out} good.xml bad.xml`)).code).toBe(0);
});

test("a module that exists is replaced only with --force", async () => {
  enter({ "order.ts": "// edited" });
  expect((await xmlzod("infer good.xml -o order.ts")).code).toBe(2);
  expect(read("order.ts")).toBe("// edited");
  await xmlzod("infer good.xml -o order.ts --force");
  expect(read("order.ts")).toBe((await xmlzod("infer good.xml")).stdout);
});

test("a malformed sample gets a code frame, and nothing is written", async () => {
  enter();
  const { code, stderr } = await xmlzod("infer good.xml - -o order.ts", { stdin: "<a><b></a>" });
  expect([code, stderr]).toEqual([1, expect.stringContaining("<stdin>:1:7")]);
  expect(list()).not.toContain("order.ts");
});

test("a folder stands for all that is XML in it, whatever the extension", async () => {
  enter({
    "in/a.rss": "\n<r><a/></r>",
    "in/b": Buffer.from("\uFEFF<r><b/></r>", "utf16le"),
    "in/page.html": "<p>one<br>two</p>",
    "in/r.dtd": '<?xml version="1.0" encoding="UTF-8"?><!ELEMENT r ANY>',
    "in/logo.png": Buffer.from([0x89, 0x50, 0x4e, 0x47]),
  });
  const { code, stdout, stderr } = await xmlzod("infer in");
  expect([code, stdout]).toEqual([0, expect.stringContaining("from 2 samples")]);
  expect(stderr.match(/\w+\.\w+(?=: passed over)/g)).toEqual(["page.html", "r.dtd"]);
});

test("a file that declares itself XML is not passed over for a fault", async () => {
  enter({ "in/a.xml": "<r/>", "in/b.rss": '<?xml version="1.0"?><r>&nbsp;</r>' });
  expect(await xmlzod("infer in")).toEqual({ code: 1, stdout: "", stderr: expect.stringContaining("use --recover") });
});

test("--shapes and --loose give a schema that takes another document", async () => {
  enter({
    "one.xml": "<r><items><item>1</item></items></r>",
    "two.xml": "<r><items><item>a</item><item>b</item></items></r>",
  });
  await xmlzod("infer one.xml --shapes --loose -o r.ts");
  expect(JSON.parse((await xmlzod("convert -s r.ts --to json two.xml")).stdout)).toEqual({ items: ["a", "b"] });
});
