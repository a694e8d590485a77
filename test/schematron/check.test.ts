import { DOMParser } from "@xmldom/xmldom";
import { describe, expect, test } from "vitest";
import xpath from "xpath";
import * as z from "zod";
import { safeParseBody } from "../../src/http/index.js";
import { xml } from "../../src/index.js";
import { load, messages, patternOf, saying } from "./rules.js";

function issueOf(work) {
  try {
    work();
  } catch (error) {
    expect(error).toBeInstanceOf(z.ZodError);
    return error.issues[0];
  }
  throw new Error("Nothing was thrown");
}

test("a finding", () => {
  const rules = load(`
    ${patternOf("a", '<assert id="A" flag="fatal" role="x" test="@n > 1" subject="@n" diagnostics="d"> <name/> in\n <name path=".."/>: <emph>no</emph> </assert>')}
    <diagnostics><diagnostic id="d">It is <value-of select="@n"/>.</diagnostic></diagnostics>`);
  expect(rules.validate('<r>\n<a n="2"/>\n<a n="1"/></r>')).toEqual([
    {
      kind: "assert",
      id: "A",
      flag: "fatal",
      role: "x",
      message: "a in r: no",
      diagnostics: [{ id: "d", message: "It is 1." }],
      severity: "error",
      test: "@n > 1",
      location: "/r[1]/a[2]/@n",
      xml: { path: "/r/a[2]/@n", line: 3, column: 4 },
    },
  ]);
});

test.each([
  ["", "error"],
  ['flag="WARN"', "warning"],
  ['role="Information"', "info"],
  ['flag="info" role="warning"', "info"],
  ['flag="review" role="warning"', "warning"],
  ['flag="fatal" role="warning"', "error"],
])("the severity of %s is %s", (attributes, severity) => {
  expect(load(patternOf("r", `<report test="1" ${attributes}/>`)).validate("<r/>")[0].severity).toBe(severity);
});

test.each([
  ["not(a/x)", true],
  ["not(a/b)", false],
  ["not(not(a/x))", false],
  ["a/x", false],
  ["empty(x)", true],
  ["exists(x)", false],
  ["not(x) and x", false],
  ["x and true()", false],
  ["x or a", true],
  ["not(x) or false()", true],
  ["count(x) &lt;= 0", true],
  ["count(a) &lt;= 0", false],
  ["not((x | a)/b)", false],
  ["not($other/x)", false],
  ["not((a | $other)/x)", false],
  ["$other/count(//x) = 1 and count(//x) = 0", true],
  ["count(//(a | b)) = 2", true],
])("a test about a name that the document lacks keeps its meaning: %s", (query, holds) => {
  const rule = patternOf("r", `<assert test="${query}">false</assert><report test="${query}">true</report>`);
  expect(messages(`<let name="other"><x xmlns=""/></let>${rule}`, "<r><a><b/></a></r>")).toEqual([String(holds)]);
});

describe("a rule that has no answer", () => {
  test.each([
    patternOf("a", '<assert id="R" test="xs:decimal(.) > 0"/>'),
    patternOf("a", '<report id="R" test="xs:decimal(.) > 0"/>'),
    patternOf("a", `<report id="R" test="1"><value-of select="xs:decimal(.)"/></report>`),
    '<pattern><rule id="R" context="a[xs:decimal(.) > 0]"/></pattern>',
  ])("is an error at its node: %s", (body) => {
    const issue = issueOf(() => load(body, { baseUrl: "/srv/rules.sch" }).validate("<r>\n<a>n/a</a></r>"));
    expect(issue.message).toMatch(/^The rule R \(rules\.sch:1:\d+\) cannot be evaluated: "n\/a" is no xs:decimal$/);
    expect(issue.xml).toEqual({ rule: "schematron", path: "/r/a", line: 2, column: 1 });
  });

  test("is stopped by the budget of steps", () => {
    const rules = load(patternOf("a", '<assert test="every $x in ../a, $y in ../a satisfies $x + $y + . > 0"/>'));
    const issue = issueOf(() => rules.validate(`<r>${"<a>1</a>".repeat(200)}</r>`, { limits: { xpathSteps: 1000 } }));
    expect([issue.xml.rule, issue.message]).toEqual(["limit", expect.stringContaining("limits.xpathSteps")]);
  });

  test("is stopped if it recurses without end", () => {
    const endless = '<xsl:function name="f:f"><xsl:param name="n"/><xsl:sequence select="f:f($n)"/></xsl:function>';
    expect(issueOf(() => messages(endless + patternOf("r", saying("f:f(1)")))).xml.rule).toBe("limit");
  });
});

