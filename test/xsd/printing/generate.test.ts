import { describe, expect, test } from "vitest";
import { xml } from "xmlzod";
import { moduleFolder } from "../modules.js";
import { generateFrom, inNamespace, load, root, schema, XSI } from "../schemas.js";

const folder = moduleFolder();
const doc = (text) => `<xs:annotation><xs:documentation>${text}</xs:documentation></xs:annotation>`;

const shop = {
  "main.xsd": schema(
    `<xs:element name="order" type="OrderType"/>
    <xs:element name="note" type="xs:string"/>
    <xs:simpleType name="Status">${doc("How far it is.")}<xs:restriction base="xs:token">
      <xs:enumeration value="open">${doc("Not paid.")}</xs:enumeration><xs:enumeration value="paid"/>
    </xs:restriction></xs:simpleType>
    <xs:complexType name="Record" abstract="true"><xs:attribute name="id" type="xs:ID" use="required"/></xs:complexType>
    <xs:complexType name="OrderType"><xs:complexContent><xs:extension base="Record">
      <xs:sequence>
        <xs:element name="status" type="Status">${doc("Set by the shop.")}</xs:element>
        <xs:element name="part" type="OrderType" minOccurs="0" maxOccurs="unbounded"/>
      </xs:sequence>
      <xs:attribute name="rush" type="xs:boolean" default="false"/>
    </xs:extension></xs:complexContent></xs:complexType>`,
    inNamespace("urn:shop"),
  ),
};

/** Two namespaces that import, extend and restrict each other, with a wildcard that knows both. */
const cyclic = {
  "main.xsd": schema(
    `<xs:import namespace="urn:parts" schemaLocation="parts.xsd"/>
    <xs:element name="box" type="Box"/>
    <xs:simpleType name="Size"><xs:restriction base="xs:int"><xs:minInclusive value="1"/></xs:restriction></xs:simpleType>
    <xs:complexType name="Box">
      <xs:sequence><xs:element ref="parts:part" minOccurs="0"/></xs:sequence><xs:attribute name="size" type="Size"/>
    </xs:complexType>`,
    `${inNamespace("urn:boxes")} xmlns:parts="urn:parts"`,
  ),
  "parts.xsd": schema(
    `<xs:import namespace="urn:boxes" schemaLocation="main.xsd"/>
    <xs:simpleType name="Small"><xs:restriction base="boxes:Size"><xs:maxInclusive value="9"/></xs:restriction></xs:simpleType>
    <xs:complexType name="Crate"><xs:complexContent><xs:extension base="boxes:Box">
      <xs:sequence><xs:element name="slats" type="Small"/></xs:sequence></xs:extension></xs:complexContent></xs:complexType>
    <xs:element name="part"><xs:complexType><xs:sequence><xs:any minOccurs="0"/></xs:sequence></xs:complexType></xs:element>`,
    `${inNamespace("urn:parts")} xmlns:boxes="urn:boxes"`,
  ),
};

