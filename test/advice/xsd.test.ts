import { resolve } from "node:path";
import { expect, test } from "vitest";
import { xml } from "xmlzod";
import { parseFile } from "xmlzod/node";
import { loadXsd } from "xmlzod/xsd";
import * as z from "zod";
import { enter, xsd } from "../cli/project.js";
import { XSI } from "../support/outcomes.js";
import { expectCure, messageOf } from "./follow.js";

const schemaOf = (particles, attributes = "", globals = "") =>
  xsd(
    `${globals}<xs:element name="r"><xs:complexType><xs:sequence>${particles}</xs:sequence>${attributes}</xs:complexType></xs:element>`,
    'xmlns:o="urn:o"',
  );
const A = '<xs:element name="a" type="xs:int"/>';
const FAR = "https://example.invalid/o.xsd";
const other = xsd('<xs:simpleType name="T"><xs:restriction base="xs:int"/></xs:simpleType>', 'targetNamespace="urn:o"');
const importing = (location) =>
  schemaOf('<xs:element name="a" type="o:T"/>', "", `<xs:import namespace="urn:o" ${location}/>`);
const catalog = `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
  <uri name="${FAR}" uri="o.xsd"/><uri name="urn:o" uri="o.xsd"/></catalog>`;
const ONE = "<r><a>1</a></r>";
const holding = (part) => expect.objectContaining({ a: 1, ...part });

test.each([
  ["set lax", schemaOf(A, "", '<xs:element name="broken" type="Missing"/>'), { lax: true }, ONE, { a: 1 }],
  ['set xsdVersion to "1.1"', schemaOf(A, '<xs:assert test="a eq 1"/>'), { xsdVersion: "1.1" }, ONE, { a: 1 }],
  [
    'To let the element win, set xsdVersion to "1.1"',
    schemaOf('<xs:element name="a" type="xs:int" minOccurs="0"/><xs:any minOccurs="0" processContents="lax"/>'),
    { xsdVersion: "1.1" },
    ONE,
    { a: 1 },
  ],
  ['Map it to a file with "catalog"', importing(`schemaLocation="${FAR}"`), { catalog: "catalog.xml" }, ONE, { a: 1 }],
  [
    'give it with "resolve"',
    importing(`schemaLocation="${FAR}"`),
    { resolve: (url) => (url === FAR ? other : undefined) },
    ONE,
    { a: 1 },
  ],
  ['map the namespace with "catalog"', importing(""), { catalog: "catalog.xml" }, ONE, { a: 1 }],
  [
    'set integers to "bigint"',
    schemaOf('<xs:element name="a" type="xs:integer" default="9007199254740993"/>'),
    { integers: "bigint" },
    "<r><a/></r>",
    { a: 9007199254740993n },
  ],
  [
    "load that with lax",
    schemaOf(`${A}<xs:any/>`),
    { lax: true },
    "<r><a>1</a><x>t</x></r>",
    holding({ any: expect.objectContaining({ qname: "x", text: "t" }) }),
  ],
  [
    "load that with lax",
    schemaOf(A, "<xs:anyAttribute/>"),
    { lax: true },
    '<r x="t"><a>1</a></r>',
    holding({ anyAttributes: { x: "t" } }),
  ],
  [
    "load that with lax",
    schemaOf(`${A}<xs:element name="b"/>`),
    { lax: true },
    `<r ${XSI}><a>1</a><b xsi:type="Odd">t</b></r>`,
    holding({ b: expect.objectContaining({ text: "t" }) }),
  ],
])("%s (%#)", (advice, schema, options, document, value) => {
  enter({ "r.xsd": schema, "o.xsd": other, "catalog.xml": catalog });
  const attempt = async (own) => {
    const { document: schema } = await loadXsd("r.xsd", { xsdVersion: "1.0", integers: "number", ...own });
    return xml.parse(schema, document).value;
  };
  return expectCure(advice, attempt, options, value);
});

test('a schema\'s text is given through "resolve"', () => {
  const attempt = async ({ path = schemaOf(A), ...own }) =>
    xml.parse((await loadXsd(path, { ...own })).document, ONE).value;
  return expectCure('the "resolve" option', attempt, { path: FAR, resolve: () => schemaOf(A) }, { a: 1 });
});

test("a file is read whole once limits.inputSize is raised", () => {
  enter({ "a.xml": "<r>abc</r>" });
  const attempt = ({ inputSize = 4 }) =>
    parseFile(xml.element("r", z.string()), resolve("a.xml"), { limits: { inputSize } });
  return expectCure("limits.inputSize", attempt, { inputSize: 10 }, "abc");
});

test.each([
  ["r.xsd", xsd('<xs:element name="é" type="xs:string"/>')],
  ["r.dtd", "<!ELEMENT é (#PCDATA)>"],
])("the encoding of %s is named in its declaration, as no option applies to a schema", async (path, text) => {
  const attempt = async ({ declaration = "" }) => {
    enter({ [path]: Buffer.from(declaration + text, "latin1") });
    return xml.parse((await loadXsd(path)).document, "<é>a</é>").value;
  };
  expect(await messageOf(attempt)).not.toMatch(/encoding option|recover/);
  const declaration = '<?xml version="1.0" encoding="ISO-8859-1"?>';
  await expectCure("name it in its XML declaration", attempt, { declaration }, "a");
});
