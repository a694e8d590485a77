import { tokens } from "../../restrictions/strings/white-space.js";
import { notBlank } from "../../text/characters.js";
import { emptyElement } from "../../text/tree.js";
import { dependenciesOf } from "../../xpath/evaluate/analysis.js";
import { PER_ITEM } from "../../xpath/evaluate/compile.js";
import { type Context, type Deferred, type Evaluate, isNode, type Sequence } from "../../xpath/evaluate/context.js";
import { hoisted, sequence } from "../../xpath/evaluate/expressions.js";
import { NONE } from "../../xpath/evaluate/nodes.js";
import { conversion } from "../../xpath/functions/arguments.js";
import type { Expression, Variable } from "../../xpath/syntax/expression.js";
import { Scope } from "../scope.js";
import {
  attributeOf,
  type Element,
  elementsIn,
  kindOf,
  refuse,
  required,
  tagOf,
  textIn,
  tokenOf,
  XSLT_NAMESPACE,
} from "../source.js";
import { CURRENT, within } from "./functions.js";
import { appendElement, documentOf, fill, holder, joined, textNode } from "./trees.js";

export const SVRL_NAMESPACE = "http://purl.oclc.org/dsdl/svrl";

/** The attributes of XSLT's elements that are obeyed, or that make no difference here. */
const ATTRIBUTES: Readonly<Record<string, string>> = {
  function: "name as override",
  key: "name match use",
  param: "name select as required",
  variable: "name select as",
  "value-of": "select separator disable-output-escaping",
  text: "disable-output-escaping",
  sequence: "select",
  "copy-of": "select",
  "for-each": "select",
  if: "test",
  when: "test",
};

export function checkAttributes(element: Element): void {
  if (element.uri !== XSLT_NAMESPACE) return;
  const known = [...tokens(ATTRIBUTES[element.local]), "exclude-result-prefixes"];
  const other = element.attributes.find(({ uri, local }) => uri === "" && !known.includes(local));
  if (other) refuse(element, `The attribute "${other.local}" of ${tagOf(element)} is not supported`);
}

/** XSLT drops white space between tags: §4.2. In a message it parts words, so it stays. */
export function contentOf(element: Element): Element["children"] {
  const isMessage = /^(assert|report|diagnostic|property|emph|dir|span)$/.test(kindOf(element));
  if (isMessage || element.keepsSpace) return element.children;
  return element.children.filter((child) => typeof child !== "string" || notBlank.test(child));
}

/** The query in an attribute, which stands in place of content. Undefined if the element has no such attribute. */
export function selectOf(element: Element, attribute: string, scope: Scope): Expression | undefined {
  const source = tokenOf(element, attribute);
  if (source === undefined) return undefined;
  const hasContent = element.children.some((child) => typeof child !== "string" || notBlank.test(child));
  if (hasContent) refuse(element, `${tagOf(element)} cannot have both "${attribute}" and content`);
  return scope.parse(element, source);
}

/** Applies an element's `as` to a value. */
export function converterOf(element: Element, { binding }: Scope): (items: Sequence, context: Context) => Sequence {
  const type = binding.typeOf(element);
  if (type === undefined) return (items) => items;
  const convert = conversion(type, `${required(element, "as")} for ${required(element, "name")}`);
  return (items, { evaluation }) => convert(items, evaluation);
}

/** The value of a `let`, an `xsl:variable` or an `xsl:param`: §9.3. */
export function compileValue(element: Element, scope: Scope): { evaluate: Evaluate; select: Expression | undefined } {
  checkAttributes(element);
  const select = selectOf(element, kindOf(element) === "let" ? "value" : "select", scope);
  const content = contentOf(element);
  const given = select ? scope.compile(select) : compileContent(content, scope);
  if (select || attributeOf(element, "as") !== undefined) {
    const convert = converterOf(element, scope);
    return { evaluate: (context) => convert(given(context), context), select };
  }
  const tree: Evaluate = (context) => {
    const { evaluation } = context;
    return [documentOf(fill(holder(), given(context), scope.binding, evaluation), evaluation)];
  };
  return { evaluate: content.length === 0 ? () => [""] : tree, select };
}

/** A variable of a rule or a function. Its value is worked out only if it is read, so an unused one raises no error. */
export interface Local {
  readonly variable: Variable;
  readonly defer: Evaluate<Deferred>;
}

export function compileLocal(element: Element, scope: Scope): Local {
  const { evaluate, select } = compileValue(element, scope);
  const defer: Evaluate<Deferred> = (context) => {
    const current = context.evaluation.read(CURRENT);
    let value: Sequence | undefined;
    return () => (value ??= within(context.evaluation, CURRENT, current, () => evaluate(context)));
  };
  // Contexts that give it the same value share one, so that what is worked out from it is remembered between them.
  const dependencies = select && dependenciesOf(select);
  const isShared = dependencies !== undefined && dependencies.levels > scope.repetition.levels;
  return { variable: { name: scope.binding.nameOf(element) }, defer: isShared ? hoisted(defer, dependencies) : defer };
}

/** The text of a query's value. XSLT 1.0 takes only the first node. */
function textOf(select: Evaluate, { binding }: Scope, separator: Evaluate<string> = () => " "): Evaluate<string> {
  const most = binding.language.version === 1 ? 1 : undefined;
  return (context) => joined(select(context).slice(0, most), separator(context), binding, context.evaluation);
}

function asTextNode(text: Evaluate<string>): Evaluate {
  return (context) => [textNode(text(context), context.evaluation)];
}

