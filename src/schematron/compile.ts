import { tokens } from "../restrictions/strings/white-space.js";
import type { Evaluate } from "../xpath/evaluate/context.js";
import { namesNeededAgainst } from "../xpath/evaluate/sharing.js";
import type { Documents } from "./documents.js";
import { type Expanded, type Pattern, referredTo, substitute } from "./expand.js";
import { declarationsIn, globalScopes, type Params } from "./globals.js";
import { type Alternative, compilePattern, MatchIndex } from "./match.js";
import { QueryBinding, type Scope } from "./scope.js";
import { attributeOf, childrenOf, type Element, kindOf, required } from "./source.js";
import { declareFunction, declareKey } from "./xslt/declarations.js";
import { compileContent, compileLocal, type Local } from "./xslt/instructions.js";

/** An element whose content is worked out for each finding: an assertion, a diagnostic or a property. */
export interface Message {
  readonly element: Element;
  readonly content: Evaluate;
}

/** An `assert` or a `report`. */
export interface Assertion extends Message {
  readonly test: Evaluate<boolean>;
  /** The value of the test that is a finding. */
  readonly findsOn: boolean;
  /** It finds nothing in a document that lacks one of these names. Most tests forbid an element that is not there. */
  readonly needs: readonly string[];
  readonly subject: Evaluate | undefined;
  readonly notes: readonly Message[];
}

export interface Rule {
  readonly element: Element;
  readonly locals: readonly Local[];
  readonly assertions: readonly Assertion[];
  /** The length of its tests, which says how many steps it may take at each node. */
  readonly size: number;
}

/** A way in which a rule matches. `pattern` is the index of its pattern. */
export interface Candidate extends Alternative {
  readonly rule: Rule;
  readonly pattern: number;
}

export interface Program extends Pick<Expanded, "schema" | "phase"> {
  readonly binding: QueryBinding;
  /** The active ones. */
  readonly patterns: readonly Element[];
  /** The rules for the document itself. */
  readonly index: MatchIndex<Candidate>;
  /** The patterns that have `documents`, each with its own rules. */
  readonly subordinate: readonly { pattern: number; urls: Evaluate; index: MatchIndex<Candidate> }[];
}

function optional(element: Element, attribute: string, scope: Scope): Evaluate | undefined {
  return attributeOf(element, attribute) === undefined ? undefined : scope.value(element, attribute);
}

/** The diagnostics and properties that an assertion refers to. They see the variables that it sees. */
function notesOf(assertion: Element, { parameters }: Pattern, schema: Element, scope: Scope): Message[] {
  const referred = (group: string, kind: string): Element[] =>
    tokens(attributeOf(assertion, group)).map((id) => {
      const all = childrenOf(schema, group).flatMap((parent) => childrenOf(parent, kind));
      return referredTo(id, all, kind, assertion);
    });
  const notes = [...referred("diagnostics", "diagnostic"), ...referred("properties", "property")];
  return notes.map((element) => ({
    element,
    content: compileContent(substitute(element, parameters).children, scope),
  }));
}

function compileRule(element: Element, pattern: Pattern, schema: Element, outer: Scope): Rule {
  let scope = outer;
  const locals = Array.from(declarationsIn(element, outer.binding).values(), (declaration) => {
    const local = compileLocal(declaration, scope);
    scope = scope.with(local.variable);
    return local;
  });
  const subject = optional(element, "subject", scope);
  const assertions = childrenOf(element, "assert", "report").map((assertion): Assertion => {
    const [test, findsOn] = [scope.query(assertion, "test"), kindOf(assertion) === "report"];
    return {
      element: assertion,
      content: compileContent(assertion.children, scope),
      test: scope.condition(test),
      findsOn,
      needs: namesNeededAgainst(!findsOn, test),
      subject: optional(assertion, "subject", scope) ?? subject,
      notes: notesOf(assertion, pattern, schema, scope),
    };
  });
  const size = assertions.reduce((sum, assertion) => sum + required(assertion.element, "test").length, 0);
  return { element, locals, assertions, size };
}

/** The third pass. It parses every query of the active patterns, and indexes their rules by what they match. */
export function compile(expanded: Expanded, documents: Documents, params: Params): Program {
  const { schema, phase } = expanded;
  const binding = new QueryBinding(schema, documents);
  const definitions = [
    ...childrenOf(schema, "xsl:function").map((element) => declareFunction(element, binding)),
    ...childrenOf(schema, "xsl:key").map((element) => declareKey(element, binding)),
  ];
  const { top, ofPatterns } = globalScopes(expanded, binding, params);
  for (const define of definitions) define(top);

  const patterns: Element[] = [];
  const main: Candidate[] = [];
  const subordinate: Program["subordinate"][number][] = [];
  for (const [at, source] of expanded.patterns.entries()) {
    if (!source.isActive) continue;
    const [pattern, scope] = [patterns.push(source.element) - 1, ofPatterns[at]];
    const candidates = source.rules.flatMap((element) => {
      const alternatives = compilePattern(element, "context", scope);
      const rule = compileRule(element, source, schema, scope);
      return alternatives.map(({ kind, local, matches }) => ({ kind, local, matches, rule, pattern }));
    });
    const urls = optional(source.element, "documents", scope);
    if (urls === undefined) main.push(...candidates);
    else subordinate.push({ pattern, urls, index: new MatchIndex(candidates) });
  }
  return { schema, phase, binding, patterns, index: new MatchIndex(main), subordinate };
}
