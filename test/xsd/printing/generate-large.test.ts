import { describe, expect, test } from "vitest";
import { xml } from "xmlzod";
import { moduleFolder } from "../modules.js";
import { generateFrom, root } from "../schemas.js";

const folder = moduleFolder();
const times = (length, make) => Array.from({ length }, (_, index) => make(index)).join("");
const codes = (name, base, length, prefix = "C") =>
  `<xs:simpleType name="${name}"><xs:restriction base="${base}">
  ${times(length, (index) => `<xs:enumeration value="${prefix}${index}"/>`)}</xs:restriction></xs:simpleType>`;

describe("code generated from", { timeout: 180_000 }, () => {
  test("a long code list keeps its literal types", async () => {
    const xsd = `${codes("Code", "xs:token", 20_000)}${codes("Few", "Code", 600)}
      ${root('<xs:attribute name="code" type="Code" default="C7"/><xs:attribute name="few" type="Few"/>')}`;
    const usage = `import { xml, xs } from "xmlzod";
      import { Code, Few, R } from "./index.js";
      export const text = xml.stringify(R, { code: "C19999", few: Few.parse("C599") });
      export const Two: ReturnType<typeof xs.token<"C1" | "C2">> = xs.restrict(Code, { enumeration: ["C1", "C2"] });
      // @ts-expect-error
      export const beyond: R["few"] = "C600";`;
    const importModule = folder.write("codes", { ...(await generateFrom(xsd)), "usage.ts": usage });
    expect((await importModule("usage.ts")).text).toContain('<r code="C19999" few="C599"/>');
    expect(xml.safeParse((await importModule()).R, '<r code="C20000"/>').success).toBe(false);
  });

  test("over a thousand global elements reads any of them", async () => {
    const xsd = `${times(1200, (index) => `<xs:element name="e${index}"><xs:complexType><xs:attribute name="a${index}" default="x"/></xs:complexType></xs:element>`)}
      ${root("<xs:sequence><xs:any/></xs:sequence>")}`;
    const usage = `import { xml } from "xmlzod";
      import { document } from "./index.js";
      export const text = xml.stringify(document, { kind: "e1199", value: {} });
      const read = xml.parse(document, text);
      export const value: string = read.kind === "e1199" ? read.value.a1199 : "";`;
    const importModule = folder.write("elements", { ...(await generateFrom(xsd)), "usage.ts": usage });
    expect((await importModule("usage.ts")).value).toBe("x");
    const { R } = await importModule();
    expect(["e1199", "e1200"].map((name) => xml.safeParse(R, `<r><${name}/></r>`).success)).toEqual([true, false]);
  });

  test("a wide choice enforces it", async () => {
    const branches = times(1100, (index) => `<xs:element name="e${index}" type="xs:int" maxOccurs="${index + 1}"/>`);
    const { R } = await folder.write("wide", await generateFrom(root(`<xs:choice>${branches}</xs:choice>`)))();
    expect(xml.parse(R, "<r><e0>1</e0></r>").e0).toBe(1);
    expect(xml.safeParse(R, "<r><e0>1</e0><e1>1</e1></r>").success).toBe(false);
  });

  test("types that are too long for a declaration file names their parts", async () => {
    const xsd = `${codes("Code", "xs:token", 400, "a-rather-long-name-for-one-of-the-codes-")}
      <xs:attributeGroup name="Common"><xs:attribute name="id" type="xs:long"/><xs:attribute name="on" default="a">
        <xs:simpleType><xs:restriction base="xs:token"><xs:enumeration value="a"/></xs:restriction></xs:simpleType>
      </xs:attribute></xs:attributeGroup>
      <xs:complexType name="Coded"><xs:sequence>
        ${times(60, (index) => `<xs:element name="c${index}" type="Code" minOccurs="0" nillable="true"/>`)}
        <xs:choice maxOccurs="9"><xs:element name="x" type="xs:decimal"/><xs:element name="y"/></xs:choice>
        <xs:element name="list"><xs:simpleType><xs:list><xs:simpleType><xs:union memberTypes="xs:int xs:date"/>
        </xs:simpleType></xs:list></xs:simpleType></xs:element><xs:any namespace="##other" processContents="skip"/>
      </xs:sequence><xs:attributeGroup ref="Common"/><xs:anyAttribute/></xs:complexType>
      <xs:element name="r" type="Coded"/>`;
    const usage = `import { type Code, Coded, R } from "./index.js";
      export const code: Code | null | undefined = Coded.shape.c59.parse(null);
      export const parts = (r: R): [bigint | undefined, "a", "x" | "y"] => [r.id, r.on, r.items[0].kind];
      export const Id = R.shape.id.unwrap();`;
    const importModule = folder.write("long", { ...(await generateFrom(xsd)), "usage.ts": usage });
    expect((await importModule("usage.ts")).Id.parse(1n)).toBe(1n);
  });

  test.each(["typescript", "typescript5"])("these passes %s, with declarations", (compiler) => {
    expect(folder.typeErrors(compiler)).toBe("");
  });
});
