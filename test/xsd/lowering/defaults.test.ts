import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { json, xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import { decodeXml } from "../../../src/text/encoding/decode.js";
import { dataPath, describeWithData, readCases } from "../../support/data.js";
import { outlineOf } from "../edits.js";
import { moduleFolder } from "../modules.js";
import { generateFrom, load, root, throughJson, XSI } from "../schemas.js";

const options = { defaults: false };
const folder = moduleFolder();
const bare = { declaration: false };

describe.each(["loaded", "generated"])("defaults: false, %s", (how) => {
  const given = `${root(`<xs:sequence>
      <xs:element name="path" type="xs:string" default="../pom.xml" minOccurs="0"/>
      <xs:element name="count" type="xs:int" default="5" minOccurs="0" maxOccurs="2"/>
      <xs:element name="one" type="xs:int" fixed="1" minOccurs="0"/>
      <xs:element name="word" type="xs:string" fixed="w" minOccurs="0"/>
      <xs:element name="list" type="xs:NMTOKENS" default="a b" minOccurs="0"/>
      <xs:element name="price" type="Price" default="9" nillable="true" minOccurs="0"/>
      <xs:element name="free" fixed="f" minOccurs="0"/>
      <xs:element name="prose" default="p" minOccurs="0"><xs:complexType mixed="true"/></xs:element>
      <xs:element name="row" minOccurs="0" maxOccurs="2">
        <xs:complexType><xs:attribute name="n" type="xs:int" default="3"/></xs:complexType>
      </xs:element>
    </xs:sequence>
    <xs:attribute name="listID" fixed="1001"/><xs:attribute name="rush" type="xs:boolean" default="false"/>`).replace(
    /<\/xs:element>$/,
    `<xs:unique name="counts"><xs:selector xpath="count"/><xs:field xpath="."/></xs:unique>
    <xs:key name="rows"><xs:selector xpath="row"/><xs:field xpath="@n"/></xs:key>$&`,
  )}
  <xs:complexType name="Price"><xs:simpleContent>
    <xs:extension base="xs:int"><xs:attribute name="unit" default="EUR"/></xs:extension>
  </xs:simpleContent></xs:complexType>`;
  const none = { count: [], row: [] };
  let type = null;
  beforeAll(async () => {
    if (how === "loaded") type = (await load(given, options)).element("r");
    else type = (await folder.write("defaults", await generateFrom(given, options))()).R;
  });

  test("what is absent or empty stays so, in the value, in JSON and in XML", () => {
    const text = "<r><path/><count/><one/><word/><list/><price/><free/><prose/><row/></r>";
    const value = xml.parse(type, text);
    expect(value).toEqual({
      ...{ path: "", count: [""], one: "", word: "", list: "", price: { value: "" } },
      ...{ free: expect.objectContaining({ text: "" }), prose: { content: [] }, row: [{}] },
    });
    expect(type.parse(value)).toEqual(value);
    expect(JSON.parse(json.stringify(type, value))).toMatchObject({ count: [""], one: "" });
    expect(xml.stringify(type, json.parse(type, json.stringify(type, value)), bare)).toBe(text);
  });

  test("what is there is read as usual", () => {
    const text = '<r listID="1001"><count>7</count><one>1</one><list>c</list><price>2</price></r>';
    const value = xml.parse(type, text);
    expect(value).toEqual({ listId: "1001", count: [7], one: 1, list: ["c"], price: { value: 2 }, row: [] });
    expect(xml.stringify(type, value, bare)).toBe(text);
    const typed = `<r ${XSI} xmlns:xs="http://www.w3.org/2001/XMLSchema">
      <count xsi:type="xs:byte"/><count xsi:type="xs:byte">1</count><price xsi:nil="true"/></r>`;
    expect(xml.parse(type, typed)).toEqual({ ...none, count: ["", 1], price: { value: null } });
  });

  test.each([
    ['<r listID="2"/>', { listId: "2" }, /fixed/],
    ['<r listID=""/>', { listId: "" }, /fixed/],
    ["<r><one>2</one></r>", { one: 2 }, /fixed/],
    ["<r><word>x</word></r>", { word: "x" }, /fixed/],
    ["<r><count>2147483648</count></r>", { count: [2 ** 31] }, /2147483647/],
    ["<r><count/><count>05</count></r>", { count: ["", 5] }, /"counts"/],
    ['<r><row/><row n="03"/></r>', { row: [{}, { n: 3 }] }, /"rows"/],
  ])("%s is refused both ways", (text, value, message) => {
    expect(() => xml.parse(type, text)).toThrow(message);
    expect(() => xml.stringify(type, value)).toThrow(message);
  });

  test.each(["x", " "])("an element with the text %j is not empty", (text) => {
    expect(() => xml.parse(type, `<r><count>${text}</count></r>`)).toThrow(/integer/);
  });
});

test("generated types have the empty text, and no default", () => {
  folder.write("use", {
    "index.ts": `import type { R } from "../defaults/index.js";
      export const empty: R = { count: ["", 1], one: "", price: { value: "" }, row: [{}] };
      // @ts-expect-error: no other text is a count.
      export const wrong: R = { count: ["x"], row: [] };`,
  });
  expect(folder.typeErrors()).toBe("");
});

describeWithData("industry documents with defaults: false", () => {
  const families = readCases("industry");

  const invalid = /wrong|non-valid|CII_example[35]\.|examples\/cda\.xml|PAYER_Card|negative18/;

  test.each(families)(
    "$name: each valid one keeps its attributes and empty elements through JSON",
    { timeout: 180_000 },
    async (family) => {
      const { document } = await loadXsd(
        family.schemas.map((path) => dataPath("industry", path)),
        options,
      );
      for (const file of family.documents) {
        const text = decodeXml(readFileSync(dataPath("industry", file)));
        const { success, data } = xml.safeParse(document, text);
        expect(success, file).toBe(!invalid.test(file));
        if (success) expect(outlineOf(throughJson(document, data)), file).toEqual(outlineOf(text));
      }
    },
  );
});
