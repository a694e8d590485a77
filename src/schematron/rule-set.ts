import { enforceRules } from "../read/document/rules.js";
import { sourceOf } from "../read/document/source.js";
import { limitsOf, type ReadOptions, type XmlInput } from "../read/options.js";
import { isBytes } from "../text/realm.js";
import { errorOf } from "../validation/issue.js";
import { type Finding, type Rules, refuseRules } from "../validation/rules.js";
import { check, findingsOf, issueFor, type Outcome, RuleError } from "./check.js";
import { compile, type Program } from "./compile.js";
import { type Content, Documents, type Resolve } from "./documents.js";
import { expand } from "./expand.js";
import type { Params } from "./globals.js";
import { checkGrammar } from "./grammar.js";
import { include, type RuleFiles } from "./include.js";
import { svrlOf } from "./svrl.js";

export interface SchematronOptions {
  /** Gives the content of a file that the rules include, or of a document that they read. It cannot give a promise. */
  resolve?: (url: string) => string | Uint8Array | undefined;
  /** The URL or path of the rule file, against which references in it are resolved. */
  baseUrl?: string;
  /** The id of a phase, or `"#ALL"`. The default is the schema's `defaultPhase`, or else all patterns. */
  phase?: string;
  /** Values in place of those that an `xsl:param` or a `let` has at the top of the schema. */
  params?: Params;
}

/** A loaded rule set. It is also a value for the option `rules`. */
export interface Schematron extends Rules {
  /**
   * The findings, pattern by pattern, and in each in document order. It throws a `ZodError` if the document is not
   * well-formed or is past a limit, or if a rule cannot be evaluated.
   */
  validate(input: XmlInput, options?: ReadOptions): Finding[];
  /** The same, as a report in SVRL. */
  svrl(input: XmlInput, options?: ReadOptions): string;
}

/** Runs the passes. `forDocuments` serves `document()`, and may be more wary than what serves the includes. */
export function programOf(
  content: Content,
  { baseUrl, phase, params = {} }: SchematronOptions,
  files: RuleFiles,
  forDocuments: Resolve | undefined,
): Program {
  const schema = include(content, baseUrl, files);
  checkGrammar(schema);
  return compile(expand(schema, phase), new Documents(forDocuments, { url: baseUrl ?? "", content }), params);
}

/** What the rules make of each document that a schema accepts is added to `outcomes`, for a report on them all. */
export function ruleSetOf(program: Program, outcomes?: Outcome[]): Schematron {
  function read<T>(input: XmlInput, options: ReadOptions, everyFiring: boolean, resultOf: (outcome: Outcome) => T): T {
    if (options.ignoreCase || options.ignoreNamespaces) refuseRules({ rules }, "with ignoreCase or ignoreNamespaces");
    const limits = limitsOf(options);
    try {
      const reopen = sourceOf(input, options, limits, false);
      return resultOf(check(program, reopen(), limits, { reopen, baseUrl: options.baseUrl }, everyFiring));
    } catch (error) {
      throw errorOf([issueFor(error)]);
    }
  }

  const rules: Schematron = {
    validate: (input, options = {}) => read(input, options, false, findingsOf).map(({ finding }) => finding),
    svrl: (input, options = {}) => read(input, options, true, (outcome) => svrlOf([outcome])),
    check(cursor, limits, origin = {}) {
      const outcome = check(program, cursor, limits, origin, outcomes !== undefined);
      outcomes?.push(outcome);
      return findingsOf(outcome);
    },
    enforce(all, accepted) {
      try {
        return enforceRules(all, accepted);
      } catch (error) {
        if (!(error instanceof RuleError)) throw error;
        return [issueFor(error)];
      }
    },
  };
  return rules;
}

/** Loads a rule set from the text of its main file. A mistake in it is an `XmlSchemaError` with its file and line. */
export function schematron(source: string | Uint8Array, options: SchematronOptions = {}): Schematron {
  if (typeof source !== "string" && !isBytes(source)) {
    throw new TypeError("Expected the text of a rule file, as a string or a Uint8Array");
  }
  const { resolve } = options;
  return ruleSetOf(programOf(source, options, { resolve, labelOf: (url) => url }, resolve));
}
