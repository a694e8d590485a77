import { symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { xml } from "../../src/index.js";
import { loadSchematron } from "../../src/xsd/index.js";
import { enter } from "../cli/project.js";
import { evaluate, from, load, patternOf, SCH, saying, schemaOf, XPATH_1 } from "./rules.js";

const FILES = {
  "rules/c.xml": '<c next="sub/c.xml">rules</c>',
  "rules/sub/c.xml": "<c>sub</c>",
  "in/c.xml": "<c>in</c>",
  "rules/bad.xml": "<c>",
};

test.each([
  ["document('c.xml')", "rules"],
  ["document(@href)", "in"],
  ["document(string(@href))", "rules"],
  ["document('c.xml', /)", "in"],
  ["document(document('c.xml')/c/@next)", "sub"],
  ["document(a/@href)", "sub"],
  ["count(document(('c.xml', './c.xml')))", "1"],
  ["doc('c.xml') is document('sub/../c.xml')", "true"],
  ["for $u in ('c.xml', 'none.xml', 'bad.xml') return doc-available($u)", "true false false"],
  ["document('')/*/*[1]/@prefix", "f"],
  ["base-uri(a), document-uri(/), static-base-uri()", "rules/sub/ in/r.xml rules/main.sch"],
])("%s is %s", (query, expected) => {
  const rules = load(patternOf("r", saying(query)), from(FILES, "rules/main.sch"));
  const source = '<r href="c.xml"><a xml:base="../rules/sub/" href="c.xml"/></r>';
  expect(rules.validate(source, { baseUrl: "in/r.xml" })[0].message).toBe(expected);
  expect(xml.safeParse(xml.any(), source, { rules, baseUrl: "in/r.xml" }).error.issues[0].message).toBe(expected);
});

test("a document is read once, and only through the rule set's resolve", () => {
  const asked = [];
  const rules = load(patternOf("a", saying("document(@href)")), {
    ...XPATH_1,
    resolve: (url) => asked.push(url) && FILES[url],
  });
  for (const _ of [1, 2]) expect(rules.validate('<r><a href="in/c.xml"/><a href="in/c.xml"/></r>')).toHaveLength(2);
  expect(asked).toEqual(["in/c.xml"]);
  expect(() => rules.validate('<a href="x.xml"/>', { resolve: () => "<x/>" })).toThrow(
    'cannot read "x.xml": it is not found',
  );
  expect(() => evaluate("doc('c.xml')")).toThrow("the rule set has no resolve option");
});

test("a pattern with documents checks those, and not the document itself", () => {
  const body = `<pattern documents="//@href"><rule context="c">${saying(".")}</rule></pattern>`;
  const findings = load(body, from(FILES)).validate('<c href="in/c.xml"><c href="rules/c.xml"/></c>');
  expect(findings.map(({ message, location, xml }) => [message, location, xml])).toEqual([
    ["in", "document('in/c.xml')/c[1]", { path: "/c" }],
    ["rules", "document('rules/c.xml')/c[1]", { path: "/c" }],
  ]);
});

describe("loadSchematron", () => {
  const project = () =>
    enter({
      ...FILES,
      "rules/main.sch": schemaOf('<include href="../common.sch"/>'),
      "common.sch": `<pattern ${SCH}><rule context="r">${saying("document(@href)")}</rule></pattern>`,
    });

  test("includes may be anywhere, but documents only under the rule file's folder", async () => {
    project();
    symlinkSync(resolve("in/c.xml"), "rules/link.xml");
    const rules = await loadSchematron("rules/main.sch");
    const reading = (href) => rules.validate(`<r href="${href}"/>`, { baseUrl: pathToFileURL("rules/r.xml").href });
    expect(reading("sub/c.xml")[0].message).toBe("sub");
    for (const href of ["../in/c.xml", "%2e%2e/in/c.xml", "link.xml", pathToFileURL("in/c.xml").href]) {
      expect(() => reading(href), href).toThrow("outside the resolver's folder");
    }
    expect(() => reading("urn:example:c")).toThrow("only files in its folder");
  });

  test("a document's baseUrl may be a relative path", async () => {
    project();
    const rules = await loadSchematron("rules/main.sch");
    expect(rules.validate('<r href="c.xml"/>', { baseUrl: "rules/sub/r.xml" })[0].message).toBe("sub");
  });

  test("a wrong path says so", async () => {
    project();
    await expect(loadSchematron("none.sch")).rejects.toThrow("Cannot read none.sch: there is no such file");
    await expect(loadSchematron("<schema/>")).rejects.toThrow("Expected the path of a rule file");
    await expect(loadSchematron("shop.xsd")).rejects.toThrow("shop.xsd:1:1: Expected <schema> in the namespace");
  });
});