test("a document is read as xml.parse reads it", () => {
  const rules = load(patternOf("f:r", saying(".")));
  expect(issueOf(() => rules.validate("<r>")).xml.rule).toBe("syntax");
  expect(issueOf(() => rules.validate("<r><a/></r>", { limits: { depth: 1 } })).xml.rule).toBe("limit");
  const repairs = [];
  const options = { namespaceAliases: { "": "urn:f" }, recover: (repair) => repairs.push(repair) };
  expect([rules.validate("<r>a & b</r>", options)[0].message, repairs.length]).toEqual(["a & b", 1]);
  expect(() => rules.validate("<r/>", { ignoreNamespaces: true })).toThrow(TypeError);
});

test("joins, and findings among many siblings, take steps in proportion to the document", () => {
  const body = `<xsl:key name="k" match="a" use="@id"/>${patternOf(
    "r[count(a) > 1]/b",
    `<let name="all" value="//a"/><let name="ref" value="@ref"/>
     <report test="key('k', @ref) and //a[@id = current()/@ref] and $all[@id = $ref] and $ref = $all/@id"/>`,
  )}`;
  const pairs = Array.from({ length: 2000 }, (_, n) => `<a id="${n}"/><b ref="${n}"/>`);
  expect(load(body).validate(`<r>${pairs.join("")}</r>`, { limits: { xpathSteps: 10_000 } })).toHaveLength(2000);
});

test("the report", () => {
  const rules = load(`<title>T</title>
    <pattern id="p"><rule id="r" context="*">
      <assert id="A" test="not(self::f:a)" flag="warning" diagnostics="d" properties="c">A <emph><value-of select="."/></emph></assert>
    </rule></pattern>
    <diagnostics><diagnostic id="d" xml:lang="de">D</diagnostic></diagnostics>
    <properties><property id="c" role="x"><xsl:copy-of select="., ../b"/></property></properties>`);
  const report = rules.svrl('<r xmlns:g="urn:f"><g:a n="&quot;">&lt;x>]]&gt;</g:a><b/></r>');
  const dom = new DOMParser().parseFromString(report, "text/xml");
  const select = (query) => xpath.useNamespaces({ s: "http://purl.oclc.org/dsdl/svrl", f: "urn:f" })(query, dom);
  expect(select("/s:schematron-output[@title = 'T']/s:*").map(({ localName }) => localName)).toEqual([
    "ns-prefix-in-attribute-values",
    "active-pattern",
    "fired-rule",
    "fired-rule",
    "failed-assert",
    "fired-rule",
  ]);
  expect(select("string(//s:failed-assert[@id = 'A'][@flag = 'warning']/s:text/s:emph)")).toBe("<x>]]>");
  expect(select("string(//s:diagnostic-reference[@diagnostic = 'd'][lang('de')]/s:text)")).toBe("D");
  expect(select("string(//s:property-reference[@property = 'c'][@role = 'x']/s:text[b]/f:a/@n)")).toBe('"');
});

describe("as the option rules", () => {
  const Order = xml.element("order", z.object({ line: z.object({ qty: xml.attribute(z.string()) }).array() }));
  const rules = load(
    patternOf("@qty", '<assert id="Q" test=". > 0">None</assert><report test=". > 9" role="warn">Many</report>'),
  );
  const text = '<order>\n<line qty="10"/>\n<line qty="0"/></order>';
  const issue = { code: "custom", path: ["line", 1, "qty"], message: "None", params: { id: "Q" } };

  test("reading", async () => {
    const warnings = [];
    const { error } = xml.safeParse(Order, text, {
      rules: [rules],
      onFinding: ({ message }) => warnings.push(message),
    });
    expect(error.issues).toMatchObject([{ ...issue, xml: { rule: "schematron", line: 3, column: 7 } }]);
    expect(warnings).toEqual(["Many"]);
    const request = new Request("http://localhost/", {
      method: "POST",
      body: text,
      headers: { "content-type": "text/xml" },
    });
    expect((await safeParseBody(Order, request, { rules })).error.issues).toMatchObject([issue]);
  });

  test("writing and editing", () => {
    expect(issueOf(() => xml.stringify(Order, { line: [{ qty: "1" }, { qty: "0" }] }, { rules }))).toMatchObject(issue);
    const setting = (qty) => xml.edit(Order, text, ({ line }) => void Object.assign(line[1], { qty }), { rules });
    expect(setting("1")).toBe(text.replace('"0"', '"1"'));
    expect(issueOf(() => setting("-1"))).toMatchObject(issue);
  });

  test("an error in evaluating is an issue", () => {
    const { error } = xml.safeParse(Order, '<order><line qty="x"/></order>', { rules });
    expect(error.issues).toMatchObject([{ xml: { rule: "schematron", path: "/order/line/@qty" } }]);
    expect(issueOf(() => xml.stringify(Order, { line: [{ qty: "x" }] }, { rules })).xml.rule).toBe("schematron");
  });
});
