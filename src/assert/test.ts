import { trim } from "../restrictions/strings/white-space.js";
import { XML_NAMESPACE, XSD_NAMESPACE, XSI_NAMESPACE } from "../text/names.js";
import type { Budget } from "../xpath/evaluate/budget.js";
import { Compiler, ONCE } from "../xpath/evaluate/compile.js";
import { contextOf, type Evaluate, Evaluation, type Sequence } from "../xpath/evaluate/context.js";
import { DynamicError, LimitError } from "../xpath/evaluate/errors.js";
import type { XPathNode } from "../xpath/evaluate/nodes.js";
import { XPATH_2 } from "../xpath/functions/xpath2.js";
import type { Variable } from "../xpath/syntax/expression.js";
import { parseXPath } from "../xpath/syntax/parse.js";
import { FUNCTIONS_NAMESPACE } from "../xpath/syntax/signature.js";
import { StaticError } from "../xpath/syntax/tokens.js";
import { XmlSchemaError } from "../zod/schema-error.js";

export interface TestOptions {
  /** The prefixes that tests use, beside `xs`, `xsi`, `fn` and `xml`. `""` gives the namespace of names that have none. */
  namespaces?: Readonly<Record<string, string>>;
}

export const PREDECLARED: ReadonlyMap<string, string> = /* @__PURE__ */ new Map([
  ["", ""],
  ["xml", XML_NAMESPACE],
  ["xs", XSD_NAMESPACE],
  ["xsi", XSI_NAMESPACE],
  ["fn", FUNCTIONS_NAMESPACE],
]);

/** What a test is about: an element, a value, or both. */
export interface Subject {
  readonly top?: XPathNode;
  readonly annotationOf?: Evaluation["annotationOf"];
  readonly value?: () => Sequence;
}

/** Why a test did not hold. */
export interface Failure {
  readonly rule: "value" | "limit";
  /** Undefined if it is simply false. */
  readonly reason?: string;
}

/** The steps that a test may take each time, for the sake of documents in which it is evaluated millions of times. */
const STEPS_PER_CHARACTER = 16;

const VALUE: Variable = { name: "value" };

/** An XPath 2.0 expression that is true or false. */
export class Test {
  readonly source: string;
  private readonly holds: Evaluate<boolean>;

  /** Only the tests of an `assertion` have `$value`. */
  constructor(source: string, { namespaces = {} }: TestOptions, role: "assertion" | "alternative") {
    if (typeof source !== "string") throw new XmlSchemaError(`Expected a string as a test, found ${typeof source}`);
    this.source = trim(source);
    const lookup = (prefix: string): string | undefined =>
      Object.hasOwn(namespaces, prefix) ? namespaces[prefix] : PREDECLARED.get(prefix);
    const variableNamed = (name: string): Variable | undefined =>
      role === "assertion" && name === "value" ? VALUE : undefined;
    try {
      this.holds = new Compiler(XPATH_2).boolean(parseXPath(this.source, XPATH_2, { lookup, variableNamed }), ONCE);
    } catch (error) {
      if (!(error instanceof StaticError)) throw error;
      throw new XmlSchemaError(`The test "${this.source}" is not valid: ${error.message}`);
    }
  }

  failureOn({ top, annotationOf, value }: Subject, budget: Budget): Failure | undefined {
    budget.allow(this.source.length * STEPS_PER_CHARACTER);
    try {
      const evaluation = new Evaluation(budget, top, annotationOf);
      if (value !== undefined) evaluation.bind(VALUE, value());
      return this.holds(contextOf(top, evaluation)) ? undefined : { rule: "value" };
    } catch (error) {
      // The engine has limits of its own, on the length of a string and the depth of the stack.
      if (error instanceof RangeError) return { rule: "limit", reason: `it is too large (${error.message})` };
      if (!(error instanceof DynamicError || error instanceof LimitError)) throw error;
      return { rule: error instanceof LimitError ? "limit" : "value", reason: error.message };
    }
  }

  /** The message for a failure. `found` is the value that it was about. */
  complaint({ rule, reason }: Failure, found?: string): string {
    if (rule === "limit") return `The test "${this.source}" was stopped, as ${reason}`;
    const expected = `Expected "${this.source}" to be true${found === undefined ? "" : `, found ${found}`}`;
    return reason === undefined ? expected : `${expected}, but it has an error: ${reason}`;
  }
}
