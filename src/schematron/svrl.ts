import { collapse } from "../restrictions/strings/white-space.js";
import { cached } from "../text/cached.js";
import { escapedAttribute, markupOf } from "../text/markup.js";
import { XML_NAMESPACE } from "../text/names.js";
import type { Outcome } from "./check.js";
import type { Places } from "./places.js";
import type { Firing, Hit, Said } from "./run.js";
import { attributeOf, childrenOf, type Element, kindOf, textIn, tokenOf } from "./source.js";
import { SVRL_NAMESPACE } from "./xslt/instructions.js";

type Attributes = Readonly<Record<string, string | undefined>>;

/** An element of the report, `depth` levels down, with each child on a line of its own. */
function svrl(local: string, attributes: Attributes, children: readonly string[] = [], depth = 1): string {
  const given = Object.entries(attributes).map(([name, value]) =>
    value === undefined ? "" : ` ${name}="${escapedAttribute(value)}"`,
  );
  const start = `<svrl:${local}${given.join("")}`;
  if (children.length === 0) return `${start}/>`;
  const margin = `\n${"  ".repeat(depth)}`;
  return `${start}>${margin}  ${children.join(`${margin}  `)}${margin}</svrl:${local}>`;
}

function copied(element: Element, ...names: string[]): Attributes {
  return Object.fromEntries(names.map((name) => [name, attributeOf(element, name)]));
}

function titleOf(element: Element): string | undefined {
  const [title] = childrenOf(element, "title");
  return title && collapse(textIn(title));
}

function textOf({ markup }: Said): string {
  return `<svrl:text>${markupOf(markup)}</svrl:text>`;
}

function noteOf(note: Said): string {
  const { element } = note;
  const [kind, language] = [kindOf(element), attributeOf(element, "lang", XML_NAMESPACE)];
  const attributes = { [kind]: tokenOf(element, "id"), ...copied(element, "role", "scheme"), "xml:lang": language };
  return svrl(`${kind}-reference`, attributes, [textOf(note)], 2);
}

function resultOf(hit: Hit, places: Places): string {
  const { element, node, notes } = hit;
  const attributes = { ...copied(element, "id", "test", "role", "flag", "see"), location: places.locationOf(node) };
  const local = kindOf(element) === "assert" ? "failed-assert" : "successful-report";
  return svrl(local, attributes, [...notes.map(noteOf), textOf(hit)]);
}

const firedRules = /* @__PURE__ */ new WeakMap<Element, string>();

function patternOf(pattern: Element, firings: readonly Firing[], { places, origin }: Outcome): string[] {
  const isSubordinate = attributeOf(pattern, "documents") !== undefined;
  const urls = isSubordinate ? new Set(firings.map(({ node }) => node.document.url)) : [origin.baseUrl];
  const documents = [...urls].join(" ") || undefined;
  const parts = [svrl("active-pattern", { ...copied(pattern, "id", "role"), name: titleOf(pattern), documents })];
  for (const { rule, hits } of firings) {
    parts.push(cached(firedRules, rule, () => svrl("fired-rule", copied(rule, "id", "context", "role", "flag"))));
    for (const hit of hits) parts.push(resultOf(hit, places));
  }
  return parts;
}

/** One report in the Schematron Validation Report Language, on one or more outcomes. */
export function svrlOf(outcomes: readonly Outcome[]): string {
  const namespaces = new Map(outcomes.flatMap(({ program }) => [...program.binding.namespaces]));
  const children = [
    ...Array.from(namespaces, ([prefix, uri]) => svrl("ns-prefix-in-attribute-values", { prefix, uri })),
    ...outcomes.flatMap((outcome) =>
      outcome.program.patterns.flatMap((pattern, at) => patternOf(pattern, outcome.firings[at], outcome)),
    ),
  ];
  const { schema, phase } = outcomes[0].program;
  const attributes = {
    "xmlns:svrl": SVRL_NAMESPACE,
    title: titleOf(schema),
    phase: phase && tokenOf(phase, "id"),
    ...copied(schema, "schemaVersion"),
  };
  return `<?xml version="1.0" encoding="UTF-8"?>\n${svrl("schematron-output", attributes, children, 0)}\n`;
}
