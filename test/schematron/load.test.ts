import { describe, expect, test } from "vitest";
import { XmlSchemaError } from "../../src/index.js";
import { schematron } from "../../src/schematron/index.js";
import { evaluate, from, load, messages, patternOf, SCH, saying, schemaOf, XPATH_1 } from "./rules.js";

const testing = (query) => patternOf("r", `<assert test="${query}"/>`);
const inFunction = (content) => `<xsl:function name="f:f">${content}</xsl:function>${testing("1")}`;

describe("includes", () => {
  test("each is relative to its own file, may name an id, and is read once", () => {
    const files = {
      "a/pattern.sch": `<pattern ${SCH}><rule context="r"><include href="lib.sch#two"/><extends href="lib.sch#both"/></rule></pattern>`,
      "a/lib.sch": `<rule ${SCH} id="both"><report test="1">one</report><report id="two" test="1">two</report></rule>`,
    };
    const asked = [];
    const resolve = (url) => asked.push(url) && files[url];
    expect(messages('<include href="a/pattern.sch"/>', "<r/>", { resolve })).toEqual(["two", "one", "two"]);
    expect(asked).toEqual(["a/pattern.sch", "a/lib.sch"]);
  });

  test.each([
    [{}, /^main\.sch:1:\d+: Cannot read "p\.sch": it is not found/],
    [{ "p.sch": `<pattern ${SCH}>\n<include href="p.sch"/></pattern>` }, 'p.sch:2:1: "p.sch" includes itself'],
    [{ "p.sch": `<pattern ${SCH}>\n\n<rule>` }, /^p\.sch:3:7: Expected the end tag/],
    [{ "p.sch": "<pattern/>" }, "p.sch:1:1: Expected an element of ISO Schematron"],
    [{ "p.sch": schemaOf("") }, "p.sch:1:1: <schema> is not supported in <schema>"],
    [
      { "p.sch": `<pattern ${SCH}><rule context="r">\n <assert test="1 +"/></rule></pattern>` },
      'p.sch:2:2: "1 +" is not valid',
    ],
  ])("a mistake names its file and line: %#", (files, message) => {
    expect(() => load('<include href="p.sch"/>', from(files))).toThrow(message);
  });

  test("resolve cannot wait", () => {
    expect(() => load('<include href="p.sch"/>', { resolve: async () => "" })).toThrow(TypeError);
  });

  test("bytes in any encoding, with any line ends, load as text does", () => {
    const text = schemaOf(patternOf("r", '\r\n<report test="1">café</report>\r\n'));
    expect(schematron(Buffer.from(`\ufeff${text}`, "utf16le")).validate("<r/>")[0].message).toBe("café");
  });
});

test.each([
  [testing("a || b"), "is not valid"],
  [testing("a ! b"), "is not valid"],
  [testing("let $a := 1 return $a"), "is not valid"],
  [testing("false() and head(a)"), "no function head()"],
  [testing("f:none()"), "no function f:none()"],
  [testing("g:a"), 'the prefix "g" is not declared'],
  [testing("key('none', 1)"), 'no <xsl:key> named "none"'],
  [inFunction("") + testing("f:f(1)"), "f:f() takes 0 arguments, not 1"],
  [inFunction("") + inFunction(""), "f:f() is defined twice"],
  [inFunction('<xsl:analyze-string select="a" regex="b"/>'), "<xsl:analyze-string> is not supported"],
  [inFunction('<xsl:for-each select="1"><xsl:sort/></xsl:for-each>'), "<xsl:sort> is not supported"],
  [inFunction('<xsl:if test="1" use-when="false()"/>'), '"use-when" of <xsl:if> is not supported'],
  [inFunction("<xsl:choose><xsl:otherwise/></xsl:choose>"), "one or more <xsl:when>"],
  [inFunction('<xsl:param name="a" as="map(*)"/>'), '"map(*)" is not valid'],
  [`<xsl:template match="/"/>${testing("1")}`, "<xsl:template> is not supported in <schema>"],
  [`<let name="a" value="$b"/><let name="b" value="$a"/>${testing("1")}`, "$a is defined by itself"],
  [`<let name="a" value="1">2</let>${testing("1")}`, 'both "value" and content'],
  [`<xsl:param name="a" required="yes"/>${testing("1")}`, "needs a value in params"],
  [patternOf("r", '<asert test="1"/>'), "<asert> is not supported in <rule>"],
  [patternOf("r", '<assert xmlns="" test="1"/>'), "Expected <assert> to be in the namespace"],
  [patternOf("r", "<assert/>"), '<assert> needs the attribute "test"'],
  [patternOf("r", '<assert test="1" diagnostics="d"/>'), 'There is no diagnostic "d"'],
  [patternOf("ancestor::a", ""), "is not a match pattern"],
  [patternOf("count(a)", ""), "is not a match pattern"],
  ['<pattern><rule context="r" visit-each="*"/></pattern>', '"visit-each" is not supported'],
  ['<pattern is-a="none"/>', 'There is no abstract pattern "none"'],
  [
    '<pattern><rule abstract="true" id="a"><extends rule="a"/></rule><rule context="r"><extends rule="a"/></rule></pattern>',
    "extends itself",
  ],
  ["", "has no pattern"],
])("refused on loading: %s", (body, message) => {
  expect(() => load(body)).toThrow(XmlSchemaError);
  expect(() => load(body)).toThrow(message);
});

