import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import { Catalog } from "../../../src/xsd/documents/catalog.js";
import { inNamespace, schema } from "../schemas.js";

/** Writes files into a new folder, and gives the path of the first. A `.xml` file is a catalog of the given entries. */
function written(files) {
  const folder = mkdtempSync(join(tmpdir(), "xmlzod-catalog-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    const catalog = `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${text}</catalog>`;
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), name.endsWith(".xml") ? catalog : text);
  }
  return join(folder, Object.keys(files)[0]);
}

const URL = "https://a.example/v1/x.xsd";
const system = (target) => `<system systemId="${URL}" uri="${target}"/>`;
const delegate = (start, catalog) => `<delegateSystem systemIdStartString="${start}" catalog="${catalog}.xml"/>`;
const next = (catalog) => `<nextCatalog catalog="${catalog}.xml"/>`;

// The expected values follow XML Catalogs 1.1 §7.1.2, §7.2.2 and §8.
test.each([
  ["the longest prefix is asked first", delegate("https:", "one") + delegate("https://a.", "two"), "2"],
  ["a shorter one is asked if that has no answer", delegate("https:", "one") + delegate("https://a.", "none"), "1"],
  ["a prefix that does not match is not asked", delegate("http:", "one") + next("two"), "2"],
  [
    "a suffix comes before a delegate",
    `${delegate("https:", "one")}<systemSuffix systemIdSuffix=".xsd" uri="0"/>`,
    "0",
  ],
  ["a delegate comes before the next catalog", next("two") + delegate("https:", "one"), "1"],
  ["what is delegated goes to no next catalog", delegate("https:", "none") + next("two"), undefined],
  ["nor to the next of an outer catalog", next("delegating") + next("two"), undefined],
  ["a delegate's own next catalog is asked", delegate("https:", "chained"), "1"],
  ["a delegate answers only for its kind", `<delegateURI uriStartString="https:" catalog="one.xml"/>`, undefined],
  ["a catalog's entries come before the next one's", `${next("one")}<uriSuffix uriSuffix=".xsd" uri="0"/>`, "0"],
  ["next catalogs are asked in order", next("none") + next("two") + next("one"), "2"],
  ["a missing or broken catalog is passed over", next("absent") + next("broken") + next("one"), "1"],
  ["a loop ends", delegate("https:", "main") + next("main"), undefined],
])("%s", (_, entries, expected) => {
  const path = written({
    "main.xml": entries,
    "one.xml": system("1"),
    "two.xml": system("2"),
    "none.xml": "",
    "broken.xml": "<system",
    "chained.xml": next("one"),
    "delegating.xml": delegate("https:", "none"),
  });
  const found = new Catalog(path).find(URL);
  expect(found && basename(found)).toBe(expected);
});

test("a DTD's module is found through two levels of delegatePublic, as on Debian", async () => {
  const catalog = written({
    "root.xml": '<delegatePublic publicIdStartString="-//T//" catalog="package.xml"/>',
    "package.xml": '<group xml:base="share/"><delegatePublic publicIdStartString="-//T//M" catalog="own.xml"/></group>',
    "share/own.xml": '<public publicId=" -//T//M   1//EN" uri="m.mod"/>',
    "share/m.mod": "<!ELEMENT a (#PCDATA)>",
  });
  const dtd = written({ "a.dtd": '<!ENTITY % m PUBLIC "-//T//M 1//EN" "absent.mod">%m;' });
  expect(xml.parse((await loadXsd(dtd, { catalog })).element("a"), "<a>1</a>")).toBe("1");
});

test.each([
  ["location", `schemaLocation="${URL}"`],
  ["namespace", ""],
])("an import is found through delegateURI by its %s", async (_, location) => {
  const catalog = written({
    "root.xml": ["https:", "urn:"].map((start) => `<delegateURI uriStartString="${start}" catalog="b.xml"/>`).join(""),
    "b.xml": `<uri name="${location ? URL : "urn:u"}" uri="u.xsd"/>`,
    "u.xsd": schema('<xs:element name="n" type="xs:int"/>', inNamespace("urn:u")),
  });
  const main = written({ "main.xsd": schema(`<xs:import namespace="urn:u" ${location}/>`) });
  expect(xml.parse((await loadXsd(main, { catalog })).element("n"), '<n xmlns="urn:u">1</n>')).toBe(1);
});

test("an error names the catalog that was passed over", async () => {
  const catalog = written({ "root.xml": delegate("https:", "absent") });
  await expect(loadXsd(URL, { catalog })).rejects.toThrow(
    /absent\.xml: Cannot read the catalog: there is no such file/,
  );
  await expect(loadXsd(URL, { catalog: `${catalog}.gone` })).rejects.toThrow(/^\S+gone: Cannot read the catalog/);
});
