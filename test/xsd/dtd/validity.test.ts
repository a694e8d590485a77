import { expect, test } from "vitest";
import { json, xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import { generate } from "../../../src/xsd/generate.js";
import { moduleFolder } from "../modules.js";
import { isValidByLibxml2, written } from "./judges.js";

const folder = moduleFolder();
let count = 0;

/**
 * libxml2, the loaded schema and the generated one give these verdicts. What is valid comes back through JSON as an
 * equal value, in a document that libxml2 finds valid.
 */
async function agree(dtd, valid, invalid, writeOptions = {}) {
  const path = written(typeof dtd === "string" ? { "a.dtd": dtd } : dtd);
  const set = await loadXsd(path);
  const generated = await folder.write(`m${count++}`, await generate(path))();
  for (const text of [...valid, ...invalid]) {
    const verdicts = [set, generated].map(({ document }) => xml.safeParse(document, text).success);
    expect([isValidByLibxml2(text, path), ...verdicts], text).toEqual(Array(3).fill(valid.includes(text)));
  }
  const { document } = set;
  return valid.map((text) => {
    const value = xml.parse(document, text);
    const back = xml.stringify(document, json.parse(document, json.stringify(document, value)), writeOptions);
    expect([isValidByLibxml2(back, path), xml.parse(document, back)], back).toEqual([true, value]);
    return value.value;
  });
}

const LEAVES = "<!ELEMENT a (#PCDATA)><!ELEMENT b (#PCDATA)><!ELEMENT c EMPTY>";
const within = (...bodies) => bodies.map((body) => `<r>${body}</r>`);
const withAttributes = (...lists) => lists.map((list) => `<r ${list}/>`);

test("children follow their content model", async () => {
  const values = await agree(
    `<!ELEMENT r (a, (b | c)+, a?)>${LEAVES}`,
    within("<a>x</a> <c/><b>y</b>", "<a/><b/><a/>"),
    within("", "<a/>", "<b/><a/>", "<a/>x<b/>", "<a/><b/><a/><a/>", "<a><b/></a><b/>"),
  );
  const items = [
    { kind: "c", value: {} },
    { kind: "b", value: "y" },
  ];
  expect(values[0]).toEqual({ a: "x", items });
});

test("any declared element may be the root, and EMPTY has no white space either", async () => {
  await agree(LEAVES, ["<a>x</a>", "<c/>", "<c></c>"], ["<d/>", "<c> </c>", "<c>x</c>", '<a n="1"/>']);
});

test("mixed content has its elements in any order and number", async () => {
  const [value] = await agree(`<!ELEMENT r (#PCDATA | a | b)*>${LEAVES}`, within("x<b>y</b> <a/>", ""), within("<c/>"));
  expect(value).toEqual({ content: ["x", { kind: "b", value: "y" }, " ", { kind: "a", value: "" }] });
});

test("ANY takes text and declared elements, and validates those", async () => {
  await agree(`<!ELEMENT r ANY>${LEAVES}<!ATTLIST c id ID #IMPLIED>`, within("", 'x<a>y</a>z<r><c id="i"/></r>'), [
    ...within("<d/>", "<c>x</c>", "<r><d/></r>", '<c id="i"/><c id="i"/>'),
    '<r n="1"/>',
  ]);
});

test("an element that a content model names, but that is not declared, is never valid", async () => {
  await agree(`<!ELEMENT r (a | u)*>${LEAVES}`, within("<a/>", " "), [...within("<u/>"), "<u/>"]);
  await agree("<!ELEMENT r (u?)>", within("", " "), within("<u/>"));
  await agree("<!ELEMENT r (u, v)?>", within("", " "), within("<u/><v/>"));
  await agree("<!ELEMENT r (#PCDATA | u)*>", within("x"), within("<u/>"));
  await agree(`<!ELEMENT r (a, u)>${LEAVES}`, ["<a/>"], within("<a/>", "<a/><u/>"));
});

test("a content model that is not deterministic is taken for what it says", async () => {
  const { document } = await loadXsd(written({ "a.dtd": `<!ELEMENT r ((a, b) | (a, c))>${LEAVES}` }));
  const verdicts = within("<a/><b/>", "<a/><c/>", "<a/>").map((text) => xml.safeParse(document, text).success);
  expect(verdicts).toEqual([true, true, false]);
});

test("attributes are required, implied, fixed or defaulted, and the first declaration binds", async () => {
  const [value] = await agree(
    `<!ELEMENT r EMPTY><!ATTLIST r n CDATA #REQUIRED v CDATA #FIXED "1 0" size (s | m | 1x) " m ">
     <!ATTLIST r n CDATA #IMPLIED note CDATA #IMPLIED><!ATTLIST nothing n CDATA #REQUIRED>`,
    withAttributes('n=" a  b "', 'n="" v="1 0" size=" 1x " note="x"'),
    withAttributes("", 'n="" v="1  0"', 'n="" size="l"', 'n="" size=""', 'n="" other=""'),
  );
  expect(value).toEqual({ n: " a  b ", v: "1 0", size: "m" });
});

test("tokenized values are normalised before they are judged", async () => {
  const [value] = await agree(
    `<!ELEMENT r EMPTY><!ATTLIST r one NMTOKEN #IMPLIED many NMTOKENS #IMPLIED pair NMTOKENS #FIXED " a  b">`,
    withAttributes('one=" 1:a " many=" a\n 2 " pair="a   b "', ""),
    withAttributes('one="a b"', 'one=""', 'many=""', 'many="a,b"', 'pair="b a"'),
  );
  expect(value).toEqual({ one: "1:a", many: ["a", "2"], pair: ["a", "b"] });
});

test("IDs are unique, and references lead to one", async () => {
  await agree(
    "<!ELEMENT r (i*)><!ELEMENT i EMPTY><!ATTLIST i id ID #IMPLIED to IDREF #IMPLIED all IDREFS #IMPLIED>",
    within('<i to="b" id="a"/><i id=" b " all="a b"/>'),
    within('<i id="a"/><i id="a"/>', '<i id="1"/>', '<i to="a"/>', '<i id="a" all="a b"/>', '<i all=""/>'),
  );
});

test("a notation attribute is an enumeration", async () => {
  await agree(
    '<!NOTATION png SYSTEM "image/png"><!ELEMENT r (#PCDATA)><!ATTLIST r as NOTATION (png) #REQUIRED>',
    ['<r as="png">x</r>'],
    ['<r as="gif"/>'],
  );
});

test("parameter entities, conditional sections and modules are resolved", async () => {
  const files = {
    "a.dtd": `<!ENTITY % draft "INCLUDE"><!ENTITY % final "IGNORE"><!ENTITY % inline "a | b">
      <!ENTITY % pool SYSTEM "modules/pool.mod">%pool;
      <![%draft;[ <![%final;[ <!ELEMENT r EMPTY> ]]> <!ELEMENT r (%inline;)+> ]]>`,
    "modules/pool.mod": '<!ENTITY % inline "c"><!ENTITY % leaves SYSTEM "leaves.ent">%leaves;',
    "modules/leaves.ent": Buffer.from(
      `<?xml version="1.0" encoding="ISO-8859-1"?>${LEAVES}<!ENTITY who "Zo\xEB"><!ATTLIST a by CDATA "&who;">`,
      "latin1",
    ),
  };
  const [value] = await agree(files, within("<a>x</a><b/>"), within("", "<c/>"));
  expect(value.items[0].value).toEqual({ by: "Zoë", value: "x" });
});

test("prefixed names take their namespace from a fixed xmlns, and are written with the DTD's prefix", async () => {
  const dtd = `<!ELEMENT p:r (p:a, b)><!ELEMENT p:a (#PCDATA)><!ELEMENT b EMPTY>
    <!ATTLIST p:r xmlns:p CDATA #FIXED "urn:p" xmlns:q CDATA #FIXED "urn:q" xml:lang (en | de) #IMPLIED>
    <!ATTLIST b q:n NMTOKEN #REQUIRED xml:lang NMTOKEN "fr">`;
  const feed = (lang, body) => `<p:r xmlns:p="urn:p" xmlns:q="urn:q" xml:lang="${lang}">${body}</p:r>`;
  const [value] = await agree(
    dtd,
    [feed("en", '<p:a>x</p:a><b q:n="1"/>')],
    [feed("fr", '<p:a/><b q:n="1"/>'), feed("en", '<a/><b q:n="1"/>'), feed("en", '<p:a/><b n="1"/>')],
  );
  expect(value).toEqual({ lang: "en", a: "x", b: { n: "1", lang: "fr" } });
  const leaf = '<!ELEMENT p:a (#PCDATA)><!ATTLIST p:a xmlns:p CDATA #FIXED "urn:p">';
  await agree(leaf, ['<p:a xmlns:p="urn:p">x</p:a>'], ["<a/>"]);
});

test("a fixed default namespace passes down the content models", async () => {
  const dtd = `<!ELEMENT r (a, m)><!ELEMENT m (a, b)><!ATTLIST m xmlns CDATA #FIXED "urn:m">${LEAVES}`;
  const valid = within('<a/><m xmlns="urn:m"><a/><b/></m>');
  await agree(dtd, valid, within('<a/><m xmlns="urn:x"><a/><b/></m>'), { prefixes: false });
  const open = `<!ELEMENT r ANY><!ATTLIST r xmlns CDATA #FIXED "urn:r">${LEAVES}`;
  await agree(open, ['<r xmlns="urn:r"><a/></r>'], ['<r xmlns="urn:r"><d/></r>']);
});

test("all the generated modules pass tsc --strict", () => {
  expect(folder.typeErrors()).toBe("");
}, 60_000);
