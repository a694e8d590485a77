import { collapse } from "../restrictions/strings/white-space.js";
import type { Attribute } from "../text/cursor.js";
import { markupOf } from "../text/markup.js";
import { XML_NAMESPACE } from "../text/names.js";
import { emptyElement, type TreeElement } from "../text/tree.js";
import type { Outcome } from "./check.js";
import type { Places } from "./places.js";
import type { Firing, Hit, Said } from "./run.js";
import { attributeOf, childrenOf, type Element, kindOf, textIn, tokenOf } from "./source.js";
import { SVRL_NAMESPACE } from "./xslt/instructions.js";
import { appendElement, holder } from "./xslt/trees.js";

type Attributes = Readonly<Record<string, string | undefined>>;

/** An element of the report, `depth` levels down, with each child on a line of its own. */
function svrl(local: string, given: Attributes, children: readonly TreeElement[] = [], depth = 1): TreeElement {
  const attributes = Object.entries(given).flatMap(([name, value]): Attribute[] => {
    if (value === undefined) return [];
    return [
      name === "lang" ? { uri: XML_NAMESPACE, prefix: "xml", local: name, value } : { uri: "", local: name, value },
    ];
  });
  const element = emptyElement({ uri: SVRL_NAMESPACE, prefix: "svrl", local }, attributes, () => undefined);
  for (const child of children) {
    element.closing = `\n${"  ".repeat(depth + 1)}`;
    appendElement(element, child);
  }
  if (children.length > 0) element.closing = `\n${"  ".repeat(depth)}`;
  return element;
}

function copied(element: Element, ...names: string[]): Attributes {
  return Object.fromEntries(
    names.map((name) => [name, attributeOf(element, name, name === "lang" ? XML_NAMESPACE : "")]),
  );
}

function titleOf(element: Element): string | undefined {
  const [title] = childrenOf(element, "title");
  return title && collapse(textIn(title));
}

function noteOf({ element, markup }: Said): TreeElement {
  const kind = kindOf(element);
  const attributes = { [kind]: tokenOf(element, "id"), ...copied(element, "role", "scheme", "lang") };
  return svrl(`${kind}-reference`, attributes, [markup], 2);
}

function resultOf({ element, node, notes, markup }: Hit, places: Places): TreeElement {
  const attributes = { ...copied(element, "id", "test", "role", "flag", "see"), location: places.locationOf(node) };
  return svrl(kindOf(element) === "assert" ? "failed-assert" : "successful-report", attributes, [
    ...notes.map(noteOf),
    markup,
  ]);
}

function patternOf(pattern: Element, firings: readonly Firing[], { places, origin }: Outcome): TreeElement[] {
  const isSubordinate = attributeOf(pattern, "documents") !== undefined;
  const urls = isSubordinate ? new Set(firings.map(({ node }) => node.document.url)) : [origin.baseUrl];
  const documents = [...urls].join(" ") || undefined;
  return [
    svrl("active-pattern", { ...copied(pattern, "id", "role"), name: titleOf(pattern), documents }),
    ...firings.flatMap(({ rule, hits }) => [
      svrl("fired-rule", copied(rule, "id", "context", "role", "flag")),
      ...hits.map((hit) => resultOf(hit, places)),
    ]),
  ];
}

/** One report in the Schematron Validation Report Language, on any number of outcomes. */
export function svrlOf(outcomes: readonly Outcome[]): string {
  const programs = [...new Set(outcomes.map(({ program }) => program))];
  const namespaces = new Map(programs.flatMap(({ binding }) => [...binding.namespaces]));
  const children = [
    ...Array.from(namespaces, ([prefix, uri]) => svrl("ns-prefix-in-attribute-values", { prefix, uri })),
    ...outcomes.flatMap((outcome) =>
      outcome.program.patterns.flatMap((pattern, at) => patternOf(pattern, outcome.firings[at], outcome)),
    ),
  ];
  const { schema, phase } = programs[0] ?? {};
  const head = schema && {
    title: titleOf(schema),
    phase: phase && tokenOf(phase, "id"),
    ...copied(schema, "schemaVersion"),
  };
  const document = holder();
  appendElement(document, svrl("schematron-output", head ?? {}, children, 0));
  return `<?xml version="1.0" encoding="UTF-8"?>\n${markupOf(document)}\n`;
}
