import { schemaError } from "../../plan/context.js";
import type { Body, Field } from "../../plan/node.js";
import type { ReadOptions } from "../../read/options.js";
import { cached } from "../../text/cached.js";
import { resolveLimits } from "../../text/limits.js";
import { XML_NAMESPACE } from "../../text/names.js";
import type { TreeElement } from "../../text/tree.js";
import { Budget } from "../evaluate/budget.js";
import { Compiler, PER_ITEM } from "../evaluate/compile.js";
import { contextOf, type Evaluate, Evaluation, isNode } from "../evaluate/context.js";
import { DynamicError, fail } from "../evaluate/errors.js";
import { type NodeSet, XPathDocument, type XPathNode } from "../evaluate/nodes.js";
import { asString, XPATH_1 } from "../functions/xpath1.js";
import { type Expression, innerPartsOf, operandsOf, type Variable } from "../syntax/expression.js";
import { parseXPath } from "../syntax/parse.js";
import { StaticError } from "../syntax/tokens.js";
import { LooseCompiler, type Tolerance } from "./loose-names.js";
import { rivalsOf } from "./rivals.js";

/** A node, or the text of a result that is a string, a number or a boolean. */
export type Selected = XPathNode | string;

const documents = /* @__PURE__ */ new WeakMap<TreeElement, XPathDocument>();
const evaluations = /* @__PURE__ */ new WeakMap<XPathDocument, Evaluation>();

/** An element's node. All that was recorded with it is its document. */
export function nodeOf(element: TreeElement): XPathNode {
  let top = element;
  while (top.parent !== undefined) top = top.parent;
  return cached(documents, top, () => new XPathDocument(top)).nodeOf(element);
}

/** All of a document's fields share what is hoisted. The limit on steps is for assertions, and not for them. */
function evaluationOf({ document }: XPathNode): Evaluation {
  return cached(evaluations, document, () => new Evaluation(new Budget(resolveLimits({ xpathSteps: Infinity }))));
}

/** Whether an expression may look outside its context node. It errs towards yes. */
function leavesContext(expression: Expression): boolean {
  if (expression.kind === "call" && /^(node|document)$/.test(String(expression.callee.reads))) return true;
  if (expression.kind === "path") {
    const goesDown = expression.steps.every(({ axis }) => /^(self|child|attribute|descendant)/.test(axis));
    if (expression.from === "root" || !goesDown) return true;
  }
  return operandsOf(expression).some(leavesContext) || innerPartsOf(expression).some(leavesContext);
}

function variableNamed(name: string): Variable {
  return { name, compute: () => fail(`there are no variables, such as $${name}`) };
}

/** One of a field's expressions. What is wrong with it is a schema error that names the field. */
export class Query {
  readonly expression: Expression;
  /** Whether it can look outside the current element. */
  readonly leaves: boolean;
  private readonly compiled: Evaluate[] = [];

  constructor(
    private readonly field: Field,
    private readonly source: string,
    /** Whether one node is wanted. */
    private readonly single: boolean,
  ) {
    const namespaces = new Map(Object.entries({ xml: XML_NAMESPACE, ...field.xpath?.namespaces }));
    const lookup = (prefix: string): string => {
      const uri = namespaces.get(prefix);
      if (uri !== undefined || prefix === "") return uri ?? "";
      throw schemaError(field.node, `uses the prefix "${prefix}" in its XPath expression: declare it in namespaces`);
    };
    this.expression = this.attempt(() => parseXPath(source, XPATH_1, { lookup, variableNamed, defersErrors: true }));
    this.leaves = leavesContext(this.expression);
  }

  select(node: XPathNode, body: Body, { ignoreCase, ignoreNamespaces }: ReadOptions): readonly Selected[] {
    const variant = (ignoreCase ? 1 : 0) + (ignoreNamespaces ? 2 : 0);
    this.compiled[variant] ??= this.compile(
      variant === 0 ? undefined : { ignoreCase, ignoreNamespaces, rivals: rivalsOf(body, expressionsOf(body)) },
    );
    const evaluate = this.compiled[variant];
    const evaluation = evaluationOf(node);
    const items = this.attempt(() => evaluate(contextOf(node, evaluation)));
    return items.length === 0 || isNode(items[0]) ? (items as NodeSet) : [asString(items, evaluation)];
  }

  private compile(tolerance: Tolerance | undefined): Evaluate {
    const compiler = tolerance === undefined ? new Compiler(XPATH_1) : new LooseCompiler(tolerance);
    return compiler[this.single ? "single" : "value"](this.expression, PER_ITEM);
  }

  private attempt<T>(run: () => T): T {
    try {
      return run();
    } catch (error) {
      if (!(error instanceof StaticError || error instanceof DynamicError)) throw error;
      throw schemaError(this.field.node, `has the XPath expression "${this.source}", which fails: ${error.message}`);
    }
  }
}

const selections = /* @__PURE__ */ new WeakMap<Field, Query>();
const orderings = /* @__PURE__ */ new WeakMap<Field, Query>();

export function queryOf(field: Field): Query {
  return cached(selections, field, () => new Query(field, field.xpath?.expression ?? "", !field.repeated));
}

function expressionsOf(body: Body): Expression[] {
  return body.xpaths.map((field) => queryOf(field).expression);
}

export function orderingOf(field: Field): Query {
  return cached(orderings, field, () => new Query(field, field.xpath?.orderBy ?? "", true));
}
