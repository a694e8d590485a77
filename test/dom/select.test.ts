import { DOMParser } from "@xmldom/xmldom";
import { expect, test } from "vitest";
import { XmlSchemaError, xml, xs } from "xmlzod";
import { select } from "xmlzod/dom";
import * as z from "zod";

const dom = (text) => new DOMParser().parseFromString(text, "text/xml");
const shop = dom(`<shop xmlns:p="urn:p">
<item id="1" kind="p:fruit"><name>Fig</name><price>3</price></item>
<item id="x"><name>Yam</name><price>dear</price><note/></item>
<p:offer><p:name>Two for one</p:name></p:offer><!--7-->
</shop>`);
const Item = z.object({ id: xml.attribute(z.int()), name: z.string(), price: z.int() });

function issuesOf(work) {
  try {
    work();
  } catch (error) {
    expect(error).toBeInstanceOf(z.ZodError);
    return error.issues.map(({ path, xml }) => [path, xml.path, xml.line]);
  }
  return [];
}

test("elements, attributes, texts and comments are each validated", () => {
  expect(select(Item, shop, "//item[1]")).toEqual([{ id: 1, name: "Fig", price: 3 }]);
  expect(select(z.int(), shop, "//item[1]/@id | //item[1]/price | //comment()")).toEqual([1, 3, 7]);
  expect(select(z.string(), shop, "//name/text()")).toEqual(["Fig", "Yam"]);
  expect(select(z.string(), shop, "/shop/@*")).toEqual([]);
  expect(select(Item, shop, "//none")).toEqual([]);
});

test("the expression starts at the node, and the document stands for its element", () => {
  expect(select(z.string(), shop.getElementsByTagName("item")[1], "name")).toEqual(["Yam"]);
  expect(select(z.int(), dom("<a>1</a>"), "/")).toEqual([1]);
});

test("a computed value is one item", () => {
  expect(select(z.int(), shop, "count(//item)")).toEqual([2]);
  expect(select(z.boolean(), shop, "//price = 3")).toEqual([true]);
  expect(select(z.string(), shop, "string(//none)")).toEqual([""]);
});

test("a schema with no name takes the node's, with its namespace; one with a name must match", () => {
  const namespaces = { q: "urn:p" };
  const Offer = z.object({ name: z.string() });
  expect(select(Offer, shop, "//q:offer", { namespaces })).toEqual([{ name: "Two for one" }]);
  expect(select(Offer, shop, "//q:offer", { namespaces, namespaceAliases: { "urn:p": "urn:new" } })).toHaveLength(1);
  expect(issuesOf(() => select(xml.element("deal", Offer), shop, "//q:offer", { namespaces }))).toEqual([
    [[0], "/shop/offer", 4],
  ]);
});

test("a schema takes any number of names", () => {
  const numbers = Array.from({ length: 150 }, (_, n) => n);
  expect(select(z.int(), dom(`<r>${numbers.map((n) => `<a${n}>${n}</a${n}>`).join("")}</r>`), "/r/*")).toEqual(numbers);
});

test("a qualified name has the prefixes that are in scope at its node", () => {
  expect(select(xs.QName(), shop, "//@kind")).toEqual(["{urn:p}fruit"]);
});

test("variables are values and never part of the expression", () => {
  const names = (wanted) => select(z.string(), shop, "//item[name = $wanted]/@id", { variables: { wanted } });
  expect([names("Yam"), names("' or '1")]).toEqual([["x"], []]);
  const items = [...shop.getElementsByTagName("item")];
  expect(select(z.string(), shop, "$items[$n]/name", { variables: { items, n: 2 } })).toEqual(["Yam"]);
});

test("an issue has the item's index, and the node's path and line in its document", () => {
  expect(issuesOf(() => select(Item, shop, "//item", { unknownElements: "ignore" }))).toEqual([
    [[1, "id"], "/shop/item[2]/@id", 3],
    [[1, "price"], "/shop/item[2]/price", 3],
  ]);
  expect(issuesOf(() => select(z.int(), shop, "//@id | //item[1]/name/text()"))).toEqual([
    [[1], "/shop/item[1]/name", 2],
    [[2], "/shop/item[2]/@id", 3],
  ]);
});

test("so has what is skipped", () => {
  const skipped = [];
  select(z.object({ name: z.string(), price: z.string() }), shop, "//item", {
    unknownElements: (each) => skipped.push(each),
  });
  expect(skipped).toMatchObject([{ path: [1], xml: { path: "/shop/item[2]/note" } }]);
});

test("the limit on issues is for all the nodes together", () => {
  const bad = dom(`<r>${"<a>x</a>".repeat(9)}</r>`);
  expect(issuesOf(() => select(z.int(), bad, "//a", { limits: { issues: 2 } }))).toHaveLength(3);
  expect(() => select(z.int(), bad, "//a", { limits: { issues: 2 } })).toThrow("There are more issues");
});

test.each([
  ["//item[", 'The XPath expression "//item[" fails'],
  ["//p:offer", 'the prefix "p" is not in namespaces'],
  ["$constructor", "$constructor is not in variables"],
])("%s is a schema error", (expression, message) => {
  expect(() => select(z.string(), shop, expression)).toThrow(XmlSchemaError);
  expect(() => select(z.string(), shop, expression)).toThrow(message);
});

test("text in place of a node, and a default namespace, are refused", () => {
  expect(() => select(z.string(), "<a/>", "a")).toThrow("select takes a DOM node");
  expect(() => select(z.string(), shop, "a", { namespaces: { "": "urn:p" } })).toThrow("no default namespace");
});
