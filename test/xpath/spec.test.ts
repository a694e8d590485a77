import { DOMParser } from "@xmldom/xmldom";
import { describe, expect, test } from "vitest";
import { XmlSchemaError, xml } from "xmlzod";
import * as z from "zod";
import { root } from "../support/outcomes.js";

const document = `<r xmlns:p="urn:p" a="1"><s>😀a</s><x k="1" id="one">t<y/></x><x k="2" xml:id="two"><z/></x><w xmlns="urn:d"><v xmlns=""/></w></r>`;
const select = (expression, input = document) =>
  xml.parse(root({ it: xml.xpath(expression, z.string().array()) }), input).it;
const gives = (cases) =>
  test.each(cases)("%s", (expression, ...expected) => {
    expect(select(expression)).toEqual(expected);
  });

describe("namespace declarations are no attributes (§5.3)", () => {
  gives([
    ["count(@*)", "1"],
    ["//@*", "1", "1", "one", "2", "two"],
    ["count(attribute::node())", "1"],
    ["name(@*[1])", "a"],
    ["*/@xmlns"],
  ]);

  test("nor in a DOM", () => {
    expect(select("count(//@*)", new DOMParser().parseFromString(document, "text/xml"))).toEqual(["5"]);
  });
});

describe("the namespace axis (§5.4)", () => {
  gives([
    ["x[1]/y/namespace::p", "urn:p"],
    ["*[last()]/namespace::*[name() = '']", "urn:d"],
    ["count(//v/namespace::*)", "2"],
    ["name(namespace::p/..)", "r"],
    ["count(namespace::* | namespace::p)", "2"],
    ["(@a | namespace::p)[1]", "urn:p"],
  ]);
});

describe("axes and node tests (§2.2, §2.3)", () => {
  gives([
    ["name(x[1]/@k/following::*)", "y"],
    ["count(x[2]/@k/preceding::*)", "3"],
    ["count(x[1]/@k/following-sibling::node())", "0"],
    ["count(@a/self::*)", "0"],
    ["count(@a/self::node())", "1"],
    ["local-name(x/text())", ""],
    ["local-name(/)", ""],
    ["id(' two one')/@k", "1", "2"],
    ["concat(position(), last())", "11"],
  ]);
});

describe("strings are made of characters (§3.6, §4.2)", () => {
  gives([
    ["substring(s, 1, 1)", "😀"],
    ["substring(s, 2)", "a"],
    ["string-length(s)", "2"],
    ["translate(s, '😀a', 'b😁')", "b😁"],
    ["translate('😁', '😀', 'x')", "😁"],
    ["translate('--aaa--', 'abc-', 'ABC')", "AAA"],
    ["substring('12345', 1.5, 2.6)", "234"],
    ["substring('12345', 0 div 0, 3)", ""],
    ["substring('12345', -42, 1 div 0)", "12345"],
    ["substring('12345', -1 div 0, 1 div 0)", ""],
    ["normalize-space(' a\u00a0 \t b ')", "a\u00a0 b"],
  ]);
});

describe("numbers have no exponent (§4.2, §4.4)", () => {
  gives([
    ["string(0 - 0.0000001)", "-0.0000001"],
    ["-0.000000123", "-0.000000123"],
    ["concat(-0.00000015, '')", "-0.00000015"],
    ["string-length(-0.0000001)", "10"],
    ["1000000000000000000000", "1000000000000000000000"],
    ["-1230000000000000000000", "-1230000000000000000000"],
    ["0.1 + 0.2", "0.30000000000000004"],
    ["-0", "0"],
    ["1 div round(-0.2)", "-Infinity"],
    ["-5 mod 2", "-1"],
    ["number(' -1. ')", "-1"],
    ...["1e3", "+1", "-", "", "0x10", "Infinity", "\u00a01"].map((text) => [`number('${text}')`, "NaN"]),
  ]);
});

describe("the grammar (§3.7)", () => {
  gives([
    ["count (child :: x / text ( ))", "1"],
    ["concat('-', *)", "-😀a"],
    ["concat('-', div)", "-"],
    ["@a*@a div 2", "0.5"],
    ["1 + 2 * 3 - 4 - 1", "2"],
    ["3 > 2 > 1", "false"],
    ["- - '2'", "2"],
    ["count(𐀀 | processing-instruction('a'))", "0"],
  ]);

  test.each([
    ["x[", "expected a name at character 3, found the end"],
    ["x y", "expected an operator at character 3, found y"],
    ["'open", "expected a name at character 1, found '"],
    ["sibling::x", "expected an axis at character 1, found sibling"],
    ["ends-with(s, 'a')", "XPath 1.0 has no function ends-with()"],
    ["constructor()", "XPath 1.0 has no function constructor()"],
    ["substring(s)", "substring() takes 2 or 3 arguments, found 1"],
    ["count('x')", "count() needs a node-set, found a string"],
    ["1 | x", "| needs a node-set, found a number"],
    ["x[@k = $k]", "there are no variables, such as $k"],
  ])("%s is a schema error", (expression, message) => {
    expect(() => select(expression)).toThrow(XmlSchemaError);
    expect(() => select(expression)).toThrow(
      `field "it" has the XPath expression "${expression}", which fails: ${message}`,
    );
  });

  test("a function that is never reached is no error", () => {
    expect(select("none[unknown()]")).toEqual([]);
  });
});

test("a document may be deeper than the stack", () => {
  const deep = `<r>${"<a>".repeat(20_000)}t${"</a>".repeat(20_000)}</r>`;
  const schema = root({ it: xml.xpath("concat(count(//a), .)", z.string()) });
  expect(xml.parse(schema, deep, { limits: { depth: 30_000 } })).toEqual({ it: "20000t" });
});
