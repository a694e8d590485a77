import { expect, test } from "vitest";
import { xml } from "xmlzod";
import { createClient } from "xmlzod/soap";
import { loadWsdl } from "xmlzod/xsd";
import { moduleFolder } from "../modules.js";
import { generateFrom, inNamespace, load, root, schema } from "../schemas.js";
import { binding, definitions, operation, port, resolving, simple } from "../wsdl-texts.js";

const folder = moduleFolder();
const bare = { declaration: false };
const files = {
  "main.xsd": schema(
    `<xs:import namespace="urn:basic" schemaLocation="basic.xsd"/><xs:import namespace="urn:s" schemaLocation="s.xsd"/>
    <xs:element name="r"><xs:complexType><xs:sequence>
      <xs:element ref="cbc:id" maxOccurs="2"/><xs:element ref="s:sign"/><xs:any processContents="lax" minOccurs="0"/>
    </xs:sequence></xs:complexType>
    <xs:unique name="u" xmlns:s="urn:basic"><xs:selector xpath="s:id"/><xs:field xpath="."/></xs:unique></xs:element>`,
    `${inNamespace("urn:main")} xmlns:main="urn:main" xmlns:cbc="urn:basic" xmlns:s="urn:s"`,
  ),
  "basic.xsd": schema('<xs:element name="id" type="xs:int"/>', `${inNamespace("urn:basic")} xmlns:tns="urn:basic"`),
  "s.xsd": schema('<xs:element name="sign" type="xs:int"/>', inNamespace("urn:s")),
};

test("loaded and generated schemas write the XSD's prefixes, and keep the root's default namespace", async () => {
  const generated = await folder.write("prefixes", await generateFrom(files))();
  for (const type of [(await load(files)).element("r"), generated.R]) {
    expect(xml.stringify(type, { id: [1], sign: 2 }, bare)).toBe(
      '<r xmlns="urn:main" xmlns:cbc="urn:basic" xmlns:s="urn:s"><cbc:id>1</cbc:id><s:sign>2</s:sign></r>',
    );
    // The constraint has its own meaning for "s".
    expect(() => xml.stringify(type, { id: [1, 1], sign: 2 })).toThrow(/"u"/);
    expect(xml.stringify(type, { id: [1], sign: 2 }, { namespaces: { b: "urn:basic" } })).toContain("<b:id>");
  }
  expect(folder.typeErrors()).toBe("");
});

test("a prefix that is declared where it is used counts too", async () => {
  const reference = '<xs:sequence><xs:element ref="ds:sign" xmlns:ds="urn:s"/></xs:sequence>';
  const main = schema(`<xs:import namespace="urn:s" schemaLocation="s.xsd"/>${root(reference)}`);
  expect(xml.stringify((await load({ ...files, "main.xsd": main })).element("r"), { sign: 1 })).toContain("<ds:sign>");
});

test("code for a schema that needs no prefix has none", async () => {
  const text = schema(root('<xs:attribute name="a"/>'), `${inNamespace("urn:a")} xmlns:tns="urn:a"`);
  expect((await generateFrom({ "main.xsd": text }))["index.ts"]).not.toContain("prefixes");
});

const rpc = definitions(`<message name="M"><part name="p" type="xs:int"/></message>
  <portType name="T">${operation("go")}</portType>${binding("B", '<operation name="go"/>', "rpc")}
  <service name="S">${port("P", "B")}</service>`);

test.each([
  ["document", simple(["go"]), 1, "<b:A>1</b:A>"],
  ["rpc", rpc, { p: 1 }, "<b:go><p>1</p></b:go>"],
])("a request in %s style has the WSDL's prefixes", async (_, text, value, expected) => {
  let sent = "";
  const fetch = async (url, init) => {
    sent = await new Request(url, init).text();
    return new Response(sent.replaceAll("b:go", "b:goResponse"));
  };
  await createClient(await loadWsdl("mem:/main.wsdl", resolving(text)), { fetch }).go(value);
  expect(sent).toContain(expected);
});
