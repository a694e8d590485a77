import { DOMParser } from "@xmldom/xmldom";
import fc from "fast-check";
import { expect, test } from "vitest";
import xpath from "xpath";
import { contextOf, isNode } from "../../src/xpath/evaluate/context.js";
import { XPATH_1 } from "../../src/xpath/functions/xpath1.js";
import { compiled, documentOf, evaluationOf } from "./engine.js";
import { documents, expressions, namespaces, runs } from "./generated.js";

// The second oracle, beside libxml2. Here the documents have comments and instructions too. What the package gets
// wrong is kept from it: it counts UTF-16 code units, knows no xml:id, and takes declarations for attributes.

const plain = (text) => text.replaceAll("😀", "é").replaceAll("xml:id", "id");
const withMarkup = documents.map((text) => plain(text).replaceAll("a b<", "a<!--1-->b<").replaceAll("2<", "<?go 2?><"));

/** Nor is it asked what it is known to get wrong. libxml2 and spec.test.ts have these. */
const FAULTS = [
  /namespace::|preceding::|following::/,
  /(@|attribute::).*self::\*/,
  // The local name of the document.
  /local-name\([^)]/,
  // A boolean that is less or more than a node-set.
  /(?<!position\(|last\()\) [<>]/,
  // A star after a comma, which it takes for an operator.
  /, \*/,
];
const comparable = (type) =>
  expressions[type].map(plain).filter((source) => !FAULTS.some((fault) => fault.test(source)));

function elementsIn(text) {
  const elements = xpath.select("//*", new DOMParser().parseFromString(text, "text/xml"));
  for (const element of elements) {
    for (const { name } of [...element.attributes]) if (name.startsWith("xmlns")) element.removeAttribute(name);
  }
  return elements;
}

function agrees(text, source) {
  const theirs = xpath.parse(source);
  const ours = compiled(source, XPATH_1, { namespaces });
  const elements = elementsIn(text);
  const own = documentOf(text).nodes.filter(({ kind }) => kind === "element");
  const evaluation = evaluationOf();
  for (const [index, element] of own.entries()) {
    const actual = ours(contextOf(element, evaluation)).map((item) => (isNode(item) ? item.text : item));
    const value = theirs.evaluate({ node: elements[index], namespaces });
    const expected = value.toArray?.().map((node) => xpath.select("string()", node)) ?? [
      value.str ?? value.num ?? value.b,
    ];
    expect(actual).toEqual(expected);
  }
}

test.each(["nodes", "string", "number", "boolean"])("%s: each element gets what the xpath package gives", (type) => {
  fc.assert(fc.property(withMarkup, comparable(type), agrees), runs);
});
