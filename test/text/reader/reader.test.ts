import { describe, expect, test } from "vitest";
import { XML_NAMESPACE } from "../../../src/text/names.js";
import { canonical, fault, open, positions, read } from "../events.js";

describe("text", () => {
  test("joins references and CDATA sections across comments and processing instructions", () => {
    expect(read("<a>x<!--c-->&amp;<?p i?><![CDATA[<&]]>&#x1F600;]]</a>")).toBe("<a>x&amp;&lt;&amp;😀]]</a>");
  });

  test("is empty when blank, unless blanks are kept", () => {
    const input = "<a> \n<!--c-->\t<b> x </b><![CDATA[ ]]></a>";
    expect(canonical(open(input), { keepBlank: false })).toBe("<a><b> x </b></a>");
    expect(read(input)).toBe("<a> &#10;&#9;<b> x </b> </a>");
  });

  test("has line ends normalised, but not those written as references", () => {
    expect(read('<a b="1\r\n2\t3&#10;">1\r\n2\r3&#13;</a>')).toBe('<a b="1 2 3&#10;">1&#10;2&#10;3&#13;</a>');
  });

  test("keeps its place among characters of every width", () => {
    const text = "é€한😀x".repeat(3000);
    expect(read(`<é><a😀 b="${text}">${text}</a😀><è/></é>`)).toBe(`<é><a😀 b="${text}">${text}</a😀><è></è></é>`);
  });
});

describe("names", () => {
  test("are not mistaken for those that came before", () => {
    const names = ["item", "items", "ite", "item", "itém", "itèm", "item", "a", "ab", "a"];
    const input = `<r>${names.map((name) => `<x></x><${name} ${name}="1"></${name}>`).join("")}</r>`;
    expect(read(input)).toBe(input);
  });

  test("are read rightly when there are more than the cache holds", () => {
    const input = `<r>${Array.from({ length: 40_000 }, (_, i) => `<n${i} a="1"></n${i}>`).join("")}</r>`;
    expect(read(input)).toBe(input);
  });

  test("have namespaces that last to the element's end tag", () => {
    const cursor = open('<a xmlns:p="urn:1"><b xmlns="urn:d" xmlns:p="urn:2" p:k="v"/><c/></a>');
    const scope = () => [cursor.lookup(""), cursor.lookup("p"), cursor.lookup("q"), cursor.lookup("xml")];
    cursor.next(false);
    cursor.next(false);
    expect(cursor.declarations()).toEqual([
      ["", "urn:d"],
      ["p", "urn:2"],
    ]);
    expect([cursor.uri, cursor.ordinal, cursor.attributeCount, cursor.attributeUris[0]]).toEqual([
      "urn:d",
      1,
      1,
      "urn:2",
    ]);
    expect(cursor.next(false)).toBe(false);
    expect(scope()).toEqual(["urn:d", "urn:2", undefined, XML_NAMESPACE]);
    cursor.next(false);
    expect(scope()).toEqual(["", "urn:1", undefined, XML_NAMESPACE]);
    expect(cursor.declarations()).toEqual([]);
  });
});

test("cursors can be used in turns", () => {
  const outer = open("<a><b>1</b><c>2</c></a>");
  outer.next(false);
  expect(read("<x>some other text, quite long</x>")).toBe("<x>some other text, quite long</x>");
  expect([outer.next(false), outer.local, outer.next(false), outer.text]).toEqual([true, "b", false, "1"]);
});

