import { expect, test } from "vitest";
import { enter, read, xmlzod } from "./project.js";

const FILES = {
  "dtd/note.dtd": `<!ENTITY % words SYSTEM "words.dtd">%words;
    <!ELEMENT note (#PCDATA)><!ATTLIST note xmlns CDATA #FIXED "urn:note" tone (calm | loud) "calm">`,
  "dtd/words.dtd": `<!ENTITY sign '"&#38;#38;&#37;" &who;'><!ENTITY who "Zoë">`,
  "in/a.xml": '<!DOCTYPE note PUBLIC "-//X//Note//EN" "https://example.org/note"><note>&sign;</note>',
  "in/b.xml": '<note xmlns="urn:note" tone="shrill"/>',
  "in/c.xml": '<!DOCTYPE note SYSTEM "note.dtd" [<!ENTITY more SYSTEM "more.txt">]><note>&more; &who;</note>',
  "in/more.txt": "More",
};

test.each(["dtd/note.dtd", "dtd"])("--schema %s validates", async (schema) => {
  enter(FILES);
  const { code, stdout } = await xmlzod(`validate -s ${schema} --format json in/a.xml in/b.xml`);
  expect([code, ...JSON.parse(stdout).map(({ valid }) => valid)]).toEqual([1, true, false]);
});

test("the schema supplies the entities and the namespace of the DTD that a document names", async () => {
  enter(FILES);
  const convert = async (flags) => JSON.parse((await xmlzod(`convert -s dtd --root note -t json ${flags}`)).stdout);
  expect(await convert("in/a.xml")).toEqual({ tone: "calm", value: '"&%" Zoë' });
  expect(await convert("in/a.xml --no-defaults")).toEqual({ value: '"&%" Zoë' });
  expect(await convert("in/c.xml --load-dtd")).toEqual({ tone: "calm", value: "More Zoë" });
});

test.each(["", "--xinclude"])("a document's own external entity is still read only when asked %s", async (flag) => {
  enter(FILES);
  const { code, stdout } = await xmlzod(`validate -s dtd ${flag} in/c.xml`);
  expect([code, stdout]).toEqual([1, expect.stringContaining("--load-dtd")]);
});

test("generate takes a DTD", async () => {
  enter(FILES);
  expect((await xmlzod("generate dtd/note.dtd --out note")).code).toBe(0);
  expect(read("note/index.ts")).toContain("export const Note = ");
  expect((await xmlzod("validate -s note in/b.xml")).stdout).toContain("shrill");
});
