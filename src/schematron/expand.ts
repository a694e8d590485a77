import { firstFew } from "../restrictions/messages.js";
import { NAME_PART, NAME_START } from "../text/names.js";
import { attributeOf, childrenOf, type Element, kindOf, refuse, required, tokenOf } from "./source.js";

/** A pattern in which nothing is abstract. */
export interface Pattern {
  readonly element: Element;
  readonly isActive: boolean;
  readonly rules: readonly Element[];
  /** The values of the abstract pattern's parameters, which its diagnostics and properties may use too. */
  readonly parameters: ReadonlyMap<string, string>;
}

export interface Expanded {
  readonly schema: Element;
  /** Undefined if all patterns are active. */
  readonly phase: Element | undefined;
  readonly patterns: readonly Pattern[];
}

const NC_NAME = `[${NAME_START}][${NAME_PART}]*`;
const REFERENCE = /* @__PURE__ */ new RegExp(`\\$(${NC_NAME})(:${NC_NAME})?`, "gu");

/** An element with a parameter's value in place of each `$name`. That is plain text, and may be any part of a query. */
export function substitute(element: Element, parameters: ReadonlyMap<string, string>): Element {
  if (parameters.size === 0) return element;
  const replacement = (reference: string, name: string, rest = ""): string =>
    parameters.get(name + rest) ?? parameters.get(name)?.concat(rest) ?? reference;
  const replace = (text: string): string => (text.includes("$") ? text.replace(REFERENCE, replacement) : text);
  return {
    ...element,
    attributes: element.attributes.map((attribute) => ({ ...attribute, value: replace(attribute.value) })),
    children: element.children.map((child) =>
      typeof child === "string" ? replace(child) : substitute(child, parameters),
    ),
  };
}

function isAbstract(element: Element): boolean {
  return tokenOf(element, "abstract") === "true";
}

/** The one among some elements that has this id. `from` is what asks for it. */
export function referredTo(id: string, candidates: readonly Element[], noun: string, from: Element): Element {
  const [found, second] = candidates.filter((candidate) => tokenOf(candidate, "id") === id);
  if (second !== undefined) refuse(second, `There is more than one ${noun} "${id}"`);
  if (found !== undefined) return found;
  const ids = candidates.flatMap((candidate) => tokenOf(candidate, "id") ?? []);
  return refuse(from, `There is no ${noun} "${id}"${ids.length > 0 ? `, only ${firstFew(ids, 8)}` : ""}`);
}

/** A pattern's rules that have a context, each with the content of those that it extends: its own, or else `others`. */
function rulesOf(pattern: Element, others: readonly Element[]): Element[] {
  const rules = childrenOf(pattern, "rule");
  const abstracts = rules.filter(isAbstract);
  const contentOf = (rule: Element, trail: readonly Element[]): Element["children"] =>
    rule.children.flatMap((child) => {
      if (typeof child === "string" || kindOf(child) !== "extends") return child;
      const id = required(child, "rule");
      const isElsewhere = others.length > 0 && !abstracts.some((own) => tokenOf(own, "id") === id);
      const base = isElsewhere
        ? referredTo(id, others, "abstract rule named", child)
        : referredTo(id, abstracts, "abstract rule of this pattern named", child);
      if (trail.includes(base)) refuse(child, `The rule "${id}" extends itself`);
      return contentOf(base, [...trail, base]);
    });
  return rules.filter((rule) => !isAbstract(rule)).map((rule) => ({ ...rule, children: contentOf(rule, []) }));
}

function instantiate(pattern: Element, abstracts: readonly Element[]): Pick<Pattern, "element" | "parameters"> {
  const id = tokenOf(pattern, "is-a");
  const [misplaced] = childrenOf(pattern, id === undefined ? "param" : "rule");
  if (misplaced) refuse(misplaced, `A pattern ${id ? "with" : "without"} "is-a" cannot have a <${misplaced.local}>`);
  const parameters = new Map<string, string>();
  if (id === undefined) return { element: pattern, parameters };

  for (const parameter of childrenOf(pattern, "param")) {
    const name = required(parameter, "name");
    if (!parameters.has(name)) parameters.set(name, attributeOf(parameter, "value") ?? required(parameter, "value"));
  }
  const base = substitute(referredTo(id, abstracts, "abstract pattern", pattern), parameters);
  const attributes = [...pattern.attributes, ...base.attributes.filter(({ local }) => local === "documents")];
  return { element: { ...pattern, attributes, children: [...pattern.children, ...base.children] }, parameters };
}

function phaseOf(schema: Element, wanted: string): Element | undefined {
  const id = wanted === "#DEFAULT" ? (tokenOf(schema, "defaultPhase") ?? "#ALL") : wanted;
  return id === "#ALL" ? undefined : referredTo(id, childrenOf(schema, "phase"), "phase", schema);
}

/** The second pass. It chooses the phase, and makes instances of abstract patterns and rules. */
export function expand(schema: Element, wantedPhase = "#DEFAULT"): Expanded {
  const all = childrenOf(schema, "pattern");
  const [abstracts, concrete] = [all.filter(isAbstract), all.filter((pattern) => !isAbstract(pattern))];
  if (concrete.length === 0) refuse(schema, "The schema has no pattern, so it would pass any document");
  const phase = phaseOf(schema, wantedPhase);
  const active = phase && new Set<string | undefined>();
  for (const reference of phase ? childrenOf(phase, "active") : []) {
    const id = required(reference, "pattern");
    if (!concrete.some((pattern) => tokenOf(pattern, "id") === id)) refuse(reference, `There is no pattern "${id}"`);
    active?.add(id);
  }
  // ISO keeps an abstract rule to its pattern, but HL7's rule sets, which are in XPath 1.0, extend those of others.
  const isXPath1 = !tokenOf(schema, "queryBinding")?.endsWith("2");
  const shared = isXPath1 ? concrete.flatMap((pattern) => childrenOf(pattern, "rule").filter(isAbstract)) : [];
  const patterns = concrete.map((pattern): Pattern => {
    const { element, parameters } = instantiate(pattern, abstracts);
    return {
      element,
      parameters,
      isActive: active?.has(tokenOf(pattern, "id")) ?? true,
      rules: rulesOf(element, shared),
    };
  });
  return { schema, phase, patterns };
}
