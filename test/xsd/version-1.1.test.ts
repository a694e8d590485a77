import { describe, expect, test } from "vitest";
import { xml } from "xmlzod";
import { moduleFolder } from "./modules.js";
import { generateFrom, inNamespace, load, root, schema, throughJson, XSI } from "./schemas.js";

const folder = moduleFolder();

const XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"';
const int = (name, more = "") => `<xs:element name="${name}" type="xs:int" ${more}/>`;
const sequence = (...parts) => `<xs:sequence>${parts.join("")}</xs:sequence>`;
const all = (...parts) => `<xs:all>${parts.join("")}</xs:all>`;
const any = (more = "") => `<xs:any processContents="lax" ${more}/>`;
const open = (more = "", mode = "interleave") => `<xs:openContent mode="${mode}">${any(more)}</xs:openContent>`;
const type = (name, body, more = "") => `<xs:complexType name="${name}" ${more}>${body}</xs:complexType>`;
const derived = (method, inherited, own) =>
  type("B", inherited) + root(`<xs:complexContent><xs:${method} base="B">${own}</xs:${method}></xs:complexContent>`);
/** Children by their names, each with the text 1. */
const r = (names, attributes = "") => `<r ${attributes}>${names.replace(/(\w+) ?/g, "<$1>1</$1>")}</r>`;
const unique = '<xs:unique name="u"><xs:selector xpath="a"/><xs:field xpath="."/></xs:unique>';
const list = (name, constraint) =>
  `<xs:element name="${name}"><xs:complexType>${sequence(int("a", 'maxOccurs="9"'))}</xs:complexType>${constraint}</xs:element>`;

