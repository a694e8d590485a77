import { describe, expect, test } from "vitest";
import { XmlDate, xml } from "xmlzod";
import { load, root, throughJson, XSI } from "../schemas.js";

const int = (name, more = "") => `<xs:element name="${name}" type="xs:int" ${more}/>`;
const many = 'minOccurs="0" maxOccurs="unbounded"';

/** Reads `<r>`, and makes sure that its value survives JSON and XML. */
async function read(body, text, options) {
  const type = (await load(body, options)).element("r");
  const value = xml.parse(type, text);
  expect(xml.parse(type, throughJson(type, value))).toEqual(value);
  return value;
}

const accepts = async (body, text) => xml.safeParse((await load(body)).element("r"), text).success;

describe("keys", () => {
  const names = ["UBLVersionID", "first-name", "X_DOT", "last4", "URLs"];
  const body = root(`<xs:sequence>${names.map((name) => int(name)).join("")}</xs:sequence>`);
  const text = `<r>${names.map((name) => `<${name}>1</${name}>`).join("")}</r>`;

  test("are in camelCase, or preserved", async () => {
    expect(Object.keys(await read(body, text))).toEqual(["ublVersionId", "firstName", "xDot", "last4", "urls"]);
    expect(Object.keys(await read(body, text, { keys: "preserve" }))).toEqual(names);
  });

  test("have the characters that .NET escapes as _xHHHH_", async () => {
    const escaped = ["Order_x0020_Details", "_x0031_st", "Pre_x00E7_o"];
    const fields = root(`<xs:sequence>${escaped.map((name) => int(name)).join("")}</xs:sequence>`);
    const value = await read(fields, `<r>${escaped.map((name) => `<${name}>1</${name}>`).join("")}</r>`);
    expect(Object.keys(value)).toEqual(["orderDetails", "_1st", "preço"]);
  });

  test("an attribute gives way to an element, and a second use is numbered", async () => {
    const clash = root(`<xs:sequence>${int("id") + int("b") + int("id")}</xs:sequence><xs:attribute name="id"/>`);
    expect(await read(clash, '<r id="x"><id>1</id><b>2</b><id>3</id></r>')).toEqual({
      idAttribute: "x",
      id: 1,
      b: 2,
      id2: 3,
    });
  });

  test("never shadow what every object inherits", async () => {
    const risky = root(`<xs:sequence>${int("__proto__") + int("constructor", 'minOccurs="0"')}</xs:sequence>`);
    expect(await read(risky, "<r><__proto__>1</__proto__></r>", { keys: "preserve" })).toEqual({ __proto__Element: 1 });
  });
});

describe("content models", () => {
  test("the branches of a choice are flat, exclusive fields", async () => {
    const body = root(
      `<xs:choice>${int("a")}<xs:sequence>${int("b") + int("a", 'minOccurs="0"')}</xs:sequence>${int("c")}</xs:choice>`,
    );
    expect(await read(body, "<r><b>1</b><a>2</a></r>")).toEqual({ a: 2, b: 1 });
    const type = (await load(body)).element("r");
    expect(type.safeParse({ a: 1, c: 2 }).success).toBe(false);
    expect(type.safeParse({}).success).toBe(false);
  });

  test("a repeated group of several elements is an ordered list", async () => {
    const body = root(`<xs:sequence ${many}>${int("a") + int("b", 'minOccurs="0"')}</xs:sequence>`);
    const { items } = await read(body, "<r><a>1</a><a>2</a><b>3</b></r>");
    expect(items).toEqual([1, 2, 3].map((value) => ({ kind: value < 3 ? "a" : "b", value })));
    expect(await accepts(body, "<r><b>3</b></r>")).toBe(false);
  });

  test("a repeated group of one element is an array", async () => {
    const body = root(`<xs:sequence ${many}>${int("a", 'minOccurs="2" maxOccurs="2"')}</xs:sequence>`);
    expect(await read(body, "<r><a>1</a><a>2</a></r>")).toEqual({ a: [1, 2] });
    expect(await accepts(body, "<r><a>1</a><a>2</a><a>3</a></r>")).toBe(false);
  });

  test("large counts are counted", async () => {
    const body = root(`<xs:sequence maxOccurs="100000">${int("a", 'maxOccurs="100000"') + int("b")}</xs:sequence>`);
    expect((await read(body, `<r>${"<a>1</a><b>2</b>".repeat(500)}</r>`)).items).toHaveLength(1000);
  });

  test("mixed content keeps its text", async () => {
    const body = `<xs:element name="r"><xs:complexType mixed="true"><xs:sequence>${int("a")}</xs:sequence></xs:complexType></xs:element>`;
    expect(await read(body, "<r>x <a>1</a> y</r>")).toEqual({ content: ["x ", { kind: "a", value: 1 }, " y"] });
    expect(await accepts(body, "<r>x</r>")).toBe(false);
  });

  test("a substitution group is a choice, without its abstract head", async () => {
    const body = `${int("shape", 'abstract="true"') + int("circle", 'substitutionGroup="shape"') + int("square", 'substitutionGroup="shape"')}
      ${root('<xs:sequence><xs:element ref="shape"/></xs:sequence>')}`;
    expect(await read(body, "<r><square>4</square></r>")).toEqual({ shape: { kind: "square", value: 4 } });
    expect(await accepts(body, "<r><shape>4</shape></r>")).toBe(false);
  });

  test("a wildcard validates the elements that the schema declares", async () => {
    const body = int("n") + root('<xs:sequence><xs:any processContents="lax"/></xs:sequence>');
    expect((await read(body, "<r><n>1</n></r>")).any).toMatchObject({ qname: "n", value: 1 });
    expect((await read(body, "<r><other>x</other></r>")).any).toMatchObject({ qname: "other", text: "x" });
    expect(await accepts(body, "<r><other><n>x</n></other></r>")).toBe(false);
  });
});

