import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { xml, xs } from "xmlzod";
import { parseBody } from "xmlzod/http";
import { loadXsd } from "xmlzod/xsd";
import * as z from "zod";
import { scratchFolder } from "../../test/support/examples.js";
import { explain, withoutAdvice } from "./explain.js";

const Item = xml.element(
  "item",
  z.strictObject({
    id: xml.attribute(z.string().optional()),
    name: z.string().optional(),
    count: z.int().optional(),
    sent: xs.dateTime().optional(),
    tag: z.string().array(),
  }),
);
const Ordered = xml.element("item", xml.sequence({ a: z.string(), b: z.string() }));
const Strict = xml.element("item", z.object({ rest: xml.any({ processContents: "strict" }) }));
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

const read =
  (source, options = {}, schema = Item) =>
  () =>
    xml.parse(schema, source, options);
const post = (type, options) => () =>
  parseBody(Item, new Response("<item/>", { headers: { "content-type": type } }), options);
const load = (content, options) => () => {
  const xsd = `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:o="urn:o">${content}</schema>`;
  return loadXsd(join(scratchFolder({ "a.xsd": xsd }), "a.xsd"), options);
};
const ASSERT = '<complexType name="t"><assert test="true()"/></complexType>';

/** What the library advises, a call that has it do so, and what must be left of the message. */
const CASES = [
  ["unknownElements", read("<item><colour/></item>"), "Unexpected element <colour>"],
  ["unknownElements", read("<item><nane/></item>"), "Did you mean <name>?"],
  ["unknownElements", read("<item>stray</item>"), '"stray"'],
  ["xml.innerXml", read("<item><name>a<b/></name></item>"), "found the element <b>"],
  ["z.record", read("<item><name><b/></name></item>"), "found the element <b>"],
  ["wrapper", read("<item><all><tag/></all></item>"), "Unexpected element <all>"],
  ["xml.attribute", read('<item a=""><b/></item>', {}, Ordered), "<a>"],
  ["unknownAttributes", read('<item colour=""/>'), 'Unexpected attribute "colour"'],
  ["unknownAttributes", read(`<item ${XSI} xsi:type="t"/>`), 'found "t"'],
  ["order", read("<item><b/><a/></item>", {}, Ordered), "<a>"],
  ["ignoreCase", read("<item><Name/></item>"), "Did you mean <name>?"],
  ["namespaceAliases", read('<item xmlns="urn:a.b"/>'), 'found the namespace "urn:a.b"'],
  ["namespaceAliases", read('<item><p:name xmlns:p="urn:p"/></item>'), 'found the namespace "urn:p"'],
  ["ignoreNamespaces", read('<item xml:id="a"/>'), "Unexpected attribute"],
  ["emptyAsAbsent", read("<item><count/></item>"), 'Expected an integer, found ""'],
  ["emptyAsAbsent", read(`<item ${XSI}><count xsi:nil="true"/></item>`), "nil"],
  ["rfc822", read("<item><sent>Tue, 10 Jun 2003 04:00:00 GMT</sent></item>"), 'found "Tue, 10 Jun 2003'],
  ["recover", read("<item>a & b</item>"), "&"],
  ["recover", read("<item><p:name/></item>"), '"p"'],
  ["recover", read("<item>&nbsp;</item>"), "is not declared"],
  ["encoding", read(Buffer.from("<item>é</item>", "latin1")), "not valid UTF-8"],
  ["encoding", read(Buffer.from('<?xml version="1.0" encoding="x"?><item/>')), '"x" is not supported'],
  ["encoding", read(Buffer.from('<?xml version="1.0" encoding="UTF-16"?><item/>')), "is not in it"],
  ["xinclude", read('<item><include xmlns="http://www.w3.org/2001/XInclude"/></item>'), "include>"],
  ["loadDtd", read('<!DOCTYPE item SYSTEM "a.dtd"><item>&a;</item>'), "is not declared"],
  ["resolve", read('<!DOCTYPE item [<!ENTITY a SYSTEM "a">]><item>&a;</item>'), "is external"],
  ["limits", read("<item><name/></item>", { limits: { depth: 1 } }), "the limit is 1"],
  ["lax", read("<item><a/></item>", {}, Strict), "as the wildcard is strict"],
  ["fromDate", () => xml.stringify(Item, { sent: new Date(0), tag: [] }), "found the Date"],
  ["mediaTypes", post("text/html"), "text/html"],
  ["maxBytes", post("text/xml", { maxBytes: 2 }), "the limit is 2 bytes"],
  ["lax", load('<element name="a" type="missing"/>'), "missing"],
  ["xsdVersion", load(ASSERT, { xsdVersion: "1.0" }), "is XSD 1.1"],
  ["catalog", load('<import namespace="urn:o"/><element name="a" type="o:t"/>'), "urn:o"],
  ["catalog", load('<include schemaLocation="http://127.0.0.1/o.xsd"/>'), "nothing is fetched unasked"],
];

const OPTIONS = [...readFileSync("docs/options.md", "utf8").matchAll(/^\| `(\w+)`/gm)].map(([, name]) => name);
const readOptions = OPTIONS.slice(0, OPTIONS.indexOf("indent"));
const CODE = /\b([Ss]et|options?|lax|catalog|wrapper|schema of your own)\b|\b(xml|xs|z|limits)\.[a-z]|[a-z][A-Z]\w+:/;

test.each(CASES)("advice on %s is left out (%#)", async (advice, attempt, kept) => {
  const error = await (async () => attempt())().catch((error) => error);
  expect(error.message).toContain(advice);
  const told = explain(error);
  expect(told).toContain(kept);
  expect(told).not.toMatch(CODE);
  if (!["encoding", "order"].includes(advice)) expect(told).not.toContain(advice);
  for (const [place] of error.message.matchAll(/line \d+|\.xsd:\d+/g)) expect(told).toContain(place);
});

test("those cases cover every read option that a message can advise", () => {
  const covered = CASES.map(([advice]) => advice);
  expect(readOptions.filter((name) => !covered.includes(name))).toEqual(["baseUrl", "rules", "onFinding"]);
});

test("a document's own words are never taken for advice", () => {
  const text = "No. To win, set recover (raise it with care)";
  const source = `<item><count>${text}</count></item>`;
  expect(explain(xml.safeParse(Item, source).error, source).split(text)).toHaveLength(3);
});

test("advice to use a program's own flag stays", () => {
  const message = "Expected km, found m. To convert it, set convertUnits (--convert-units)";
  expect(withoutAdvice(message)).toBe(message);
});

test("advice that a program has a flag for names that flag", () => {
  const { error } = xml.safeParse(Item, "<item><count/><colour/></item>");
  const told = explain(error, undefined, { emptyAsAbsent: "--skip-empty" });
  expect(told).toContain("To take an empty value as absent, use --skip-empty\n");
  expect(told).not.toMatch(CODE);
});
