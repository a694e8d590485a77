import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { xml } from "xmlzod";
import { headerBlock } from "xmlzod/soap";
import { loadWsdl } from "xmlzod/xsd";
import * as z from "zod";
import { generateWsdl } from "../../../src/xsd/wsdl/generate.js";
import { moduleFolder } from "../../xsd/modules.js";
import { failure, mocked, SOAP11, select } from "../services.js";

const XSD = "http://www.w3.org/2001/XMLSchema";
const ENC = "http://schemas.xmlsoap.org/soap/encoding/";
const APACHE = "http://xml.apache.org/xml-soap";
const XMIME = "http://www.w3.org/2005/05/xmlmime";
const SWA = "http://ws-i.org/profiles/basic/1.1/xsd";
const prefixes = `xmlns:t="urn:t" xmlns:xs="${XSD}" xmlns:enc="${ENC}" xmlns:ap="${APACHE}" xmlns:mime="${XMIME}" xmlns:swa="${SWA}"`;
const folder = moduleFolder();
const scratch = mkdtempSync(join(tmpdir(), "xmlzod-"));
afterAll(() => rmSync(scratch, { recursive: true }));
let written = 0;

/** A WSDL with the operation `get`, whose request and reply have the same part. */
function wsdl(part, { types = "", others = "", style = "rpc", use = "encoded" } = {}) {
  const path = join(scratch, `habit${written++}.wsdl`);
  const body = `<soap:body use="${use}" namespace="urn:t"/>`;
  writeFileSync(
    path,
    `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" ${prefixes}
      targetNamespace="urn:t"><types><xs:schema targetNamespace="urn:t">${types}</xs:schema>${others}</types>
    <message name="M"><part name="r" ${part}/></message>
    <portType name="P"><operation name="get"><input message="t:M"/><output message="t:M"/></operation></portType>
    <binding name="B" type="t:P"><soap:binding style="${style}" transport="http://schemas.xmlsoap.org/soap/http"/>
    <operation name="get"><input>${body}</input><output>${body}</output></operation></binding></definitions>`,
  );
  return path;
}

const documentOf = (content, types = "") =>
  wsdl('element="t:doc"', {
    style: "document",
    use: "literal",
    types: `${types}<xs:element name="doc"><xs:complexType><xs:sequence>${content}</xs:sequence></xs:complexType></xs:element>`,
  });

const answering = (service, body, options) =>
  mocked(
    service,
    `<e:Envelope xmlns:e="${SOAP11}" xmlns:xsi="${XSD}-instance" ${prefixes}><e:Body>${body}</e:Body></e:Envelope>`,
    {
      endpoint: "http://127.0.0.1/",
      ...options,
    },
  );

describe("Apache SOAP's types", () => {
  const pair = (value) => `<item><key xsi:type="xs:string">a</key>${value}</item>`;
  const one = pair('<value xsi:type="xs:int">1</value>');
  const reply = `<t:getResponse><r xsi:type="ap:Map">${one}${pair('<value xsi:nil="true"/>')}${pair(`<value xsi:type="ap:Map">${one}</value>`)}</r></t:getResponse>`;
  const first = { key: { value: "a" }, value: { value: 1 } };
  const map = { item: [first, { value: null }, { value: { type: `{${APACHE}}Map`, value: { item: [first] } } }] };

  test("a part may be a Map that nothing defines", async () => {
    const { client, sent } = answering(await loadWsdl(wsdl('type="ap:Map"')), reply);
    const value = await client.get({ r: null });
    expect(value).toMatchObject({ r: map });
    await client.get(value);
    expect(select(sent[1], 'concat(count(//r/item), " ", //r/item[3]/value/item/value)')).toBe("3 1");
  });

  test("any value may be one, in a loaded service and in a generated one, which gains no module", async () => {
    const path = wsdl('type="xs:anyType"');
    const files = await generateWsdl(path);
    expect(Object.keys(files)).toEqual(["index.ts"]);
    for (const service of [await loadWsdl(path), (await folder.write("map", files)()).service]) {
      const { client, sent } = answering(service, reply);
      const value = await client.get({ r: null });
      expect(value).toMatchObject({ r: { type: `{${APACHE}}Map`, value: map } });
      await client.get(value);
      expect(select(sent[1], 'concat(count(//r/item), " ", //r/item[3]/value/item/value)')).toBe("3 1");
    }
  });

  test("with lax, such a value is kept as it stands", async () => {
    const { client } = answering(await loadWsdl(wsdl('type="xs:anyType"'), { lax: true }), reply);
    expect((await client.get({ r: null })).r.children).toHaveLength(3);
  });

  test("a DataHandler is bytes, and what the WSDL defines of the namespace holds", async () => {
    const others = `<xs:schema targetNamespace="${APACHE}"><xs:simpleType name="Map"><xs:restriction base="xs:int"/></xs:simpleType></xs:schema>`;
    const types = `<xs:complexType name="Both"><xs:sequence><xs:element name="file" type="ap:DataHandler"/>
      <xs:element name="map" type="ap:Map"/></xs:sequence></xs:complexType>`;
    const service = await loadWsdl(wsdl('type="t:Both"', { types, others }));
    const { client } = answering(service, "<t:getResponse><r><file>AQI=</file><map>7</map></r></t:getResponse>");
    expect(await client.get({ r: null })).toEqual({ r: { file: new Uint8Array([1, 2]), map: 7 } });
  });
});

