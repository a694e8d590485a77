import { describe, expect, test } from "vitest";
import { XmlSchemaError, xml } from "xmlzod";
import { toXsd } from "xmlzod/xsd";
import { moduleFolder } from "./modules.js";
import { generateFrom, load, root, throughJson, XSI } from "./schemas.js";

const folder = moduleFolder();

const VC = 'xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning"';
const TYPED = `${XSI} xmlns:xs="http://www.w3.org/2001/XMLSchema"`;
const typed = (name, type, more = "") => `<xs:element name="${name}" type="xs:${type}" ${more}/>`;
const sequence = (...parts) => `<xs:sequence>${parts.join("")}</xs:sequence>`;
const id = (name) => `<xs:attribute name="${name}" type="xs:ID"/>`;
const conditional = (condition) => root(`<xs:attribute name="a" ${VC} vc:${condition}/>`);

const wildId = id("b") + root(`${id("a")}<xs:anyAttribute/>`);
const childIds = root(
  sequence(typed("i", "ID", 'minOccurs="0" maxOccurs="9"'), '<xs:element ref="r" minOccurs="0"/>') + id("a"),
);
const namesake = typed("e", "decimal") + root(sequence(typed("e", "integer"), "<xs:any/>"));
const entity = root('<xs:attribute name="a" type="xs:ENTITY"/>');
const pictured = '<!DOCTYPE r [<!ENTITY logo SYSTEM "a.gif" NDATA gif><!ENTITY word "x">]>';
const restrictedUnion = `<xs:simpleType name="U"><xs:union memberTypes="xs:int xs:date"/></xs:simpleType>
  <xs:element name="r"><xs:simpleType><xs:restriction base="U"><xs:pattern value="1.*"/></xs:restriction></xs:simpleType></xs:element>`;
const nilField = `<xs:element name="r"><xs:complexType>${sequence('<xs:element name="e" nillable="true"/>')}</xs:complexType>
  <xs:unique name="u"><xs:selector xpath="e"/><xs:field xpath="."/></xs:unique></xs:element>`;
const circle = `<xs:attributeGroup name="A"><xs:attribute name="a"/><xs:attributeGroup ref="B"/></xs:attributeGroup>
  <xs:attributeGroup name="B"><xs:attribute name="b"/><xs:attributeGroup ref="A"/></xs:attributeGroup>${root('<xs:attributeGroup ref="A"/>')}`;

/** A schema, a document, and its verdicts with the option unset, "1.0" and "1.1". Null is a refused schema. */
const differences = [
  ["vc:minVersion", conditional('minVersion="1.1"'), '<r a=""/>', false, false, true],
  ["vc:maxVersion", conditional('maxVersion="1.1"'), '<r a=""/>', true, true, false],
  ["vc:typeAvailable", conditional('typeAvailable="xs:dateTimeStamp"'), '<r a=""/>', true, false, true],
  ["vc:facetAvailable", conditional('facetAvailable="xs:assertion"'), '<r a=""/>', false, false, true],
  [
    "an element that a wildcard could take",
    root(sequence(typed("a", "int", 'minOccurs="0"'), '<xs:any processContents="skip"/>')),
    "<r><a>1</a><b/></r>",
    true,
    null,
    true,
  ],
  ["attribute groups in a circle", circle, '<r a="" b=""/>', null, null, true],
  ["+INF", typed("r", "double"), "<r>+INF</r>", true, false, true],
  ["other signed numbers", typed("r", "double"), `<r ${TYPED} xsi:type="xs:double"> +1e3 </r>`, true, true, true],
  ["the year 0000", typed("r", "date"), "<r>0000-01-01</r>", true, false, true],
  ["the year -0001", typed("r", "date"), "<r>-0001-01-01</r>", true, true, true],
  ["a second ID through a wildcard", wildId, '<r a="x" b="y"/>', true, false, true],
  ["one ID in two attributes", wildId, '<r a="x" b="x"/>', false, false, true],
  ["one ID in an attribute and two children", childIds, '<r a="x"><i>x</i><i>x</i></r>', false, false, true],
  ["one ID on two elements", childIds, '<r><i>x</i><r a="x"/></r>', false, false, false],
  ["a wildcard's element with a wider type than its namesake", namesake, "<r><e>1</e><e>2</e></r>", true, true, false],
  ["the same, narrowed", namesake, `<r ${TYPED}><e>1</e><e xsi:type="xs:int">2</e></r>`, true, true, true],
  ["a member of a restricted union", restrictedUnion, `<r ${TYPED} xsi:type="xs:int">1</r>`, true, true, false],
  ["an unparsed entity", entity, `${pictured}<r a="logo"/>`, true, true, true],
  ["a parsed entity", entity, `${pictured}<r a="word"/>`, true, false, false],
  ["an entity that an unread DTD may declare", entity, '<!DOCTYPE r SYSTEM "r.dtd"><r a="logo"/>', true, true, true],
  ["a nil field with no simple type", nilField, `<r ${XSI}><e xsi:nil="true"/></r>`, true, false, false],
];

describe.each(differences.map((row, index) => [row[0], row.slice(1), index]))(
  "%s",
  (_, [body, text, ...verdicts], index) => {
    test.each([undefined, "1.0", "1.1"].map((version, at) => [version, verdicts[at]]))(
      "with xsdVersion %s: %s",
      async (xsdVersion, verdict) => {
        if (verdict === null) return expect(load(body, { xsdVersion })).rejects.toThrow(XmlSchemaError);
        const generated = await folder.write(`${index}-${xsdVersion}`, await generateFrom(body, { xsdVersion }))();
        for (const { document } of [await load(body, { xsdVersion }), generated]) {
          const { success, data } = xml.safeParse(document, text);
          expect(success).toBe(verdict);
          if (success) expect(xml.parse(document, throughJson(document, data))).toEqual(data);
        }
      },
    );
  },
);

test("the writer holds to the version's rules", async () => {
  const rootOf = async (body, xsdVersion) => (await load(body, { xsdVersion })).element("r");
  const [Ids, Namesake] = [await rootOf(wildId, "1.0"), await rootOf(namesake, "1.1")];
  expect(() => xml.stringify(Ids, { a: "x", anyAttributes: { b: "y" } })).toThrow("one ID attribute");
  for (const any of [
    { qname: "e", text: "2" },
    { qname: "e", type: null, value: "2" },
  ]) {
    expect(() => xml.stringify(Namesake, { e: 1n, any })).toThrow("elsewhere in this content model");
  }
});

test("a schema that was loaded as 1.0 can be exported and loaded again", async () => {
  const R = (await load(typed("r", "date"), { xsdVersion: "1.0" })).element("r");
  const [text] = Object.values(toXsd(R));
  const { document } = await load({ "main.xsd": text }, { xsdVersion: "1.0" });
  expect(["2000", "0000"].map((year) => xml.safeParse(document, `<r>${year}-01-01</r>`).success)).toEqual([
    true,
    false,
  ]);
});

test("another version is a TypeError", () =>
  expect(load(root(""), { xsdVersion: 1.1 })).rejects.toThrow(
    new TypeError('Expected xsdVersion to be "1.0" or "1.1", found 1.1'),
  ));

test("the generated modules type-check", () => {
  expect(folder.typeErrors()).toBe("");
});
