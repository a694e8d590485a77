import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { command } from "../command.js";
import { fixture, scratchFolder } from "../support.js";

const folder = scratchFolder();
cpSync(fixture("", "9df210d"), folder, { recursive: true });
const run = command();
const read = (path: string) => readFileSync(join(folder, path), "utf8");

async function outputOf(line: string, input?: string) {
  const result = await run(folder, line, input);
  expect(result).toMatchObject({ code: 0 });
  return result.stdout;
}

describe.concurrent("the command line", () => {
  test.each([
    ["-s schemas/parcel.xsd --no-defaults --xsd-version 1.0 documents/parcel.xml", "sparse"],
    ["-s schemas/recipe.dtd documents/recipe.xml", "recipe"],
    ["-s schemas/vendor.xsd --lax documents/vendor.xml", "vendor"],
    ["-s generated/survey documents/survey.json", "survey"],
    ["documents/feed.xml", "feed"],
  ])("convert %s writes the release's JSON", async (line, name) => {
    expect(await outputOf(`convert --to json ${line}`)).toBe(read(`documents/${name}.json`));
  });

  test("--recover", async () => {
    const line = "convert -s schemas/recipe.dtd --root title -t json";
    expect(await run(folder, line, "<title>a & b</title>")).toMatchObject({ code: 1 });
    expect(await outputOf(`${line} --recover`, "<title>a & b</title>")).toBe('"a & b"\n');
  });

  test("the flags for writing XML", async () => {
    const flags = `--newline crlf --xml-version 1.1 --standalone no --out-encoding US-ASCII --instruction go
      --doctype-public p --doctype-system s --no-self-close --no-prefixes --omit-defaults --namespace k=urn:k`;
    const text = await outputOf(`convert -s schemas/recipe.dtd --root title -t xml ${flags.replace("\n", "")}`, '""');
    expect(text.split("\r\n")).toEqual([
      '<?xml version="1.1" encoding="US-ASCII" standalone="no"?>',
      "<?go?>",
      '<!DOCTYPE title PUBLIC "p" "s">',
      '<title xmlns:k="urn:k"></title>',
      "",
    ]);
  });

  test("convert reformats a file in place", async () => {
    writeFileSync(join(folder, "title.xml"), "<title  >a</title>");
    await outputOf("convert -s schemas/recipe.dtd --no-declaration --doctype --indent 0 title.xml -o title.xml");
    expect(read("title.xml")).toMatch(/^<!DOCTYPE title>\s*<title>a<\/title>\n$/);
  });
});
