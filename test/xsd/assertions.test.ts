import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import { generate } from "../../src/xsd/generate.js";
import { dataPath, describeWithData, readCases } from "../support/data.js";
import { moduleFolder } from "./modules.js";
import { generateFrom, inNamespace, load, root, schema, throughJson, XSI } from "./schemas.js";

const folder = moduleFolder();

const shop = {
  "main.xsd": schema(
    `<xs:simpleType name="Even">
      <xs:restriction base="xs:int"><xs:assertion test="$value mod 2 = 0"/></xs:restriction>
    </xs:simpleType>
    <xs:complexType name="Box">
      <xs:sequence><xs:element name="box" type="Box" minOccurs="0" maxOccurs="unbounded"/></xs:sequence>
      <xs:attribute name="size" type="Even" default="10"/>
      <xs:attribute name="kind" type="xs:string"/>
      <xs:attribute name="never" type="xs:error"/>
      <xs:assert test="every $box in box satisfies $box/@size lt @size"/>
    </xs:complexType>
    <xs:complexType name="Crate">
      <xs:complexContent><xs:extension base="Box">
        <xs:sequence><xs:element name="lid" type="xs:int" minOccurs="0"/></xs:sequence>
        <xs:assert test="not(s:lid) or s:lid ge @size" xmlns:s="urn:shop" xpathDefaultNamespace="##local"/>
      </xs:extension></xs:complexContent>
    </xs:complexType>
    <xs:element name="r">
      <xs:complexType>
        <xs:sequence>
          <xs:element name="box" type="Box" nillable="true" minOccurs="0" maxOccurs="unbounded">
            <xs:alternative test="@kind = 'crate'" type="Crate"/>
            <xs:alternative test="@kind = 'none'" type="xs:error"/>
          </xs:element>
          <xs:element name="note" minOccurs="0">
            <xs:alternative test="@as = 'date'" type="xs:date"/>
            <xs:alternative test="@as = 'code'">
              <xs:simpleType><xs:restriction base="xs:string"><xs:length value="2"/></xs:restriction></xs:simpleType>
            </xs:alternative>
          </xs:element>
        </xs:sequence>
        <xs:attribute name="as" type="xs:string" inheritable="true"/>
      </xs:complexType>
      <xs:unique name="sizes"><xs:selector xpath="box"/><xs:field xpath="@size"/></xs:unique>
    </xs:element>`,
    `${inNamespace("urn:shop")} xpathDefaultNamespace="##targetNamespace"`,
  ),
};
const shopOf = (content, attributes = "") => `<r xmlns="urn:shop" ${XSI} ${attributes}>${content}</r>`;

describe.each([
  ["loaded", async () => (await load(shop)).document],
  ["generated", async () => (await folder.write("shop", await generateFrom(shop))()).document],
])("a %s schema", async (_, make) => {
  const document = await make();

  test.each([
    shopOf('<box><box size="8"/></box>'),
    shopOf('<box kind="crate"><lid>10</lid></box>'),
    shopOf('<box kind="crate" xsi:nil="true"/>'),
    shopOf('<box xsi:type="Crate"><lid>10</lid></box>'),
    shopOf("<note>2024-05-17</note>", 'as="date"'),
    shopOf("<note>ab</note>", 'as="code"'),
    shopOf("<note><any/></note>"),
    shopOf('<note xsi:type="Even">2</note>'),
  ])("takes %s through JSON and back", (source) => {
    const value = xml.parse(document, source);
    const written = throughJson(document, value);
    expect(xml.parse(document, written)).toEqual(value);
    expect(written.includes("xsi:type")).toBe(source.includes("xsi:type"));
  });

  test.each([
    [shopOf('<box size="3"/>'), "$value mod 2 = 0"],
    [shopOf("<box><box/></box>"), "every $box"],
    [shopOf('<box kind="crate"><box/></box>'), "every $box"],
    [shopOf('<box kind="crate"><lid>9</lid></box>'), "s:lid ge @size"],
    [shopOf("<box><lid>10</lid></box>"), "lid"],
    [shopOf('<box kind="crate" xsi:type="Box"/>'), "xsi:type"],
    [shopOf('<box kind="none"/>'), "xs:error"],
    [shopOf('<box never=""/>'), "xs:error"],
    [shopOf("<box/><box/>"), "sizes"],
    [shopOf("<note>ab</note>", 'as="date"'), "a date"],
    [shopOf('<note as="code">ab</note>'), 'attribute "as"'],
  ])("refuses %s", (source, reason) => {
    expect(() => xml.parse(document, source)).toThrow(reason);
  });

  test("names the types of alternatives", () => {
    const typeOf = (as, text) => xml.parse(document, shopOf(`<note>${text}</note>`, `as="${as}"`)).value.note.type;
    expect(typeOf("date", "2024-05-17")).toBe("{http://www.w3.org/2001/XMLSchema}date");
    expect(typeOf("code", "ab")).toBe("alternative2");
  });
});