describe("the imports of JAX-WS", () => {
  const imports = `<xs:import namespace="${XMIME}" schemaLocation="${XMIME}"/>
    <xs:import namespace="${SWA}" schemaLocation="http://ws-i.org/profiles/basic/1.1/swaref.xsd"/>`;

  test("are built in", async () => {
    const path = documentOf(
      '<xs:element name="a" type="mime:base64Binary"/><xs:element name="b" type="swa:swaRef"/>',
      imports,
    );
    const body = '<t:doc><a mime:contentType="image/png">AQ==</a><b>cid:1</b></t:doc>';
    const value = { a: { contentType: "image/png", value: new Uint8Array([1]) }, b: "cid:1" };
    expect(await answering(await loadWsdl(path), body).client.get(value)).toEqual(value);
  });

  test("add nothing to a schema that names no part of them", async () => {
    const path = documentOf(
      '<xs:element name="a" type="xs:base64Binary" mime:expectedContentTypes="image/*"/>',
      imports,
    );
    expect(Object.values(await generateWsdl(path)).map((text) => text.includes("contentType"))).toEqual([false]);
  });
});

describe("a reference in a literal reply", () => {
  const item = (
    attributes = "",
  ) => `<xs:element name="item" minOccurs="0" maxOccurs="unbounded"><xs:complexType><xs:sequence>
    <xs:element name="n" type="xs:int" minOccurs="0"/><xs:element ref="t:doc" minOccurs="0"/></xs:sequence>${attributes}</xs:complexType></xs:element>`;
  const get = async (content, body, options) =>
    answering(await loadWsdl(documentOf(content)), `<t:doc>${body}</t:doc>`, options).client.get({ item: [] });
  const twice = '<item id="ref1"><n>1</n></item><item href="#ref1"/>';

  test.each([
    [twice, {}],
    [twice, { unknownAttributes: "ignore" }],
    [`<item href='#a'/><item id="a"><n>1</n></item>`, {}],
    [
      '<item xmlns:c="http://www.w3.org/2003/05/soap-encoding" c:id="r"><n>1</n></item><item xmlns:c="http://www.w3.org/2003/05/soap-encoding" c:ref="#r"/>',
      {},
    ],
  ])("is expanded: %s %j", async (body, options) => {
    expect(await get(item(), body, options)).toEqual({ item: [{ n: 1 }, { n: 1 }] });
  });

  test("is data where the schema has a place for it", async () => {
    const declared = item('<xs:attribute name="id" type="xs:ID"/><xs:attribute name="href" type="xs:anyURI"/>');
    expect(await get(declared, twice)).toEqual({ item: [{ id: "ref1", n: 1 }, { href: "#ref1" }] });
    const open = await get(item('<xs:anyAttribute processContents="skip"/>'), twice);
    expect(JSON.stringify(open.item[1])).toContain('"href":"#ref1"');
  });

  test("is an unknown attribute if it leads nowhere, as is an id that nothing refers to", async () => {
    const { issues } = await failure(get(item(), '<item id="a"/><item href="#b"/>'));
    expect(issues.map(({ xml }) => xml.path)).toEqual([
      "/Envelope/Body/doc/item[1]/@id",
      "/Envelope/Body/doc/item[2]/@href",
    ]);
  });

  test("is refused if it forms a cycle", async () => {
    const { message } = await failure(get(item(), '<item id="a"><t:doc><item href="#a"/></t:doc></item>'));
    expect(message).toContain("The references form a cycle");
  });
});

test("an rpc/literal reply's wrapper may have another name with lax, which the error says", async () => {
  const path = wsdl('type="xs:int"', { use: "literal" });
  const reply = "<t:M><r>0</r></t:M>";
  const { message } = await failure(answering(await loadWsdl(path), reply).client.get({ r: 1 }));
  expect(message).toContain("load the WSDL with lax");
  expect(message).not.toContain("unknownElements");
  for (const service of [
    await loadWsdl(path, { lax: true }),
    (await folder.write("lax", await generateWsdl(path, { lax: true }))()).service,
  ]) {
    expect(await answering(service, reply).client.get({ r: 1 })).toEqual({ r: 0 });
  }
});

test.each(["1.1", "1.2"])("in SOAP %s, HTTP's action follows a wsa:Action that the caller gives", async (soap) => {
  const Action = xml.element("Action", z.string(), { namespace: "http://www.w3.org/2005/08/addressing" });
  const input = { element: xml.element("Ping", z.string()) };
  const operations = { Ping: { action: "urn:old", input }, Bare: { input } };
  const service = { format: 1, defaultPort: "P", ports: { P: { soap, operations } } };
  for (const addressing of [true, false]) {
    const { client, sent } = answering(service, "", { addressing, otherHeaders: [headerBlock(Action, "urn:new")] });
    await client.Ping("x");
    await client.Bare("x");
    expect(sent.map(({ headers }) => /"(urn:\w+)"/.exec(headers.soapaction ?? headers["content-type"])?.[1])).toEqual([
      "urn:new",
      undefined,
    ]);
  }
});
