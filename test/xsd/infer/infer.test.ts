import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { xml } from "xmlzod";
import { resolveLimits } from "../../../src/text/limits.js";
import { openText } from "../../../src/text/reader/reader.js";
import { infer } from "../../../src/xsd/infer/infer.js";
import { readSample } from "../../../src/xsd/infer/sample.js";
import { dataPath, describeWithData, readCases } from "../../support/data.js";
import { lostBetween } from "../edits.js";
import { moduleFolder } from "../modules.js";
import { throughJson, XSI } from "../schemas.js";

const folder = moduleFolder();
let count = 0;

/** Infers a module, and checks that each sample comes back whole from its schema. */
async function inferredWith(options, ...samples) {
  const text = infer(
    samples.map((sample) => readSample(openText(sample, { limits: resolveLimits(undefined) }))),
    options,
  );
  const { document } = await folder.write(`m${count++}`, { "index.ts": text })();
  const values = samples.map((sample) => xml.parse(document, sample));
  for (const [index, sample] of samples.entries()) {
    expect(lostBetween(sample, throughJson(document, values[index])), sample).toEqual([]);
  }
  return { text, values, document };
}

const inferred = (...samples) => inferredWith({}, ...samples);

test.each([
  [["1", "-20"], "z.int()"],
  [["1", "2.50"], "xs.decimal()"],
  [["1.5e-7", "2"], "z.number()"],
  [["true", "false"], "z.boolean()"],
  [["2024-05-17"], "xs.date()"],
  [["2024-05-17T09:30:00Z"], "xs.dateTime()"],
  [["00002507239"], "z.string()"],
  [["12", "007"], "z.string()"],
  [["+4930123"], "z.string()"],
  [["12345678901234567890"], "z.string()"],
  [["12e45"], "z.string()"],
  [["1", ""], "z.string()"],
  [["2023-02-29"], "z.string()"],
])("the texts %j are %s", async (texts, call) => {
  const { text } = await inferred(...texts.map((each) => `<r><a>${each}</a></r>`));
  expect(text).toContain(`a: ${call}`);
});

test("digits are text where their name is a label, or has a leading zero elsewhere", async () => {
  const { values } = await inferred("<r><zip>10115</zip><n>007</n><x><n>12</n></x></r>");
  expect(values).toEqual([{ zip: "10115", n: "007", x: { n: "12" } }]);
});

test("what is missing somewhere is optional, and what repeats somewhere is an array", async () => {
  const { values } = await inferred('<r id="1"><a>x</a><b>1</b><b>2</b></r>', "<r><b>3</b></r>");
  expect(values).toEqual([{ id: 1, a: "x", b: [1, 2] }, { b: [3] }]);
});

test("children that alternate, and text among them, keep their order", async () => {
  const { values } = await inferred("<r><h>t</h><a>1</a><p>x<b>y</b>z</p><a>2</a></r>");
  const p = { content: ["x", { kind: "b", value: "y" }, "z"] };
  const items = [
    { kind: "a", value: 1 },
    { kind: "p", value: p },
    { kind: "a", value: 2 },
  ];
  expect(values).toEqual([{ h: "t", items }]);
});

test("a nil element is null, unless it has attributes to keep", async () => {
  const { values } = await inferred(`<r ${XSI}><a xsi:nil="true"/><a>1</a><b xsi:nil="true" why="secret"/></r>`);
  expect(values).toEqual([{ a: [null, 1], b: { nil: true, why: "secret" } }]);
});

test("several roots make a choice", async () => {
  const { values } = await inferred("<a>1</a>", '<a xmlns="urn:x"><b/></a>');
  expect(values).toEqual([
    { kind: "a", value: 1 },
    { kind: "a2", value: { b: "" } },
  ]);
});

test("names that clash with each other or with the language get keys of their own", async () => {
  const { values } = await inferred(
    `<document xmlns:q='urn:"\\' a="1" q:a="2"><a>3</a><A>4</A><constructor>5</constructor><__proto__>6</__proto__></document>`,
  );
  expect(Object.values(values[0])).toEqual([1, 2, 3, 4, 5, 6]);
});

test("prefixed names are keys, and leave their siblings the keys that they had", async () => {
  const { text, values } = await inferred(
    `<rss xmlns:atom="urn:atom" xmlns:dc="urn:dc" xml:lang="en"><atom:link href="a"/><link>b</link>
      <dc:date-added>Tue, 10 Jun 2003 04:00:00 -0500</dc:date-added><x xmlns:dc="urn:other"><dc:y>c</dc:y></x></rss>`,
  );
  expect(Object.keys(values[0])).toEqual(["lang", "atom:link", "link2", "dc:date-added", "x"]);
  expect(values[0].x).toEqual({ y: "c" });
  expect(text).toContain('lang: xml.attribute("xml:lang", z.string())');
  expect(text).toContain('"dc:date-added": xs.dateTime({ format: "rfc822" })');
  expect(text).toContain('namespaces: { atom: "urn:atom", dc: "urn:dc" }');
});

test("random documents, recursive ones among them, come back whole", async () => {
  const name = fc.constantFrom("a", "b", "c-d", "p:a", "Value");
  const text = fc.constantFrom("", "", " ", "1", "01", "x", "true");
  const attributes = fc.constantFrom("", "", ' a="1"', ' value="" p:a="x"', ' xsi:type="p:t"', ' xsi:nil="false"');
  const { element } = fc.letrec((tie) => ({
    element: fc
      .tuple(
        name,
        attributes,
        text,
        fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie("element"), { maxLength: 4 })),
      )
      .map(([tag, own, before, inner]) => `<${tag}${own}>${before}${inner.join("")}</${tag}>`),
  }));
  const samples = fc.array(
    element.map((body) => `<r xmlns:p="urn:p" ${XSI}>${body}</r>`),
    { minLength: 1, maxLength: 3 },
  );
  for (const documents of fc.sample(samples, { seed: 11, numRuns: 60 })) await inferred(...documents);
});

