import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { XmlSchemaError, xml } from "xmlzod";
import { loadXsd } from "xmlzod/xsd";
import { written } from "./judges.js";

const R = "<!ELEMENT r EMPTY>";
const tenfold = (level) => `<!ENTITY % e${level + 1} "${`%e${level};`.repeat(10)}">`;
const BOMB = `<!ENTITY % e0 "${"x".repeat(1000)}">${[0, 1, 2, 3, 4, 5].map(tenfold).join("")}`;

test.each([
  ["\n<!ELEMENT r (a, b | c)>", /a\.dtd:2:19: Expected "," or "\)", found "\|"/],
  ["<!ELEMENT r - - (a)>", /a\.dtd:1:13: Expected "EMPTY", "ANY" or "\("/],
  ['<!ENTITY % m "(a,)">\n<!ELEMENT r %m;>', /a\.dtd:2:13: Expected an element name.*in the entity %m;/],
  ["<!ELEMENT r (%m;)>", /The entity %m; is not declared$/],
  ['<!ENTITY % m SYSTEM "a.dtd">%m;', /%m; refers to itself/],
  [`${R}<!ATTLIST r n CDATA "a & b">`, /write it as &amp;$/],
  ['<!ENTITY e "x">', /a\.dtd: The DTD declares no element/],
  ["<xs:schema/>", /Expected a markup declaration/],
  [`<!ELEMENT r ${"(".repeat(9999)}`, /more than 200 levels/],
  [BOMB, /more than 64000000 characters/],
  [Buffer.from([0x3c, 0x21, 0xff]), /a\.dtd: .*UTF-8/],
])("a malformed DTD is refused with the place (%#)", async (dtd, message) => {
  const error = await loadXsd(written({ "a.dtd": dtd })).catch((thrown) => thrown);
  expect([error instanceof XmlSchemaError, error.message]).toEqual([true, expect.stringMatching(message)]);
});

test.each([
  [`${R}\n<!ELEMENT r ANY>`, /a\.dtd:2:1: <r> is already declared at .*a\.dtd:1:1/],
  [`${R}<!ATTLIST r a ID #IMPLIED b ID #IMPLIED>`, /only one attribute of type ID/],
  [`${R}<!ATTLIST r a ID "x">`, /An ID must be #IMPLIED or #REQUIRED/],
  [`${R}<!ATTLIST r a (x | y) "z">`, /a\.dtd:1:31: The default value is not valid/],
  [`${R}<!ATTLIST r p:a CDATA #IMPLIED>`, /no ATTLIST gives xmlns:p/],
  ["<!ELEMENT r (p:a?)><!ELEMENT p:a EMPTY>", /no ATTLIST gives xmlns:p/],
  [`<!ENTITY % m SYSTEM "gone.mod">%m;${R}`, /gone\.mod: there is no such file/],
])("a fault that lax gets past names it (%#)", async (dtd, message) => {
  const path = written({ "a.dtd": dtd });
  await expect(loadXsd(path)).rejects.toThrow(new RegExp(`${message.source}.*set lax`));
  const warnings = [];
  const set = await loadXsd(path, { lax: (warning) => warnings.push(warning) });
  expect([warnings[0], xml.safeParse(set.document, "<r/>").success]).toEqual([expect.stringMatching(message), true]);
});

test("a module on the web is found by a catalog, or given by resolve, and never fetched", async () => {
  const path = written({
    "a.dtd": '<!ENTITY % m PUBLIC "-//X//M//EN" "https://example.org/m.mod">%m;',
    "local/m.mod": '<!ENTITY % n SYSTEM "n.mod">%n;',
    "local/n.mod": R,
    "catalog.xml": `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
      <public publicId="-//X//M//EN" uri="local/m.mod"/></catalog>`,
  });
  await expect(loadXsd(path)).rejects.toThrow(/a\.dtd:1:\d+: Cannot read https:.* nothing is fetched unasked/);
  const asked = [];
  const resolve = async (url) => (asked.push(url) === 1 ? '<!ENTITY % n SYSTEM "n.mod">%n;' : R);
  for (const options of [{ catalog: join(dirname(path), "catalog.xml") }, { resolve }]) {
    expect(xml.parse((await loadXsd(path, options)).element("r"), "<r/>")).toEqual({});
  }
  expect(asked).toEqual(["https://example.org/m.mod", "https://example.org/n.mod"]);
});

test("a DTD that came from resolve cannot name a local file", async () => {
  const dtd = `<!ENTITY % m SYSTEM "${pathToFileURL(written({ "m.mod": R }))}">%m;`;
  const resolve = (url) => (url.startsWith("https:") ? dtd : undefined);
  await expect(loadXsd("https://example.org/a.dtd", { resolve })).rejects.toThrow(/Cannot read file:/);
});

test("several files are read as one DTD, so the first can supply what the next lacks", async () => {
  const first = written({ "ns.dtd": '<!ATTLIST p:r xmlns:p CDATA #FIXED "urn:p">' });
  const set = await loadXsd([first, written({ "a.dtd": '<!ELEMENT p:r EMPTY><!ATTLIST p:r n-a CDATA "1">' })], {
    keys: "preserve",
  });
  expect(xml.parse(set.element("{urn:p}r"), '<x:r xmlns:x="urn:p"/>')).toEqual({ "n-a": "1" });
});
