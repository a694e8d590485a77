import { expect, test } from "vitest";
import { xml } from "xmlzod";
import { load, schema } from "../schemas.js";

const original = schema(
  '<xs:element name="n" type="t:T"/><xs:simpleType name="T"><xs:restriction base="xs:int"/></xs:simpleType>',
  'targetNamespace="urn:t" xmlns:t="urn:t"',
);
const NOTE = "<xs:annotation><xs:documentation>A</xs:documentation><xs:appinfo><b/></xs:appinfo></xs:annotation>";

const both = (first, second, more = {}) =>
  load({
    "main.xsd": schema(
      ["a", "b"].map((name) => `<xs:import namespace="urn:t" schemaLocation="${name}.xsd"/>`).join(""),
    ),
    "a.xsd": first,
    "b.xsd": second,
    ...more,
  });

test.each([
  ["an annotation", 'base="xs:int"/>', `base="xs:int">${NOTE}</xs:restriction>`],
  ["an annotation of the whole", "<xs:element", `${NOTE}<xs:element`],
  ["an attribute of another namespace", 'name="T"', 'name="T" xmlns:j="urn:j" j:class="Count"'],
  ["comments and line ends", "<xs:simpleType", "\r\n<!-- copied -->\r\n<xs:simpleType"],
  ["quotes and the order of attributes", 'name="n" type="t:T"', "type='t:T'  name='n'"],
])("copies that differ in %s are one schema", async (_, from, to) => {
  const copy = original.replace(from, to);
  expect(copy).not.toBe(original);
  expect(xml.parse((await both(original, copy)).element("n"), '<n xmlns="urn:t">1</n>')).toBe(1);
});

test.each([
  ["a type", "xs:int", "xs:long"],
  ["what a prefix means", 'xmlns:t="urn:t"', 'xmlns:t="urn:other"'],
  ["a default of the whole", "xmlns:t", 'blockDefault="#all" xmlns:t'],
  ["a condition", 'name="T"', 'name="T" xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning" vc:minVersion="9"'],
])("copies that differ in %s are refused", async (_, from, to) => {
  await expect(both(original, original.replace(from, to))).rejects.toThrow(/already defined/);
});

test("copies may reach their own includes by other paths, and those are compared too", async () => {
  const including = (path) => original.replace("<xs:element", `<xs:include schemaLocation="${path}"/><xs:element`);
  const part = (type) => schema(`<xs:element name="m" type="${type}"/>`);
  const loadWith = (type) =>
    both(including("p.xsd"), including("q.xsd"), { "p.xsd": part("xs:int"), "q.xsd": part(type) });
  expect(xml.parse((await loadWith("xs:int")).element("m"), '<m xmlns="urn:t">1</m>')).toBe(1);
  await expect(loadWith("xs:long")).rejects.toThrow(/already defined/);
});

test("a redefinition in two copies is made once", async () => {
  const own = 'targetNamespace="urn:t" xmlns:t="urn:t"';
  const redefining = (note) =>
    schema(
      `<xs:redefine schemaLocation="old.xsd">${note}<xs:complexType name="T"><xs:complexContent><xs:extension base="t:T">
      <xs:sequence><xs:element name="b" type="xs:int"/></xs:sequence></xs:extension></xs:complexContent></xs:complexType></xs:redefine>`,
      own,
    );
  const old = schema('<xs:element name="r" type="t:T"/><xs:complexType name="T"/>', own);
  const set = await both(redefining(""), redefining(NOTE), { "old.xsd": old });
  expect(xml.parse(set.element("r"), '<t:r xmlns:t="urn:t"><b>1</b></t:r>')).toEqual({ b: 1 });
});