/** Each construct, with a schema that has it, and documents that the specification holds valid and invalid. */
const constructs = [
  [
    "<openContent>",
    root(open('notQName="z"') + sequence(int("a"), int("b"))),
    ["x a y b x", "b a b"],
    ["a x", "a z b"],
  ],
  [
    "<openContent>",
    root(open() + sequence(int("a", 'minOccurs="2" maxOccurs="3"'), int("b"))),
    ["a b a b", "a a a a b"],
    ["a b"],
  ],
  ["<openContent>", root(open("", "suffix") + sequence(int("a"))), ["a x a"], ["x a"]],
  [
    "<openContent>",
    derived("extension", open('notQName="x z"') + sequence(int("a")), open('notQName="y z"') + sequence(int("b"))),
    ["x a y b"],
    ["a z b"],
  ],
  ["<openContent>", derived("restriction", open() + sequence(int("a")), sequence(int("a"))), ["a"], ["a x"]],
  [
    "<openContent>",
    `${type("M", open('notQName="a"') + sequence(int("a")), 'mixed="true"')}<xs:element name="r" type="M"/>`,
    ["<r>one<x/>two<a>1</a><y/>three</r>"],
    ["x", "a a"],
  ],
  [
    "<defaultOpenContent>",
    `<xs:defaultOpenContent>${any()}</xs:defaultOpenContent>${root(sequence('<xs:element name="e"><xs:complexType/></xs:element>'))}`,
    ["<r><x/><e/></r>"],
    ["<r><e><x/></e></r>"],
  ],
  [
    "<defaultOpenContent>",
    `<xs:defaultOpenContent appliesToEmpty="true">${any()}</xs:defaultOpenContent>${root("")}`,
    ["x y"],
    ["<r>x</r>"],
  ],
  [
    "<override>",
    {
      "main.xsd": schema(
        `<xs:override schemaLocation="b.xsd">${type("T", sequence(int("new")))}${int("unused")}</xs:override>`,
      ),
      "b.xsd": schema(`<xs:override schemaLocation="c.xsd">${type("T", sequence(int("mid")))}</xs:override>`),
      "c.xsd": schema('<xs:include schemaLocation="d.xsd"/><xs:element name="r" type="T"/>'),
      "d.xsd": schema(`<xs:include schemaLocation="c.xsd"/>${type("T", sequence(int("old")))}`),
    },
    ["new"],
    ["old", "mid", "<unused>1</unused>"],
  ],
  [
    '"defaultAttributes"',
    {
      "main.xsd": schema(
        `<xs:attributeGroup name="G"><xs:attribute name="v" use="required"/></xs:attributeGroup>
        ${type("Bare", "", 'defaultAttributesApply="false"')}${root(sequence('<xs:element name="e" type="Bare"/>'))}`,
        'defaultAttributes="G"',
      ),
    },
    ['<r v="1"><e/></r>'],
    ["<r><e/></r>", '<r v="1"><e v="1"/></r>'],
  ],
  ['"notNamespace"', root(sequence(any('notNamespace="urn:a"'))), ["x"], ['<r><x xmlns="urn:a"/></r>']],
  ['"notQName"', int("g") + root(sequence(any('notQName="##defined x"'))), ["y"], ["g", "x"]],
  [
    '"notQName"',
    derived("extension", sequence(any('notQName="##definedSibling"')), sequence(int("a", 'minOccurs="0"'))),
    ["x a"],
    ["a"],
  ],
  [
    '"notQName"',
    `<xs:attribute name="g"/>${root('<xs:anyAttribute notQName="##defined x" processContents="skip"/>')}`,
    ['<r y="1"/>'],
    ['<r g="1"/>', '<r x="1"/>'],
  ],
  [
    "repeated element in <all>",
    root(all(int("a", 'minOccurs="2" maxOccurs="3"'), int("b"))),
    ["a b a"],
    ["a b", "a a b a a"],
  ],
  ["<any> in <all>", root(all(any(), int("a"))), ["x a", "<r><a>1</a><a>2</a></r>"], ["a", "x a y"]],
  [
    "<group> in <all>",
    `<xs:group name="G">${all(int("a"), int("b"))}</xs:group>${root(all('<xs:group ref="G"/>', int("c")))}`,
    ["b c a"],
    ["a c"],
  ],
  ["Extending with <all>", derived("extension", all(int("a"), int("b")), all(int("c"))), ["b c a"], ["a b"]],
  [
    "substitutionGroup",
    `${int("a")}${int("b")}<xs:element name="m" substitutionGroup="a b"/>${root(sequence('<xs:element ref="a"/><xs:element ref="b"/>'))}`,
    ["m m", "a m"],
    ["b m", "<r><m>x</m><b>1</b></r>"],
  ],
  [
    '"targetNamespace"',
    derived("restriction", sequence(any()), sequence(int("a", 'targetNamespace="urn:a"'))),
    ['<r><a xmlns="urn:a">1</a></r>'],
    ["a"],
  ],
  ['"ref"', list("r", '<xs:unique ref="u"/>') + list("other", unique), ["<r><a>1</a><a>2</a></r>"], ["a a"]],
  [
    "second attribute of type xs:ID",
    root('<xs:attribute name="a" type="xs:ID"/><xs:attribute name="b" type="xs:ID"/>'),
    ['<r a="x" b="y"/>'],
    ['<r a="1"/>'],
  ],
  [
    "default value for an xs:ID",
    root('<xs:attribute name="id" type="xs:ID" default="x"/><xs:attribute name="to" type="xs:IDREF"/>'),
    ['<r to="x"/>'],
    ['<r to="y"/>'],
  ],
  ["<assert>", root('<xs:attribute name="a"/><xs:assert test="@a"/>'), ['<r a=""/>'], ["<r/>"]],
  ["xs:dayTimeDuration", '<xs:element name="r" type="xs:dayTimeDuration"/>', ["<r>P1D</r>"], ["<r>P1Y</r>"]],
];

describe.each(constructs.map((row, index) => [...row, index]))("%s", (construct, given, valid, invalid, index) => {
  const textOf = (short) => (short.startsWith("<") ? short : r(short));

  test.each([undefined, "1.1"])("is enforced with xsdVersion %s, loaded and generated alike", async (xsdVersion) => {
    const generated = await folder.write(`${index}-${xsdVersion}`, await generateFrom(given, { xsdVersion }))();
    const loaded = await load(given, { xsdVersion });
    for (const { document } of [loaded, generated]) {
      for (const text of invalid.map(textOf)) expect(xml.safeParse(document, text).success, text).toBe(false);
      for (const text of valid.map(textOf)) {
        const value = xml.parse(loaded.document, text);
        expect(xml.parse(document, throughJson(document, value)), text).toEqual(value);
      }
    }
  });

  test("is refused by name with xsdVersion 1.0", () =>
    expect(load(given, { xsdVersion: "1.0" })).rejects.toThrow(
      new RegExp(`main\\.xsd:\\d+:\\d+: .*${construct}.* is XSD 1\\.1.*xsdVersion`),
    ));
});