describe("XML 1.1", () => {
  const declaration = '<?xml version="1.1"?>';

  test("has more line ends", () => {
    expect(read(`${declaration}<a\x85b="1">1\r\x852\u20283</a>`)).toBe('<a b="1">1&#10;2&#10;3</a>');
    expect(read("<a>1\x852</a>")).toBe("<a>1\x852</a>");
  });

  test("allows control characters as references only", () => {
    expect(read(`${declaration}<a>&#1;&#x80;</a>`)).toBe("<a>\x01\x80</a>");
    for (const text of ["\x01", "\x80", "&#0;"]) expect(fault(`${declaration}<a>${text}</a>`)).toBeDefined();
  });

  test("lets a prefix be undeclared", () => {
    const input = (child) => `<a xmlns:p="urn:p"><b xmlns:p="">${child}</b><p:c/></a>`;
    expect(read(declaration + input(""))).toBe("<a><b></b><{urn:p}c></{urn:p}c></a>");
    expect(fault(declaration + input("<p:c/>")).message).toContain('"p" is not declared');
    expect(fault(input("")).message).toContain("XML 1.0");
  });
});

describe("positions", () => {
  test("count code points, and each kind of line end once", () => {
    expect(positions(open('\ufeff<a>😀<b xmlns:p="u" x="😀" y="2"/>\r\n<c/>\r<d\n z="1"/></a>'))).toEqual([
      "a 1:1",
      "b 1:5",
      "@x 1:20",
      "@y 1:26",
      "c 2:1",
      "d 3:1",
      "@z 4:2",
    ]);
  });

  test("may be asked for in any order within a tag", () => {
    const cursor = open('\n<a x="1"\n y="2"/>');
    cursor.next(false);
    expect([1, 0, undefined].map((index) => Object.values(cursor.position(index)))).toEqual([
      [3, 2],
      [2, 4],
      [2, 1],
    ]);
  });

  test("in an entity are those of its reference", () => {
    expect(positions(open('<!DOCTYPE a [<!ENTITY e "<b/>">]>\n<a> &e;<c/></a>'))).toEqual(["a 2:1", "b 2:5", "c 2:8"]);
  });
});

test.each([
  ["", /is empty/, 1, 1, "/"],
  [' {"a": 1}', /JSON/, 1, 2, "/"],
  ["Bad Gateway", /begins with "<"/, 1, 1, "/"],
  ["&lt;a/&gt;", /escaped/, 1, 1, "/"],
  ["<!doctype html><title>502</title>", /HTML page/, 1, 1, "/"],
  ["<html><body><hr></body></html>", /HTML page/, 1, 17, "/html/body/hr"],
  ['<html xmlns="http://www.w3.org/1999/xhtml"><p></html>', /^Expected the end tag/, 1, 47, "/html/p"],
  ['\n\n<?xml version="1.0"?><a/>', /blank lines/, 3, 1, "/"],
  ['<?xml encoding="UTF-8"?><a/>', /declaration is malformed/, 1, 1, "/"],
  ["<a>R & D</a>", /bare "&".*&amp;/, 1, 6, "/a"],
  ['<a href="?x=1&y=2"/>', /bare "&"/, 1, 14, "/a"],
  ["<a>&nbsp;</a>", /&nbsp;.*HTML.*&#160;/, 1, 4, "/a"],
  ["<a>1 < 2</a>", /&lt;/, 1, 7, "/a"],
  ["<a>\n<p:b xmlns:p='u'></c></a>", /<\/p:b>, found <\/c>/, 2, 18, "/a/b"],
  ["<a><b>text", /<\/b>, found the end of the input/, 1, 11, "/a/b"],
  ["<a/><a/>", /only one root/, 1, 5, "/"],
  ['<a b="1" b="2"/>', /"b" is given twice/, 1, 10, "/a"],
  ["<a b=1/>", /in quotes/, 1, 6, "/a"],
  ["<p:a/>", /prefix "p" is not declared/, 1, 1, "/a"],
  ["<a>\x1b</a>", /U\+001B/, 1, 4, "/a"],
  ["<a>\ud800</a>", /U\+D800/, 1, 4, "/a"],
  ['<a b="\uffff"/>', /U\+FFFF/, 1, 7, "/a"],
])("says what is wrong with %j, and where", (input, message, line, column, path) => {
  expect(fault(input)).toEqual({ rule: "syntax", message: expect.stringMatching(message), line, column, path });
});
