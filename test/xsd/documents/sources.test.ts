import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, describe, expect, test } from "vitest";
import { xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import { inNamespace, load, root, schema } from "../schemas.js";

const folder = mkdtempSync(join(tmpdir(), "xmlzod-sources-"));
afterAll(() => rmSync(folder, { recursive: true }));

function write(name, text) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  return path;
}

const url = "https://schemas.example/v1/units.xsd";
const units = schema(
  '<xs:simpleType name="Count"><xs:restriction base="xs:int"/></xs:simpleType>',
  inNamespace("urn:u"),
);
const importing = (location) =>
  schema(`<xs:import namespace="urn:u" ${location}/><xs:element name="n" type="u:Count"/>`, 'xmlns:u="urn:u"');
const main = write("main.xsd", importing(`schemaLocation="${url}"`));
const local = write("my copies/units.xsd", units);
const seven = async (...args) => xml.parse((await loadXsd(...args)).element("n"), "<n>7</n>");

describe("where documents come from", () => {
  test("a URL is not fetched, and the error says how to supply it", async () => {
    await expect(loadXsd(main)).rejects.toThrow(/main\.xsd:2:1: Cannot read https:.*"catalog".*"resolve"/);
  });

  test("resolve supplies a URL, as text or as bytes", async () => {
    expect(await seven(main, { resolve: async (asked) => (asked === url ? units : undefined) })).toBe(7);
    expect(await seven(pathToFileURL(main), { resolve: () => new TextEncoder().encode(units) })).toBe(7);
  });

  test.each([
    ["URL", { [url]: local }],
    ["prefix", { "https://schemas.example/v1/": dirname(local) }],
    ["namespace", { "urn:u": local }],
    ["JSON file", write("catalog.json", JSON.stringify({ [url]: "my copies/units.xsd" }))],
    [
      "OASIS file",
      write(
        "catalog.xml",
        `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><group xml:base="my copies/">
          <rewriteSystem systemIdStartString="https://schemas.example/v1/" rewritePrefix="./"/></group></catalog>`,
      ),
    ],
  ])("a catalog maps by %s", async (_, catalog) => {
    expect(await seven(main, { catalog })).toBe(7);
  });

  test("an import needs no location where its namespace is loaded too", async () => {
    const bare = write("bare.xsd", importing(""));
    expect(await seven([bare, local])).toBe(7);
    await expect(loadXsd(bare)).rejects.toThrow(/no schema for its namespace is loaded/);
  });

  test("a document that came from a URL cannot name a local file", async () => {
    const remote = importing(`schemaLocation="${pathToFileURL(local)}"`);
    const resolve = (asked) => (asked === url ? remote : undefined);
    await expect(loadXsd(url, { resolve })).rejects.toThrow(/Cannot read file:/);
  });

  test("a missing file is named", async () => {
    await expect(loadXsd(join(folder, "absent.xsd"))).rejects.toThrow(/absent\.xsd: there is no such file/);
  });

  test("two copies of one file are one schema", async () => {
    expect(
      await seven([write("a.xsd", importing('schemaLocation="my%20copies/units.xsd"')), write("b.xsd", units)]),
    ).toBe(7);
  });
});

describe("composition", () => {
  test("the xml: namespace is built in", async () => {
    const set = await load(
      `<xs:import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://www.w3.org/2001/xml.xsd"/>
      ${root('<xs:attribute ref="xml:lang"/>')}`,
    );
    expect(xml.parse(set.element("r"), '<r xml:lang="en-GB"/>')).toEqual({ lang: "en-GB" });
    expect(xml.safeParse(set.element("r"), '<r xml:lang="not a tag"/>').success).toBe(false);
  });

  test("a chameleon takes the namespace that includes it", async () => {
    const set = await load({
      "main.xsd": schema('<xs:include schemaLocation="part.xsd"/>', inNamespace("urn:a")),
      "part.xsd": schema(
        '<xs:element name="n" type="T"/><xs:simpleType name="T"><xs:restriction base="xs:int"/></xs:simpleType>',
      ),
    });
    expect(xml.parse(set.document, '<n xmlns="urn:a">1</n>')).toEqual({ kind: "{urn:a}n", value: 1 });
  });

  test("a redefinition replaces a type everywhere", async () => {
    const set = await load({
      "main.xsd": schema(`<xs:redefine schemaLocation="old.xsd"><xs:complexType name="T"><xs:complexContent>
        <xs:extension base="T"><xs:attribute name="b" type="xs:int"/></xs:extension></xs:complexContent></xs:complexType></xs:redefine>`),
      "old.xsd": schema(
        '<xs:element name="r" type="T"/><xs:complexType name="T"><xs:attribute name="a" type="xs:int"/></xs:complexType>',
      ),
    });
    expect(xml.parse(set.element("r"), '<r a="1" b="2"/>')).toEqual({ a: 1, b: 2 });
  });

  test("asking for an element that is not there lists those that are", async () => {
    const set = await load({ "main.xsd": schema('<xs:element name="order"/>', inNamespace("urn:shop")) });
    expect(set.element("order")).toBe(set.element("{urn:shop}order"));
    expect(() => set.element("{urn:other}order")).toThrow(/The schema has \{urn:shop\}order/);
  });
});