test.each([
  [root("<xs:openContent/>"), /Expected <any> in <openContent>/],
  [root(sequence(any('namespace="##any" notNamespace="urn:a"'))), /both "namespace" and "notNamespace"/],
  [root(sequence(any('namespace="urn:a" notQName="x"'))), /"notQName" has x/],
  [root('<xs:anyAttribute notQName="##definedSibling"/>'), /Expected a qualified name/],
  [root(sequence(int("a", 'targetNamespace="urn:a"'))), /only in the restriction/],
  [list("r", '<xs:key ref="u"/>') + list("other", unique), /no <key> named u/],
  [root(all(any(), any('namespace="##local"'))), /ambiguous/],
  [`<xs:group name="G">${sequence(int("a"))}</xs:group>${root(all('<xs:group ref="G"/>'))}`, /must be an <all>/],
  [derived("extension", all(int("a")), sequence(int("b"))), /only another <all>/],
  [derived("extension", open() + sequence(int("a")), open("", "suffix")), /cannot make a suffix/],
  [derived("restriction", sequence(int("a")), open() + sequence(int("a"))), /not a restriction/],
  [derived("restriction", open("", "suffix") + sequence(int("a")), open() + sequence(int("a"))), /not a restriction/],
  [derived("restriction", sequence(any('notQName="x"')), sequence(any())), /allows <x>/],
  [derived("restriction", '<xs:anyAttribute notQName="x"/>', '<xs:attribute name="x"/>'), /adds the attribute "x"/],
  [derived("restriction", all(int("a", 'maxOccurs="2"')), all(int("a", 'maxOccurs="3"'))), /allows <a> after <a>/],
])("%s is refused, with its place", (body, reason) =>
  expect(load(body)).rejects.toThrow(new RegExp(`main\\.xsd:2:\\d+: .*${reason.source}`)),
);

test("a replacement takes the defaults of the document that it lands in", async () => {
  const replacement = root(sequence(int("a")));
  const { document } = await load({
    "main.xsd": schema(`<xs:override schemaLocation="b.xsd">${replacement}</xs:override>`, 'targetNamespace="urn:a"'),
    "b.xsd": schema(root(""), inNamespace("urn:a")),
  });
  expect(xml.parse(document, r("a", 'xmlns="urn:a"')).value).toEqual({ a: 1 });
});

test.each([
  [sequence(int("a", 'maxOccurs="2"'), any('minOccurs="0"')), "a a a", { a: [1, 1], any: { qname: "a" } }],
  [sequence(any('minOccurs="2" maxOccurs="2"'), int("a")), "x a a", { any: [{ qname: "x" }, { qname: "a" }], a: 1 }],
])("bounds decide between an element and a wildcard in %s", async (model, names, value) => {
  expect(xml.parse((await load(root(model))).element("r"), r(names))).toMatchObject(value);
});

test("an excluded name is not written", async () => {
  const body = root(`${sequence(any('notQName="x"'))}<xs:anyAttribute notQName="x" processContents="skip"/>`);
  const R = (await load(body)).element("r");
  for (const value of [{ any: { qname: "x" } }, { any: { qname: "y" }, anyAttributes: { x: "1" } }]) {
    expect(() => xml.stringify(R, value)).toThrow("does not exclude");
    expect(R.safeParse(value).success).toBe(false);
  }
});

describe("a use of an xsi: attribute", () => {
  test("a required xsi:type cannot name an anonymous type", async () => {
    const { document } = await load(root(use("type", 'use="required"')));
    expect(xml.safeParse(document, `<r ${XSI} ${XS} xsi:type="xs:int"/>`).success).toBe(false);
  });

  const use = (local, more) => `<xs:attribute ref="xsi:${local}" ${more} ${XSI}/>`;

  test.each([
    [use("type", 'use="required"'), ['xsi:type="B"', 'xsi:type="D"'], ["", 'xsi:type="Other"']],
    [use("type", 'fixed="D"'), ["", 'xsi:type="D"'], ['xsi:type="B"']],
    [use("noNamespaceSchemaLocation", 'use="required"'), ['xsi:noNamespaceSchemaLocation="a.xsd"'], [""]],
  ])("%s", async (attribute, valid, invalid) => {
    const extension = '<xs:complexContent><xs:extension base="B"/></xs:complexContent>';
    const { document } = await load(`${type("B", attribute)}${type("D", extension)}<xs:element name="r" type="B"/>`);
    for (const each of invalid) expect(xml.safeParse(document, `<r ${XSI} ${XS} ${each}/>`).success, each).toBe(false);
    for (const each of valid) {
      const value = xml.parse(document, `<r ${XSI} ${each}/>`);
      expect(xml.parse(document, throughJson(document, value)), each).toEqual(value);
    }
  });
});

test("the generated modules type-check", () => {
  expect(folder.typeErrors()).toBe("");
});
