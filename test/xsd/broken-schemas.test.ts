import { describe, expect, test } from "vitest";
import { XmlSchemaError } from "xmlzod";
import { inNamespace, load, root, schema } from "./schemas.js";

const simple = (facets, base = "xs:int", name = "T") =>
  `<xs:simpleType name="${name}"><xs:restriction base="${base}">${facets}</xs:restriction></xs:simpleType>`;
const derived = (method, own, inherited, baseAttributes = "") =>
  `<xs:complexType name="B" ${baseAttributes}>${inherited}</xs:complexType>\n<xs:complexType name="D">` +
  `<xs:complexContent><xs:${method} base="B">${own}</xs:${method}></xs:complexContent></xs:complexType>`;
const sequence = (...parts) => `<xs:sequence>${parts.join("")}</xs:sequence>`;
const element = (name, more = "") => `<xs:element name="${name}" ${more}/>`;
const key = (selector, more = "") =>
  `<xs:element name="r"><xs:key name="k"><xs:selector xpath="${selector}"/><xs:field xpath="@a"/></xs:key>${more}</xs:element>`;

async function expectRefusal(body, line, cause, options = {}) {
  const error = await load(body, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(XmlSchemaError);
  expect(error.message).toMatch(new RegExp(`^memory:/\\w+\\.xsd:${line}:\\d+: `));
  expect(error.message).toMatch(cause);
}

describe("a broken schema is refused with its file, line and cause", () => {
  test.each([
    ["not well-formed", "\n<xs:element name=a/>", 3, /./],
    ["an unknown element", "<xs:elemnt/>", 2, /<elemnt> is not allowed/],
    ["an unknown attribute", element("a", 'typ="xs:int"'), 2, /"typ" is not allowed/],
    ["a missing name", "<xs:element/>", 2, /needs the attribute "name"/],
    ["occurrence on a global element", element("a", 'minOccurs="0"'), 2, /top-level <element>/],
    ["children out of order", root(`<xs:attribute name="a"/>\n${sequence()}`), 3, /<sequence> is not allowed here/],
    ["a bad keyword", root('<xs:attribute name="a" use="always"/>'), 2, /found "always"/],
    ["min above max", root(sequence(element("a", 'minOccurs="2"'))), 2, /more than maxOccurs/],
    ["a missing type", element("a", 'type="Nope"'), 2, /no type Nope/],
    ["an undeclared prefix", element("a", 'type="p:T"'), 2, /prefix of "p:T"/],
    ["a name defined twice", `${element("a")}\n${element("a")}`, 3, /already defined at memory:\/main.xsd:2/],
    ["a type given twice", '<xs:element name="a" type="xs:int"><xs:complexType/></xs:element>', 2, /both/],
    ["a circular type", simple("", "T"), 2, /in terms of itself/],
    ["a circular group", `<xs:group name="g">${sequence('<xs:group ref="g"/>')}</xs:group>`, 2, /in terms of itself/],
    ["a circular substitution group", element("a", 'substitutionGroup="a"'), 2, /in terms of itself/],
    ["a facet that does not apply", simple('\n<xs:maxLength value="1"/>'), 3, /does not apply/],
    ["a bad bound", simple('\n<xs:minInclusive value="x"/>'), 3, /minInclusive/],
    ["a bad pattern", simple('\n<xs:pattern value="(a"/>'), 3, /pattern/],
    [
      "a change to a fixed facet",
      `${simple('<xs:maxInclusive value="9" fixed="true"/>')}\n${simple('<xs:maxInclusive value="8"/>', "T", "U")}`,
      3,
      /fixes maxInclusive at 9/,
    ],
    [
      "a list of lists",
      '<xs:simpleType name="T"><xs:list itemType="xs:IDREFS"/></xs:simpleType>',
      2,
      /cannot be lists/,
    ],
    ["a bad default", element("a", 'type="xs:byte" default="300"'), 2, /default value is not valid/],
    ["both default and fixed", element("a", 'default="1" fixed="1"'), 2, /both/],
    ["an attribute twice", root('<xs:attribute name="a"/><xs:attribute name="a"/>'), 2, /declared twice/],
    ["one name with two types", root(sequence(element("a"), element("a", 'type="xs:int"'))), 2, /another type/],
    ["an ambiguous model", root(sequence('<xs:any namespace="urn:a" minOccurs="0"/>', "<xs:any/>")), 2, /ambiguous/],
    ["an extension of a final type", derived("extension", "", "", 'final="#all"'), 3, /final/],
    ["a mixed base", derived("extension", sequence(element("b")), sequence(element("a")), 'mixed="true"'), 3, /mixed/],
    [
      "a restriction that allows more",
      derived("restriction", sequence(element("a", 'maxOccurs="3"')), sequence(element("a", 'maxOccurs="2"'))),
      3,
      /allows <a> after <a>/,
    ],
    [
      "a restriction that drops a required child",
      derived("restriction", sequence(element("a")), sequence(element("a"), element("b"))),
      3,
      /base needs more/,
    ],
    ["a restriction that adds an attribute", derived("restriction", '<xs:attribute name="a"/>', ""), 3, /adds/],
    [
      "a substitute of an unrelated type",
      `${element("h", 'type="xs:int"')}\n${element("m", 'type="xs:date" substitutionGroup="h"')}`,
      3,
      /derive from that of <h>/,
    ],
    ["a selector outside the subset", key("a[1]"), 2, /subset of XPath/],
    [
      "a keyref to nothing",
      key("a", '\n<xs:keyref name="r" refer="x"><xs:selector xpath="a"/><xs:field xpath="."/></xs:keyref>'),
      3,
      /no <key> or <unique> named x/,
    ],
  ])("%s", (_, body, line, cause) => expectRefusal(body, line, cause));

  test("an include of another namespace", () =>
    expectRefusal(
      { "main.xsd": schema('<xs:include schemaLocation="b.xsd"/>'), "b.xsd": schema("", inNamespace("urn:b")) },
      2,
      /target namespace of memory:\/b.xsd/,
    ));

  test("groups that double at each step", () => {
    const group = (n) => `<xs:group name="g${n}">${sequence(`<xs:group ref="g${n + 1}"/>`.repeat(2))}</xs:group>`;
    const groups = Array.from({ length: 40 }, (_, n) => group(n)).join("");
    return expectRefusal(
      `${groups}<xs:group name="g40">${sequence(element("a"))}</xs:group>`,
      2,
      /more than \d+ particles/,
    );
  });
});

describe('with xsdVersion "1.0", XSD 1.1 is refused by name', () => {
  test.each([
    ["openContent", root("<xs:openContent/>")],
    ["override", '<xs:override schemaLocation="b.xsd"/>'],
    ["notNamespace", root(sequence('<xs:any notNamespace="urn:a"/>'))],
    ["repeated element in <all>", root(`<xs:all>${element("a", 'maxOccurs="2"')}</xs:all>`)],
    ["substitutionGroup", element("a") + element("b") + element("c", 'substitutionGroup="a b"')],
  ])("%s", (construct, body) =>
    expectRefusal(body, 2, new RegExp(`${construct}.* is XSD 1\\.1`), { xsdVersion: "1.0" }),
  );
});