test("generated code imports the evaluator only if it has a test", async () => {
  expect((await generateFrom(shop))["index.ts"]).toContain('from "xmlzod/assert"');
  const files = await generateFrom(root('<xs:attribute name="a" type="xs:error" inheritable="true"/>'));
  expect(files["index.ts"]).not.toContain("xmlzod/assert");
});

test("tests see the defaults that are not filled in", async () => {
  const { document } = await load(shop, { defaults: false });
  const value = xml.parse(document, shopOf('<box><box size="8"/></box>'));
  expect(throughJson(document, value)).not.toContain('size="10"');
  expect(() => xml.parse(document, shopOf('<box size="8"><box/></box>'))).toThrow("every $box");
});

const alternativesOf = (body) => `<xs:element name="a" type="xs:int">${body}</xs:element>`;

test.each([
  [root('<xs:assert test="format-date(.)"/>'), /main\.xsd:2:\d+: .*no function format-date\(\)/],
  [root('<xs:assert test="1 +"/>'), /main\.xsd:2:\d+: .*found the end/],
  [root("<xs:assert/>"), /needs the attribute "test"/],
  [alternativesOf('<xs:alternative type="xs:string"/>'), /derive from that of <a>/],
  [alternativesOf('<xs:alternative type="xs:byte"/><xs:alternative type="xs:short"/>'), /Only the last/],
  [alternativesOf('<xs:alternative test="@a"/>'), /needs "type"/],
  [
    root(`<xs:sequence>${alternativesOf("")}${alternativesOf('<xs:alternative type="xs:byte"/>')}</xs:sequence>`),
    /another type/,
  ],
])("%s is refused on loading", async (body, reason) => {
  await expect(load(body)).rejects.toThrow(reason);
});

test("lax passes over an assertion that cannot be compiled, and keeps the others", async () => {
  const warnings = [];
  const body = root('<xs:assert test="saxon:evaluate(.)"/><xs:assert test="false()"/>');
  const { document } = await load(body, { lax: (warning) => warnings.push(warning) });
  expect(warnings).toEqual([expect.stringContaining("saxon:evaluate")]);
  expect(() => xml.parse(document, "<r/>")).toThrow("false()");
});

describeWithData("OpenDRIVE 1.8", () => {
  test("binds alike when it is loaded and generated", async () => {
    const { schemas, documents } = readCases("industry").find(({ name }) => name === "opendrive18");
    const paths = schemas.map((path) => dataPath("industry", path));
    const loaded = (await loadXsd(paths)).document;
    const generated = (await folder.write("opendrive", await generate(paths))()).document;
    for (const path of documents) {
      const source = readFileSync(dataPath("industry", path));
      const { success, data } = xml.safeParse(loaded, source);
      expect([path, success]).toEqual([path, !path.includes("negative")]);
      expect(xml.safeParse(generated, source).data).toEqual(data);
      if (success) expect(xml.parse(generated, throughJson(generated, data))).toEqual(data);
    }
  });
});

test("the generated modules type-check, with exact types too", async () => {
  folder.write("exact", await generateFrom(shop, { exactTypes: true }));
  expect(folder.typeErrors()).toBe("");
});