/** An attribute value template: §5.6. */
function template(element: Element, source: string, scope: Scope): Evaluate<string> {
  const pieces = source.matchAll(/\{\{|\}\}|\{((?:[^'"}]|'[^']*'|"[^"]*")*)\}|[^{}]+|./gs);
  const parts = Array.from(pieces, ([piece, query]): Evaluate<string> => {
    if (query !== undefined) return textOf(scope.compile(scope.parse(element, query)), scope);
    if (piece === "{" || piece === "}") refuse(element, `A "${piece}" in "${source}" must be doubled`);
    return () => (piece === "{{" || piece === "}}" ? piece[0] : piece);
  });
  return (context) => parts.map((part) => part(context)).join("");
}

/** §11.1. Schematron's own markup in messages becomes the report's. */
function literalElement(element: Element, scope: Scope): Evaluate {
  const name = kindOf(element) === "" ? element : { uri: SVRL_NAMESPACE, prefix: "svrl", local: element.local };
  const directive = element.attributes.find(({ uri }) => uri === XSLT_NAMESPACE);
  if (directive) refuse(element, `The attribute "xsl:${directive.local}" is not supported`);
  const values = element.attributes.map(({ value }) => template(element, value, scope));
  const content = compileContent(contentOf(element), scope);
  return (context) => {
    const attributes = element.attributes.map((attribute, at) => ({ ...attribute, value: values[at](context) }));
    const made = emptyElement(name, attributes, element.lookup);
    const parent = holder();
    appendElement(parent, fill(made, content(context), scope.binding, context.evaluation));
    return documentOf(parent, context.evaluation).children;
  };
}

/** §11.4.3. */
function valueOfInstruction(element: Element, scope: Scope): Evaluate {
  const source = attributeOf(element, "separator");
  const separator = source === undefined ? undefined : template(element, source, scope);
  const select = selectOf(element, "select", scope);
  if (select !== undefined) return asTextNode(textOf(scope.compile(select), scope, separator));
  scope.binding.requireVersion2(element, `${tagOf(element)} without "select"`);
  return asTextNode(textOf(compileContent(contentOf(element), scope), scope, separator ?? (() => "")));
}

/** Schematron's `name`. A `path` gives either an element, which is named, or else the text to use. */
function nameInstruction(element: Element, scope: Scope): Evaluate {
  const path = attributeOf(element, "path") === undefined ? undefined : scope.value(element, "path");
  const name = scope.compile(scope.parse(element, "name()"));
  const select: Evaluate = (context) =>
    path?.(context).flatMap((item) => (isNode(item) && item.kind === "element" ? name({ ...context, item }) : item)) ??
    name(context);
  return asTextNode(textOf(select, scope));
}

/** §8. An `xsl:if` is a choice with one branch. */
function choice(branches: readonly Element[], scope: Scope): Evaluate {
  const compiled = branches.map((branch) => ({
    holds: kindOf(branch) === "xsl:otherwise" ? () => true : scope.condition(scope.query(branch, "test")),
    content: compileContent(contentOf(branch), scope),
  }));
  return (context) => compiled.find(({ holds }) => holds(context))?.content(context) ?? NONE;
}

function choose(element: Element, scope: Scope): Evaluate {
  const branches = elementsIn(element);
  if (!/^(xsl:when,)+(xsl:otherwise,)?$/.test(branches.map((branch) => `${kindOf(branch)},`).join(""))) {
    refuse(element, "<xsl:choose> must have one or more <xsl:when>, and then at most an <xsl:otherwise>");
  }
  branches.forEach(checkAttributes);
  return choice(branches, scope);
}

/** §7. */
function forEach(element: Element, scope: Scope): Evaluate {
  const select = scope.value(element, "select");
  const content = compileContent(contentOf(element), new Scope(scope.binding, scope.variableNamed, PER_ITEM));
  return (context) => {
    const { evaluation } = context;
    const turns = select(context).map((item, index, { length }): Evaluate => {
      const inner = { item, position: index + 1, size: length, evaluation };
      return () => within(evaluation, CURRENT, [item], () => content(inner));
    });
    return sequence(turns)(context);
  };
}

function selected(element: Element, scope: Scope): Evaluate {
  return scope.compile(selectOf(element, "select", scope) ?? refuse(element, `${tagOf(element)} needs a "select"`));
}

const INSTRUCTIONS: Readonly<Record<string, (element: Element, scope: Scope) => Evaluate>> = {
  "": literalElement,
  emph: literalElement,
  dir: literalElement,
  span: literalElement,
  name: nameInstruction,
  "value-of": (element, scope) => asTextNode(textOf(selected(element, scope), scope)),
  "xsl:value-of": valueOfInstruction,
  "xsl:text": (element) => asTextNode(() => textIn(element)),
  "xsl:sequence": selected,
  // Nodes are copied when they become content.
  "xsl:copy-of": selected,
  "xsl:if": (element, scope) => choice([element], scope),
  "xsl:choose": choose,
  "xsl:for-each": forEach,
};

/** The content of a message, a variable or a function, which XSLT calls a sequence constructor: §5.7. */
export function compileContent(content: Element["children"], scope: Scope): Evaluate {
  const parts: Evaluate[] = [];
  for (const [index, child] of content.entries()) {
    if (typeof child === "string") {
      parts.push(asTextNode(() => child));
      continue;
    }
    const kind = kindOf(child);
    if (kind === "xsl:variable") {
      const { variable, defer } = compileLocal(child, scope);
      const rest = compileContent(content.slice(index + 1), scope.with(variable));
      parts.push((context) => within(context.evaluation, variable, defer(context), () => rest(context)));
      break;
    }
    if (!Object.hasOwn(INSTRUCTIONS, kind)) refuse(child, `${tagOf(child)} is not supported here`);
    checkAttributes(child);
    parts.push(INSTRUCTIONS[kind](child, scope));
  }
  return parts.length === 1 ? parts[0] : sequence(parts);
}