const SHAPES = { shapes: true };
const LOOSE = { loose: true };

test.each([
  ["<ns><n>1</n><n>2</n></ns>", { ns: [1, 2] }],
  ["<dependencies><dependency><id>a</id></dependency></dependencies>", { dependencies: [{ id: "a" }] }],
  ["<properties><skip>x</skip></properties><n><a.b>1</a.b></n>", { properties: { skip: "x" }, n: { "a.b": 1 } }],
  ['<p name="a b" value="1"/><p name="c" value="2"/>', { p: { "a b": 1, c: 2 } }],
  ['<properties><property name="a" value="x"/></properties>', { properties: { a: "x" } }],
  ['<string name="a">x</string><string name="b"/>', { string: { a: "x", b: "" } }],
  ["<member><name>a</name><value><int>1</int></value></member>", { member: { a: { int: 1 } } }],
])("with shapes, %s is %j", async (body, value) => {
  expect((await inferredWith(SHAPES, `<r>${body}</r>`)).values).toEqual([value]);
});

test.each([
  "<parent><id>1</id></parent>",
  '<ns total="2"><n>1</n><n>2</n></ns>',
  "<properties><a><b>1</b></a><c/></properties>",
  '<p name="a" value="1"/><p name="a" value="2"/>',
  '<p name="a" value="1" type="t"/><p name="b" value="2"/>',
  '<person name="a" age="1"/><person name="b" age="2"/>',
])("with shapes, %s stays as it is", async (body) => {
  expect((await inferredWith(SHAPES, `<r>${body}</r>`)).text).toBe((await inferred(`<r>${body}</r>`)).text);
});

test("a loose schema takes missing fields, other texts and new children, and loses none", async () => {
  const { document } = await inferredWith(LOOSE, '<r id="1"><a>17</a><b><c>true</c></b></r>');
  expect(xml.parse(document, "<r/>")).toEqual({});
  const other = "<r><a>1.8-ea</a><b><new>x</new></b></r>";
  expect(lostBetween(other, throughJson(document, xml.parse(document, other)))).toEqual([]);
});

test("a loose schema keeps a type that many values agree on", async () => {
  const rows = Array.from({ length: 10 }, (_, n) => `<row n="${n}" on="2024-05-1${n}" v="1"/>`);
  const { document } = await inferredWith(LOOSE, `<r>${rows.join("")}</r>`);
  const [{ n, on, v }] = xml.parse(document, '<r><row n="2.5" on="2025-01-01" v="1"/></r>').row;
  expect([n, on.year, v]).toEqual([2.5, 2025, "1"]);
});

test.each([SHAPES, LOOSE, { ...SHAPES, ...LOOSE }])("random documents come back whole with %j", async (options) => {
  const name = fc.constantFrom("item", "items", "properties", "a.b", "name", "value", "p:item");
  const attributes = fc.constantFrom("", "", "", ' name="a"', ' name="b" value="1"', ' key="__proto__"');
  const { element } = fc.letrec((tie) => ({
    element: fc
      .tuple(
        name,
        attributes,
        fc.oneof({ maxDepth: 3 }, fc.constantFrom([], ["1"], ["x"]), fc.array(tie("element"), { maxLength: 2 })),
      )
      .map(([tag, own, inner]) => `<${tag}${own}>${inner.join("")}</${tag}>`),
  }));
  const samples = fc.array(
    element.map((body) => `<r xmlns="urn:r" xmlns:p="urn:p">${body}</r>`),
    { minLength: 1, maxLength: 3 },
  );
  for (const documents of fc.sample(samples, { seed: 4, numRuns: 25 })) await inferredWith(options, ...documents);
});

describeWithData("public samples", () => {
  test("the loose shapes of one POM take the others whole", async () => {
    const [first, ...others] = ["core/", "", "api/", "spring/"].map((at) =>
      readFileSync(dataPath("industry", `pom/docs/${at}pom.xml`), "utf8"),
    );
    const { document } = await inferredWith({ ...SHAPES, ...LOOSE }, first);
    for (const pom of others) expect(lostBetween(pom, throughJson(document, xml.parse(document, pom)))).toEqual([]);
  });

  test("MusicBrainz's documents are accepted, and their codes keep their zeros", async () => {
    const files = readdirSync(dataPath("no-schema"));
    const { values } = await inferred(...files.map((file) => readFileSync(dataPath("no-schema", file), "utf8")));
    expect(values).toHaveLength(3);
    expect(values[0].artist.ipi).toBe("00002507239");
  });

  test.each(["ndm", "uftp", "bpmn", "ubl", "dexpi", "ipxact"])("the %s documents are accepted", async (name) => {
    const cases = readCases("real").filter(({ file }) => file.startsWith(name));
    const { values } = await inferred(...cases.map(({ file }) => readFileSync(dataPath("real", file), "utf8")));
    expect(values).toHaveLength(cases.length);
  });
});

test("all these modules pass tsc --strict", () => {
  // Declarations cannot be emitted for the module of thousands of lines that UBL's documents give.
  expect(folder.typeErrors().replace(/^.*\(\d{4,},\d+\): error TS7056.*\n/gm, "")).toBe("");
});