describe("generated code", () => {
  test("has the schema's names, documentation and inheritance, and is the same each time", async () => {
    const files = await generateFrom(shop);
    expect(await generateFrom(shop)).toEqual(files);
    expect(Object.keys(files)).toEqual(["index.ts"]);
    for (const text of [
      "export const Status = xs.token(",
      " * How far it is.\n *\n * - `open`: Not paid.",
      "export interface OrderType extends RecordType {",
      "  /** Set by the shop. */\n  status: Status;",
      "  ...RecordType.shape,",
      'export const Order = xml.element("order", OrderType,',
    ]) {
      expect(files["index.ts"]).toContain(text);
    }
  });

  test("has exact types", async () => {
    const usage = `import { type Draft } from "xmlzod";
      import type { Order, OrderType } from "./index.js";
      export const draft: Draft<typeof Order> = { id: "a", status: "open", part: [{ id: "b", status: "paid" }] };
      export const rush = (order: OrderType): boolean => order.part[0].rush;
      // @ts-expect-error
      export const unknownStatus: Order["status"] = "lost";
      // @ts-expect-error
      export const noId: Draft<typeof Order> = { status: "open" };`;
    const { Order } = await folder.write("shop", { ...(await generateFrom(shop)), "usage.ts": usage })();
    const text = '<order xmlns="urn:shop" id="a"><status>open</status></order>';
    expect(xml.parse(Order, text)).toEqual({ id: "a", rush: false, status: "open", part: [] });
  });

  test("has only what the roots need", async () => {
    const { "index.ts": text } = await generateFrom(shop, { roots: ["note"] });
    expect(text).toContain("export const Note");
    expect(text).not.toMatch(/Order|Status/);
    await expect(generateFrom(shop, { roots: ["nope"] })).rejects.toThrow(/found "nope"/);
  });

  test.each(["index.ts", "boxes.ts", "parts.ts", "known.ts"])(
    "works with cyclic namespaces, entered at %s",
    async (entry) => {
      const importModule = folder.write(`cyclic-${entry}`, await generateFrom(cyclic));
      await importModule(entry);
      const text = `<box xmlns="urn:boxes" xmlns:p="urn:parts" ${XSI} xsi:type="p:Crate" size="20">
      <p:part><box size="1"/></p:part><p:slats>3</p:slats></box>`;
      const value = xml.parse((await importModule()).document, text);
      expect(value).toMatchObject({ value: { type: "{urn:parts}Crate", value: { size: 20, slats: 3 } } });
      expect(value).toEqual(xml.parse((await load(cyclic)).document, text));
    },
  );

  test.each(["a.ts", "b.ts"])("inherits an anonymous restriction across a cycle, entered at %s", async (entry) => {
    const prefixes = 'xmlns:a="urn:a" xmlns:b="urn:b"';
    const files = await generateFrom({
      "main.xsd": schema(
        `<xs:import namespace="urn:b" schemaLocation="b.xsd"/>
        <xs:element name="leaf"><xs:complexType><xs:attributeGroup ref="b:Sized"/></xs:complexType></xs:element>`,
        `${prefixes} targetNamespace="urn:a"`,
      ),
      "b.xsd": schema(
        `<xs:import namespace="urn:a" schemaLocation="main.xsd"/>
        <xs:simpleType name="Size"><xs:restriction base="xs:int"/></xs:simpleType>
        <xs:attributeGroup name="Sized"><xs:attribute name="unit"/><xs:attribute name="size"><xs:simpleType>
          <xs:restriction base="b:Size"><xs:maxInclusive value="9"/></xs:restriction>
        </xs:simpleType></xs:attribute></xs:attributeGroup>
        ${root('<xs:sequence><xs:element ref="a:leaf"/></xs:sequence>')}`,
        `${prefixes} targetNamespace="urn:b"`,
      ),
    });
    const importModule = folder.write(`inherited-${entry}`, files);
    await importModule(entry);
    const { Leaf } = await importModule();
    expect(xml.parse(Leaf, '<leaf xmlns="urn:a" size="9"/>')).toEqual({ size: 9 });
    expect(xml.safeParse(Leaf, '<leaf xmlns="urn:a" size="10"/>').success).toBe(false);
  });

  test("says which elements are abstract", async () => {
    const { "index.ts": text } = await generateFrom('<xs:element name="shape" abstract="true"/>');
    expect(text).toMatch(/Abstract: .*\nexport const Shape = /);
  });

  test("keeps a schema's text inside its strings and comments", async () => {
    const attack = `*/ throw 1; /* \\\u2028 \` \${{}.a.b} &quot;); throw 2; // \u202E`;
    const value = attack.replace("&quot;", '"');
    const files = await generateFrom({
      "main.xsd": schema(
        `<xs:element name="r">${doc(`${attack}\n\n@ts-expect-error`)}<xs:complexType>
          <xs:attribute name="a" default="${attack}">${doc("@ts-expect-error")}<xs:simpleType><xs:restriction base="xs:string">
          <xs:enumeration value="${attack}">${doc(attack)}</xs:enumeration></xs:restriction></xs:simpleType></xs:attribute>
        </xs:complexType></xs:element><xs:complexType name="T"/>`,
        `targetNamespace="urn:${attack}"`,
      ),
    });
    const { R } = await folder.write("hostile", files)();
    expect(xml.parse(R, `<r xmlns="urn:${attack}"/>`)).toEqual({ a: value });
    expect(files["index.ts"]).not.toMatch(/[\u2028\u202E]/);
  });

  test("finds identifiers for names that are reserved, taken or not identifiers", async () => {
    const names = ["class", "xml", "Date", "string", "a-b", "a.b", "aB", "__proto__", "document", "é"];
    const types = names.map((name) => `<xs:complexType name="${name}"/><xs:element name="${name}" type="${name}"/>`);
    const references = names.map((name) => `<xs:element ref="${name}"/>`).join("");
    const body = types.join("") + root(`<xs:sequence>${references}</xs:sequence>`);
    const generated = await folder.write("names", await generateFrom(body))();
    expect(Object.keys(generated)).toEqual(expect.arrayContaining(["classType", "Class", "DateType", "DateElement"]));
    const text = `<r>${names.map((name) => `<${name}/>`).join("")}</r>`;
    expect(Object.keys(xml.parse(generated.R, text))).toHaveLength(names.length);
    expect(xml.parse(generated.document, "<__proto__/>")).toEqual({ kind: "__proto__", value: {} });
  });

  test("says which name an invented key stands for, and warns if it displaces a real one", async () => {
    const elements = ["line", "gap", "line", "line2"].map((name) => `<xs:element name="${name}" type="xs:int"/>`);
    const warnings = [];
    const { "index.ts": text } = await generateFrom(
      `<xs:complexType name="Address"><xs:sequence>${elements.join("")}</xs:sequence><xs:attribute name="gap"/></xs:complexType>
      ${root('<xs:complexContent><xs:extension base="Address"/></xs:complexContent>')}`,
      { warn: (warning) => warnings.push(warning) },
    );
    expect(text).toContain("  /** The element `<line>`. */\n  line2: ");
    expect(text).toContain("  /** The element `<line2>`. */\n  line2_2: ");
    expect(text).toContain("  /** The attribute `gap`. */\n  gapAttribute: ");
    expect(warnings).toEqual([
      'In Address, the key "line2" was made up for the element `<line>`, so the element `<line2>` has the key "line2_2"',
    ]);
  });

  test("says that content is empty, and refuses white space in it", async () => {
    const files = await generateFrom(root('<xs:attribute name="a"/>'));
    expect(files["index.ts"]).toContain("empty: true");
    expect(files["index.ts"]).not.toContain("content:");
    const { R } = await folder.write("empty", files)();
    expect(["<r></r>", "<r> </r>"].map((text) => xml.safeParse(R, text).success)).toEqual([true, false]);
  });

  test.each([
    ["urn:iso:xsd:camt.053.001.", ["02", "08"], ["camt", "isoCamt"], ["camt_053_001_02", "camt_053_001_08"]],
    ["urn:xliff:document:", ["1.2", "2.0"], ["xliffDocument", "xliffDocument2"], ["xliff_1_2", "xliff_2_0"]],
    ["http://example.com/order/", ["v1", "v2"], ["order", "exampleOrder"], ["order_v1", "order_v2"]],
  ])("names the modules of %s by their versions too", async (stem, versions, aliases, versioned) => {
    const [first, second] = versions.map((version) => stem + version);
    const files = await generateFrom({
      "main.xsd": schema(`<xs:import namespace="${second}" schemaLocation="b.xsd"/>${root("")}`, inNamespace(first)),
      "b.xsd": schema(root(""), inNamespace(second)),
    });
    const index = await folder.write(versioned[0], files)();
    for (const [at, uri] of [first, second].entries()) {
      expect(xml.parse(index[versioned[at]].R, `<r xmlns="${uri}"/>`)).toEqual({});
      expect(index[aliases[at]].R).toBe(index[versioned[at]].R);
    }
  });

  test("passes tsc --strict", () => {
    expect(folder.typeErrors()).toBe("");
  });
});
