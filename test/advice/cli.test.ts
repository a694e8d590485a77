import { expect, test } from "vitest";
import { enter, xmlzod, xsd } from "../cli/project.js";

const schemaOf = (more = "", globals = "") =>
  xsd(`${globals}<xs:element name="r"><xs:complexType><xs:sequence>
    <xs:element name="marker" minOccurs="0"><xs:complexType/></xs:element>
    <xs:element name="name" type="xs:string" minOccurs="0"/>
    <xs:element name="count" type="xs:int" minOccurs="0"/>
  </xs:sequence>${more}</xs:complexType></xs:element>`);
const NAME = "<name>é&amp;</name>";
const whole = `<r><marker/>${NAME}</r>`;
const convert = (flags) => xmlzod(`convert -s r.xsd --root r --to json ${flags} a.xml`);

test.each([
  ["--unknown-elements ignore", whole.replace("<name>", "<x/><name>")],
  ["--unknown-attributes ignore", whole.replace("<r>", '<r x="1">')],
  ["--order any", `<r>${NAME}<marker/></r>`],
  ["--ignore-case", whole.replace("marker", "Marker")],
  ["--namespace-alias urn:o=", whole.replace("<r>", '<r xmlns="urn:o">')],
  ["--ignore-case and --namespace-alias urn:o=", whole.replace("<marker", '<Marker xmlns="urn:o"')],
  ["--empty-as-absent=invalid", whole.replace("</r>", "<count/></r>")],
  ["--recover", whole.replace("&amp;", "&")],
  ["--xinclude", '<r><marker/><include xmlns="http://www.w3.org/2001/XInclude" href="name.xml"/></r>'],
  ["--load-dtd", '<!DOCTYPE r SYSTEM "r.dtd"><r><marker/>&name;</r>'],
  ["--lax", whole, schemaOf("", '<xs:attribute name="broken" type="Missing"/>')],
])("following the advice to use %s loses nothing", async (advice, document, schema = schemaOf()) => {
  enter({ "r.xsd": schema, "a.xml": document, "name.xml": NAME, "r.dtd": `<!ENTITY name "${NAME}">` });
  expect((await convert("")).stderr).toContain(`use ${advice}`);
  expect(JSON.parse((await convert(advice.replace(" and", ""))).stdout)).toEqual({ marker: {}, name: "é&" });
});

test.each([
  ["--empty-as-absent invalid", { marker: {} }],
  ["--empty-as-absent", {}],
])("%s before a file", async (flag, value) => {
  enter({ "r.xsd": schemaOf(), "a.xml": "<r><marker/><count/></r>" });
  expect(JSON.parse((await convert(flag)).stdout)).toEqual(value);
});

test("a namespace that a shell would act on is not offered for pasting, and may have an equals sign", async () => {
  enter({ "r.xsd": schemaOf(), "a.xml": whole.replace("<r>", '<r xmlns="urn:o?v=1">') });
  expect((await convert("")).stderr).toContain("use --namespace-alias <found>=<expected>");
  expect((await convert("--namespace-alias urn:o?v=1=")).code).toBe(0);
});

test.each(["--namespace-alias urn:o", "--empty-as-absent=all"])("%s is a mistake in the command", async (flag) => {
  enter({ "r.xsd": schemaOf(), "a.xml": whole });
  expect((await convert(flag)).code).toBe(2);
});

const FAR = "https://example.invalid/o.xsd";
const latin = Buffer.from(whole, "latin1");

test.each([
  ["with --encoding", "--encoding latin1", latin],
  ["with --limit depth=<n>", "--limit depth=2", whole, schemaOf(), "--limit depth=1"],
  ["use --xsd-version 1.1", "--xsd-version 1.1", whole, schemaOf('<xs:assert test="name"/>'), "--xsd-version 1.0"],
  ["with --catalog", "--catalog c.json", whole, schemaOf("", `<xs:import namespace="urn:o" schemaLocation="${FAR}"/>`)],
  [
    "use --ignore-namespaces",
    "--ignore-namespaces",
    `<r xmlns="urn:t"><marker xmlns=""/>${NAME}</r>`,
    schemaOf().replace("<xs:schema ", '<xs:schema targetNamespace="urn:t" '),
  ],
])("following the advice %j loses nothing", async (advice, flags, document, schema = schemaOf(), before = "") => {
  const other = xsd("", 'targetNamespace="urn:o"');
  enter({ "r.xsd": schema, "a.xml": document, "o.xsd": other, "c.json": JSON.stringify({ [FAR]: "o.xsd" }) });
  expect((await convert(before)).stderr).toContain(advice);
  expect(JSON.parse((await convert(flags)).stdout)).toEqual({ marker: {}, name: "é&" });
});
