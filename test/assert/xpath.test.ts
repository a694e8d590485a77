import { describe, expect, test } from "vitest";
import { XmlSchemaError, xml, xs } from "xmlzod";
import { assert } from "xmlzod/assert";
import * as z from "zod";
import { errors, truths } from "./expressions.js";

const issuesOf = (expression, text = "", options = {}) =>
  xml.safeParse(xml.element("r", assert(z.string(), expression)), `<r>${text}</r>`, options).error?.issues ?? [];

describe.each(Object.entries(truths))("%s", (_, expressions) => {
  test.each(expressions)("%s", (expression) => {
    expect(issuesOf(expression)).toEqual([]);
    expect(issuesOf(`not(${expression})`)).toHaveLength(1);
  });
});

test.each([...errors, ".", "position()", "doc('a.xml')"])("%s is an error", (expression) => {
  expect(issuesOf(`count(${expression}) ge 0`)).toMatchObject([
    { message: expect.stringContaining("has an error"), xml: { rule: "value" } },
  ]);
});

test.each([
  ["nothing(1)", "no function nothing()"],
  ["xs:nothing(1)", "no function xs:nothing()"],
  ["constructor()", "no function constructor()"],
  ["count(1, 2)", "count() takes 1 argument, not 2"],
  ["p:a", 'prefix "p"'],
  ["$other", "no variable $other"],
  ["(for $a in 1 return $a), $a", "no variable $a"],
  ["1 cast as Price", "Price is not one of XSD's built-in types"],
  ["1 cast as xs:NMTOKENS", "not an atomic type"],
  ["1 = 2 = 3", "expected an operator at character 7"],
  ["10div 3", "expected a space at character 3"],
  ["if (1) then 2", 'expected "else"'],
  ["1 (: open", "not closed"],
  ["", "found the end"],
  [`${"(".repeat(300)}1`, "nests more than"],
])("%s is refused when the schema is built", (expression, reason) => {
  expect(() => assert(z.string(), expression)).toThrow(XmlSchemaError);
  expect(() => assert(z.string(), expression)).toThrow(reason);
});

describe("paths over typed nodes", () => {
  const Item = z.object({ n: xml.attribute(xs.int()), on: xs.date().nullable(), tags: xs.NMTOKENS().optional() });
  const fields = z.object({ unit: xml.attribute(xs.token()).default("kg"), item: Item.array(), if: xs.anyType() });
  const source = `<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xml:lang="en-GB">
    <item n="10"><on> 2024-05-17 </on><tags>a b</tags></item>
    <item n="9"><on xsi:nil="true"/></item>
    <item n="09"><on xsi:nil="true"/></item>
    <if xmlns:p="urn:p">1<p:div>2</p:div></if>
  </r>`;

  test.each([
    "item[2]/@n lt item[1]/@n and data(item[1]/@n) instance of xs:int and sum(item/@n) eq 28",
    "@unit eq 'kg' and @unit instance of attribute(unit, xs:string)",
    "item[1]/on instance of element(on, xs:date) and string(item[1]/on) eq '2024-05-17'",
    "nilled(item[2]/on) and empty(data(item[2]/on)) and not(item[2]/on instance of element(*, xs:date))",
    "count(data(item/tags)) eq 2 and item/tags = 'b'",
    "item[3]/preceding-sibling::item[1]/@n eq 9 and (item[3]/preceding-sibling::item)[1]/@n eq 10",
    "count(item[1]/following::*) eq 6 and count(item[2]/preceding::*) eq 3 and count(.//on/ancestor::*) eq 4",
    "empty(..) and empty(ancestor::node()) and root(item[1]) is . and empty(text()) and empty(.//comment())",
    "item[1] << item[2] and count(item | item[1]) eq 3 and count(* except item) eq 1 and (* intersect if) is if",
    "deep-equal(item[2], item[3]) and not(deep-equal(item[1], item[2]))",
    "if = 12 and if/*:div div 2 eq 1 and name(if/*) eq 'p:div' and namespace-uri-for-prefix('p', if) eq 'urn:p'",
    "deep-equal(item/string(@n), ('10', '9', '09')) and lang('en') and empty($value)",
  ])("%s", (expression) => {
    expect(xml.safeParse(xml.element("r", assert(fields, expression)), source).error).toBeUndefined();
  });

  test.each(["//item", "/", "data(item[1])"])("%s is an error", (expression) => {
    const { error } = xml.safeParse(xml.element("r", assert(fields, expression)), source);
    expect(error?.issues[0].message).toContain("has an error");
  });
});

describe("runaway work", () => {
  const nest = (times, step) => Array.from({ length: times }, () => `for $a in ${step} return `).join("");
  test.each([
    "count(1 to 1000000000) gt 0",
    "count(1 to 1e9) gt 0",
    "count(100000000000000000000000000000000 to 100000000000000000000001000000000) gt 0",
    "every $a in 1 to 999, $b in 1 to 999, $c in 1 to 999 satisfies true()",
    "(1 to 9999) = (10000 to 19999)",
    `for $a in 'ab' return ${nest(40, "concat($a, $a)")} $a`,
    `for $a in 99 return ${nest(40, "$a * $a")} $a`,
    `for $a in 0.1 return ${nest(40, "$a * $a")} $a`,
    `for $a in 'aa' return ${nest(9, "replace($a, 'a', $a)")} $a`,
    "matches('a', '((a{999}){999}){999}')",
    String.raw`matches($value, '^(a*)(a*)(a*)(a*)\1\2\3\4b')`,
  ])("%s meets a limit", (expression) => {
    expect(issuesOf(expression, "a".repeat(200), { limits: { xpathSteps: 1e6 } })).toMatchObject([
      { xml: { rule: "limit", path: "/r" }, message: expect.stringContaining("raise it with limits.") },
    ]);
  });

  test("the default limit stops a huge range, and can be raised", () => {
    expect(issuesOf("count(1 to 1000000000) gt 0")).toMatchObject([{ xml: { rule: "limit" } }]);
    expect(issuesOf("count(1 to 1000) gt 0", "", { limits: { xpathSteps: 0 } })).toHaveLength(1);
    expect(issuesOf("count(1 to 1000) gt 0", "", { limits: { xpathSteps: Infinity } })).toEqual([]);
  });

  test("a long text allows no longer range", () => {
    const issues = issuesOf("count(1 to 100000) gt 0", "a".repeat(1e6), { limits: { xpathSteps: 1000 } });
    expect(issues).toMatchObject([{ xml: { rule: "limit" } }]);
  });

  test("a pattern that would backtrack for ever takes steps in proportion to the text", () => {
    expect(issuesOf("not(matches($value, '^(a+)+b'))", "a".repeat(50_000), { limits: { xpathSteps: 1000 } })).toEqual(
      [],
    );
  });

  test("work in proportion to a document needs no steps of the limit", () => {
    const rising = "every $n in n[position() lt last()] satisfies $n lt $n/following-sibling::n[1]";
    const List = xml.element("r", assert(z.object({ n: xs.int().array() }), rising));
    const source = xml.stringify(List, { n: Array.from({ length: 5000 }, (_, index) => index) });
    expect(xml.safeParse(List, source, { limits: { xpathSteps: 0 } }).error).toBeUndefined();
  });
});
