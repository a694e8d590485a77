import { expect, test } from "vitest";
import { xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import { seeded } from "../../text/mutations.js";
import { compare, damaged, effort, readAll } from "./parity.js";

const schemaOf = (content) => `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:complexType name="List"><xs:sequence><xs:element name="i" type="xs:int" maxOccurs="3"/></xs:sequence></xs:complexType>
  <xs:complexType name="Base"><xs:sequence><xs:element name="i" type="xs:int" maxOccurs="3"/></xs:sequence></xs:complexType>
  <xs:complexType name="More"><xs:complexContent><xs:extension base="Base">
    <xs:sequence><xs:element name="n" type="xs:int"/></xs:sequence>
  </xs:extension></xs:complexContent></xs:complexType>
  <xs:element name="head" type="Base" abstract="true"/>
  <xs:element name="one" type="Base" substitutionGroup="head" nillable="true"/>
  <xs:element name="two" type="More" substitutionGroup="head"/>
  <xs:group name="Pair"><xs:sequence><xs:element name="n" type="xs:int"/><xs:element name="a" type="List"/></xs:sequence></xs:group>
  <xs:element name="r"><xs:complexType>${content}</xs:complexType></xs:element>
</xs:schema>`;
const sequence = (particles) => `<xs:sequence>${particles}</xs:sequence>`;
const MANY = 'maxOccurs="unbounded"';
const A = '<xs:element name="a" type="List"';
const N = '<xs:element name="n" type="xs:int"/>';
const i = "<i>1</i><i>2</i>";

/** The paths of keys to the arrays `i` in a value. */
function pathsIn(value, path = []) {
  if (Array.isArray(value)) return value.flatMap((item) => pathsIn(item, path));
  if (value?.constructor !== Object) return [];
  return Object.entries(value).flatMap(([key, part]) =>
    key === "i" ? [...path, key].join(".") : pathsIn(part, [...path, key]),
  );
}

test.each([
  ["a choice of one and many", `<xs:choice>${A} ${MANY}/>${N}</xs:choice>`, `<a>${i}</a><a>${i}</a>`],
  ["a repeated choice", `<xs:choice ${MANY}>${A} ${MANY}/>${N}</xs:choice>`, `<a>${i}</a><n>1</n><a>${i}</a>`],
  ["a repeated group", `<xs:group ref="Pair" ${MANY}/>`, `<n>1</n><a>${i}</a><n>2</n><a>${i}</a>`],
  ["one name twice", sequence(`${A}/>${N}${A}/>`), `<a>${i}</a><n>1</n><a>${i}</a>`],
  ["xs:all", `<xs:all>${A}/>${N}</xs:all>`, `<n>1</n><a>${i}</a>`],
  ["a wildcard's neighbour", sequence(`${A}/><xs:any processContents="lax" ${MANY}/>`), `<a>${i}</a><a><x/></a>`],
  [
    "nillable elements",
    sequence(`${A} nillable="true" ${MANY}/>`),
    `<a xsi:nil="true"/><a xsi:nil="true"></a><a xsi:nil="false">${i}</a>`,
  ],
  [
    "derived types",
    sequence(`<xs:element name="a" type="Base" nillable="true" ${MANY}/>`),
    `<a>${i}</a><a xsi:nil="1"></a><a xsi:type="More">${i}<n>1</n></a>`,
  ],
  [
    "a substitution group",
    sequence(`<xs:element ref="head" ${MANY}/>`),
    `<one>${i}</one><two>${i}<n>1</n></two><one xsi:type="More">${i}<n>1</n></one><one xsi:nil="true"/>`,
  ],
])("xml.records agrees with xml.parse on a path through %s of an XSD", async (name, content, children) => {
  const { document } = await loadXsd("r.xsd", { resolve: () => schemaOf(content) });
  const text = `<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">${children}</r>`;
  const paths = [...new Set(pathsIn(xml.parse(document, text)))];
  const random = seeded(name.length);
  let count = 0;
  for (const path of paths) {
    count += (await readAll(document, text, path)).records.length;
    expect(await compare(random, document, text, path)).toBe("valid");
    for (let round = 0; round < 20 * effort; round++) await compare(random, document, damaged(random, text), path);
  }
  expect(count).toBe(children.match(/<i>/g).length);
});
