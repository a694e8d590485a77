import { describe, expect, test } from "vitest";
import { json, XmlSchemaError, xml } from "xmlzod";
import { createClient } from "xmlzod/soap";
import { loadWsdl } from "xmlzod/xsd";
import { generateWsdl } from "../../src/xsd/wsdl/generate.js";
import { moduleFolder } from "./modules.js";
import { generateFrom, inNamespace, load, root, schema, throughJson, XSI } from "./schemas.js";
import { binding, definitions, operation, port, resolving, simple } from "./wsdl-texts.js";

const folder = moduleFolder();
let serial = 0;

const element = (name, more = 'type="xs:int"') => `<xs:element name="${name}" ${more}/>`;
const sequence = (...parts) => `<xs:sequence>${parts.join("")}</xs:sequence>`;
const restriction = (name, base, facets = "") =>
  `<xs:simpleType name="${name}"><xs:restriction base="${base}">${facets}</xs:restriction></xs:simpleType>`;
const derived = (method, base, body) =>
  `<xs:complexContent><xs:${method} base="${base}">${body}</xs:${method}></xs:complexContent>`;
const a = element("a");
const plain = root(sequence(a));

/** The loaded and the generated `<r>` of a schema that is refused without `lax`, for the reason that it warns of. */
async function laxly(given, reason) {
  const error = await load(given).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(XmlSchemaError);
  expect(error.message).toMatch(reason);
  expect(error.message.match(/set \w+/g)).toEqual(["set lax"]);
  const warnings = [];
  const set = await load(given, { lax: (warning) => warnings.push(warning) });
  expect(warnings[0]).toMatch(/^memory:\/\w+\.xsd:\d+:\d+: /);
  expect(warnings[0]).toMatch(reason);
  expect(new Set(warnings).size).toBe(warnings.length);
  const generated = await folder.write(`case${++serial}`, await generateFrom(given, { lax: true }))();
  return [set.element("r"), generated.R];
}

describe("a harmless fault is let pass", () => {
  const other = schema(restriction("T", "xs:int"), inNamespace("urn:b"));
  const using = (uri, link) => ({
    "main.xsd": schema(link + root(sequence(element("a", 'type="b:T"'))), `xmlns:b="${uri}"`),
    "b.xsd": other,
  });
  const wrong = '<xs:import namespace="urn:wrong" schemaLocation="b.xsd"/>';

  test.each([
    ["an import with the wrong namespace", using("urn:b", wrong), /target namespace/],
    ["references to that wrong namespace", using("urn:wrong", wrong), /target namespace/],
    ["an include of another namespace", using("urn:b", '<xs:include schemaLocation="b.xsd"/>'), /target namespace/],
    ["a missing import", `<xs:import namespace="urn:x" schemaLocation="x.xsd"/>${plain}`, /Cannot read/],
    ["a missing include", `<xs:include schemaLocation="x.xsd"/>${plain}`, /Cannot read/],
    [
      "a file that is no schema",
      { "main.xsd": schema(`<xs:include schemaLocation="x.xsd"/>${plain}`), "x.xsd": "<html>" },
      /html/,
    ],
    ["a stray attribute", root(sequence(element("a", 'type="xs:int" size="3"'))), /"size" is not allowed/],
    ["a stray element", root(sequence("<note/>", "<xs:note/>", a)), /<note>/],
    ["stray text", root(sequence(a, "text")), /cannot hold text/],
    ["children out of order", root(`<xs:attribute name="x"/>${sequence(a)}`), /not allowed here/],
    ["a keyword in capitals", root(sequence(element("a", 'type="xs:int" nillable="False"'))), /"nillable"/],
    ["an undeclared prefix in a name", root(sequence("<ui:hint/>", a)), /prefix "ui"/],
    ["a customary prefix in a reference", root(sequence(element("a", 'type="xsd:int"'))), /prefix of "xsd:int"/],
    ["an HTML entity", `<xs:annotation><xs:documentation>&nbsp;</xs:documentation></xs:annotation>${plain}`, /nbsp/],
    ["a name defined twice", plain + element("r"), /already defined/],
    ["a bad default", root(sequence(element("a", 'type="xs:int" default=""'))), /default value/],
    [
      "an ambiguous model",
      root(
        sequence(element("a", 'type="xs:int" minOccurs="0"'), element("a", 'type="xs:int" default="1" minOccurs="0"')),
      ),
      /ambiguous/,
    ],
    [
      "a restriction that adds a child",
      `<xs:complexType name="B"/>${root(derived("restriction", "B", sequence(a)))}`,
      /not a restriction/,
    ],
    [
      "an extension of a final type",
      `<xs:complexType name="B" final="#all"/>${root(derived("extension", "B", sequence(a)))}`,
      /final/,
    ],
    [
      "a facet that widens",
      restriction("T", "xs:byte", '<xs:maxInclusive value="300"/>') + root(sequence(element("a", 'type="T"'))),
      /300/,
    ],
    ["a missing optional group", root(sequence('<xs:group ref="G" minOccurs="0"/>', a)), /no group G/],
    [
      "a broken type that nothing has",
      `<xs:complexType name="D">${derived("extension", "B", "")}</xs:complexType>${plain}`,
      /no type B/,
    ],
    [
      "a keyref to nothing",
      plain.replace(
        /<\/xs:element>$/,
        '<xs:keyref name="k" refer="x"><xs:selector xpath="a"/><xs:field xpath="."/></xs:keyref>$&',
      ),
      /no <key>/,
    ],
  ])("%s", async (_, given, reason) => {
    for (const type of await laxly(given, reason)) {
      expect(xml.parse(type, "<r><a>1</a></r>")).toEqual({ a: 1 });
      expect(xml.safeParse(type, "<r><a>x</a></r>").success).toBe(false);
    }
  });
});

