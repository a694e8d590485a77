import { expect, test } from "vitest";
import { evaluate, XPATH_1 } from "../rules.js";

const DOCUMENT = '<r><a n="1">x</a><a n="2">y</a><a n="1">z</a></r>';

// The expected values follow XSLT 2.0: §5.7 for content, §9.3 for variables and §10.3 for functions.
test.each([
  ["", "", "$v instance of xs:string, string-length($v)", "true 0"],
  ['as="xs:string*"', "", "count($v)", "0"],
  ["", "text", "$v instance of document-node(), $v", "true text"],
  ["", '<c xmlns="" k="{1 + 1}{{}}">a<d/></c> <c xmlns=""/>', "count($v/node()), $v/c/@k, count($v//d)", "2 2{} 1"],
  ['as="element()+"', '<f:c xmlns:f="urn:f">1</f:c><c xmlns="">2</c>', "$v/self::f:c, $v[2]/name()", "1 c"],
  ['as="xs:integer"', "07", "$v instance of xs:integer, $v", "true 7"],
  ['as="xs:double" select="1"', "", "$v instance of xs:double", "true"],
  ['as="xs:string"', "<xsl:text> </xsl:text>", "string-length($v)", "1"],
  ['as="xs:string"', '<xsl:value-of select="()"/>', "string-length($v)", "0"],
  [
    "",
    '<xsl:sequence select="1, 2"/><xsl:value-of select="3, 4" separator="-"/><xsl:value-of select="5"/>',
    "$v",
    "1 23-45",
  ],
  ["", '<xsl:value-of select="//a/text()"/>,<xsl:value-of select="//a"/>', "$v", "xyz,x y z"],
  [
    "",
    '<xsl:for-each select="//a"><xsl:value-of select="position(), last(), current()" separator=""/>;</xsl:for-each>',
    "$v",
    "13x;23y;33z;",
  ],
  [
    "",
    '<xsl:variable name="c" select="current()/r/a[1]"/><xsl:for-each select="//a[2]"><xsl:value-of select="$c"/></xsl:for-each>',
    "$v",
    "x",
  ],
  [
    "",
    '<c xmlns=""><xsl:copy-of select="//a[2]/@n, //a[1]"/></c>',
    "$v/c/@n, $v/c/a, $v/c/a is a[1], name($v//a/..)",
    "2 x false c",
  ],
])("a variable with %s and the content %s", (attributes, content, query, expected) => {
  expect(evaluate(query, `<xsl:variable name="v" ${attributes}>${content}</xsl:variable>`, DOCUMENT)).toBe(expected);
});

const FUNCTIONS = `
  <xsl:function name="f:factorial" as="xs:integer">
    <xsl:param name="n" as="xs:integer"/>
    <xsl:variable name="rest" select="f:factorial($n - 1)"/>
    <xsl:choose>
      <xsl:when test="$n le 1">1</xsl:when>
      <xsl:otherwise><xsl:sequence select="$rest * $n"/></xsl:otherwise>
    </xsl:choose>
  </xsl:function>
  <xsl:function name="f:depths">
    <xsl:param name="nodes" as="element()*"/>
    <xsl:sequence select="f:depths($nodes, $zero)"/>
  </xsl:function>
  <xsl:function name="f:depths">
    <xsl:param name="nodes"/><xsl:param name="depth"/>
    <xsl:for-each select="$nodes">
      <xsl:sequence select="f:depths(*, $depth + 1)"/>
      <xsl:if test="not(@n = 2)"><xsl:sequence select="concat(name(current()), $depth + 0)"/></xsl:if>
    </xsl:for-each>
  </xsl:function>
  <xsl:function name="f:typed" as="xs:boolean"><xsl:param name="a"/><xsl:value-of select="$a"/></xsl:function>
  <xsl:function name="f:untyped"><xsl:value-of select="false()"/></xsl:function>
  <xsl:function name="f:focus"><xsl:sequence select="."/></xsl:function>
  <let name="zero" value="0"/>`;

test.each([
  ["f:factorial(25)", "15511210043330985984000000"],
  ["f:factorial(a[2]/@n)", "2"],
  ["f:depths(.), name(current())", "a1 a1 r0 r"],
  ["not(f:typed(false())), not(f:untyped())", "true false"],
])("%s is %s", (query, expected) => {
  expect(evaluate(query, FUNCTIONS, DOCUMENT)).toBe(expected);
});

test.each([
  ["f:factorial('3')", "expected xs:integer for n, found xs:string"],
  ["f:factorial(a/@n)", "expected xs:integer for n, found 3 items"],
  ["f:typed('maybe')", '"maybe" is no xs:boolean'],
  ["f:focus()", "there is no context item"],
])("%s is an error", (query, message) => {
  expect(() => evaluate(query, FUNCTIONS, DOCUMENT)).toThrow(message);
});

const KEYS = `<xsl:key name="k" match="a" use="@n"/><xsl:key name="k" match="r" use="'2'"/>
  <xsl:key name="numbers" match="@n" use="number()"/>`;

test.each([
  ["count(key('k', '1'))", "2", "2"],
  ["count(key('k', a/@n))", "4", "4"],
  ["count(key('k', 1))", "2", "0"],
  ["count(key('numbers', 1))", "2", "2"],
  ["name(key('k', '2')[1])", "r", "r"],
  ["count(a[generate-id() = generate-id(key('k', @n)[1])])", "1", "1"],
  ["generate-id(a[1]) = generate-id(a[1]/@n)", "false", "false"],
  ["generate-id(none)", "", ""],
  ["a[@n = current()/a[2]/@n]", "y", "y"],
])("%s is %s in XSLT 1.0, and %s in 2.0", (query, first, second) => {
  expect([evaluate(query, KEYS, DOCUMENT, XPATH_1), evaluate(query, KEYS, DOCUMENT)]).toEqual([first, second]);
});

test("key() looks only below its third argument, and an ID is a name", () => {
  expect(evaluate("key('k', ('1', '2'), a[3])", KEYS, DOCUMENT)).toBe("z");
  expect(
    evaluate("every $n in (/, //node(), //@*) satisfies matches(generate-id($n), '^[a-z][a-z0-9]*$')", "", DOCUMENT),
  ).toBe("true");
});
