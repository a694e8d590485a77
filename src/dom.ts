import xpath from "xpath";
import type * as z from "zod";
import { asElement, NodePaths } from "./dom/selected.js";
import type { DomNode, Walked } from "./dom/walker.js";
import { type Plan, planOf } from "./plan/plan.js";
import { readDocument } from "./read/document/document.js";
import { sourceOf } from "./read/document/source.js";
import { limitsOf, type ReadOptions } from "./read/options.js";
import { told } from "./read/tolerance/skipped.js";
import { cached } from "./text/cached.js";
import { pastLimit } from "./text/limits.js";
import { XML_NAMESPACE, XMLNS_NAMESPACE } from "./text/names.js";
import { errorOf, issueAt, type XmlIssue } from "./validation/issue.js";
import type { RuleOptions } from "./validation/rules.js";
import { refuseRules } from "./validation/rules.js";
import { annotate, type Schema } from "./zod/definition.js";
import { XmlSchemaError } from "./zod/schema-error.js";

export interface SelectOptions extends Omit<ReadOptions, keyof RuleOptions> {
  /** The prefixes that the expression uses. */
  namespaces?: Readonly<Record<string, string>>;
  /** The values of its variables, by name. */
  variables?: Readonly<Record<string, string | number | boolean | DomNode | readonly DomNode[]>>;
}

/** The nodes that an expression selects, or the text of its value if that is a string, a number or a boolean. */
function evaluate(expression: string, node: DomNode, options: SelectOptions): Walked[] | string {
  const prefixes = new Map(Object.entries({ xml: XML_NAMESPACE, ...options.namespaces }));
  if (prefixes.has("")) throw new TypeError('select has no default namespace: give the URI a prefix in place of ""');
  const variables = new Map(Object.entries(options.variables ?? {}));
  const lookUp = <T>(table: Map<string, T>, name: string, what: string, option: string): T => {
    if (!table.has(name)) throw new Error(`${what} is not in ${option}`);
    return table.get(name) as T;
  };
  try {
    const result = xpath.parse(expression).evaluate({
      node: node as never,
      // Left to itself, the package would let the document say what a prefix means.
      namespaces: (prefix: string) => lookUp(prefixes, prefix, `the prefix "${prefix}"`, "namespaces"),
      variables: (name: string) => lookUp(variables, name, `$${name}`, "variables") as never,
    });
    if (!("toArray" in result)) return result.stringValue();
    // The package takes namespace declarations for attributes, which they are not: XPath 1.0 §5.3.
    return (result as { toArray(): Walked[] }).toArray().filter((each) => each.namespaceURI !== XMLNS_NAMESPACE);
  } catch (cause) {
    throw new XmlSchemaError(`The XPath expression "${expression}" fails: ${(cause as Error).message}`);
  }
}

/** A plan is kept for good, for each name that its schema is given. Documents choose those, so only some are kept. */
const MAX_KEPT_NAMES = 100;

const keptNames = /* @__PURE__ */ new WeakMap<Schema, Set<string>>();

function planNamed(schema: Schema, local: string, uri: string): Plan {
  const names = cached(keptNames, schema, () => new Set());
  if (names.size < MAX_KEPT_NAMES) names.add(`${local} ${uri}`);
  return planOf(names.has(`${local} ${uri}`) ? schema : annotate(schema, {}), local, uri);
}

/**
 * Evaluates XPath 1.0 at a node of a DOM, and validates each element, attribute or text that it selects. A schema with
 * no name takes that of the node. It throws a `ZodError` whose issues have the nodes' paths in their document.
 */
export function select<S extends Schema>(
  schema: S,
  node: DomNode,
  expression: string,
  options: SelectOptions = {},
): z.output<S>[] {
  if (typeof node?.nodeType !== "number") {
    throw new TypeError("select takes a DOM node. To pick values out of text or bytes, use xml.parse with xml.xpath");
  }
  refuseRules(options as ReadOptions, "by select, which reads only parts of the document: use xml.parse");
  const limits = limitsOf(options);
  const found = evaluate(expression, node, options);
  const selection = typeof found === "string" ? [node as Walked] : found;
  const aliases = new Map(Object.entries(options.namespaceAliases ?? {}));
  const paths = new NodePaths();
  const values: unknown[] = [];
  const issues: XmlIssue[] = [];
  for (const [index, selected] of selection.entries()) {
    const element = asElement(selected, typeof found === "string" ? found : undefined);
    const uri = element.namespaceURI ?? "";
    const plan = planNamed(schema, element.localName ?? element.nodeName, aliases.get(uri) ?? uri);
    const reading = readDocument(plan, sourceOf(element, options, limits, false, plan), options, { limits });
    // Each was read as a document of its own, in which it is the first step of a path.
    for (const issue of [...reading.issues, ...(reading.skipped ?? []).map((skip) => skip.issue)]) {
      issue.path.unshift(index);
      issue.xml.path = paths.of(selected) + issue.xml.path.replace(/^\/[^/]*/, "");
    }
    values.push(told(reading).value);
    issues.push(...reading.issues);
    if (issues.length > limits.issues) {
      const last = issueAt(
        { ...issues[limits.issues].xml, rule: "limit" },
        pastLimit("There are more issues", "issues", limits),
      );
      throw errorOf([...issues.slice(0, limits.issues), last]);
    }
  }
  if (issues.length > 0) throw errorOf(issues);
  return values as z.output<S>[];
}