describe("a broken part fails only what has it", () => {
  const typed = element("b", 'type="T" minOccurs="0"');
  const ref = '<xs:element ref="b" minOccurs="0"/>';

  test.each([
    ["a missing type", typed, "", /no type T/],
    ["a missing element", ref, "", /no element b/],
    ["a global element with a missing type", ref, element("b", 'type="T"'), /no type T/],
    ["a missing head", ref, element("b", 'substitutionGroup="h"'), /no element h/],
    ["an undeclared prefix", typed.replace('"T"', '"p:T"'), "", /prefix of "p:T"/],
    [
      "a missing base",
      typed,
      `<xs:complexType name="T">${derived("extension", "B", "")}</xs:complexType>`,
      /no type B/,
    ],
    ["a missing group", typed, '<xs:complexType name="T"><xs:group ref="G"/></xs:complexType>', /no group G/],
    [
      "a bad pattern in a base",
      typed,
      restriction("T", "U") + restriction("U", "xs:string", '<xs:pattern value="("/>'),
      /pattern/,
    ],
    ["a circular type", typed, restriction("T", "T"), /in terms of itself/],
    ["a type with no derivation", typed, '<xs:simpleType name="T"/>', /Expected <restriction>/],
    [
      "a bad count",
      typed,
      `<xs:complexType name="T">${sequence(element("c", 'maxOccurs="n"'))}</xs:complexType>`,
      /maxOccurs/,
    ],
  ])("%s", async (_, particle, others, reason) => {
    for (const type of await laxly(root(sequence(a, particle)) + others, reason)) {
      expect(xml.parse(type, throughJson(type, { a: 1 }))).toEqual({ a: 1 });
      const { issues } = xml.safeParse(type, "<r><a>1</a><b>2</b></r>").error;
      expect(issues).toMatchObject([{ path: ["b"], message: expect.stringMatching(reason), xml: { path: "/r/b" } }]);
      expect(issues[0].message).toMatch(/broken\. main\.xsd:2:\d+: /);
      expect(() => xml.stringify(type, { a: 1, b: 2 })).toThrow(reason);
      expect(() => json.parse(type, '{"a":1,"b":{"qname":"b"}}')).toThrow(reason);
    }
  });

  test.each([
    ['<xs:attribute name="b" type="T" default="x"/>', /no type T/],
    ['<xs:attribute ref="b"/>', /no attribute b/],
  ])("%s", async (attribute, reason) => {
    for (const type of await laxly(root(attribute), reason)) {
      expect(xml.parse(type, throughJson(type, {}))).toEqual({});
      expect(() => xml.parse(type, '<r b="x"/>')).toThrow(reason);
    }
  });

  test("a broken substitute says so", async () => {
    const given = root(sequence('<xs:element ref="a"/>')) + a + element("b", 'type="T" substitutionGroup="a"');
    for (const type of await laxly(given, /no type T/)) {
      expect(xml.parse(type, "<r><a>1</a></r>")).toEqual({ a: { kind: "a", value: 1 } });
      expect(() => xml.parse(type, "<r><b>1</b></r>")).toThrow(/no type T/);
    }
  });
});

test("a strict wildcard validates what is known and keeps the rest", async () => {
  const given = root(`${sequence('<xs:any maxOccurs="9"/>')}<xs:anyAttribute/>`) + a;
  const text = `<r x="1" ${XSI}><a>1</a><b>2</b><c xsi:type="Unknown"><d xsi:type="Other"/></c></r>`;
  const { issues } = xml.safeParse((await load(given)).element("r"), text).error;
  for (const { message } of issues) expect(message).toMatch(/with lax$/);

  const type = (await load(given, { lax: expect.unreachable })).element("r");
  const value = xml.parse(type, text);
  expect(value).toMatchObject({ anyAttributes: { x: "1" }, any: [{ value: 1 }, { text: "2" }, { qname: "c" }] });
  expect(xml.parse(type, throughJson(type, value))).toEqual(value);
  expect(xml.safeParse(type, "<r><a>x</a></r>").success).toBe(false);
});