describe("types", () => {
  const types = (more) => `<xs:element name="r" type="Base" ${more}/>
    <xs:complexType name="Base"><xs:sequence>${int("a")}</xs:sequence><xs:attribute name="id"/></xs:complexType>
    <xs:complexType name="More"><xs:complexContent><xs:extension base="Base">
      <xs:sequence>${int("b")}</xs:sequence></xs:extension></xs:complexContent></xs:complexType>`;

  test("an element whose type has derived types says which it has", async () => {
    expect(await read(types(""), "<r><a>1</a></r>")).toEqual({ type: "Base", value: { a: 1 } });
    expect(await read(types(""), `<r ${XSI} xsi:type="More"><a>1</a><b>2</b></r>`)).toEqual({
      type: "More",
      value: { a: 1, b: 2 },
    });
  });

  test("it is a plain object where they are blocked", async () => {
    expect(await read(types('block="extension"'), "<r><a>1</a></r>")).toEqual({ a: 1 });
  });

  test("a nil element keeps its attributes", async () => {
    const body = types('block="#all" nillable="true"');
    expect(await read(body, `<r ${XSI} xsi:nil="true" id="x"/>`)).toEqual({ id: "x", value: null });
  });

  test("a nillable element with a fixed value may say that it is not nil, but cannot be nil", async () => {
    const body = int("r", 'nillable="true" fixed="1"');
    expect(await read(body, `<r ${XSI} xsi:nil="false"/>`)).toBe(1);
    expect(await accepts(body, `<r ${XSI} xsi:nil="true"/>`)).toBe(false);
    const type = (await load(body)).element("r");
    expect(() => xml.stringify(type, null)).toThrow(/Expected the fixed value/);
  });

  test("a default that a number cannot hold names the option", async () => {
    const body = '<xs:element name="r" type="xs:long" default="9223372036854775807"/>';
    expect(await read(body, "<r/>")).toBe(2n ** 63n - 1n);
    await expect(load(body, { integers: "number" })).rejects.toThrow(/2:1: .*807 exactly: set integers to "bigint"/);
  });

  test("simple content is `value`, and an attribute's default is typed", async () => {
    const body = root(`<xs:simpleContent><xs:extension base="xs:decimal">
      <xs:attribute name="on" type="xs:date" default="2024-02-29"/></xs:extension></xs:simpleContent>`);
    expect(await read(body, "<r>2.50</r>")).toEqual({ value: "2.50", on: XmlDate.parse("2024-02-29") });
  });

  test("wide integers are bigints, or numbers if asked", async () => {
    const body = '<xs:element name="r" type="xs:long"/>';
    expect(await read(body, "<r>5</r>")).toBe(5n);
    expect(await read(body, "<r>5</r>", { integers: "number" })).toBe(5);
    await expect(load(body, { integers: "int" })).rejects.toThrow(TypeError);
  });

  test("qualified names in a schema keep their namespace, whatever a document's prefixes", async () => {
    const body = `<xs:element name="r" xmlns:p="urn:p"><xs:simpleType><xs:restriction base="xs:QName">
      <xs:enumeration value="p:a"/></xs:restriction></xs:simpleType></xs:element>`;
    expect(await read(body, '<r xmlns:q="urn:p">q:a</r>')).toBe("{urn:p}a");
    expect(await accepts(body, '<r xmlns:p="urn:q">p:a</r>')).toBe(false);
  });
});
