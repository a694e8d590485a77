import { describe, expect, test } from "vitest";
import { xml } from "xmlzod";
import { generateFrom, load, root, schema, throughJson } from "./schemas.js";

describe("an element beside a wildcard that could take it", () => {
  const n = '<xs:element name="n" type="xs:int" minOccurs="0"/>';
  const any = '<xs:any processContents="skip" minOccurs="0" maxOccurs="unbounded"/>';

  test("wins, and leaves the wildcard what it has no room for", async () => {
    const type = (await load(root(`<xs:sequence>${n}${any}</xs:sequence>`))).element("r");
    const value = xml.parse(type, "<r><n>1</n><n>x</n><o/></r>");
    expect(value).toMatchObject({ n: 1, any: [{ qname: "n", text: "x" }, { qname: "o" }] });
    expect(xml.parse(type, throughJson(type, value))).toEqual(value);
    expect(xml.safeParse(type, "<r><n>x</n></r>").success).toBe(false);
    expect(xml.parse(type, "<r><o/><n>x</n></r>")).toMatchObject({ any: [{ qname: "o" }, { qname: "n" }] });
  });

  test("wins in a repeated choice, wherever it stands", async () => {
    const type = (await load(root(`<xs:choice maxOccurs="unbounded">${any}${n}</xs:choice>`))).element("r");
    expect(xml.parse(type, "<r><o/><n>1</n></r>")).toMatchObject({ items: [{ kind: "any" }, { kind: "n", value: 1 }] });
  });
});

test("a .NET DataSet is read with its schema and its rows", async () => {
  const type = (await load(root('<xs:sequence><xs:element ref="xs:schema"/><xs:any/></xs:sequence>'))).element("r");
  const value = xml.parse(
    type,
    `<r>${schema('<xs:element name="Set" type="xs:string"/>')}
    <d:diffgram xmlns:d="urn:schemas-microsoft-com:xml-diffgram-v1"><r d:id="r1">7</r></d:diffgram></r>`,
  );
  expect(value).toMatchObject({
    schema: { children: [{ attributes: { name: "Set" } }] },
    any: { qname: "{urn:schemas-microsoft-com:xml-diffgram-v1}diffgram", children: [{ text: "7" }] },
  });
  expect(xml.parse(type, throughJson(type, value))).toEqual(value);
});

describe("the SOAP encoding namespace", () => {
  const uri = "http://schemas.xmlsoap.org/soap/encoding/";
  const importing = (body) => ({
    "main.xsd": schema(`<xs:import namespace="${uri}" schemaLocation="${uri}"/>${body}`, `xmlns:enc="${uri}"`),
  });

  test("is built in", async () => {
    const set = await load(
      importing(
        root(`<xs:complexContent><xs:restriction base="enc:Array">
          <xs:sequence><xs:element name="i" type="enc:int" maxOccurs="unbounded"/></xs:sequence>
          <xs:attribute ref="enc:arrayType"/></xs:restriction></xs:complexContent>`),
      ),
    );
    const text = `<r xmlns:e="${uri}" e:arrayType="int[1]"><i>4</i></r>`;
    expect(xml.parse(set.element("r"), text)).toEqual({ arrayType: "int[1]", i: [4] });
  });

  test("adds nothing to a schema that only imports it", async () => {
    expect(Object.keys(await generateFrom(importing(root(""))))).toEqual(["index.ts"]);
  });
});