test("an error that lax cannot cure does not name it", async () => {
  for (const lax of [false, true]) {
    const { message } = await load("<xs:element>", { lax }).catch((error) => error);
    expect(message).toMatch(/^memory:\/main\.xsd:3:/);
    expect(message).not.toContain("lax");
  }
  await expect(load(plain, { lax: "yes" })).rejects.toThrow(TypeError);
});

describe("a WSDL", () => {
  const sound = simple(["Good", "Bad"]);
  const giving = (part) =>
    sound
      .replace(
        '"Bad"><input message="b:M"/><output message="b:M"/>',
        '"Bad"><input message="b:M"/><output message="b:N"/>',
      )
      .replace("<portType", `${part && `<message name="N"><part name="p" ${part}/></message>`}$&`);

  async function clientsOf(text, reason) {
    await expect(loadWsdl("mem:/main.wsdl", resolving(text))).rejects.toThrow(new RegExp(`${reason.source}.*set lax$`));
    const options = { ...resolving(text), lax: true };
    const generated = await folder.write(`case${++serial}`, await generateWsdl("mem:/main.wsdl", options))();
    const sent = [];
    const fetch = async (url, init) => {
      sent.push(await new Request(url, init).text());
      return new Response(sent.at(-1));
    };
    const services = [await loadWsdl("mem:/main.wsdl", options), generated.service];
    return { sent, clients: services.map((service) => createClient(service, { fetch })) };
  }

  test.each([
    ["a missing message", giving(""), /no message \{urn:bank\}N/],
    ["a missing element", giving('element="b:X"'), /no element \{urn:bank\}X/],
    ["a missing type", giving('type="b:X"'), /no type \{urn:bank\}X/],
    [
      "a broken element",
      giving('element="b:B"').replace('"B" type="xs:int"', '"B" type="b:X"'),
      /no type \{urn:bank\}X/,
    ],
  ])("with %s fails only that operation, before it sends", async (_, text, reason) => {
    const { sent, clients } = await clientsOf(text, reason);
    for (const client of clients) await expect(client.Bad(1)).rejects.toThrow(reason);
    expect(sent).toEqual([]);
    for (const client of clients) expect(await client.Good(1)).toBe(1);
  });

  test.each([
    ["a reference with no prefix", sound.replace('binding="b:B"', 'binding="B"'), /no binding/],
    ["a port with no binding", sound.replace("<port ", '<port name="Q" binding="b:X"/>$&'), /no binding/],
    ["an undeclared soap prefix", sound.replace(/xmlns:soap="[^"]*"/, ""), /prefix "soap"/],
    ["an undeclared tns prefix", sound.replace('element="b:A"', 'element="tns:A"'), /prefix of "tns:A"/],
    [
      "a fault with no message",
      sound.replace('<output message="b:M"/>', '$&<fault name="F" message="b:X"/>'),
      /no message/,
    ],
  ])("with %s can be called", async (_, text, reason) => {
    for (const client of (await clientsOf(text, reason)).clients) expect(await client.Good(1)).toBe(1);
  });
});

test("a SOAP array of a broken type can only be empty", async () => {
  const array = derived("restriction", "enc:Array", '<xs:attribute ref="enc:arrayType" w:arrayType="b:Code[]"/>');
  const text = definitions(`<types><xs:schema targetNamespace="urn:bank"
      xmlns:enc="http://schemas.xmlsoap.org/soap/encoding/" xmlns:w="http://schemas.xmlsoap.org/wsdl/">
    <xs:complexType name="Codes">${array}</xs:complexType>${restriction("Code", "xs:int", '<xs:pattern value="("/>')}
    </xs:schema></types><message name="M"><part name="p" type="b:Codes"/></message>
    <portType name="T">${operation("go")}</portType>
    ${binding("B", '<operation name="go"><input><soap:body use="encoded"/></input><output><soap:body use="encoded"/></output></operation>', "rpc")}
    <service name="S">${port("P", "B")}</service>`);
  await expect(loadWsdl("mem:/main.wsdl", resolving(text))).rejects.toThrow(/set lax$/);
  const fetch = async (url, init) =>
    new Response((await new Request(url, init).text()).replaceAll("b:go", "b:goResponse"));
  const client = createClient(await loadWsdl("mem:/main.wsdl", { ...resolving(text), lax: true }), { fetch });
  expect(await client.go({ p: [] })).toEqual({ p: [] });
  await expect(client.go({ p: [1] })).rejects.toThrow(/broken.*pattern/);
});

test("all that was generated passes tsc --strict", () => {
  expect(folder.typeErrors()).toBe("");
});
