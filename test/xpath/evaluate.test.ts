import { describe, expect, test } from "vitest";
import { contextOf } from "../../src/xpath/evaluate/context.js";
import { XPATH_1 } from "../../src/xpath/functions/xpath1.js";
import { XPATH_2 } from "../../src/xpath/functions/xpath2.js";
import { compiled, documentOf, evaluationOf } from "./engine.js";

const shown = (items) => items.map((item) => item.text ?? String(item.value ?? item));
const marked = documentOf(`<r id="top">a<!--c-->b<![CDATA[<]]><?go far away?><s xml:id="s1">t</s><?stop?></r>`, {
  before: [{ kind: "instruction", at: 0, data: "style x" }],
  after: [{ kind: "comment", at: 0, data: "end" }],
});
const at = (node, evaluate, evaluation = evaluationOf()) => shown(evaluate(contextOf(node, evaluation)));

describe.each([
  ["1.0", XPATH_1],
  ["2.0", XPATH_2],
])("XPath %s", (_, language) => {
  test.each([
    ["/node()", "x", "ab<t", "end"],
    ["r/text()", "a", "b<"],
    ["//comment()", "c", "end"],
    ["//processing-instruction()", "x", "far away", ""],
    ["//processing-instruction('go')", "far away"],
    ["name(r/processing-instruction()[2])", "stop"],
    ["count(r/go)", "0"],
    ["string(/)", "ab<t"],
    ["id('s1 top')/@*", "top", "s1"],
    ["r/s/preceding::comment()", "c"],
  ])("sees a whole document: %s", (source, ...expected) => {
    expect(at(marked.root, compiled(source, language))).toEqual(expected);
  });

  test("what is hoisted follows a variable's new value", () => {
    const wanted = { name: "wanted" };
    const evaluate = compiled("count(//a[. = $wanted])", language, { variables: [wanted] });
    const [{ root }, evaluation] = [documentOf("<r><a>x</a><a>y</a><a>y</a></r>"), evaluationOf()];
    const counts = ["x", "y", "z"].map((value) => {
      evaluation.bind(wanted, [value]);
      return at(root, evaluate, evaluation);
    });
    expect(counts).toEqual([["1"], ["2"], ["0"]]);
  });

  test("a constant is worked out when it is first read, and once", () => {
    let computed = 0;
    const variables = [{ name: "lazy", compute: () => [`${++computed}`] }];
    expect(at(marked.root, compiled("//none[$lazy]", language, { variables }))).toEqual([]);
    expect(computed).toBe(0);
    expect(at(marked.root, compiled("concat($lazy, $lazy)", language, { variables }))).toEqual(["11"]);
  });

  test("a path from the root starts in its own node's document, and documents keep an order", () => {
    const [one, two] = [documentOf("<r><a>1</a><b>2</b></r>"), documentOf("<r><a>3</a><b>4</b></r>")];
    const variables = [{ name: "roots", compute: () => [one.root, two.root] }];
    const select = (source) => at(two.root, compiled(source, language, { variables }));
    expect(select("$roots//b[/r/a = 1]")).toEqual(["2"]);
    expect(select("//a | $roots//b")).toEqual(["2", "3", "4"]);
    expect(select("$roots//b/preceding::a")).toEqual(["1", "3"]);
  });

  test("a join by a function of the caller's, as current() is, takes steps in proportion to the document", () => {
    const current = { name: "current" };
    function body() {
      return this.evaluation.read(current);
    }
    const libraries = [{ current: ["-> node", body, current] }, ...language.libraries];
    const evaluate = compiled("/r/x[@id = current()/@ref]/@n", { ...language, libraries });
    const pairs = Array.from({ length: 2000 }, (_, n) => `<x id="i${n}" n="${n}"/><y ref="i${1999 - n}"/>`);
    const [document, evaluation] = [documentOf(`<r>${pairs.join("")}</r>`), evaluationOf(2000 * 100)];
    const found = document.nodesNamed("y").flatMap((node) => {
      evaluation.bind(current, [node]);
      return at(node, evaluate, evaluation);
    });
    expect(found).toEqual(pairs.map((_, n) => String(1999 - n)));
  });

  test("a list of alternatives may be long, but no other chain of operators", () => {
    expect(at(marked.root, compiled(`${"false() or ".repeat(20_000)}r`, language))).toEqual(["true"]);
    expect(() => compiled(`${"1 + ".repeat(20_000)}1`, language)).toThrow("more than 1000 operators in a row");
  });
});

test.each([
  ["(/) instance of document-node(element(r))", "true"],
  ["(/) instance of document-node(element(s))", "false"],
  ["//(s | r)/@*", "top", "s1"],
  ["//(@id | text()[2])", "top", "b<"],
  ["count(r/@id//@id)", "0"],
  ["root(r/s) is /", "true"],
  ["r/processing-instruction(stop)/name()", "stop"],
  ["(for $n in (r/s, r) return $n)/@*", "top", "s1"],
])("XPath 2.0 on a whole document: %s", (source, ...expected) => {
  expect(at(marked.root, compiled(source, XPATH_2))).toEqual(expected);
});

test.each(["1, 2", "()", "1e3", "'it''s'", "*:a", "a/string()", "1 eq 1", "+1", "1 (: c :)", "for $a in b return c"])(
  "%s is XPath 2.0 only",
  (source) => {
    expect(compiled(source, XPATH_2)).toBeTypeOf("function");
    expect(() => compiled(source, XPATH_1)).toThrow(/^expected/);
  },
);