test("the binding chooses the version of XPath", () => {
  const document = "<r><a>1</a><a>2</a></r>";
  for (const name of ["xslt", "xpath"])
    expect(evaluate("a", "", document, { attributes: `queryBinding="${name}"` })).toBe("1");
  for (const name of ["XSLT2", "xpath2"])
    expect(evaluate("a", "", document, { attributes: `queryBinding="${name}"` })).toBe("1 2");
  expect(() => load(testing("exists(a)"), XPATH_1)).toThrow("XPath 1.0 has no function exists()");
  expect(() => load(inFunction(""), XPATH_1)).toThrow('needs queryBinding="xslt2"');
  expect(() => load(testing("1"), { attributes: 'queryBinding="xslt3"' })).toThrow('"xslt3" is not supported');
});

test("a parameter of an abstract pattern replaces whole names, in queries, messages and diagnostics", () => {
  const [finding] = load(`
    <pattern abstract="true" id="p"><rule context="$a">
      <let name="a-b-c" value="3"/><report test="$a-b" diagnostics="d">$a has <value-of select="$a-b-c"/></report>
    </rule></pattern>
    <pattern is-a="p"><param name="a" value="r"/><param name="a-b " value="@x"/></pattern>
    <diagnostics><diagnostic id="d"><value-of select="$a-b"/></diagnostic></diagnostics>`).validate('<r x="1"/>');
  expect(finding).toMatchObject({ test: "@x", message: "r has 3", diagnostics: [{ id: "d", message: "1" }] });
});

test("phases", () => {
  const body = `<phase id="one"><active pattern="a"/></phase><phase id="wrong"><active pattern="c"/></phase>
    <pattern id="a"><rule context="r">${saying("'a'")}</rule></pattern><pattern id="b"><rule context="r">${saying("'b'")}</rule></pattern>`;
  const attributes = 'defaultPhase="one"';
  expect(messages(body, "<r/>", { attributes })).toEqual(["a"]);
  expect(messages(body, "<r/>", { attributes, phase: "#ALL" })).toEqual(["a", "b"]);
  expect(() => load(body, { phase: "two" })).toThrow('There is no phase "two", only one, wrong');
  expect(() => load(body, { phase: "wrong" })).toThrow('There is no pattern "c"');
});

describe("variables", () => {
  test("a pattern's shadows the schema's, and is lent to others only if no other has its name", () => {
    const lets = '<let name="a" value="$b + 1"/><let name="b" value="1"/>';
    const own = `<pattern><let name="a" value="$a * 10"/><let name="c" value="7"/><rule context="r">${saying("$a")}</rule></pattern>`;
    expect(messages(lets + own + patternOf("r", saying("$a, $c")))).toEqual(["20", "2 7"]);
    expect(() => load(lets + own + own + patternOf("r", saying("$c")))).toThrow("there is no variable $c");
  });

  test("one that is not read raises no error", () => {
    const rule = patternOf(
      "a",
      `<let name="n" value="xs:integer(.)"/>${saying("if (. castable as xs:integer) then $n else 'none'")}`,
    );
    expect(messages(rule, "<r><a>1</a><a>x</a><a>3</a></r>")).toEqual(["1", "none", "3"]);
  });

  test("one that siblings share is worked out anew for each parent", () => {
    const rule = patternOf("a", `<let name="all" value="../a"/>${saying("sum($all)")}`);
    expect(messages(rule, "<r><g><a>1</a><a>2</a></g><g><a>5</a></g></r>")).toEqual(["3", "3", "5"]);
  });

  test("params replace the values at the top, and convert to the declared type", () => {
    const top = '<xsl:param name="max" as="xs:integer" select="1"/><let name="rate" value="0"/><xsl:param name="on"/>';
    const query = "$max instance of xs:integer, $max * $rate, $on";
    expect(evaluate(query, top, "<r/>", { params: { max: "3", rate: 0.1, on: true } })).toBe("true 0.3 true");
    expect(evaluate(query, top)).toBe("true 0");
    expect(() => evaluate(query, top, "<r/>", { params: { mx: 1 } })).toThrow('no parameter "mx", only max, rate, on');
  });
});

test("with XPath 1.0, a rule may extend one of another pattern", () => {
  const body = `<pattern><rule abstract="true" id="a"><report test="1">base</report></rule></pattern>${patternOf("r", '<extends rule="a"/>')}`;
  expect(messages(body, "<r/>", XPATH_1)).toEqual(["base"]);
  expect(() => load(body)).toThrow('There is no abstract rule of this pattern named "a"');
});
