import { DOMParser } from "@xmldom/xmldom";
import { expect, test } from "vitest";
import xpath from "xpath";
import { load, messages, patternOf, saying, XPATH_1 } from "./rules.js";

const DOCUMENT = `<!--top--><r xmlns:f="urn:f" id="r"><a n="1">x<b n="2"/><b n="3"><a n="4"><b n="5"/></a></b>y</a><!--c--><?p d?>
<f:a f:n="6" n="7"><b n="8"/></f:a><a xmlns="urn:it's"/><a n="9"/></r><?end e?>`;
const dom = new DOMParser().parseFromString(DOCUMENT, "text/xml");
const select = xpath.useNamespaces({ f: "urn:f" });

// XSLT defines a match by an expression, which the xpath package evaluates here. It evaluates each location too.
test.each([
  ["/", "/"],
  ["/r", "/r"],
  ["/a", "/a"],
  ["*", "//*"],
  ["f:*", "//f:*"],
  ["a/b", "//a/b"],
  ["//a/b", "//a/b"],
  ["r//b", "//r//b"],
  ["/r/a//a/b", "/r/a//a/b"],
  ["b[1]", "//b[1]"],
  ["b[last()]", "//b[last()]"],
  ["a[b][2] | b[@n > 2][1]", "//a[b][2] | //b[@n > 2][1]"],
  ["a[@n = 1]/b", "//a[@n = 1]/b"],
  ["@n", "//@n"],
  ["b/@* | @f:n", "//b/@* | //@f:n"],
  ["a//@n", "//a//@n"],
  ["a/text()", "//a/text()"],
  ["a/node()", "//a/node()"],
  ["comment()", "//comment()"],
  ["processing-instruction()", "//processing-instruction()"],
  ["processing-instruction('p')", "//processing-instruction('p')"],
  ["(a | f:a)/b", "//a/b | //f:a/b"],
  ["(/r | /s)[@id]/a", "/r/a"],
  ["id('r')/a", "/r/a"],
])("the context %s matches %s", (context, expression) => {
  const expected = select(expression, dom);
  for (const options of [{}, XPATH_1]) {
    const findings = load(patternOf(context, '<report test="1"/>'), options).validate(DOCUMENT);
    const found = findings.flatMap(({ location }) => select(location, dom));
    expect(found.map((node) => expected.indexOf(node))).toEqual(expected.map((_, index) => index));
  }
});

test.each([
  ["document-node()", [""]],
  ["document-node(element(s))", []],
  ["element(b)[@n = 2]", ["2"]],
  ["*:a[@n > 5]", ["7", "9"]],
  ["b except a/b", ["8"]],
  ["b[@n = current()/../@n + 1]", ["2", "5", "8"]],
  ["a[@n + 2 = current()/@n]/b", ["3"]],
  ["key('k', '3')//b", ["5"]],
])("in XPath 2.0, %s", (context, expected) => {
  expect(messages(`<xsl:key name="k" match="*" use="@n"/>${patternOf(context, saying("@n"))}`, DOCUMENT)).toEqual(
    expected,
  );
});

test("a node fires only the first rule of each pattern, and findings come pattern by pattern", () => {
  const first = `<pattern><rule context="b[@n > 2]"/><rule context="b | *[@n = 9]">${saying("@n")}</rule></pattern>`;
  expect(messages(first + patternOf("a | a[1]", saying("-@n")), DOCUMENT)).toEqual(["2", "9", "-1", "-4", "-9"]);
});

test("a predicate is put only to nodes that the path reaches", () => {
  expect(messages(patternOf("a/b[. > 0]", saying(".")), "<r><b>x</b><a><b>1</b></a></r>")).toEqual(["1"]);
});

test("comments and instructions outside the root are seen in a DOM, and under aliases", () => {
  const rules = load(patternOf("/comment() | /processing-instruction()", saying(".")));
  const declared = new DOMParser().parseFromString(`<?xml version="1.0"?>${DOCUMENT}`, "text/xml");
  for (const findings of [
    rules.validate(declared),
    rules.validate(DOCUMENT, { namespaceAliases: { "urn:x": "urn:y" } }),
  ]) {
    expect(findings.map(({ message }) => message)).toEqual(["top", "e"]);
  }
});
